package orbcomm

import (
	"errors"
	"fmt"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	minorFrameUnit wire.Unit = "orbcomm: minor frame"
	majorFrameUnit wire.Unit = "orbcomm: major frame"
)

// MinorFrame is one second of the downlink: a sync packet and 49 more slots. It
// holds them as bytes, so that damaged packets are kept too.
type MinorFrame struct {
	Data [MinorFrameSize]byte
}

// NewMinorFrame lays out packets that fill the 50 slots, a sync packet first.
func NewMinorFrame(packets []Packet) (MinorFrame, error) {
	w := wire.NewWriter(minorFrameUnit, make([]byte, 0, MinorFrameSize))
	for i := range packets {
		w.Nested(packets[i].AppendBinary)
	}
	b, err := w.Done()
	if err != nil {
		return MinorFrame{}, err
	}
	return DecodeMinorFrame(b)
}

// DecodeMinorFrame reads 600 bytes. The frame comes back along with the errors
// of its damaged packets.
func DecodeMinorFrame(b []byte) (MinorFrame, error) {
	var f MinorFrame
	r := wire.NewReader(minorFrameUnit, b)
	r.Fill("slots", f.Data[:])
	if err := r.Done(); err != nil {
		return f, err
	}
	var faults []error
	for slot := 0; slot < SlotsPerFrame; {
		_, slots, err := decodeSlot(b, slot)
		if slot += slots; err != nil {
			faults = append(faults, err)
		}
	}
	return f, errors.Join(faults...)
}

// decodeSlot reads the packet at a slot of a frame, and says how many it takes.
func decodeSlot(frame []byte, slot int) (p Packet, slots int, err error) {
	b := frame[slot*SlotSize:]
	b = b[:min(len(b), Type(b[0]).Size())]
	p, err = Decode(b)
	p.Slot, slots = slot, len(b)/SlotSize
	switch {
	case err == nil && slot == 0 && p.Type != TypeSync:
		err = packetUnit.Errorf(satcodec.ErrInvalid, 0, "type", "is %v, want sync", p.Type)
	case err == nil:
		return p, slots, nil
	case slots > 1 && beginsPacket(frame, slot+1):
		slots = 1 // the type is what is damaged
	}
	return p, slots, wire.Rename(wire.Shift(err, int64(slot*SlotSize)), fmt.Sprintf("slot %d", slot))
}

func beginsPacket(frame []byte, slot int) bool {
	b := frame[slot*SlotSize:]
	size := Type(b[0]).Size()
	return size <= len(b) && judge(b[:size], slot) >= usual
}

// Sync reads the frame's first packet, which numbers it and names the satellite.
func (f *MinorFrame) Sync() (Sync, error) {
	p, _, err := decodeSlot(f.Data[:], 0)
	return p.Sync, err
}

// All yields each packet with its Slot, a damaged one along with its error.
// Their Data points into the frame.
func (f *MinorFrame) All() iter.Seq2[Packet, error] {
	return func(yield func(Packet, error) bool) {
		for slot := 0; slot < SlotsPerFrame; {
			p, slots, err := decodeSlot(f.Data[:], slot)
			if slot += slots; !yield(p, err) {
				return
			}
		}
	}
}

// AppendBinary adds the frame to dst as it is. It never fails.
func (f MinorFrame) AppendBinary(dst []byte) ([]byte, error) { return append(dst, f.Data[:]...), nil }

// MajorFrame is the 16 minor frames of one round of the frame counter.
type MajorFrame struct {
	Frames [framesPerMajor]MinorFrame
}

// DecodeMajorFrame reads 9,600 bytes, whose frames must count from 0 to 15. The
// frame comes back along with the errors of its damaged packets.
func DecodeMajorFrame(b []byte) (MajorFrame, error) {
	var m MajorFrame
	r := wire.NewReader(majorFrameUnit, b)
	r.Bytes("frames", MajorFrameSize)
	if err := r.Done(); err != nil {
		return m, err
	}
	var faults []error
	for i := range m.Frames {
		start := i * MinorFrameSize
		var err error
		if m.Frames[i], err = DecodeMinorFrame(b[start:][:MinorFrameSize]); err != nil {
			faults = append(faults, wire.Shift(err, int64(start)))
		}
		if p, _, err := decodeSlot(b[start:], 0); err == nil && int(p.Sync.Frame) != i {
			faults = append(faults,
				majorFrameUnit.Errorf(satcodec.ErrInvalid, int64(start), "frame counter", "is %d, want %d", p.Sync.Frame, i))
		}
	}
	return m, errors.Join(faults...)
}

// AppendBinary adds the frames to dst as they are. It never fails.
func (m MajorFrame) AppendBinary(dst []byte) ([]byte, error) {
	for i := range m.Frames {
		dst = append(dst, m.Frames[i].Data[:]...)
	}
	return dst, nil
}
