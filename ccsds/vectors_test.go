package ccsds

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

// vectors reads a section of the captures' known answers, most of which other
// implementations gave. Those of the block codes are tested in fec.
func vectors[T any](t *testing.T, section string) T {
	t.Helper()
	var v T
	check(t, json.Unmarshal(codectest.CaptureJSON[map[string]json.RawMessage](t, "ccsds/vectors.json")[0][section], &v))
	return v
}

func cases[T any](t *testing.T, section string) []T {
	t.Helper()
	all := vectors[struct{ Cases []T }](t, section).Cases
	if len(all) == 0 {
		t.Fatalf("no cases in %s", section)
	}
	return all
}

func TestCodingVectors(t *testing.T) {
	for _, c := range cases[struct{ Hex, CRC hexBytes }](t, "crc16") {
		equal(t, "CRC", uint16(checksum.CRC16CCITTFalse.Sum(c.Hex)), binary.BigEndian.Uint16(c.CRC))
	}
	for _, c := range cases[struct{ Input, Symbols hexBytes }](t, "convolutional") {
		equal(t, "symbols", must(fec.Convolutional{}.Encode(c.Input))[:len(c.Symbols)], c.Symbols)
	}
	for _, c := range cases[struct {
		Header hexBytes `json:"header_bytes_0_1_5"`
		Check  hexBytes
	}](t, "aos_header_check") {
		good := []byte{c.Header[0], c.Header[1], 0, 0, 0, c.Header[2], c.Check[0], c.Check[1]}
		damaged := bytes.Clone(good)
		damaged[6] ^= 0xFF
		equal(t, "corrections", must(CorrectAOSHeader(damaged)), 2)
		equal(t, "header", damaged, good)
	}
	fill := vectors[struct {
		Fill hexBytes `json:"idle_fill_first32"`
	}](t, "randomizers").Fill
	equal(t, "idle fill", must(NewMultiplexer(FrameCodec{Length: 38}, MultiplexerOptions{}).Idle()).Data, fill)
}

func TestUplinkVectors(t *testing.T) {
	for _, c := range cases[struct {
		Name            string
		SCID            uint16
		VC, Sequence    uint8
		Bypass, Control TCFrameType
		FECF            bool
		Frame           hexBytes
		Plain           hexBytes `json:"cltu_plain"`
		Randomized      hexBytes `json:"cltu_randomized"`
		WithFill        hexBytes `json:"cltu_randomized_with_fill"`
		SCF             hexBytes `json:"timed_scf"`
	}](t, "tc") {
		for codec, cltu := range map[CLTUCodec][]byte{{}: c.Plain, TIMEDCLTU: c.Randomized, {Randomizer: fec.TC, RandomizeFill: true}: c.WithFill} {
			if cltu != nil {
				equal(t, c.Name, must(codec.Encode(c.Frame)), cltu)
				equal(t, c.Name, must(codec.Decode(cltu))[:len(c.Frame)], c.Frame)
			}
		}
		if c.SCF == nil { // the frame with the memo's length of 0
			equal(t, c.Name, must(codectest.RoundTrip(t, c.Frame, DecodeTIMEDCCDFrame, codectest.Binary)).ZeroLength, true)
			continue
		}
		codec := TCFrameCodec{FECF: c.FECF}
		f := must(codectest.RoundTrip(t, c.Frame, codec.Decode, codec.Encode))
		equal(t, c.Name, f, TCFrame{Type: c.Bypass<<1 | c.Control, Spacecraft: c.SCID, VirtualChannel: c.VC, Sequence: c.Sequence, Data: f.Data})
		equal(t, c.Name, must(codectest.RoundTrip(t, c.SCF, DecodeTIMEDSCF, codectest.Binary)).Frame, c.Frame)
	}
	for _, c := range cases[struct {
		CLTU, Frame hexBytes
		Randomized  bool
	}](t, "cltu_third_party") {
		coding, framing := CLTUCodec{}, TCFrameCodec{FECF: true}
		if c.Randomized {
			coding.Randomizer = fec.TC
		}
		frames := must(framing.AppendFrames(nil, must(coding.Decode(c.CLTU))))
		equal(t, "frames", len(frames), 1)
		equal(t, "frame", must(framing.Encode(frames[0])), c.Frame)
		equal(t, "CLTU", must(coding.Encode(c.Frame)), c.CLTU)
	}
}

