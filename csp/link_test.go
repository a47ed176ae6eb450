package csp

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

var _ satcodec.Codec[Packet] = Link{}

func TestLibcspPackets(t *testing.T) {
	eachLibcspVector(t, func(t *testing.T, v libcspVector) {
		p, err := codectest.RoundTrip(t, v.Hex, v.link().Decode, v.link().Encode)
		succeed(t, err)
		same(t, "packet", p, v.packet(), cmpopts.IgnoreFields(Packet{}, "HMAC"))
		sameBytes(t, "encoding", must(v.link().Encode(v.packet())), v.Hex)

		keyless := v.link()
		keyless.HMACKey = nil
		succeed(t, errorOf(codectest.RoundTrip(t, v.Hex, keyless.Decode, keyless.Encode)))
	})
}

func TestLUME1Header(t *testing.T) {
	encode := codectest.Binary[Packet]
	p, err := codectest.RoundTrip(t, codectest.Hex(t, "82f39d00 0411"), Decode, encode)
	succeed(t, err)
	want := Packet{Priority: PriorityNormal, Source: 1, Destination: 15, DestinationPort: 14, SourcePort: 29, Data: []byte{0x04, 0x11}}
	same(t, "packet", p, want)
	sameBytes(t, "encoding", must(Encode(want)), codectest.Hex(t, "82f39d00 0411"))

	reversed := Link{ReversedHeader: true}
	same(t, "reversed", must(codectest.RoundTrip(t, codectest.Hex(t, "009df382 0411"), reversed.Decode, reversed.Encode)), want)
}

// Off the air, from Daniel Estévez's satellite-recordings (public domain).
const (
	packet1KUNS    = "8292a500 10b29999986567666607030005f368b210000065650a3000005903030202 66be0923"
	packetDelphini = "4cad8903 04d310f49a 548f805e 8f64d249"
)

func TestRealTrailers(t *testing.T) {
	link := Link{LinkCRC: LinkCRCWhole}
	p := must(codectest.RoundTrip(t, codectest.Hex(t, packetDelphini), link.Decode, link.Encode))
	same(t, "Delphini-1", p, Packet{
		Priority: PriorityHigh, Source: 6, Destination: 10, DestinationPort: 54, SourcePort: 9,
		Flags: FlagCRC | FlagRDP, RDP: RDPHeader{RDPAck, 54032, 62618},
	})
	p = must(codectest.RoundTrip(t, codectest.Hex(t, packet1KUNS), link.Decode, link.Encode))
	same(t, "size of 1KUNS-PF's data", len(p.Data), 30)
}

func TestDetectOnRealSatellites(t *testing.T) {
	whole := Link{LinkCRC: LinkCRCWhole}
	for name, want := range map[string]*Link{
		"mode5/lume1": nil, "mode6/ca03_9k6": nil, "mode6/tw_1b": nil, "u482c/dsat": nil,
		"mode5/1kuns_pf": &whole, "mode5/luojia_1": &whole, "mode5/ty_2": &whole,
		"mode5/aistechsat3": {}, "mode6/gomx_3": {},
		"mode5/delphini1": &whole, "mode5/facsat_1": &whole, "mode5/suomi_100": &whole,
		"u482c/aisat":                {CRCLittleEndian: true},
		"mode5/aztechsat1_le_header": {LinkCRC: LinkCRCWhole, ReversedHeader: true},
	} {
		for _, b := range hexLines(t, name) {
			link, found := Link{}.Detect(b)
			if same(t, name+" has a CRC", found, want != nil); found {
				same(t, name, link, *want)
			}
			succeed(t, errorOf(codectest.RoundTrip(t, b, link.Decode, link.Encode)))
		}
	}
}

func hexLines(t *testing.T, name string) (frames [][]byte) {
	for line := range bytes.Lines(codectest.Capture(t, "lume1/"+name+".hex")) {
		frames = append(frames, codectest.Hex(t, string(line)))
	}
	return frames
}

func everyLink() (links []Link) {
	for i := range 48 {
		links = append(links, Link{
			Version: Version(i & 1), ReversedHeader: i&2 != 0, CRCCoversHeader: i&4 != 0, CRCLittleEndian: i&8 != 0,
			LinkCRC: LinkCRC(i >> 4),
		})
	}
	return links
}

