package ccsds

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	segmentAssemblerUnit wire.Unit = "ccsds: segment assembler"
	usualMaxJoinedSize             = 4 << 20
	usualMaxJoining                = 64
)

// Split cuts a packet's Data, which may be of any length, into segments of at
// most size bytes. They share Data, and count on from p.Count. Only the first
// has the secondary header.
func (p Packet) Split(size int) ([]Packet, error) {
	switch {
	case size < 1 || size > MaxPacketSize-packetHeaderLen:
		return nil, packetUnit.Invalid("segment size", "is %d, want 1 to 65536", size)
	case len(p.Data) == 0:
		return nil, packetUnit.Invalid("data", "is empty")
	}
	var segments []Packet
	for data := range slices.Chunk(p.Data, size) {
		p.Data, p.Sequence = data, MiddleSegment
		segments = append(segments, p)
		p.SecondaryHeader, p.Count = false, (p.Count+1)&packetCountMask
	}
	segments[0].Sequence, segments[len(segments)-1].Sequence = FirstSegment, LastSegment
	if len(segments) == 1 {
		segments[0].Sequence = Unsegmented
	}
	return segments, nil
}

// SegmentAssemblerOptions configures a [SegmentAssembler].
type SegmentAssemblerOptions struct {
	MaxSize    int // bytes of joined data; 0 means 4 MiB
	MaxPending int // APIDs being joined at once; 0 means 64
	// SecondaryHeader is the length of the mission's. It is left out of each
	// segment after the first that flags one.
	SecondaryHeader int
}

// SegmentAssemblerStats counts what a [SegmentAssembler] has found and lost.
type SegmentAssemblerStats struct {
	Whole      int64 // packets that were not segmented
	Joined     int64
	Incomplete int64 // units that lack a segment
	Orphans    int64 // segments of no unit in progress
	OverLimit  int64
}

// SegmentAssembler joins the segments of each APID into one packet, which has
// the header of the first. Its Data may be longer than a packet can carry.
type SegmentAssembler struct {
	opts         SegmentAssemblerOptions
	wrongOptions error
	pending      []segmentRun // oldest first
	spare        []byte       // holds the last unit that was joined
	done         [1]Packet
	faults       []error
	stats        SegmentAssemblerStats
}

type segmentRun struct {
	joined Packet
	next   uint16
	broken bool // already reported, so its other segments are dropped in silence
}

// NewSegmentAssembler returns an assembler with nothing begun. Wrong options
// are the error of every Push.
func NewSegmentAssembler(opts SegmentAssemblerOptions) *SegmentAssembler {
	return &SegmentAssembler{opts: opts, wrongOptions: cmp.Or(
		notNegative(segmentAssemblerUnit, "MaxSize", opts.MaxSize),
		notNegative(segmentAssemblerUnit, "MaxPending", opts.MaxPending),
		notNegative(segmentAssemblerUnit, "SecondaryHeader", opts.SecondaryHeader),
	)}
}

// Push takes the next packet and returns the one that it completes, if any,
// with an error for whatever was lost. That is valid until the next Push; an
// unsegmented packet comes back as it is.
func (a *SegmentAssembler) Push(p Packet) ([]Packet, error) {
	if a.wrongOptions != nil {
		return nil, a.wrongOptions
	}
	i := slices.IndexFunc(a.pending, func(r segmentRun) bool { return r.joined.APID == p.APID && r.joined.Type == p.Type })
	if starts := p.Sequence == Unsegmented || p.Sequence == FirstSegment; i >= 0 && starts {
		a.giveUp(&a.pending[i], &a.stats.Incomplete, satcodec.ErrTruncated, "last segment", "is missing before count %d", p.Count)
		a.pending, i = slices.Delete(a.pending, i, i+1), -1
	}
	if p.Sequence == Unsegmented {
		a.stats.Whole++
		a.done[0] = p
		return a.done[:], takeJoined(&a.faults)
	}
	if i < 0 {
		i = a.begin(p)
	}
	run := &a.pending[i]
	a.add(run, p)
	var done []Packet
	if p.Sequence == LastSegment {
		if !run.broken {
			a.stats.Joined++
			a.done[0], a.spare = run.joined, run.joined.Data
			done = a.done[:]
		}
		a.pending = slices.Delete(a.pending, i, i+1)
	}
	return done, takeJoined(&a.faults)
}

// Flush ends the input, and reports the units that are unfinished. It never has
// a packet to return.
func (a *SegmentAssembler) Flush() ([]Packet, error) {
	for i := range a.pending {
		a.giveUp(&a.pending[i], &a.stats.Incomplete, satcodec.ErrTruncated, "last segment", "is missing at the end of the input")
	}
	a.pending = nil
	return nil, takeJoined(&a.faults)
}

// Stats returns the counts so far.
func (a *SegmentAssembler) Stats() SegmentAssemblerStats { return a.stats }

func (a *SegmentAssembler) begin(p Packet) (index int) {
	if limit := cmp.Or(a.opts.MaxPending, usualMaxJoining); len(a.pending) == limit {
		a.giveUp(&a.pending[0], &a.stats.OverLimit, satcodec.ErrLimit, "unit", "is given up: more than %d are in progress", limit)
		a.pending = slices.Delete(a.pending, 0, 1)
	}
	run := segmentRun{joined: p, next: p.Count}
	run.joined.Sequence, run.joined.Data, a.spare = Unsegmented, a.spare[:0], nil
	if p.Sequence != FirstSegment {
		a.giveUp(&run, &a.stats.Incomplete, satcodec.ErrTruncated, "first segment", "is missing before count %d", p.Count)
	}
	a.pending = append(a.pending, run)
	return len(a.pending) - 1
}

func (a *SegmentAssembler) add(run *segmentRun, p Packet) {
	if p.SecondaryHeader && p.Sequence != FirstSegment {
		p.Data = p.Data[min(a.opts.SecondaryHeader, len(p.Data)):]
	}
	switch limit := cmp.Or(a.opts.MaxSize, usualMaxJoinedSize); {
	case run.broken:
		a.stats.Orphans++
	case p.Count != run.next:
		a.giveUp(run, &a.stats.Incomplete, satcodec.ErrTruncated, "count", "is %d, want %d", p.Count, run.next)
	case len(p.Data) > limit-len(run.joined.Data):
		a.giveUp(run, &a.stats.OverLimit, satcodec.ErrLimit, "data", "is more than %d bytes", limit)
	default:
		run.joined.Data = append(run.joined.Data, p.Data...)
		run.next = (p.Count + 1) & packetCountMask
	}
}

func (a *SegmentAssembler) giveUp(run *segmentRun, counter *int64, kind error, field, detail string, args ...any) {
	if run.broken {
		return
	}
	*counter++
	run.broken, run.joined.Data = true, nil
	unit := wire.Unit(fmt.Sprintf("ccsds: segments of APID %d", run.joined.APID))
	a.faults = append(a.faults, unit.Errorf(kind, wire.Nowhere, field, detail, args...))
}
