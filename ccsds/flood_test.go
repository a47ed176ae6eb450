package ccsds

import (
	"errors"
	"io"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func drain[T, Stats any](r codectest.Reader[T, Stats]) any {
	r.All()(func(T, error) bool { return true })
	return r
}

// floods are hostile inputs, by the kilobyte or by the unit.
func floods() map[string]codectest.Flood {
	all := map[string]codectest.Flood{
		"first segments": func(n int) any {
			a := NewSegmentAssembler(SegmentAssemblerOptions{})
			for i := range n {
				_, _ = a.Push(Packet{APID: uint16(i % IdleAPID), Sequence: FirstSegment, Data: make([]byte, 1024)})
			}
			return a
		},
		"first TC segments": func(n int) any {
			a := NewTCSegmentAssembler(TCSegmentAssemblerOptions{})
			for i := range n {
				_, _ = a.Push(TCFrame{Spacecraft: uint16(i), Data: resized([]byte{0x40}, 1000)})
			}
			return a
		},
		"packets that never end": func(n int) any {
			a := newAssembler()
			for i := range n {
				_, _ = a.Push(Frame{Type: USLP, Spacecraft: uint16(i), Data: resized([]byte{0, 1, 0xC0, 0, 0xFF, 0xFF}, 1024)})
			}
			return a
		},
	}
	patterns := map[string][]byte{
		"zeros": {0}, "ones": {0xFF}, "markers": {0x1A, 0xCF, 0xFC, 0x1D}, "start sequences": {0xEB, 0x90}, "long headers": {0, 1, 0xC0, 0, 0xFF, 0xFF, 0xFF},
	}
	for reader, read := range map[string]func(io.Reader) any{
		"packets": func(r io.Reader) any { return drain(NewReader(r, ReaderOptions{})) },
		"frames":  func(r io.Reader) any { return drain(NewFrameReader(r, FrameCodec{Type: USLP}, FrameReaderOptions{})) },
		"CADUs":   func(r io.Reader) any { return drain(NewCADUReader(r, TIMEDMode1, CADUReaderOptions{})) },
		"records": func(r io.Reader) any { return drain(NewTIMEDRecordReader(r, TIMEDRecordReaderOptions{})) },
		"CLTUs":   func(r io.Reader) any { return drain(NewCLTUReader(r, TIMEDCLTU, CLTUReaderOptions{})) },
		"SCFs":    func(r io.Reader) any { return drain(NewTIMEDSCFReader(r, TIMEDSCFReaderOptions{})) },
	} {
		for name, pattern := range patterns {
			all[reader+" from "+name] = func(n int) any { return read(codectest.Repeat(pattern, int64(n)<<10)) }
		}
	}
	return all
}

// usualFlood passes the packet reader's horizon, and every limit on units in progress.
const usualFlood = 1100

func TestFloodsLeaveMemoryFlat(t *testing.T) {
	if testing.Short() {
		t.Skip("reads hundreds of megabytes")
	}
	for name, flood := range floods() {
		t.Run(name, func(t *testing.T) { codectest.FlatMemory(t, usualFlood, flood) })
	}
}

func TestTooManyUnitsInProgress(t *testing.T) {
	packets, commands := NewSegmentAssembler(SegmentAssemblerOptions{MaxPending: 2}), NewTCSegmentAssembler(TCSegmentAssemblerOptions{MaxPending: 2})
	for i := range uint8(3) {
		for _, err := range []error{
			second(packets.Push(Packet{APID: uint16(i), Sequence: FirstSegment, Data: []byte{1}})),
			second(commands.Push(TCFrame{Data: []byte{0x40 | i, 1}})),
		} {
			if errors.Is(err, satcodec.ErrLimit) != (i == 2) {
				t.Errorf("unit %d: the error is %v", i, err)
			}
		}
	}
}

func BenchmarkFloods(b *testing.B) {
	for name, flood := range floods() {
		b.Run(name, func(b *testing.B) { codectest.LinearTime(b, usualFlood, flood) })
	}
}
