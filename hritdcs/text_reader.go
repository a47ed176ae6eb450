package hritdcs

import (
	"io"
	"iter"
	"strings"

	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

// DOMSATReaderOptions holds the limit of a [DOMSATReader].
type DOMSATReaderOptions struct {
	MaxSize int // bytes of Data in a record; 0 means 99,999, the most that can be
}

// DOMSATStats counts what a [DOMSATReader] has read.
type DOMSATStats struct {
	Records      int64
	Damaged      int64 // stretches that are not records
	SkippedBytes int64 // in those
}

// DOMSATReader reads records that lie end to end, or have between them the line
// ends, spaces and control characters 0 to 3 of an LRGS dump. Anything else is
// one error up to the next record.
type DOMSATReader struct {
	in    textWindow
	lost  bool
	stats DOMSATStats
}

// NewDOMSATReader reads records from r.
func NewDOMSATReader(r io.Reader, opts DOMSATReaderOptions) *DOMSATReader {
	return &DOMSATReader{in: newTextWindow(r, domsatUnit, opts.MaxSize)}
}

// All yields each record as soon as it is whole. Its Data is valid until the next.
func (r *DOMSATReader) All() iter.Seq2[DOMSAT, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *DOMSATReader) Stats() DOMSATStats { return r.stats }

func (r *DOMSATReader) next() (DOMSAT, error) {
	const between = "\x00\x01\x02\x03\r\n \xEF\xBB\xBF" // the last three are a byte-order mark
	for r.in.Fill(1) {
		if !r.lost && strings.IndexByte(between, r.in.Bytes()[0]) >= 0 {
			r.in.Discard(1)
			continue
		}
		var d DOMSAT
		c := r.in.cursor(0)
		for d.parse(&c); r.in.retry(&c, 0); {
			d.parse(&c)
		}
		if c.fault == noFault {
			r.in.Discard(c.pos)
			r.lost = false
			r.stats.Records++
			return d, nil
		}
		at := r.in.Offset()
		r.in.Discard(1)
		r.stats.SkippedBytes++
		if !r.lost {
			r.lost = true
			r.stats.Damaged++
			return DOMSAT{}, wire.Shift(c.err(domsatUnit), at)
		}
	}
	return DOMSAT{}, r.in.End()
}

// DAMSNTReaderOptions holds the limit of a [DAMSNTReader].
type DAMSNTReaderOptions struct {
	MaxSize int // bytes of Data in a message; 0 means 99,999, the most that can be
}

// DAMSNTStats counts what a [DAMSNTReader] has read.
type DAMSNTStats struct {
	Messages     int64
	Missed       int64
	KeepAlives   int64
	Damaged      int64 // start patterns with no sound record after them
	SkippedBytes int64
}

// DAMSNTReader reads what a DAMS-NT server sends. The protocol lets a server put
// anything between records, so that is counted and is no error. Keep-alives are
// yielded too, for a client to renew its deadline by.
type DAMSNTReader struct {
	in    textWindow
	stats DAMSNTStats
}

// NewDAMSNTReader reads records from r.
func NewDAMSNTReader(r io.Reader, opts DAMSNTReaderOptions) *DAMSNTReader {
	return &DAMSNTReader{in: newTextWindow(r, damsntUnit, opts.MaxSize)}
}

// All yields each record as soon as it is whole. Its Data is valid until the next.
func (r *DAMSNTReader) All() iter.Seq2[DAMSNT, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *DAMSNTReader) Stats() DAMSNTStats { return r.stats }

func (r *DAMSNTReader) next() (DAMSNT, error) {
	for !r.atStartPattern() {
		if !r.in.Fill(1) {
			return DAMSNT{}, r.in.End()
		}
		r.in.Discard(1)
		r.stats.SkippedBytes++
	}
	var d DAMSNT
	c := r.in.cursor(0)
	for d.parse(&c); r.in.retry(&c, 0); {
		d = DAMSNT{}
		d.parse(&c)
	}
	if c.fault != noFault {
		err := wire.Shift(c.err(damsntUnit), r.in.Offset())
		r.in.Discard(1)
		r.stats.SkippedBytes++
		r.stats.Damaged++
		return DAMSNT{}, err
	}
	r.in.Discard(c.pos)
	switch d.Kind {
	case DAMSNTMessage:
		r.stats.Messages++
	case DAMSNTMissed:
		r.stats.Missed++
	case DAMSNTKeepAlive:
		r.stats.KeepAlives++
	}
	return d, nil
}

func (r *DAMSNTReader) atStartPattern() bool {
	if !r.in.Fill(len(damsntMessageMark)) {
		return false
	}
	mark := r.in.Bytes()[:len(damsntMessageMark)]
	return string(mark) == damsntMessageMark || string(mark) == damsntMissedMark || string(mark) == damsntKeepAliveMark
}

// textWindow runs a textCursor over a stream.
type textWindow struct {
	stream.Window
	maxData int
}

func newTextWindow(r io.Reader, unit wire.Unit, maxData int) textWindow {
	in := textWindow{stream.NewWindow(r), maxData}
	if err := resolveLimit(unit, "MaxSize", &in.maxData, maxTextData); err != nil {
		in.Fail(err)
	}
	return in
}

func (in *textWindow) cursor(at int) textCursor {
	return textCursor{b: in.Bytes()[at:], maxData: in.maxData}
}

// retry waits for the field that c found cut, and no longer. It restarts c, and
// reports whether there is more to parse than before.
func (in *textWindow) retry(c *textCursor, at int) bool {
	if c.fault != fieldCut {
		return false
	}
	had := len(c.b)
	in.Fill(at + c.to)
	if in.Len()-at == had {
		c.b = in.Bytes()[at:]
		return false
	}
	*c = in.cursor(at)
	return true
}
