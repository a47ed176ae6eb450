package ccsds

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

const (
	commandDigits = "01e3080e00 c0 1500c001000000 ea4a"
	ccdDigits     = "21e3040600 abcd"
	scfDigits     = "03 00 4d 00 00 00000000000000 01e3 0009 0000 001f 00000000" + ccdDigits
)

func TestTIMEDCommandKnownAnswers(t *testing.T) {
	knownAnswer(t, "1500c001000000", DecodeTIMEDCommandPacket, codectest.Binary, TIMEDCommandPacket{APID: 0x500, Count: 1, Data: []byte{0}})
	knownAnswer(t, commandDigits, DecodeTIMEDCommandFrame, codectest.Binary,
		TIMEDCommandFrame{Channel: TIMEDSoftwareSide1, Segment: TCSegment{Data: codectest.Hex(t, "1500c001000000")}})
	knownAnswer(t, "31e308090082002a857c", DecodeTIMEDCommandFrame, codectest.Binary,
		TIMEDCommandFrame{Type: TCTypeBC, Channel: TIMEDSoftwareSide1, Control: TCControl{SetVR: true, VR: 42}})
	knownAnswer(t, ccdDigits, DecodeTIMEDCCDFrame, codectest.Binary, TIMEDCCDFrame{Channel: TIMEDCCDSide2, Command: 0xABCD})
	knownAnswer(t, "21e3000000 1234", DecodeTIMEDCCDFrame, codectest.Binary, TIMEDCCDFrame{Command: 0x1234, ZeroLength: true})
	knownAnswer(t, scfDigits, DecodeTIMEDSCF, codectest.Binary, TIMEDSCF{Source: 0x4D, Sequence: 9, Frame: codectest.Hex(t, ccdDigits)})

	codectest.WantFault(t, second(TIMEDCommandPacket{Data: make([]byte, 4001)}.AppendBinary(nil)), satcodec.ErrInvalid, "data")
	codectest.WantFault(t, second(DecodeTIMEDCommandPacket(codectest.Hex(t, "0500c001000000"))), satcodec.ErrInvalid, "type")
	codectest.WantFault(t, second(TIMEDCommandFrame{Type: TCTypeBC}.AppendBinary(nil)), satcodec.ErrInvalid, "virtual channel")
}

func TestTIMEDUplinkTables(t *testing.T) {
	frame := func(size int) []byte {
		return must(TIMEDCommandFrame{Channel: TIMEDSoftwareSide2, Segment: TCSegment{Data: make([]byte, size)}}.AppendBinary(nil))
	}
	sent := [][]byte{frame(TIMEDLongSegment), frame(TIMEDMediumSegment), codectest.Hex(t, ccdDigits), codectest.Hex(t, "21e3040600 0000")}
	var line bytes.Buffer
	w := NewTIMEDUplinkWriter(&line, TIMEDUplinkOptions{})
	check(t, errors.Join(w.Write(sent[0]), w.Write(sent[1]), w.WriteRelay(TIMEDCCDFrame{Channel: TIMEDCCDSide2, Command: 0xABCD}, 0), w.Close()))
	codectest.WantFault(t, w.WriteRelay(TIMEDCCDFrame{}, 0), satcodec.ErrInvalid, "no-op")

	alternating := unpack(bytes.Repeat([]byte{0x55}, 63))
	want := slices.Clone(alternating[:500])
	for i, size := range []int{1178, 162, 18, 18} {
		cltu := must(TIMEDCLTU.Encode(sent[i]))
		equal(t, "CLTU length", len(cltu), size)
		want = slices.Concat(want, unpack(cltu), alternating[:8])
	}
	equal(t, "uplink", line.Bytes(), pack(append(want, alternating[:4]...)))

	r := NewTIMEDUplinkReader(bytes.NewReader(negate(want)), TIMEDUplinkOptions{Soft: true})
	got, faults := collect(r.All(), func(f TIMEDUplinkFrame) []byte {
		equal(t, "CCD", f.CCD, len(f.Bytes) == 7)
		return bytes.Clone(f.Bytes)
	})
	check(t, errors.Join(faults...))
	equal(t, "frames", got, sent)

	sent[1][20]++
	damaged := NewTIMEDUplinkReader(bytes.NewReader(must(TIMEDCLTU.Encode(sent[1]))), TIMEDUplinkOptions{})
	codectest.WantFault(t, onlyFault(t, damaged.All()), checksum.ErrMismatch, "FECF")
}

func TestTIMEDSCFStream(t *testing.T) {
	var messages [][]byte
	var line bytes.Buffer
	w := NewTIMEDSCFWriter(&line, TIMEDSCFWriterOptions{Sequence: 9})
	for _, digits := range []string{ccdDigits, commandDigits, commandDigits, ccdDigits, commandDigits} {
		check(t, w.Write(codectest.Hex(t, digits)))
		messages = append(messages, bytes.Clone(line.Next(line.Len())))
	}
	equal(t, "first message", messages[0], codectest.Hex(t, scfDigits))

	r := NewTIMEDSCFReader(bytes.NewReader(slices.Concat(messages[0], []byte("junk"), messages[1], messages[2][:33], messages[3], messages[4])), TIMEDSCFReaderOptions{})
	got, _ := collect(r.All(), func(s TIMEDSCF) uint16 { return s.Sequence })
	equal(t, "messages", got, []uint16{9, 10, 12, 13})
	equal(t, "stats", r.Stats(), TIMEDSCFStats{Messages: 4, Damaged: 2, SequenceGaps: 1, SkippedBytes: 4})
	check(t, firstError(NewTIMEDSCFReader(codectest.Live(t, messages[0]), TIMEDSCFReaderOptions{}).All()))
}

func FuzzTIMEDUplink(f *testing.F) {
	command, scf := codectest.Hex(f, commandDigits), codectest.Hex(f, scfDigits)
	codectest.Seed(f, "ccsds", command, command[6:13], scf[24:], scf, slices.Concat(scf, must(TIMEDSCF{Frame: command}.AppendBinary(nil))))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, DecodeTIMEDCommandPacket, codectest.Binary)
		codectest.RoundTrip(t, b, DecodeTIMEDCCDFrame, codectest.Binary)
		codectest.RoundTrip(t, codectest.Seal(b, frameFECF), DecodeTIMEDCommandFrame, codectest.Binary)
		codectest.RoundTrip(t, b, DecodeTIMEDSCF, codectest.Binary)
		codectest.Stream(t, b, func(r io.Reader) *TIMEDSCFReader { return NewTIMEDSCFReader(r, TIMEDSCFReaderOptions{}) })
		coded, _ := TIMEDCLTU.Encode(codectest.Seal(b, frameFECF))
		codectest.Stream(t, slices.Concat(b, coded), func(r io.Reader) *TIMEDUplinkReader { return NewTIMEDUplinkReader(r, TIMEDUplinkOptions{}) })
	})
}
