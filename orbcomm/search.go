package orbcomm

import "github.com/satcodec/satcodec/fec"

// The first bits of a sync packet and of a fill, in the order sent.
func syncMarker() fec.Marker { return fec.Marker{Pattern: 0xA6159F, Bits: 24, EitherPolarity: true} }
func fillMarker() fec.Marker { return fec.Marker{Pattern: 0x78, Bits: 8, EitherPolarity: true} }

// searchStep bounds the work that is done past a landmark before it is noticed.
const searchStep = 16 * slotBits

// find returns the first landmark that begins with the marker, at a bit from
// first to last. Its slot must have arrived.
func (s *bitStream) find(marker fec.Marker, first, last int64) (grid, bool) {
	var c candidate
	var step [searchStep/8 + 8]byte
	for ; first <= last; first += searchStep {
		hard, start := s.hard(first, int(min(last-first+1, searchStep))+marker.Bits-1)
		hard = append(step[:0], hard...) // examine reuses the scratch space
		for m, ok := marker.Find(hard, start); ok; m, ok = marker.Find(hard, m.Bit+1) {
			at := grid{first + int64(m.Bit-start), unknownSlot, m.Inverted}
			if at.bit > last {
				break
			}
			if s.examine(&c, at, at.bit+slotBits); c.credibility == landmark {
				return at, true
			}
		}
	}
	return grid{}, false
}

// findFillPair returns the first known fill that follows a sure packet, between
// two bits. One fill alone may be a scrap that a demodulator has repeated.
func (s *bitStream) findFillPair(start, end int64) (grid, bool) {
	var c candidate
	for first := start + slotBits; ; {
		at, ok := s.find(fillMarker(), first, end-slotBits)
		if !ok {
			return grid{}, false
		}
		if s.examine(&c, grid{at.bit - slotBits, unknownSlot, at.inverted}, at.bit); c.sure() {
			return at, true
		}
		first = at.bit + 1
	}
}

// awaitLandmark reads on to the first sync packet anywhere, or the first known
// fill on the grid that is held. Without one, it returns the bit where it gave
// up: the limit, or the end of the stream.
func (r *Reader) awaitLandmark(limit int64) (at grid, found bool) {
	var c candidate
	onGrid := r.at
	for first := r.earliest(); ; {
		if first+slotBits > limit || !r.bits.reach(first+slotBits) {
			return grid{bit: min(limit, r.bits.arrived())}, false
		}
		last := min(first+searchStep, min(limit, r.bits.arrived())-slotBits)
		if at, found = r.bits.find(syncMarker(), max(first, r.noSyncBefore), last); found {
			at.slot, last = 0, at.bit-1
		}
		r.noSyncBefore = max(r.noSyncBefore, last+1)
		for ; r.locked && onGrid.bit <= last; onGrid = onGrid.after(1) {
			if r.bits.examine(&c, onGrid, onGrid.bit+slotBits); c.credibility == landmark {
				return onGrid, true
			}
		}
		if found {
			return at, true
		}
		first = last + 1
	}
}
