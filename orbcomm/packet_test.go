package orbcomm_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

func TestKnownPackets(t *testing.T) {
	only := orbcomm.Part{Count: 1}
	for digits, want := range map[string]orbcomm.Packet{
		paperSync: {Type: orbcomm.TypeSync, Sync: orbcomm.Sync{Satellite: 22, Generation: orbcomm.OG1, Channel: 100, Frame: 7}},
		fm109Sync: {Type: orbcomm.TypeSync, Sync: orbcomm.Sync{Satellite: 39, Generation: orbcomm.OG2, Channel: 100, Frame: 4}},
		paperMessage: {Type: orbcomm.TypeMessage, Message: orbcomm.Message{
			Part: orbcomm.Part{Count: 3}, Tag: 1, Words: [3]uint32{0xBD820, 0x8C460, 0xBB6B8},
		}},
		paperUplink: {Type: orbcomm.TypeUplink, Uplink: orbcomm.UplinkList{
			Part: only, Retries: 5, Slots: 4, Channels: [4]orbcomm.UplinkChannel{565, 575},
		}},
		fm109Uplink: {Type: orbcomm.TypeUplink, Uplink: orbcomm.UplinkList{
			Part: only, Retries: 4, Slots: 6, Channels: [4]orbcomm.UplinkChannel{583, 669, 493, 245},
		}},
		paperDownlink: {Type: orbcomm.TypeDownlink, Downlink: orbcomm.DownlinkList{
			Part: orbcomm.Part{Count: 3}, Channels: [5]orbcomm.DownlinkChannel{0xB0, 0x50, 0x64, 0x140, 0x11D},
		}},
		paperGateway: {Type: orbcomm.TypeGateway, Gateway: orbcomm.GatewayList{Part: only}},
		paperFill:    {Type: orbcomm.TypeFill, Data: codectest.Hex(t, paperFill[2:20])},
		paperEphemeris: {Type: orbcomm.TypeEphemeris, Ephemeris: orbcomm.Ephemeris{
			Satellite: 23, Position: [3]uint32{244842, 812414, 320270}, Velocity: [3]uint32{356165, 166130, 249150},
			Second: 271519, Week: 1056,
		}},
		paperElements: {Type: orbcomm.TypeElements, Elements: orbcomm.Elements{
			Number: 2, Repeat: 2, MeanAnomaly: 0xA48FD4, MeanMotion: 0xF7CA8280,
		}},
		fm109Type13: {Type: 0x13, Data: codectest.Hex(t, fm109Type13[2:20])},
		fm109Type21: {Type: 0x21, Data: codectest.Hex(t, fm109Type21[2:44])},
	} {
		if diff := cmp.Diff(want, decode(t, digits)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", digits, diff)
		}
		if got := fmt.Sprintf("%x", encode(t, want)); got != digits {
			t.Errorf("%v encodes to %s, want %s", want.Type, got, digits)
		}
		text, err := json.Marshal(want)
		check(t, err)
		var back orbcomm.Packet
		if check(t, json.Unmarshal(text, &back)); !cmp.Equal(want, back) {
			t.Errorf("%s comes back as %+v", text, back)
		}
	}
}

func TestEveryTypeKeepsEveryBit(t *testing.T) {
	for n := range 256 * 8 {
		kind := orbcomm.Type(n)
		b := noise(uint64(n), kind.Size())
		switch b[0] = byte(kind); kind {
		case orbcomm.TypeSync:
			b[1], b[2] = 0xA8, 0xF9
		case orbcomm.TypeEphemeris:
			b[19] &= 7 // within a week
		}
		_, err := codectest.RoundTrip(t, seal(b), orbcomm.Decode, codectest.Binary[orbcomm.Packet])
		check(t, err)
	}
}

func TestPacketsDoNotAllocate(t *testing.T) {
	dst := make([]byte, 0, 24)
	for _, b := range samples(t) {
		codectest.NoAllocs(t, orbcomm.Type(b[0]).String(), func() {
			p, _ := orbcomm.Decode(b)
			dst, _ = p.AppendBinary(dst[:0])
		})
	}
}

func TestDecodeRefuses(t *testing.T) {
	for _, c := range []struct {
		b     []byte
		kind  error
		field string
	}{
		// The four bad packets of the paper.
		{codectest.Hex(t, "1a32f1ebba0000000000bd7d"), checksum.ErrMismatch, "checksum"},
		{codectest.Hex(t, "1f0f76c67226ac8380d4c87346be0146439f3c041c046f3f"), checksum.ErrMismatch, "checksum"},
		{codectest.Hex(t, "1f1702ba7305c61cdf4438571f84920f3da324042004d451"), checksum.ErrMismatch, "checksum"},
		{codectest.Hex(t, "1d0b10d6cd6bba652f4c908f"), checksum.ErrMismatch, "checksum"},
		{nil, satcodec.ErrTruncated, "type"},
		{codectest.Hex(t, paperEphemeris[:24]), satcodec.ErrTruncated, "length"},
		{codectest.Hex(t, paperFill+"00"), satcodec.ErrInvalid, "length"},
		{make([]byte, 12), satcodec.ErrInvalid, "data"},
		{seal(codectest.Hex(t, "65a8f8"+paperSync[6:])), satcodec.ErrInvalid, "sync code"},
		{seal(codectest.Hex(t, paperEphemeris[:34]+"803a09 2004 0000")), satcodec.ErrInvalid, "second"},
	} {
		_, err := codectest.Decode(t, c.b, orbcomm.Decode)
		codectest.WantFault(t, err, c.kind, c.field)
	}
}

