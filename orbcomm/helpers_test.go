package orbcomm_test

import (
	"bytes"
	"io"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

// Packets printed in Mike Kenny's paper.
const (
	paperSync      = "65a8f916106470000000b050"
	paperMessage   = "1a300182bd60c4886bbbd3d1"
	paperUplink    = "1b105435f223000000002b0c"
	paperDownlink  = "1c30b000056400141d0198d1"
	paperGateway   = "1d10000000000000000021b2"
	paperFill      = "1e8c69f63a73991aa636d2e9"
	paperEphemeris = "1f176abce357c60ee354f456f288e2d33c9f24042004c3fc"
	paperElements  = "220202d48fa48082caf72fe1"
)

// Packets of FM109, recorded by sam210723 on 2019-12-16.
const (
	fm109Sync      = "65a8f927206440000000a867"
	fm109Uplink    = "1b104647d229ed510f00c33d"
	fm109Ephemeris = "1f27c6ae0261afa307a5b336245724f8c83713022408978e"
	fm109Elements  = "226d6d0fb6acf94348f848cf"
	fm109Type13    = "137843331f6999e80f007374"
	fm109Type21    = "216d25f5b006c6a2d942af5c537d005d532900000d6d9f52"
)

const (
	slotBits  = 96
	frameBits = 4800
)

func samples(tb testing.TB) (packets [][]byte) {
	for _, digits := range []string{
		paperSync, paperMessage, paperUplink, paperDownlink, paperGateway, paperFill, paperEphemeris, paperElements,
		fm109Sync, fm109Uplink, fm109Ephemeris, fm109Elements, fm109Type13, fm109Type21,
	} {
		packets = append(packets, codectest.Hex(tb, digits))
	}
	return packets
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func decode(tb testing.TB, digits string) orbcomm.Packet {
	tb.Helper()
	p, err := orbcomm.Decode(codectest.Hex(tb, digits))
	check(tb, err)
	return p
}

func encode(tb testing.TB, p orbcomm.Packet) []byte {
	tb.Helper()
	b, err := orbcomm.Encode(p)
	check(tb, err)
	return b
}

func seal(b []byte) []byte {
	return codectest.Seal(b, checksum.Trailer{Algorithm: checksum.Fletcher256})
}

func near(tb testing.TB, what string, got, want, within float64) {
	tb.Helper()
	if math.IsNaN(got) || math.Abs(got-want) > within {
		tb.Errorf("%s is %v, want %v within %v", what, got, want, within)
	}
}

func message(count, index uint8, word uint32) orbcomm.Packet {
	part := orbcomm.Part{Count: count, Index: index}
	return orbcomm.Packet{Type: orbcomm.TypeMessage, Message: orbcomm.Message{Part: part, Words: [3]uint32{word}}}
}

// fm109 says what the real satellite does, but stands still.
func fm109(tb testing.TB) orbcomm.Downlink {
	fix := decode(tb, fm109Ephemeris).Ephemeris
	return orbcomm.Downlink{
		Satellite:        0x27,
		DownlinkChannels: []orbcomm.DownlinkChannel{100, 125, 80, 90, 115, 176, 184, 265, 275, 285, 295, 320},
		UplinkChannels:   []orbcomm.UplinkChannel{583, 669, 493, 245},
		Gateways:         []orbcomm.GatewayID{120, 1},
		Start:            fix.Time(),
		Orbit:            func(time.Time) orbcomm.State { return fix.State() },
		Elements:         decode(tb, fm109Elements).Elements,
	}
}

// simulate returns raw frames that each carry some short messages. Those are
// the packets that most often pass the checksum when read a bit early or late.
func simulate(tb testing.TB, seconds, messages int) []byte {
	tb.Helper()
	var raw bytes.Buffer
	random := rand.New(rand.NewPCG(1, 1))
	w := orbcomm.NewDownlinkWriter(&raw, fm109(tb), orbcomm.DownlinkWriterOptions{Raw: true})
	for range seconds {
		for w.Pending() < messages {
			check(tb, w.Send(message(1, 0, random.Uint32N(1<<20))))
		}
		check(tb, w.WriteFrame())
	}
	return raw.Bytes()
}

// symbols sends bytes from their lowest bit, as soft symbols, which are easy to splice.
func symbols(raw []byte) []byte {
	hard := make([]byte, len(raw))
	for i, c := range raw {
		hard[i] = bits.Reverse8(c)
	}
	return fec.AppendSoft(nil, hard)
}

func invert(soft []byte) {
	for i := range soft {
		soft[i] = -soft[i]
	}
}

func noise(seed uint64, n int) []byte {
	b := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(b) // it never fails
	return b
}

// split cuts raw frames into packets.
func split(raw []byte) (packets []string) {
	for len(raw) > 0 {
		size := orbcomm.Type(raw[0]).Size()
		packets, raw = append(packets, string(raw[:size])), raw[size:]
	}
	return packets
}

// reception is all that a reader gave.
type reception struct {
	packets []orbcomm.Packet
	bytes   []string
	errors  []error
	stats   orbcomm.Stats
}

func receive(tb testing.TB, r io.Reader, opts orbcomm.ReaderOptions) (got reception) {
	tb.Helper()
	reader := orbcomm.NewReader(r, opts)
	for p, err := range reader.All() {
		if err != nil {
			got.errors = append(got.errors, err)
			continue
		}
		p.Data = bytes.Clone(p.Data)
		got.packets, got.bytes = append(got.packets, p), append(got.bytes, string(encode(tb, p)))
	}
	got.stats = reader.Stats()
	return got
}

func receiveSoft(tb testing.TB, soft []byte) reception {
	tb.Helper()
	return receive(tb, bytes.NewReader(soft), orbcomm.ReaderOptions{Soft: true})
}

// missing checks that all that was received was sent, in that order, and returns
// how many packets were lost.
func (r reception) missing(tb testing.TB, raw []byte) int {
	tb.Helper()
	sent := split(raw)
	rest := sent
	for i, b := range r.bytes {
		for len(rest) > 0 && rest[0] != b {
			rest = rest[1:]
		}
		if len(rest) == 0 {
			tb.Fatalf("packet %x at bit %d is false or out of order", b, r.packets[i].Offset)
		}
		rest = rest[1:]
	}
	return len(sent) - len(r.bytes)
}

func (r reception) want(tb testing.TB, raw []byte, missing, errors int) {
	tb.Helper()
	if got := r.missing(tb, raw); got != missing || len(r.errors) != errors {
		tb.Fatalf("%d packets are missing, want %d; want %d errors, got %v", got, missing, errors, r.errors)
	}
}
