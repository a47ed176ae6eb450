package orbcomm

import "slices"

const unknownSlot = -1

// grid is a place where a slot begins. It implies all the others, 96 bits apart.
type grid struct {
	bit      int64
	slot     int
	inverted bool
}

// nearestSlots rounds a distance in bits, of either sign, to slots.
func nearestSlots(distance int64) int64 {
	if distance < 0 {
		return -nearestSlots(-distance)
	}
	return (distance + slotBits/2) / slotBits
}

// slotAt is the number of the slot that begins nearest to a bit.
func (g grid) slotAt(bit int64) int {
	if g.slot == unknownSlot {
		return unknownSlot
	}
	return int((int64(g.slot)+nearestSlots(bit-g.bit))%SlotsPerFrame+SlotsPerFrame) % SlotsPerFrame
}

// from is the first slot of the grid that begins at or after a bit.
func (g grid) from(bit int64) grid {
	bit += ((g.bit-bit)%slotBits + slotBits) % slotBits
	return grid{bit, g.slotAt(bit), g.inverted}
}

// after is the place a few slots on.
func (g grid) after(slots int) grid {
	g.bit += int64(slots) * slotBits
	if g.slot != unknownSlot {
		g.slot = (g.slot + slots) % SlotsPerFrame
	}
	return g
}

// slotsTo is how many slots were sent before a later place, on any grid. Their
// numbers tell that better than the distance, which a slip changes.
func (g grid) slotsTo(later grid) int64 {
	byDistance := nearestSlots(later.bit - g.bit)
	if g.slot == unknownSlot || later.slot == unknownSlot {
		return byDistance
	}
	byNumber := int64(later.slot-g.slot+SlotsPerFrame) % SlotsPerFrame
	return byNumber + (byDistance-byNumber+SlotsPerFrame/2)/SlotsPerFrame*SlotsPerFrame
}

func (g grid) aligned(other grid) bool {
	return (g.bit-other.bit)%slotBits == 0 && g.inverted == other.inverted
}

// candidate is what lies at one place of a grid.
type candidate struct {
	grid
	raw         [maxPacketSize]byte
	credibility credibility
	repaired    bool
}

func (c *candidate) typ() Type     { return Type(c.raw[0]) }
func (c *candidate) bytes() []byte { return c.raw[:c.typ().Size()] }
func (c *candidate) next() grid    { return c.after(c.typ().slots()) }
func (c *candidate) end() int64    { return c.bit + 8*int64(c.typ().Size()) }

// sure reports whether c can vouch for its grid.
func (c *candidate) sure() bool { return c.credibility >= usual && !c.repaired }

// examine fills c with what lies at a place, whose first slot must have arrived.
// A packet that would go past the bit end is damaged.
func (s *bitStream) examine(c *candidate, at grid, end int64) {
	c.grid, c.credibility, c.repaired = at, damaged, false
	s.load(c.raw[:], at.bit, at.inverted)
	if c.typ().slots() > 1 {
		if c.end() > end || !s.reach(c.end()) {
			return
		}
		s.load(c.raw[SlotSize:], at.bit+slotBits, at.inverted)
	}
	c.credibility = judge(c.bytes(), at.slot)
}

// repair is [Correct] for a packet of unknown length, since the wrong bit may be
// in its type.
func (s *bitStream) repair(c *candidate, end int64) {
	bit, cures := findCures(c.raw[:SlotSize])
	size := SlotSize
	if c.bit+2*slotBits <= end {
		s.load(c.raw[SlotSize:], c.bit+slotBits, c.inverted)
		if longBit, longCures := findCures(c.raw[:]); longCures > 0 {
			bit, cures, size = longBit, cures+longCures, maxPacketSize
		}
	}
	if cures == 1 && s.doubts(c.bit, 8*size, bit) && applyCure(c.raw[:size], bit) {
		c.credibility, c.repaired = usual, true
	}
}

// collect appends the packets of a grid, from a place up to the bit end. It
// leaves out one that is not sure and touches neither another nor an edge.
func (s *bitStream) collect(found []candidate, from grid, end int64, repair bool) []candidate {
	var c candidate
	reached := from.bit // the end of the packet before
	lone := false       // that packet still needs a neighbour
	for at := from; at.bit+slotBits <= end; {
		if s.examine(&c, at, end); c.credibility == damaged && repair {
			s.repair(&c, end)
		}
		if c.credibility == damaged {
			at = at.after(1)
			continue
		}
		if lone && c.bit != reached {
			found = found[:len(found)-1]
		}
		lone = !c.sure() && c.bit != reached
		found, reached, at = append(found, c), c.end(), c.next()
	}
	if lone && reached != end {
		found = found[:len(found)-1]
	}
	return found
}

// upToLastSure drops the packets that nothing after them vouches for.
func upToLastSure(found []candidate) []candidate {
	for len(found) > 0 && !found[len(found)-1].sure() {
		found = found[:len(found)-1]
	}
	return found
}

// fromFirstSure drops the packets that nothing before them vouches for.
func fromFirstSure(found []candidate) []candidate {
	if i := slices.IndexFunc(found, func(c candidate) bool { return c.sure() }); i >= 0 {
		return found[i:]
	}
	return nil
}

// placeSlip decides where the old grid gave way to the new one: at the point
// that keeps the most packets, since the wrong grid has only a few by chance.
func placeSlip(before, after []candidate) (keptBefore, keptAfter []candidate) {
	keptAfter = after
	for i := range before {
		for len(after) > 0 && after[0].bit < before[i].end()-maxOverlap {
			after = after[1:]
		}
		if i+1+len(after) > len(keptBefore)+len(keptAfter) {
			keptBefore, keptAfter = before[:i+1], after
		}
	}
	return upToLastSure(keptBefore), fromFirstSure(keptAfter)
}