func TestFrameVectors(t *testing.T) {
	for _, c := range cases[struct {
		Hex                       hexBytes
		Status, COP, VC, Report   uint8
		Lockout, Wait, Retransmit int
		NoRF                      int   `json:"no_rf"`
		NoBitLock                 int   `json:"no_bit_lock"`
		FARMB                     uint8 `json:"farm_b"`
	}](t, "clcw") {
		equal(t, "CLCW", must(codectest.RoundTrip(t, c.Hex, DecodeCLCW, codectest.Binary)), CLCW{
			Status: c.Status, COP: c.COP, VirtualChannel: c.VC, NoRF: c.NoRF == 1, NoBitLock: c.NoBitLock == 1,
			Lockout: c.Lockout == 1, Wait: c.Wait == 1, Retransmit: c.Retransmit == 1, FARMBCount: c.FARMB, Report: c.Report,
		})
	}
	for _, c := range cases[struct {
		Hex      hexBytes
		Protocol int `json:"protocol_id"`
		Header   int `json:"header_length"`
		Total    int `json:"total_length"`
	}](t, "encapsulation") {
		p := must(codectest.RoundTrip(t, c.Hex, DecodeEncapsulationPacket, codectest.Binary))
		equal(t, "encapsulation", []int{int(p.Protocol), p.HeaderSize, len(p.Data)}, []int{c.Protocol, c.Header, c.Total - c.Header})
	}
	for _, c := range cases[struct {
		Hex, OCF                     hexBytes
		SCID, Pointer                uint16
		VC, MAP                      uint8
		Destination, Bypass, Control int
		Count                        uint64
		Rule                         USLPRule
		UPID                         USLPProtocol
		FECF                         bool
		CountLength                  uint8    `json:"count_length"`
		InsertZone                   hexBytes `json:"insert_zone"`
		Data                         hexBytes `json:"data_zone"`
	}](t, "uslp") {
		codec := FrameCodec{Type: USLP, FECF: c.FECF, InsertZone: len(c.InsertZone)}
		equal(t, "USLP", must(codectest.RoundTrip(t, c.Hex, codec.Decode, codec.Encode)), Frame{
			Type: USLP, Spacecraft: c.SCID, VirtualChannel: c.VC, Count: c.Count, Pointer: c.Pointer, InsertZone: c.InsertZone, Data: c.Data, OCF: c.OCF,
			USLP: USLPHeader{
				Destination: c.Destination == 1, MAP: c.MAP, Bypass: c.Bypass == 1, Control: c.Control == 1,
				CountBytes: c.CountLength, Rule: c.Rule, Protocol: c.UPID,
			},
		})
	}
}

func TestTimeVectors(t *testing.T) {
	v := vectors[struct {
		Steps map[string]int `json:"tai_minus_utc"`
		GPS   []struct {
			Seconds uint64 `json:"gps_seconds"`
			UTC     string
		}
		CUC []struct {
			Hex           hexBytes
			Seconds, Fine uint64
			Nanoseconds   int    `json:"nanoseconds_floor"`
			UTC           string `json:"utc_whole_seconds"`
		}
		CDS []struct {
			Hex     hexBytes
			Day, MS uint32
			UTC     string
		}
	}](t, "time")
	steps := map[string]int{}
	for _, step := range KnownLeapSeconds() {
		steps[step.From.Format(time.DateOnly)] = step.TAIMinusUTC
	}
	equal(t, "leap seconds", steps, v.Steps)
	repeated := func(text string) time.Time { return utc(strings.Replace(text, ":59:60", ":59:59", 1)) }
	for _, c := range v.GPS {
		equal(t, "GPS", CUC{Seconds: c.Seconds}.Time(GPSEpoch), repeated(c.UTC))
	}
	for _, c := range v.CUC {
		code := must(codectest.RoundTrip(t, c.Hex, DecodeCUC, codectest.Binary))
		equal(t, "CUC", []uint64{code.Seconds, code.Fraction >> (64 - 8*code.Layout.FineBytes)}, []uint64{c.Seconds, c.Fine})
		if c.UTC != "" {
			equal(t, "CUC", code.Time(Epoch{}), utc(c.UTC).Add(time.Duration(c.Nanoseconds)))
		}
	}
	for _, c := range v.CDS {
		code := must(codectest.RoundTrip(t, c.Hex, DecodeCDS, codectest.Binary))
		equal(t, "CDS", []uint32{code.Day, code.Millisecond}, []uint32{c.Day, c.MS})
		equal(t, "CDS", code.Time(Epoch{}), repeated(c.UTC))
	}
}
