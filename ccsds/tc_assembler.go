package ccsds

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	tcAssemblerUnit  wire.Unit = "ccsds: TC segment assembler"
	usualMaxTCJoined           = 1 << 20
)

// TCSegmentAssemblerOptions configures a [TCSegmentAssembler].
type TCSegmentAssemblerOptions struct {
	MaxSize    int // bytes of joined data; 0 means 1 MiB
	MaxPending int // MAPs being joined at once; 0 means 64
}

// TCSegmentAssembler joins the segments of each MAP of each virtual channel.
// Segments have no count, so it cannot see that one from the middle is lost or
// repeated: give it only the frames that a [FARM] accepts.
type TCSegmentAssembler struct {
	opts         TCSegmentAssemblerOptions
	wrongOptions error
	pending      []tcJoin // oldest first
	spare        []byte   // holds the last unit that was joined
	done         [1]TCSegment
	faults       []error
	stats        SegmentAssemblerStats
}

type tcAddress struct {
	spacecraft     uint16
	channel, mapID uint8
}

type tcJoin struct {
	tcAddress
	data []byte
	lost bool // already reported, so its other segments are dropped in silence
}

// NewTCSegmentAssembler returns an assembler with nothing begun. Wrong options
// are the error of every Push.
func NewTCSegmentAssembler(opts TCSegmentAssemblerOptions) *TCSegmentAssembler {
	return &TCSegmentAssembler{opts: opts, wrongOptions: cmp.Or(
		notNegative(tcAssemblerUnit, "MaxSize", opts.MaxSize),
		notNegative(tcAssemblerUnit, "MaxPending", opts.MaxPending),
	)}
}

// Push takes the next frame and returns the unit that it completes, if any, as
// one unsegmented segment, with an error for whatever was lost. That is valid
// until the next Push, and may point into the frame. BC frames are passed over.
func (a *TCSegmentAssembler) Push(f TCFrame) ([]TCSegment, error) {
	if a.wrongOptions != nil || f.Type == TCTypeBC {
		return nil, a.wrongOptions
	}
	s, err := DecodeTCSegment(f.Data)
	if err != nil {
		return nil, wire.Shift(err, tcHeaderLen)
	}
	address := tcAddress{f.Spacecraft, f.VirtualChannel, s.MAP}
	i := slices.IndexFunc(a.pending, func(j tcJoin) bool { return j.tcAddress == address })
	if i >= 0 && (s.Sequence == Unsegmented || s.Sequence == FirstSegment) {
		a.lose(&a.pending[i], satcodec.ErrTruncated, "last segment", "is missing before the next unit")
		a.pending, i = slices.Delete(a.pending, i, i+1), -1
	}
	var done []TCSegment
	if s.Sequence == Unsegmented {
		a.stats.Whole++
		done = append(a.done[:0], s)
	} else if data := a.join(i, address, s); data != nil {
		a.stats.Joined++
		done = append(a.done[:0], TCSegment{MAP: s.MAP, Data: data})
	}
	return done, takeJoined(&a.faults)
}

// Flush ends the input, and reports the units that are unfinished. It never has
// one to return.
func (a *TCSegmentAssembler) Flush() ([]TCSegment, error) {
	for _, j := range a.pending {
		a.lose(&j, satcodec.ErrTruncated, "last segment", "is missing at the end of the input")
	}
	a.pending = nil
	return nil, takeJoined(&a.faults)
}

// Stats returns the counts so far.
func (a *TCSegmentAssembler) Stats() SegmentAssemblerStats { return a.stats }

// join adds s to pending unit i, or to a new one if i is negative, and returns
// the data if that makes it whole.
func (a *TCSegmentAssembler) join(i int, address tcAddress, s TCSegment) (whole []byte) {
	j := tcJoin{tcAddress: address}
	switch {
	case i >= 0:
		j = a.pending[i]
	case s.Sequence == FirstSegment:
		j.data, a.spare = a.spare[:0], nil
	default:
		a.lose(&j, satcodec.ErrTruncated, "first segment", "is missing")
	}
	switch limit := cmp.Or(a.opts.MaxSize, usualMaxTCJoined); {
	case j.lost:
		a.stats.Orphans++
	case len(s.Data) > limit-len(j.data):
		a.lose(&j, satcodec.ErrLimit, "data", fmt.Sprintf("is more than %d bytes", limit))
	default:
		j.data = append(j.data, s.Data...)
	}
	switch {
	case s.Sequence != LastSegment && i >= 0:
		a.pending[i] = j
	case s.Sequence != LastSegment:
		a.makeRoom()
		a.pending = append(a.pending, j)
	case i >= 0:
		a.pending, a.spare = slices.Delete(a.pending, i, i+1), j.data
		return slices.Clip(j.data)
	}
	return nil
}

func (a *TCSegmentAssembler) makeRoom() {
	if limit := cmp.Or(a.opts.MaxPending, usualMaxJoining); len(a.pending) == limit {
		a.lose(&a.pending[0], satcodec.ErrLimit, "unit", fmt.Sprintf("is given up: more than %d are in progress", limit))
		a.pending = slices.Delete(a.pending, 0, 1)
	}
}

func (a *TCSegmentAssembler) lose(j *tcJoin, kind error, field, detail string) {
	switch {
	case j.lost:
		return
	case kind == satcodec.ErrLimit: //nolint:errorlint // The kind itself, never wrapped.
		a.stats.OverLimit++
	default:
		a.stats.Incomplete++
	}
	j.lost, j.data = true, nil
	unit := wire.Unit(fmt.Sprintf("ccsds: segments of virtual channel %d, MAP %d", j.channel, j.mapID))
	a.faults = append(a.faults, unit.Errorf(kind, wire.Nowhere, field, "%s", detail))
}
