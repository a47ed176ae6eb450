package orbcomm

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

// maxOverlap is how many bits two packets may share. When a demodulator drops
// bits between them, the end of one may pass for the start of the next.
const maxOverlap = 8

// earliest is the first bit at which a packet may yet be found.
func (r *Reader) earliest() int64 { return max(0, r.at.bit-maxOverlap) }

// regainGrid reads on until a grid is proved, and queues all that came before.
func (r *Reader) regainGrid() {
	limit := r.at.bit + r.pendingBits
	mark, found := r.awaitLandmark(limit)
	// With two slips in a second, or none of its sync packets, a stretch has only
	// its fills to show its grid.
	if pair, ok := r.bits.findFillPair(r.earliest(), mark.bit); ok {
		switch {
		case found:
			pair.slot = mark.slotAt(pair.bit)
		case r.locked:
			pair.slot = r.slotOfFill(pair)
		}
		mark, found = pair, true
	}
	switch {
	case found:
		r.bridge(mark)
	case mark.bit == limit:
		r.giveUp(limit)
	default:
		r.finish(mark.bit)
	}
}

// slotOfFill numbers a slot that no sync packet follows. The distance may
// include a slip, so the fill's place in its cycle tells better.
func (r *Reader) slotOfFill(at grid) int {
	r.bits.examine(&r.current, at, at.bit+slotBits)
	for slot := 1; slot < SlotsPerFrame && r.tally.syncFrames > 0; slot++ {
		if string(r.current.bytes()) == fill(r.tally.sync.Generation.fillIndex(slot)) {
			return slot
		}
	}
	return r.at.slotAt(at.bit)
}

// bridge queues the packets up to a landmark and the landmark itself.
func (r *Reader) bridge(mark grid) {
	r.after = r.bits.collect(r.after[:0], mark.from(r.earliest()), mark.bit, r.repair)
	after := r.after
	if r.locked && r.at.aligned(mark) {
		// Whole slots may have been dropped, but a raw file need not hold them all.
		if slot := r.at.slotAt(mark.bit); slot != mark.slot && slot != unknownSlot && r.bits.packing != packetBytes {
			r.queueSlip("slot", "is %d at a packet that belongs in %d", slot, mark.slot)
		}
		r.at = mark.from(r.at.bit)
	} else {
		var before []candidate
		if r.locked {
			r.before = r.bits.collect(r.before[:0], r.at, mark.bit, r.repair)
			before = r.before
		}
		before, after = placeSlip(before, after)
		r.queuePackets(before)
		if len(after) > 0 {
			r.moveTo(after[0].grid)
		} else {
			r.moveTo(mark)
		}
	}
	r.bits.examine(&r.current, mark, mark.bit+slotBits)
	r.queuePackets(after)
	r.queuePackets([]candidate{r.current})
}

// moveTo takes up a new grid.
func (r *Reader) moveTo(to grid) {
	distance := to.bit - r.at.bit
	slots := r.at.slotsTo(to)
	switch {
	case !r.locked:
		r.skipTo(to.bit)
	case to.inverted != r.at.inverted:
		r.tally.BadPackets += slots
		r.queueSlip("polarity", "is reversed, at a cost of %d of the slots", slots)
	default:
		r.tally.BadPackets += slots
		r.queueSlip("grid", "slips by %+d bits, at a cost of %d of the slots", distance-slots*slotBits, slots)
	}
	r.at, r.locked = to, true
}

// giveUp makes room when the limit has come without a landmark.
func (r *Reader) giveUp(limit int64) {
	half := r.at.bit + r.pendingBits/2
	if r.locked {
		if r.queueUnproved(limit) > 0 {
			return
		}
		r.locked = false
		r.queueFault(satcodec.ErrLimit, "signal", "is lost: no packet in %d slots", r.pendingBits/slotBits)
	}
	r.skipTo(half)
}

// finish queues what is left at the end of the stream.
func (r *Reader) finish(end int64) {
	r.ended = true
	if !r.locked {
		r.skipTo(end)
		return
	}
	r.queueUnproved(end)
	r.queueDamage(end)
	// Up to seven bits only fill the last byte.
	if left := end - r.at.bit; left >= 8 {
		r.queueFault(satcodec.ErrTruncated, "packet", "is cut short after %d bits", left)
	}
}

// queueUnproved queues the packets of the grid that is held, up to a bit with no
// landmark to confirm them, and returns how many.
func (r *Reader) queueUnproved(end int64) int {
	r.before = r.bits.collect(r.before[:0], r.at, end, r.repair)
	found, unbroken := r.before, r.at.bit
	for i := range found {
		if found[i].bit == unbroken {
			unbroken = found[i].end()
		}
	}
	if end-unbroken >= slotBits && r.bits.packing != packetBytes {
		found = upToLastSure(found)
	}
	r.queuePackets(found)
	return len(found)
}

func (r *Reader) skipTo(bit int64) {
	r.tally.SkippedBits += max(0, bit-r.at.bit)
	r.at.bit = bit
}

// queuePackets queues packets of the grid that is held, and the damage before each.
func (r *Reader) queuePackets(found []candidate) {
	for i := range found {
		r.queueDamage(found[i].bit)
		r.queue = append(r.queue, event{candidate: found[i]})
		r.at = found[i].next()
	}
}

// queueDamage reports the whole slots up to a bit, in which no packet was found.
func (r *Reader) queueDamage(end int64) {
	slots := int((end - r.at.bit) / slotBits)
	if slots <= 0 {
		return
	}
	var e event
	r.bits.examine(&e.candidate, r.at, end)
	switch {
	case slots > e.typ().slots():
		r.tally.BadPackets += int64(slots)
		r.queueFault(checksum.ErrMismatch, "checksum", "fails in %d slots", slots)
	case slots < e.typ().slots():
		r.tally.BadPackets++
		r.queueFault(satcodec.ErrTruncated, "packet", "has one of its two slots")
	default:
		r.tally.BadPackets++
		if _, e.err = Decode(e.bytes()); e.err == nil {
			e.err = packetUnit.Errorf(satcodec.ErrInvalid, 0, "content", "passes the checksum, but seems to by chance")
		}
		e.err = r.placed(e.err, e.bit)
		r.queue = append(r.queue, e)
	}
	r.at = r.at.after(slots)
}

func (r *Reader) queueSlip(field, detail string, args ...any) {
	r.tally.Slips++
	r.queueFault(satcodec.ErrInvalid, field, detail, args...)
}

func (r *Reader) queueFault(kind error, field, detail string, args ...any) {
	err := readerUnit.Errorf(kind, 0, field, detail, args...)
	r.queue = append(r.queue, event{candidate{grid: r.at}, r.placed(err, r.at.bit)})
}

// placed gives an error its offset, in what the input is made of.
func (r *Reader) placed(err error, bit int64) error {
	switch r.bits.packing {
	case softSymbols:
		return wire.At(err, satcodec.Symbol, bit)
	case packetBytes:
		return wire.At(err, satcodec.Byte, bit/8)
	}
	return wire.At(err, satcodec.Bit, bit)
}
