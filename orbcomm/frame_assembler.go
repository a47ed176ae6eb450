package orbcomm

// FrameAssemblerOptions is empty so far: the format sets the only limit, one frame.
type FrameAssemblerOptions struct{}

// FrameAssemblerStats counts what a [FrameAssembler] has returned.
type FrameAssemblerStats struct {
	Frames       int64
	MissingSlots int64
}

// FrameAssembler puts the good packets of a [Reader] back into their minor
// frames, by Slot and Offset. Slots that were not received are zeros, which never
// decode as a packet.
type FrameAssembler struct {
	tracker frameTracker
	frame   MinorFrame
	filled  int // slots of frame
	done    []MinorFrame
	stats   FrameAssemblerStats
}

// NewFrameAssembler starts with no frame.
func NewFrameAssembler(FrameAssemblerOptions) *FrameAssembler { return &FrameAssembler{} }

// Push returns the frames that p ends, whole or not, valid until the next call.
// The error is for a packet that cannot be placed.
func (a *FrameAssembler) Push(p Packet) ([]MinorFrame, error) {
	a.done = a.done[:0]
	if p.Slot < 0 || p.Slot > SlotsPerFrame-p.Type.slots() {
		return nil, minorFrameUnit.Invalid("slot", "is %d, which is no place for a packet of %d bytes", p.Slot, p.Type.Size())
	}
	var space [maxPacketSize]byte
	b, err := p.AppendBinary(space[:0])
	if err != nil {
		return nil, err
	}
	if a.tracker.begins(&p) {
		a.close()
	}
	copy(a.frame.Data[p.Slot*SlotSize:], b)
	if a.filled += p.Type.slots(); a.tracker.nextSlot == SlotsPerFrame {
		a.close()
	}
	return a.done, nil
}

// Flush ends the input, and returns the frame that was begun. It never fails.
func (a *FrameAssembler) Flush() ([]MinorFrame, error) {
	a.done, a.tracker = a.done[:0], frameTracker{}
	a.close()
	return a.done, nil
}

// Stats returns the counts so far.
func (a *FrameAssembler) Stats() FrameAssemblerStats { return a.stats }

func (a *FrameAssembler) close() {
	if a.filled == 0 {
		return
	}
	a.stats.Frames++
	a.stats.MissingSlots += int64(SlotsPerFrame - a.filled)
	a.done = append(a.done, a.frame)
	a.frame, a.filled = MinorFrame{}, 0
}
