package ccsds

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestTCKnownAnswers(t *testing.T) {
	codec := TCFrameCodec{FECF: true}
	knownAnswer(t, "21e3 0808 00 80aa ea57", codec.Decode, codec.Encode,
		TCFrame{Type: TCTypeBD, Spacecraft: 483, VirtualChannel: 2, Data: []byte{0x80, 0xAA}})
	knownAnswer(t, "0fff fc05 fe 01", TCFrameCodec{}.Decode, TCFrameCodec{}.Encode,
		TCFrame{Spare: 3, Spacecraft: 1023, VirtualChannel: 63, Sequence: 254, Data: []byte{1}})
	knownAnswer(t, "81 aa", DecodeTCSegment, codectest.Binary, TCSegment{Sequence: LastSegment, MAP: 1, Data: []byte{0xAA}})
	knownAnswer(t, "00", DecodeTCControl, codectest.Binary, TCControl{})
	knownAnswer(t, "82002a", DecodeTCControl, codectest.Binary, TCControl{SetVR: true, VR: 42})

	codectest.WantFault(t, second(codec.Decode(codectest.Hex(t, "21e308080080abea57"))), checksum.ErrMismatch, "FECF")
	codectest.WantFault(t, second(codec.Decode(codectest.Hex(t, "21e308080080aaea"))), satcodec.ErrTruncated, "data")
	codectest.WantFault(t, second(TCFrameCodec{}.Decode(codectest.Hex(t, "11e308050000"))), satcodec.ErrInvalid, "type")
	codectest.WantFault(t, second(codec.Encode(TCFrame{Data: make([]byte, 1018)})), satcodec.ErrInvalid, "data")
	codectest.WantFault(t, second(DecodeTCControl([]byte{0x83})), satcodec.ErrInvalid, "command")
}

func joinTC(a *TCSegmentAssembler, segments ...TCSegment) (packets []Packet, err error) {
	for _, s := range segments {
		units, fault := a.Push(TCFrame{Data: must(s.AppendBinary(nil))})
		for _, unit := range units {
			unit.Data = bytes.Clone(unit.Data)
			packets = must(unit.AppendPackets(packets))
		}
		err = errors.Join(err, fault)
	}
	return packets, errors.Join(err, second(a.Flush()))
}

func TestTCSegments(t *testing.T) {
	short, long := Packet{APID: 1, Data: []byte{1}}, Packet{APID: 2, Data: make([]byte, 30)}
	sent := []Packet{short, short, short, long, short}
	segments := must(PackTCSegments(3, 16, sent...))
	var shapes []string
	for _, s := range segments {
		shapes = append(shapes, fmt.Sprintf("%x/%d", must(s.AppendBinary(nil))[0], len(s.Data)))
	}
	equal(t, "segments", shapes, []string{"c3/14", "c3/7", "43/16", "3/16", "83/4", "c3/7"})
	equal(t, "split", must(TCSegment{MAP: 3, Data: backToBack(long)}.Split(16)), segments[2:5])
	fresh := func(opts TCSegmentAssemblerOptions) *TCSegmentAssembler { return NewTCSegmentAssembler(opts) }
	equal(t, "packets", must(joinTC(fresh(TCSegmentAssemblerOptions{}), segments...)), sent)

	otherMAP := must(PackTCSegments(4, 16, short))
	equal(t, "two MAPs", must(joinTC(fresh(TCSegmentAssemblerOptions{}), segments[2], otherMAP[0], segments[3], segments[4])), []Packet{short, long})

	for lost, field := range map[int]string{2: "first segment", 4: "last segment"} {
		got, err := joinTC(fresh(TCSegmentAssemblerOptions{}), slices.Delete(slices.Clone(segments), lost, lost+1)...)
		equal(t, "without the "+field, got, []Packet{short, short, short, short})
		codectest.WantFault(t, err, satcodec.ErrTruncated, field)
	}
	got, err := joinTC(fresh(TCSegmentAssemblerOptions{MaxSize: 20}), segments...)
	equal(t, "past the limit", got, []Packet{short, short, short, short})
	codectest.WantFault(t, err, satcodec.ErrLimit, "data")
}