func fullPacket() Packet {
	return Packet{
		Priority: PriorityLow, Source: 3, Destination: 31, DestinationPort: 63, SourcePort: 17,
		Flags: FlagCRC | FlagRDP | FlagHMAC | FlagFragment, Data: []byte("telemetry"),
		SFP: SFPHeader{7, 300}, RDP: RDPHeader{RDPAck | 0x30, 65535, 2}, HMAC: [4]byte{1, 2, 3, 4},
	}
}

func TestEveryCombinationOfCRCs(t *testing.T) {
	for _, link := range everyLink() {
		want := fullPacket()
		b := must(link.Encode(want))
		same(t, "packet", must(link.Decode(b)), want)

		detected, found := Link{Version: link.Version, ReversedHeader: link.ReversedHeader}.Detect(b)
		same(t, "found", found, true)
		same(t, "detected link", detected, link)

		b[link.Version.headerLen()] ^= 1
		got, err := link.Decode(b)
		field := "CRC"
		if link.LinkCRC != NoLinkCRC {
			field = "link CRC"
		}
		same(t, "offset", codectest.WantFault(t, err, checksum.ErrMismatch, field).Offset, int64(len(b)-crcLen))
		same(t, "damaged data", string(got.Data), "uelemetry")
		_, found = link.Detect(b)
		same(t, "found in a damaged packet", found, false)
	}
}

func TestEveryCutIsTruncated(t *testing.T) {
	p := fullPacket()
	p.Flags, p.Data, p.RDP = FlagFragment|FlagHMAC, nil, RDPHeader{}
	for _, link := range []Link{{}, {Version: V2}} {
		b := must(link.Encode(p))
		for n := range b {
			if _, err := codectest.Decode(t, b[:n], link.Decode); !errors.Is(err, satcodec.ErrTruncated) {
				t.Errorf("%d of %d bytes give %v", n, len(b), err)
			}
		}
	}
}

func TestHMAC(t *testing.T) {
	link := Link{HMACKey: []byte("secret")}
	p := Packet{Source: 1, Data: []byte("reboot")}
	signed := must(link.Encode(p))
	same(t, "data", must(link.Decode(signed)).Data, p.Data)

	altered := slices.Clone(signed)
	altered[headerLenV1] ^= 1
	asEncrypted := must(Encode(Packet{Source: 1, Flags: FlagXTEA, Data: p.Data}))
	for name, c := range map[string]struct {
		b     []byte
		field string
	}{
		"unsigned":            {must(Encode(p)), "flags"},
		"another key":         {must(Link{HMACKey: []byte("guess")}.Encode(p)), "HMAC"},
		"altered":             {altered, "HMAC"},
		"said to be a cipher": {asEncrypted, "flags"},
	} {
		got, err := link.Decode(c.b)
		codectest.WantFault(t, err, ErrUnauthenticated, c.field)
		if got.Data != nil || got.Source != 1 {
			t.Errorf("%s: got %+v, want only the header", name, got)
		}
	}
	if _, err := link.Decode(signed[:headerLenV1+2]); !errors.Is(err, ErrUnauthenticated) {
		t.Errorf("a cut tag gives %v", err)
	}
}

func TestXTEAIsReportedAsEncrypted(t *testing.T) {
	// The CRC that the flags announce is inside the ciphertext, so is not checked.
	b := codectest.Hex(t, "82f39d05 1122334455667788 01020304")
	p, err := Decode(b)
	same(t, "offset", codectest.WantFault(t, err, ErrEncrypted, "flags").Offset, 3)
	same(t, "destination", p.Destination, 15)
	sameBytes(t, "ciphertext", p.Data, b[4:])
	sameBytes(t, "encoding", must(Encode(p)), b)

	v2 := Link{Version: V2}
	succeed(t, errorOf(v2.Decode(must(v2.Encode(Packet{Flags: FlagXTEA})))))
}

