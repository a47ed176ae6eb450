package orbcomm_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

// fm25 is the satellite of the paper's appendix C6.
func fm25() orbcomm.Downlink {
	return orbcomm.Downlink{Satellite: 25, Generation: orbcomm.OG1, Channel: 0xB0}
}

func write(tb testing.TB, d orbcomm.Downlink, seconds int) []byte {
	tb.Helper()
	return writeAs(tb, d, seconds, orbcomm.DownlinkWriterOptions{Raw: true})
}

func writeAs(tb testing.TB, d orbcomm.Downlink, seconds int, opts orbcomm.DownlinkWriterOptions) []byte {
	tb.Helper()
	var out bytes.Buffer
	w := orbcomm.NewDownlinkWriter(&out, d, opts)
	for range seconds {
		check(tb, w.WriteFrame())
	}
	return out.Bytes()
}

func TestWriterKnownSlots(t *testing.T) {
	og1, og2 := write(t, fm25(), 10)[9*600:], write(t, fm109(t), 5)
	for want, got := range map[string][]byte{
		"65a8f91910b0900000003061 1e000000000000000000b62c 1e5a8c1a5e354ce775c6a33e": og1,
		"1e1b3958a56a1a7a9be0ed2b":                                      og1[49*12:],
		fm109Sync + "1c3064d00750a00573004ac7 1c31b0800b0931111d019d72": og2[4*600:],
		fm109Ephemeris + fm109Elements:                                  og2[5*12:],
		fm109Uplink:                                                     og2[33*12:],
		"1e5bc7b2637b715984327937":                                      og2[49*12:],
	} {
		if b := codectest.Hex(t, want); !bytes.HasPrefix(got, b) {
			t.Errorf("got %x, want %s", got[:len(b)], want)
		}
	}
}

func TestWriterPackings(t *testing.T) {
	hard := writeAs(t, fm109(t), 2, orbcomm.DownlinkWriterOptions{})
	soft := writeAs(t, fm109(t), 2, orbcomm.DownlinkWriterOptions{Soft: true})
	if !bytes.HasPrefix(hard, []byte{0xA6, 0x15, 0x9F}) || !bytes.Equal(fec.AppendHard(nil, soft), hard) ||
		!bytes.Equal(soft, symbols(write(t, fm109(t), 2))) {
		t.Errorf("hard bits begin %x, and soft symbols %x", hard[:3], soft[:24])
	}
}

func TestWriterSchedule(t *testing.T) {
	for generation, want := range map[orbcomm.Generation]string{orbcomm.OG1: "480 120 180 60 60 2", orbcomm.OG2: "480 120 360 120 120 8"} {
		d := fm109(t)
		d.Generation = generation
		got := receive(t, bytes.NewReader(write(t, d, 480)), orbcomm.ReaderOptions{Raw: true})
		n := got.stats.ByType
		counts := fmt.Sprint(n[orbcomm.TypeSync], n[orbcomm.TypeEphemeris], n[orbcomm.TypeDownlink],
			n[orbcomm.TypeGateway], n[orbcomm.TypeUplink], n[orbcomm.TypeElements])
		if counts != want || got.errors != nil {
			t.Errorf("%v sends %s, want %s; errors %v", generation, counts, want, got.errors)
		}
		for _, p := range got.packets {
			if at := d.Start.Add(time.Duration(p.Offset/frameBits) * time.Second); p.Type == orbcomm.TypeEphemeris && !p.Ephemeris.Time().Equal(at) {
				t.Fatalf("the ephemeris sent at %v says %v", at, p.Ephemeris.Time())
			}
		}
	}
}

func TestSendKeepsOrderAndFrames(t *testing.T) {
	var out bytes.Buffer
	d := fm109(t)
	d.DownlinkChannels, d.Gateways, d.UplinkChannels = make([]orbcomm.DownlinkChannel, 75), make([]orbcomm.GatewayID, 60), make([]orbcomm.UplinkChannel, 60)
	w := orbcomm.NewDownlinkWriter(&out, d, orbcomm.DownlinkWriterOptions{Raw: true})
	var sent, got strings.Builder
	for i := range 100 {
		p := orbcomm.Packet{Type: 0x21, Data: noise(uint64(i), 21)} // two slots, which do not always fit
		check(t, w.Send(p))
		sent.Write(p.Data)
	}
	for w.Pending() > 0 {
		check(t, w.WriteFrame())
		frame, err := orbcomm.DecodeMinorFrame(out.Next(out.Len()))
		check(t, err)
		for p, err := range frame.All() {
			if check(t, err); p.Type == 0x21 {
				got.Write(p.Data)
			}
		}
	}
	if got.String() != sent.String() {
		t.Errorf("%d bytes arrive, and differ from the %d sent", got.Len(), sent.Len())
	}
}

func TestWriterRefuses(t *testing.T) {
	for field, d := range map[string]orbcomm.Downlink{
		"channel":      {Channel: 400},
		"part count":   {Gateways: make([]orbcomm.GatewayID, 4*257)},
		"mean anomaly": {Elements: orbcomm.Elements{MeanAnomaly: 1 << 24}},
		"time":         {Orbit: fm109(t).Orbit},
	} {
		err := orbcomm.NewDownlinkWriter(io.Discard, d, orbcomm.DownlinkWriterOptions{}).WriteFrame()
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
	codectest.WantFault(t, new(orbcomm.DownlinkWriter).WriteFrame(), satcodec.ErrInvalid, "writer")

	closed, pipe := io.Pipe()
	check(t, closed.Close())
	w, good := orbcomm.NewDownlinkWriter(pipe, orbcomm.Downlink{}, orbcomm.DownlinkWriterOptions{MaxPending: 2}), message(1, 0, 0)
	codectest.WantFault(t, w.Send(good, good, good), satcodec.ErrLimit, "queue")
	codectest.WantFault(t, w.Send(good, message(1, 0, 1<<20)), satcodec.ErrInvalid, "word")
	codectest.WantFault(t, w.Send(decode(t, paperSync)), satcodec.ErrInvalid, "type")
	if pending, err := w.Pending(), w.WriteFrame(); pending != 0 || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("%d slots are pending, and the error is %v", pending, err)
	}
}
