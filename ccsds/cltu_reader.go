package ccsds

import (
	"cmp"
	"encoding/binary"
	"io"
	"iter"
	"math/bits"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
)

const (
	cltuStartBits    = 8 * cltuStartLen
	cltuBlockBits    = 8 * cltuBlockLen
	cltuTailErrors   = 3 // wrong bits in a refused codeblock that still counts as the tail
	usualMaxCLTUData = 64 << 10
)

// CLTU is a transmission unit as a [CLTUReader] received it.
type CLTU struct {
	Data         []byte // derandomized and corrected, with its fill: for TCFrameCodec.AppendFrames
	Offset       int64  // the place of the start sequence's first bit
	Inverted     bool
	MarkerErrors int // wrong bits in the start sequence
	Corrected    int // bits, at most one in each codeblock
}

// CLTUReaderOptions configures a [CLTUReader].
type CLTUReaderOptions struct {
	Soft    bool // the input is soft symbols, not packed bits
	MaxSize int  // bytes of a CLTU's Data; 0 means 64 KiB
}

// CLTUStats counts what a [CLTUReader] has read.
type CLTUStats struct {
	CLTUs         int64 // good ones
	Uncorrectable int64 // ended by a bad codeblock
	Invalid       int64 // without data, or in a TIMEDUplinkReader with a bad frame
	Truncated     int64 // cut by the end of the input
	OverLimit     int64
	Corrected     int64 // bits
	Inverted      int64 // CLTUs
	FalseMarkers  int64 // start sequences with no sign of a CLTU behind them
	SkippedBits   int64 // acquisition, idle, noise, and what follows a bad codeblock
}

// CLTUReader finds and decodes CLTUs at any bit offset and in either polarity.
// Like a spacecraft, it ends each at the first codeblock that fails its check.
// In the correcting mode it also allows one wrong bit in the start sequence.
//
// Noise is full of start sequences, so one that leads to no tail is reported
// only if a faultless codeblock follows it. The search then resumes at its
// second bit, so a false or cut CLTU does not hide a good one.
type CLTUReader struct {
	in      stream.Window
	codec   CLTUCodec
	maxSize int
	from    int64 // the bit where the search resumes
	covered int64 // the bit up to which all is in a CLTU, or counted as skipped
	// deadEnds is, by polarity and alignment, the bit where codeblocks last ran
	// out with no tail. Not trying those again keeps the time linear.
	deadEnds [2][cltuBlockBits]int64
	data     []byte
	stats    CLTUStats
}

// NewCLTUReader reads an uplink from r: packed hard bits, or soft symbols.
func NewCLTUReader(r io.Reader, codec CLTUCodec, opts CLTUReaderOptions) *CLTUReader {
	if opts.Soft && r != nil {
		r = &hardReader{r: r}
	}
	c := &CLTUReader{in: stream.NewWindow(r), codec: codec, maxSize: cmp.Or(opts.MaxSize, usualMaxCLTUData)}
	if err := cmp.Or(codec.check(), notNegative(cltuUnit, "MaxSize", opts.MaxSize)); err != nil {
		c.in.Fail(err)
	}
	return c
}

// All yields each CLTU as soon as its tail has come, valid until the next. One
// that is damaged comes with its error and the data before the damage.
func (r *CLTUReader) All() iter.Seq2[CLTU, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *CLTUReader) Stats() CLTUStats { return r.stats }

// cltuEnding is why a run of codeblocks stopped.
type cltuEnding uint8

const (
	cltuAtTail cltuEnding = iota
	cltuAtBadBlock
	cltuAtEndOfInput
	cltuAtLimit
)

// cltuRun is what follows a start sequence.
type cltuRun struct {
	CLTU
	ending    cltuEnding
	end       int64  // the bit after the last codeblock taken
	last      uint64 // the block that is there
	faultless bool   // some codeblock needed no correction
}

func (r *CLTUReader) next() (CLTU, error) {
	for {
		start, found := r.search()
		if !found {
			end := 8 * (r.in.Offset() + int64(r.in.Len()))
			r.cover(end, end)
			return CLTU{}, r.in.End()
		}
		r.from = start.Offset + 1
		deadEnd := &r.deadEnds[0][start.Offset%cltuBlockBits]
		if start.Inverted {
			deadEnd = &r.deadEnds[1][start.Offset%cltuBlockBits]
		}
		if start.Offset+cltuStartBits > *deadEnd {
			run := r.follow(start)
			if run.ending != cltuAtTail {
				*deadEnd = run.end
			}
			if r.believes(&run) {
				err := r.deliver(&run)
				return run.CLTU, err
			}
		}
		r.stats.FalseMarkers++
	}
}