func TestFARM(t *testing.T) {
	ad := func(n uint8) TCFrame { return TCFrame{Sequence: n} }
	bd := TCFrame{Type: TCTypeBD}
	unlock, setVR := TCFrame{Type: TCTypeBC, Data: []byte{0}}, TCFrame{Type: TCTypeBC, Data: []byte{0x82, 0, 42}}
	farm := NewFARM(FARMOptions{VR: 255, Buffers: 3})
	for i, step := range []struct {
		release bool
		frame   TCFrame
		verdict FARMVerdict
		want    CLCW
	}{
		{false, ad(255), FARMAccepted, CLCW{}},
		{false, ad(4), FARMAhead, CLCW{Retransmit: true}},
		{false, ad(251), FARMBehind, CLCW{Retransmit: true}},
		{false, ad(0), FARMAccepted, CLCW{Report: 1}},
		{false, ad(6), FARMLockedOut, CLCW{Report: 1, Lockout: true}},
		{false, ad(1), FARMLockedOut, CLCW{Report: 1, Lockout: true}},
		{false, bd, FARMAccepted, CLCW{Report: 1, Lockout: true, FARMBCount: 1}},
		{false, setVR, FARMControl, CLCW{Report: 1, Lockout: true, FARMBCount: 2}},
		{false, unlock, FARMControl, CLCW{Report: 1, FARMBCount: 3}},
		{false, setVR, FARMControl, CLCW{Report: 42}},
		{false, ad(42), FARMAccepted, CLCW{Report: 43}},
		{false, ad(43), FARMNoBuffer, CLCW{Report: 43, Wait: true, Retransmit: true}},
		{true, ad(42), FARMBehind, CLCW{Report: 43, Retransmit: true}},
		{false, ad(43), FARMAccepted, CLCW{Report: 44}},
		{false, TCFrame{Type: TCTypeBC, Data: []byte{1}}, FARMInvalid, CLCW{Report: 44}},
		{false, TCFrame{VirtualChannel: 1, Sequence: 44}, FARMInvalid, CLCW{Report: 44}},
		{false, ad(38), FARMLockedOut, CLCW{Report: 44, Lockout: true}},
	} {
		if step.release {
			farm.Release()
		}
		verdict, err := farm.Push(step.frame)
		if step.want.COP = 1; verdict != step.verdict || farm.CLCW() != step.want || (err != nil) != (verdict == FARMInvalid) {
			t.Fatalf("step %d: %v, %+v, error %v", i, verdict, farm.CLCW(), err)
		}
	}
	codectest.WantFault(t, second(NewFARM(FARMOptions{Window: 3}).Push(bd)), satcodec.ErrInvalid, "Window")
}

func FuzzTC(f *testing.F) {
	codectest.Seed(f, "ccsds", codectest.Hex(f, "01e3080e00c01500c001000000ea4a"), codectest.Hex(f, "82002a"),
		codectest.Hex(f, "000000060040aa 000000060180bb 300000050000 555555"))
	f.Fuzz(func(t *testing.T, b []byte) {
		checked := TCFrameCodec{FECF: true}
		codectest.RoundTrip(t, b, checked.Decode, checked.Encode)
		codectest.RoundTrip(t, codectest.Seal(b, frameFECF), checked.Decode, checked.Encode)
		codectest.RoundTrip(t, b, DecodeTCControl, codectest.Binary)
		segment, _ := codectest.RoundTrip(t, b, DecodeTCSegment, codectest.Binary)
		if packets, err := segment.AppendPackets(nil); err == nil {
			equal(t, "packets", backToBack(packets...), segment.Data)
		}

		frames, _ := codectest.Decode(t, b, func(b []byte) ([]TCFrame, error) { return TCFrameCodec{}.AppendFrames(nil, b) })
		farm, a := NewFARM(FARMOptions{Buffers: 2}), NewTCSegmentAssembler(TCSegmentAssemblerOptions{MaxSize: 30, MaxPending: 2})
		for _, frame := range frames {
			due := farm.CLCW().Report
			if verdict, _ := farm.Push(frame); verdict == FARMAccepted && frame.Type == TCTypeAD && frame.Sequence != due {
				t.Fatalf("accepted %d where %d was due", frame.Sequence, due)
			}
			units, err := a.Push(frame)
			if err != nil {
				codectest.Fault(t, err)
			}
			for _, unit := range units {
				if unit.Sequence != Unsegmented || len(unit.Data) > max(30, len(frame.Data)) {
					t.Fatalf("the assembler gave %+v", unit)
				}
			}
		}
	})
}
