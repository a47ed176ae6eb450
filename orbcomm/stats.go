package orbcomm

// Stats counts what a [Reader] has read.
type Stats struct {
	Packets  int64      // good ones, repaired ones included
	ByType   [256]int64 // the same, indexed by [Type]
	Repaired int64
	Inverted int64 // packets that came with every bit inverted
	// BadPackets counts what was lost while the grid was held. In a run of
	// damage each slot counts as a packet.
	BadPackets int64
	Slips      int64 // changes of grid or polarity
	Frames     int64 // minor frames that gave at least one packet
	// LostFrames counts those that gave none, between two sync packets of one pass.
	LostFrames  int64
	SkippedBits int64 // read while there was no grid
}

// longestPass is in seconds. A satellite heard again after longer has been round the Earth.
const longestPass = 20 * 60

// tally keeps the statistics.
type tally struct {
	Stats
	frames frameTracker

	sync       Sync // the last one
	syncOffset int64
	syncFrames int64 // Frames as of then; 0 before the first
}

func (t *tally) count(p *Packet, inverted bool) {
	t.Packets++
	t.ByType[p.Type]++
	if p.Repaired {
		t.Repaired++
	}
	if inverted {
		t.Inverted++
	}
	if t.frames.begins(p) {
		t.Frames++
	}
	if p.Type == TypeSync {
		t.countLostFrames(p)
	}
}

// countLostFrames trusts the frame counter, which also sees what a receiver has
// dropped, and takes whole major frames from the distance in bits.
func (t *tally) countLostFrames(p *Packet) {
	seconds := (p.Offset - t.syncOffset + frameBits/2) / frameBits
	if t.syncFrames > 0 && p.Sync.Satellite == t.sync.Satellite && seconds <= longestPass {
		sent := int64((p.Sync.Frame - t.sync.Frame) % framesPerMajor)
		sent += (seconds - sent + framesPerMajor/2) / framesPerMajor * framesPerMajor
		t.LostFrames += max(0, sent-(t.Frames-t.syncFrames))
	}
	t.sync, t.syncOffset, t.syncFrames = p.Sync, p.Offset, t.Frames
}

// frameTracker sees where frames begin, also when their sync packets are lost.
type frameTracker struct {
	nextSlot int // after the last packet; 0 before the first
	offset   int64
}

// begins reports whether p is the first packet received of its frame.
func (f *frameTracker) begins(p *Packet) bool {
	if p.Slot < 0 {
		return false
	}
	begins := f.nextSlot == 0 || p.Slot < f.nextSlot || p.Offset-f.offset >= frameBits
	f.nextSlot, f.offset = p.Slot+p.Type.slots(), p.Offset
	return begins
}