func TestEncodeRefuses(t *testing.T) {
	for _, c := range []struct {
		link  Link
		p     Packet
		field string
	}{
		{Link{}, Packet{Source: 32}, "source"},
		{Link{}, Packet{Priority: 4}, "priority"},
		{Link{}, Packet{SourcePort: 64}, "source port"},
		{Link{Version: V2}, Packet{Destination: 1 << 14}, "destination"},
		{Link{Version: V2}, Packet{Flags: 0x40}, "flags"},
		{Link{}, Packet{RDP: RDPHeader{Sequence: 1}}, "RDP header"},
		{Link{}, Packet{SFP: SFPHeader{Total: 1}}, "SFP header"},
		{Link{Version: 2}, Packet{}, "version"},
		{Link{LinkCRC: 3}, Packet{}, "link CRC"},
	} {
		b, err := c.link.Append([]byte{7}, c.p)
		codectest.WantFault(t, err, satcodec.ErrInvalid, c.field)
		sameBytes(t, "dst", b, []byte{7})
	}
}

func TestPacketsDoNotAllocate(t *testing.T) {
	for _, link := range everyLink() {
		p := fullPacket()
		b := must(link.Encode(p))
		codectest.NoAllocs(t, "Decode", func() { must(link.Decode(b)) })
		codectest.NoAllocs(t, "Append", func() { must(link.Append(b[:0], p)) })
	}
}

func TestPacketSurvivesJSON(t *testing.T) {
	var got Packet
	succeed(t, json.Unmarshal(must(json.Marshal(fullPacket())), &got))
	same(t, "packet", got, fullPacket())
}

func TestNames(t *testing.T) {
	got := fmt.Sprintln(V2, Version(9), PriorityCritical, LinkCRCData, Flags(0), FlagCRC|FlagFragment|0x80, RDPSyn|RDPAck|0x10,
		ModeU482C, RadioRandomizer|RadioReedSolomon, KISSTxTail, fullPacket().Flow())
	same(t, "names", got, "CSP 2 Version(9) critical data none CRC|fragment|0x80 ACK|SYN U482C randomizer|Reed-Solomon TX tail 3:17 > 31:63\n")
}

func FuzzPacket(f *testing.F) {
	seeds := [][]byte{codectest.Hex(f, packet1KUNS), codectest.Hex(f, packetDelphini), must(Encode(fullPacket()))}
	for _, v := range builtInLibcspVectors(f) {
		seeds = append(seeds, v.Hex)
	}
	codectest.Seed(f, "lume1", seeds...)
	links := everyLink()
	f.Fuzz(func(t *testing.T, b []byte) {
		_, _ = codectest.RoundTrip(t, b, Decode, Encode)
		_, _ = codectest.RoundTrip(t, b, DecodeRDPOptions, codectest.Binary)
		_, _ = codectest.RoundTrip(t, b, DecodeRDPAcks, codectest.Binary)
		link := links[int(checksumOf(b))%len(links)]
		if detected, found := link.Detect(b); found && errors.Is(errorOf(detected.Decode(b)), checksum.ErrMismatch) {
			t.Fatalf("a CRC fails under the detected %+v", detected)
		}
		// Encoding what came with a wrong CRC seals it anew.
		p, err := codectest.RoundTrip(t, b, link.Decode, link.Encode)
		if err != nil && !errors.Is(err, checksum.ErrMismatch) || link.encrypted(p.Flags) {
			return
		}
		for _, link.HMACKey = range [][]byte{nil, b} {
			again, err := codectest.RoundTrip(t, must(link.Encode(p)), link.Decode, link.Encode)
			succeed(t, err)
			sameBytes(t, "data", again.Data, p.Data)
		}
	})
}

// checksumOf lets a fuzzer's input choose the settings, and still be a whole unit.
func checksumOf(b []byte) (sum uint8) {
	for _, c := range b {
		sum += c
	}
	return sum
}

func BenchmarkPacket(b *testing.B) {
	for _, c := range []struct {
		name  string
		link  Link
		flags Flags
	}{
		{"plain", Link{}, 0},
		{"two CRCs", Link{LinkCRC: LinkCRCWhole}, FlagCRC | FlagRDP},
		{"HMAC", Link{HMACKey: []byte("key")}, FlagHMAC},
	} {
		p := Packet{Source: 1, Flags: c.flags, Data: make([]byte, 200)}
		encoded := must(c.link.Encode(p))
		b.Run("decode/"+c.name, func(b *testing.B) {
			for b.Loop() {
				must(c.link.Decode(encoded))
			}
		})
		b.Run("encode/"+c.name, func(b *testing.B) {
			for b.Loop() {
				must(c.link.Append(encoded[:0], p))
			}
		})
	}
}
