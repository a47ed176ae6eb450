package orbcomm

import (
	"cmp"
	"errors"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const seriesUnit wire.Unit = "orbcomm: series"

// SeriesAssemblerOptions holds the limit of a [SeriesAssembler].
type SeriesAssemblerOptions struct {
	MaxSize int // parts in a series; 0 means 15, the most that a packet can announce
}

// SeriesAssemblerStats counts what a [SeriesAssembler] has seen.
type SeriesAssemblerStats struct {
	Series int64 // whole ones
	Lost   int64 // series that lacked a part or were over the limit
}

// SeriesAssembler joins the parts of messages and lists. Give it every good
// packet of one carrier; it holds one series of each type.
//
// Parts carry nothing that tells one series from the next. So a series is given
// up when its parts do not come in order, when two sync packets pass between
// them, and when Offset or Slot shows a gap that could hide the end of one series
// and the start of another. Packets from [Decode] have no place, so call Flush
// wherever a log has lost one.
type SeriesAssembler struct {
	maxSize int
	open    [TypeGateway - TypeMessage + 1]openSeries
	// The place just after the last packet, and the last satellite named.
	next      grid
	satellite uint8

	done  [1]Series
	stats SeriesAssemblerStats
}

// openSeries is a series that is being received, or passed over.
type openSeries struct {
	parts  []Packet
	next   Part  // what is expected; zero when nothing is
	broken bool  // its loss has been reported
	unseen int64 // slots lost since its last part
	syncs  int   // sync packets since then
}

// NewSeriesAssembler starts with no series. A wrong option is the error of each Push.
func NewSeriesAssembler(opts SeriesAssemblerOptions) *SeriesAssembler {
	return &SeriesAssembler{maxSize: opts.MaxSize}
}

// Push returns the series that p completes, valid until the next call, and an
// error for each that is now known to be lost.
func (a *SeriesAssembler) Push(p Packet) ([]Series, error) {
	if a.maxSize < 0 {
		return nil, seriesUnit.Invalid("MaxSize", "is %d, want 0 or more", a.maxSize)
	}
	stale := a.advance(&p)
	if !p.Type.hasParts() {
		return nil, stale
	}
	done, err := a.add(&p)
	return done, errors.Join(stale, err)
}

// Flush ends the input. It completes no series, and reports those that were begun.
func (a *SeriesAssembler) Flush() ([]Series, error) {
	var err error
	for i := range a.open {
		err = errors.Join(err, a.abandon(&a.open[i]))
	}
	a.next, a.satellite = grid{}, 0
	return nil, err
}

// Stats returns the counts so far.
func (a *SeriesAssembler) Stats() SeriesAssemblerStats { return a.stats }

// advance gives up the series that can no longer be continued safely.
func (a *SeriesAssembler) advance(p *Packet) (err error) {
	unseen := a.slotsBefore(p)
	otherSatellite := false
	if p.Type == TypeSync {
		otherSatellite = a.satellite != 0 && a.satellite != p.Sync.Satellite
		a.satellite = p.Sync.Satellite
	}
	for i := range a.open {
		s := &a.open[i]
		if s.next.Count == 0 {
			continue
		}
		if s.unseen += unseen; p.Type == TypeSync {
			s.syncs++
		}
		// For the next index to be another series', a whole series' worth must be lost.
		if s.unseen >= int64(s.next.Count) || s.syncs > 1 || otherSatellite {
			err = errors.Join(err, a.abandon(s))
		}
	}
	return err
}

// slotsBefore is how many slots lie between the last packet and p.
func (a *SeriesAssembler) slotsBefore(p *Packet) int64 {
	expected := a.next
	a.next = grid{bit: p.Offset, slot: p.Slot}.after(p.Type.slots())
	if p.Offset == 0 && p.Slot == 0 {
		return 0
	}
	var slots int64
	if p.Offset != 0 {
		distance := min(max(p.Offset-expected.bit, -frameBits), frameBits)
		slots = nearestSlots(max(distance, -distance))
	}
	if p.Slot >= 0 && expected.slot >= 0 {
		slots = max(slots, int64(p.Slot-expected.slot+SlotsPerFrame)%SlotsPerFrame)
	}
	return slots
}

func (a *SeriesAssembler) add(p *Packet) (done []Series, err error) {
	s, part := &a.open[p.Type-TypeMessage], *p.part()
	if !part.valid() {
		invalid := seriesError(p, satcodec.ErrInvalid, "part index", "is %d, with a count of %d", part.Index, part.Count)
		return nil, errors.Join(a.abandon(s), invalid)
	}
	if part != s.next {
		err = a.begin(s, p)
	}
	s.next, s.unseen, s.syncs = Part{part.Count, part.Index + 1}, 0, 0
	if !s.broken {
		s.parts = append(s.parts, *p)
	}
	if s.next.valid() {
		return nil, err
	}
	if s.next = (Part{}); s.broken {
		return nil, err
	}
	a.stats.Series++
	a.done[0] = Series{Type: p.Type, Parts: s.parts}
	return a.done[:], err
}

// begin starts again at a part that was not the one expected.
func (a *SeriesAssembler) begin(s *openSeries, p *Packet) error {
	part := *p.part()
	skipsAhead := part.Count == s.next.Count && part.Index > s.next.Index
	err := a.abandon(s)
	limit := cmp.Or(a.maxSize, maxParts)
	s.parts, s.broken = s.parts[:0], part.Index > 0 || int(part.Count) > limit
	if !s.broken || skipsAhead { // that is taken for one loss, not two
		return err
	}
	a.stats.Lost++
	if part.Index > 0 {
		return errors.Join(err, missingPart(p, Part{Count: part.Count}))
	}
	return errors.Join(err, seriesError(p, satcodec.ErrLimit, "part count", "is %d, more than %d", part.Count, limit))
}

func (a *SeriesAssembler) abandon(s *openSeries) error {
	missing := s.next
	if s.next = (Part{}); missing.Count == 0 || s.broken {
		return nil
	}
	a.stats.Lost++
	return missingPart(&s.parts[0], missing)
}

func missingPart(p *Packet, missing Part) error {
	return seriesError(p, satcodec.ErrTruncated, "part", "%d of %d is missing", missing.Index+1, missing.Count)
}

func seriesError(p *Packet, kind error, field, detail string, args ...any) error {
	e := seriesUnit.Errorf(kind, wire.Nowhere, field, detail, args...)
	if e.Unit = p.Type.String() + " series"; p.Offset > 0 {
		e.Offset, e.Measure = p.Offset, satcodec.Bit
	}
	return e
}
