package ccsds

import "github.com/satcodec/satcodec/fec"

// arrived is the number of bits that the stream has given.
func (r *CADUReader) arrived() int64 { return 8 * (r.in.Offset() + int64(r.in.Len())) }

// index is the place in the window of a bit of the stream.
func (r *CADUReader) index(bit int64) int { return int(bit - 8*r.in.Offset()) }

// have waits for the bits before end, and reports whether they came.
func (r *CADUReader) have(end int64) bool { return end <= r.arrived() || r.await(end) }

func (r *CADUReader) await(end int64) bool {
	keep := r.from - 1 - r.rules.period // for lookBack
	if r.locked {
		keep = min(keep, r.due-int64(r.missed)*r.rules.period-r.rules.slip)
	}
	r.in.Discard(max(0, r.index(keep)/8))
	return r.in.Fill((r.index(end) + 7) / 8)
}

// findMarker places c at the next marker that starts before limit.
func (r *CADUReader) findMarker(c *CADU, limit int64) bool {
	for r.from < limit && r.have(r.from+max(r.rules.markerBits, 1)) {
		last := min(limit-1, r.arrived()-r.rules.markerBits)
		window := r.in.Bytes()[:(r.index(last+r.rules.markerBits)+7)/8]
		if m, ok := r.rules.search.Find(window, r.index(r.from)); ok && m.Bit <= r.index(last) {
			r.matched(c, m)
			r.from = c.Offset + 1
			return true
		}
		r.from = last + 1
	}
	return false
}

// markerNear places c at the marker that is due, or that has slipped from there.
func (r *CADUReader) markerNear(c *CADU, due int64) bool {
	if r.markerAt(c, &r.rules.lock, due) {
		return true
	}
	for distance := int64(1); distance <= r.rules.slip; distance++ {
		if r.markerAt(c, &r.rules.search, due-distance) || r.markerAt(c, &r.rules.search, due+distance) {
			c.Slip = int(c.Offset - due)
			return true
		}
	}
	return false
}

func (r *CADUReader) markerAt(c *CADU, marker *fec.Marker, at int64) bool {
	if !r.have(at + r.rules.markerBits) {
		return false
	}
	m, ok := marker.At(r.in.Bytes(), r.index(at))
	if ok {
		r.matched(c, m)
	}
	return ok
}

func (r *CADUReader) matched(c *CADU, m fec.Match) {
	*c = CADU{Offset: 8*r.in.Offset() + int64(m.Bit), Inverted: m.Inverted, MarkerErrors: m.Errors}
}

// place puts c where no marker was recognized, in the polarity of the last CADU.
func (r *CADUReader) place(c *CADU, at int64, state SyncState) {
	m, _ := r.coder.marker.At(r.in.Bytes(), r.index(at))
	if m.Inverted != r.inverted {
		m.Errors = r.coder.marker.Bits - m.Errors
	}
	*c = CADU{Offset: at, State: state, Inverted: r.inverted, MarkerErrors: m.Errors}
}