// search finds the next start sequence, and moves the window up to it.
func (r *CLTUReader) search() (CLTU, bool) {
	marker := fec.Marker{Pattern: cltuStart, Bits: cltuStartBits, EitherPolarity: true}
	if r.codec.BCH.Correcting {
		marker.MaxErrors = 1
	}
	for r.fill(r.from + cltuStartBits) {
		first := 8 * r.in.Offset()
		match, found := marker.Find(r.in.Bytes(), int(r.from-first))
		if !found {
			match.Bit = 8*r.in.Len() - cltuStartBits + 1
		}
		r.from = first + int64(match.Bit)
		r.in.Discard(match.Bit / 8)
		if found {
			return CLTU{Offset: r.from, Inverted: match.Inverted, MarkerErrors: match.Errors}, true
		}
	}
	return CLTU{}, false
}

func (r *CLTUReader) follow(start CLTU) cltuRun {
	run := cltuRun{CLTU: start, end: start.Offset + cltuStartBits}
	for r.data = r.data[:0]; ; run.end += cltuBlockBits {
		var whole bool
		if run.last, whole = r.blockAt(run.end, run.Inverted); !whole {
			run.ending = cltuAtEndOfInput
			return run
		}
		data, corrected, passed := r.codec.appendData(r.data, run.last)
		switch {
		case !passed && r.isTail(run.last):
			run.ending = cltuAtTail
			return run
		case !passed:
			run.ending = cltuAtBadBlock
			return run
		case len(data) > r.maxSize:
			run.ending = cltuAtLimit
			return run
		}
		r.data = data
		run.Corrected += corrected
		run.faultless = run.faultless || corrected == 0
	}
}

// believes tells a damaged CLTU from noise. Where the damage comes first, the
// block after it decides.
func (r *CLTUReader) believes(run *cltuRun) bool {
	if run.ending == cltuAtTail || run.ending == cltuAtLimit || run.faultless {
		return true
	}
	block, whole := r.blockAt(run.end+cltuBlockBits, run.Inverted)
	return whole && (r.isTail(block) || CLTUCodec{}.passes(block))
}

func (r *CLTUReader) deliver(run *cltuRun) error {
	r.codec.randomize(r.data)
	if len(r.data) > 0 {
		run.Data = slices.Clip(r.data)
	}
	r.stats.Corrected += int64(run.Corrected)
	if run.Inverted {
		r.stats.Inverted++
	}
	r.cover(run.Offset, run.end)
	var err *satcodec.Error
	switch run.ending {
	case cltuAtTail:
		r.from = run.end + cltuBlockBits
		r.cover(run.end, r.from)
		if run.Data != nil {
			r.stats.CLTUs++
			return nil
		}
		r.stats.Invalid++
		err = cltuUnit.Errorf(satcodec.ErrInvalid, run.end, "data", "is empty")
	case cltuAtBadBlock:
		r.stats.Uncorrectable++
		err = cltuUnit.Errorf(fec.ErrUncorrectable, run.end, "codeblock", "%s", r.codec.refusal(run.last))
	case cltuAtEndOfInput:
		r.stats.Truncated++
		err = cltuUnit.Errorf(satcodec.ErrTruncated, run.end, "codeblock or tail", "is cut short by the end of the input")
	case cltuAtLimit:
		r.stats.OverLimit++
		err = cltuUnit.Errorf(satcodec.ErrLimit, run.end, "data", "is more than %d bytes", r.maxSize)
	}
	err.Measure = satcodec.Bit
	return err
}

func (r *CLTUReader) cover(start, end int64) {
	r.stats.SkippedBits += max(0, start-r.covered)
	r.covered = max(r.covered, end)
}

func (r *CLTUReader) isTail(block uint64) bool {
	return bits.OnesCount64(block^r.codec.tail()) <= cltuTailErrors
}

// fill waits for the bits before the given one.
func (r *CLTUReader) fill(end int64) bool { return r.in.Fill(int((end+7)/8 - r.in.Offset())) }

func (r *CLTUReader) blockAt(bit int64, inverted bool) (block uint64, whole bool) {
	if !r.fill(bit + cltuBlockBits) {
		return 0, false
	}
	b := r.in.Bytes()[bit/8-r.in.Offset():]
	block = binary.BigEndian.Uint64(b)
	if shift := bit % 8; shift != 0 {
		block = block<<shift | uint64(b[cltuBlockLen])>>(8-shift)
	}
	if inverted {
		block = ^block
	}
	return block, true
}
