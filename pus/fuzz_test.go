package pus_test

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

// sealPacket makes the length and the check of a packet hold.
func sealPacket(b []byte, check checksum.Trailer) []byte {
	if b = bytes.Clone(b); len(b) > 6 {
		binary.BigEndian.PutUint16(b[4:], uint16(len(b)-7))
	}
	return codectest.Seal(b, check)
}

func FuzzPacket(f *testing.F) {
	codectest.Seed(f, "lume1", must(pus.Encode(samplePacket())), codectest.Hex(f, "1f92f9c300051623033010d9"))
	profiles := []pus.Profile{
		{Version: pus.VersionA, CounterBytes: 1, SourceBytes: 3, TMSpareBytes: 1, Time: opaque(2)},
		{Check: pus.CheckNone, Time: pus.TimeFormat{Kind: pus.TimeCUC, CUC: ccsds.CUCCodec{CoarseBytes: 5, FineBytes: 9}}},
		{Time: pus.TimeFormat{CDS: ccsds.CDSCodec{LongDay: true, Resolution: ccsds.Picoseconds}, NoPField: true}},
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, b := range [][]byte{b, sealPacket(b, crc)} {
			codectest.RoundTrip(t, b, pus.Decode, codectest.Binary)
			for _, p := range profiles {
				codectest.RoundTrip(t, b, p.Decode, p.Encode)
			}
		}
	})
}

func FuzzMission(f *testing.F) {
	seeds := [][]byte{must(pus.DecodeLUME1Frame(codectest.Hex(f, timeFrame))).Data}
	for _, d := range pus.LUME1.Definitions() {
		seeds = append(seeds, emptyReport(d))
	}
	for _, kind := range [][2]uint8{{1, 6}, {3, 10}, {3, 41}, {6, 6}, {11, 10}, {15, 13}, {21, 7}} {
		seeds = append(seeds, must(pus.LUME1.Profile().Encode(pus.Packet{Service: kind[0], Subtype: kind[1], Data: codectest.Hex(f, "01 000000000100"+pingHex)})))
	}
	codectest.Seed(f, "lume1", seeds...)
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.Decode(t, b, pus.LUME1.Decode) // the ISO check has two forms, so only a sealed one comes back
		r, _ := codectest.RoundTrip(t, sealPacket(b, iso), pus.LUME1.Decode, pus.LUME1.Encode)
		must(json.Marshal(must(pus.LUME1.Parameters(r))))
	})
}

func FuzzLayout(f *testing.F) {
	sequence := must(pus.NewLayout[pus.LUME1SequenceReport](pus.Profile{}))
	values := must(pus.NewLayout[pus.ParameterValueReport](pus.Profile{}))
	codectest.Seed(f, "lume1", codectest.Hex(f, "6162000000000000 0001 00000005"+pingHex), codectest.Hex(f, "02 0001 aa 0000"))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, sequence.Decode, sequence.Encode)
		report, _ := codectest.RoundTrip(t, b, values.Decode, values.Encode)
		if pairs, err := (pus.Profile{}).SplitValues(report, map[uint32]int{0: 0, 1: 1, 2: 4}); err == nil {
			same(t, report, must(pus.Profile{}.JoinValues(pairs)))
		}
	})
}

func FuzzLUME1Frame(f *testing.F) {
	codectest.Seed(f, "lume1", codectest.Hex(f, temperatureFrame), codectest.Hex(f, timeFrame))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.Decode(t, b, pus.DecodeLUME1Frame)
		_, _ = decodeFrame(t, codectest.Seal(b, iso))
	})
}

// The input is frames, each after a byte that gives its length.
func FuzzLUME1Assembler(f *testing.F) {
	var seed []byte
	for _, frame := range must(pus.SplitLUME1Packets(reliable(), 12, sized(9, 30, 7, 50)...)) {
		seed = must(frame.AppendBinary(append(seed, 12+11)))
	}
	codectest.Seed(f, "lume1", seed)
	f.Fuzz(func(t *testing.T, b []byte) {
		var frames []pus.LUME1Frame
		given := 0
		for len(b) > 0 {
			n := min(1+int(b[0]), len(b))
			frame, _ := pus.DecodeLUME1Frame(b[1:n])
			frames, b, given = append(frames, frame), b[n:], given+len(frame.Data)
		}
		const limit = 40
		packets, stats, _ := assemble(t, pus.LUME1AssemblerOptions{MaxSize: limit, MaxPending: 2}, frames)
		for _, packet := range packets {
			if p, err := ccsds.Decode(packet); err != nil || p.Idle() || len(packet) > limit {
				t.Fatalf("delivered %x, error %v", packet, err)
			}
			given -= len(packet)
		}
		if stats.Packets != int64(len(packets)) || stats.SkippedBytes > int64(given) {
			t.Fatalf("%+v, with %d packets and %d other bytes", stats, len(packets), given)
		}
	})
}

func FuzzFloatJSON(f *testing.F) {
	for _, text := range []string{`"NaN"`, `"-Inf"`, "1.5e-7", "null"} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var narrow, narrowAgain pus.Float32
		var wide, wideAgain pus.Float64
		if narrow.UnmarshalJSON(text) != nil || wide.UnmarshalJSON(text) != nil {
			return
		}
		written, err := json.Marshal([]any{narrow, wide})
		if err == nil {
			err = json.Unmarshal(written, &[]any{&narrowAgain, &wideAgain})
		}
		if err != nil || fmt.Sprint(narrow, wide) != fmt.Sprint(narrowAgain, wideAgain) {
			t.Fatalf("%q is written as %s and read as %v and %v, error %v", text, written, narrowAgain, wideAgain, err)
		}
	})
}