func TestValueComesWithChecksumError(t *testing.T) {
	p, err := orbcomm.Decode(codectest.Hex(t, paperSync[:20]+"b051"))
	if want := "orbcomm: packet at byte 10: checksum is b051, want b050"; fmt.Sprint(err) != want || p.Sync.Frame != 7 {
		t.Errorf("got %+v and %v, want frame 7 and %s", p.Sync, err, want)
	}
}

// The paper tests the sum of the two sums, which in a byte misses some of these.
func TestEveryWrongBitIsSeen(t *testing.T) {
	for _, b := range samples(t) {
		for bit := range 8 * len(b) {
			if _, err := orbcomm.Decode(flipped(b, bit)); err == nil {
				t.Errorf("%x passes with bit %d wrong", b, bit)
			}
		}
	}
}

func flipped(b []byte, bit int) []byte {
	b = bytes.Clone(b)
	b[bit/8] ^= 1 << (bit % 8)
	return b
}

func TestEncodeRefuses(t *testing.T) {
	for field, p := range map[string]orbcomm.Packet{
		"channel":      {Type: orbcomm.TypeSync, Sync: orbcomm.Sync{Channel: 321}},
		"frame":        {Type: orbcomm.TypeSync, Sync: orbcomm.Sync{Channel: 100, Frame: 16}},
		"word":         message(1, 0, 1<<20),
		"part count":   message(16, 0, 0),
		"retries":      {Type: orbcomm.TypeUplink, Uplink: orbcomm.UplinkList{Retries: 16}},
		"spare":        {Type: orbcomm.TypeDownlink, Downlink: orbcomm.DownlinkList{Spare: 16}},
		"second":       {Type: orbcomm.TypeEphemeris, Ephemeris: orbcomm.Ephemeris{Second: 604800}},
		"mean anomaly": {Type: orbcomm.TypeElements, Elements: orbcomm.Elements{MeanAnomaly: 1 << 24}},
		"data":         {Data: make([]byte, 9)},
	} {
		_, err := codectest.Binary(p)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
	_, err := orbcomm.Encode(orbcomm.Packet{Type: orbcomm.TypeFill})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "data")
}

func TestSyncChannelAbove255(t *testing.T) {
	for low, hz := range map[byte]float64{0x50: 137.2e6, 0xB8: 137.46e6, 0x00: 137.64e6, 0x09: 137.6625e6, 0x40: 137.8e6} {
		b := codectest.Hex(t, paperSync)
		b[5] = low
		p, err := codectest.RoundTrip(t, seal(b), orbcomm.Decode, orbcomm.Encode)
		check(t, err)
		near(t, "frequency", p.Sync.Channel.FrequencyHz(), hz, 0)
	}
}

func TestNames(t *testing.T) {
	unknown := orbcomm.Generation(0)
	for _, c := range [][2]string{
		{decode(t, paperSync).Sync.Name(), "FM22"},
		{decode(t, fm109Sync).Sync.Name(), "FM109"},
		{decode(t, paperElements).Elements.Name(), "FM02"},
		{decode(t, fm109Elements).Elements.Name(), "FM109"},
		{orbcomm.OG1.Name(33), "FM33"},
		{orbcomm.OG2.Name(33), "FM103"},
		{unknown.Name(33), "ID 33"},
		{unknown.Name(23), "FM23"},
		{unknown.Name(0x2C), "FM114"},
		{fmt.Sprint(orbcomm.OG2, unknown, orbcomm.TypeGateway, orbcomm.Type(0x0A)), "OG2 Generation(0) gateway type 0a"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestPaperFigures(t *testing.T) {
	near(t, "uplink", decode(t, paperUplink).Uplink.Channels[1].FrequencyHz(), 149.4375e6, 0)
	near(t, "downlink", decode(t, paperDownlink).Downlink.Channels[0].FrequencyHz(), 137.44e6, 0)
	e := decode(t, paperElements).Elements
	near(t, "mean anomaly", e.MeanAnomalyDeg(), 231.4151, 1e-4)
	near(t, "mean motion", e.RevolutionsPerDay(), 14.51901, 1e-5)
}

func TestGroundStations(t *testing.T) {
	stations := orbcomm.GroundStations()
	want := orbcomm.GroundStation{
		Name: "San Luis, Argentina", Location: orbcomm.Location{LatitudeDeg: -33.83, LongitudeDeg: -65.18},
		ControlCentre: "Brazil", Gateway: 123, Status: "Active",
	}
	if len(stations) != 26 || stations[9] != want {
		t.Errorf("%d stations, the tenth %+v", len(stations), stations[9])
	}
	for _, s := range stations {
		if s.Gateway != 0 && s.Gateway.Name() != s.ControlCentre {
			t.Errorf("gateway %d of %s is named %q", s.Gateway, s.Name, s.Gateway.Name())
		}
	}
}
