package fec

import (
	"fmt"
	"io"
)

// ViterbiReaderOptions configures a [ViterbiReader].
type ViterbiReaderOptions struct {
	// Hard says that the input is packed hard symbols, not soft ones.
	Hard bool
}

// ViterbiStats counts what a [ViterbiReader] has done.
type ViterbiStats struct {
	Symbols      int64 // symbols decoded
	Bits         int64 // bits made of them
	Realignments int64 // changes of pairing after the first was chosen, in noise too
}

// ViterbiReader is an io.Reader of the packed bits that a stream of soft
// symbols encodes. The symbols may have any amplitude, and it may change.
//
// The reader finds the symbol pairing and the puncturing phase itself, and again
// after a slip or in a new burst. Inverted symbols give inverted bits, and noise
// gives random ones: finding frames is for the next layer.
//
// A bit can be read once the symbols of 2,700 more have arrived, or the stream
// has ended. Zeros fill the last byte. The bits are the same however reads are
// split, and on every processor.
type ViterbiReader struct {
	r       io.Reader
	hard    bool
	trellis trellis
	level   normalizer
	tracker phaseTracker

	// symbols[start:ready] are normalized, and begin with the next segment's
	// window; symbols[ready:end] are as they came.
	symbols           []byte
	start, ready, end int
	packed            []byte // hard symbols as they came
	received          int64
	err               error // what ended the input

	decoded []byte
	unread  []byte // the end of decoded
	done    bool
	stats   ViterbiStats
}

const (
	// bufferSegments makes system calls rare, and still fits the cache.
	bufferSegments = 8 * lanes
	maxEmptyReads  = 100
)

// NewViterbiReader decodes the soft symbols of r: an int8 each, positive for 1.
// A wrong code is the error of every Read.
func NewViterbiReader(r io.Reader, code Convolutional, opts ViterbiReaderOptions) *ViterbiReader {
	if err := code.check(); err != nil {
		return &ViterbiReader{err: err, done: true}
	}
	v := &ViterbiReader{r: r, hard: opts.Hard, trellis: newTrellis(code)}
	v.tracker.phases, v.tracker.penalty = v.trellis.symbols, penalties[code.Rate]
	return v
}

// Stats returns the counts so far, which may be ahead of what has been read.
func (v *ViterbiReader) Stats() ViterbiStats {
	stats := v.stats
	stats.Realignments = v.tracker.changes
	return stats
}

// Read waits for symbols only while it has no bits to return. An error of the
// underlying reader ends the stream, and is returned as it is after the last bits.
func (v *ViterbiReader) Read(p []byte) (int, error) {
	if v.r == nil && !v.done {
		v.err, v.done = fmt.Errorf("%w: Viterbi reader: no source", ErrInvalid), true
	}
	n := 0
	for n < len(p) {
		switch {
		case len(v.unread) > 0:
			copied := copy(p[n:], v.unread)
			n, v.unread = n+copied, v.unread[copied:]
		case !v.done && v.segmentsReady() > 0:
			v.decode()
		case n > 0:
			return n, nil
		case v.done:
			return 0, v.err
		default:
			v.fill()
		}
	}
	return n, nil
}

// reach is the number of symbols that must be ready to decode a segment.
func (v *ViterbiReader) reach() int {
	t := &v.trellis
	return t.span(t.before+segmentBlocks+trialAfter) + t.symbols
}

func (v *ViterbiReader) segmentsReady() int {
	spare := v.ready - v.start - v.reach()
	if spare < 0 {
		return 0
	}
	return 1 + spare/v.trellis.span(segmentBlocks)
}

// fill adds symbols: from one read, or erasures once the input has ended.
func (v *ViterbiReader) fill() {
	t := &v.trellis
	if v.symbols == nil {
		size := v.reach() + (bufferSegments-1)*t.span(segmentBlocks) + 2*runSymbols
		v.symbols = make([]byte, size, size+overread)
		v.decoded = make([]byte, 0, lanes*segmentBytes+1)
		// A faint hint that the encoder started from zeros settles the first bits
		// where puncturing leaves them open.
		v.ready, v.end = t.span(t.before), t.span(t.before)
		t.fillZeros(v.symbols[:v.end], 0, 1)
	}
	if v.start > 0 {
		v.start, v.ready, v.end = 0, v.ready-v.start, copy(v.symbols, v.symbols[v.start:v.end])
	}
	if v.err != nil {
		clear(v.symbols[v.end:v.reach()])
		v.ready, v.end = v.reach(), v.reach()
		return
	}
	var n int
	n, v.err = v.readSymbols(v.symbols[v.end:])
	v.end += n
	v.received += int64(n)
	v.ready += v.level.normalize(v.symbols[v.ready:v.end], v.err != nil)
}

func (v *ViterbiReader) readSymbols(soft []byte) (int, error) {
	if !v.hard {
		return readSome(v.r, soft)
	}
	v.packed = resize(v.packed, len(v.symbols)/8)
	n, err := readSome(v.r, v.packed[:len(soft)/8])
	return len(AppendSoft(soft[:0], v.packed[:n])), err
}

// readSome reads at least a byte, or fails.
func readSome(r io.Reader, p []byte) (int, error) {
	for range maxEmptyReads {
		if n, err := r.Read(p); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// decode decodes at least one segment into unread.
func (v *ViterbiReader) decode() {
	v.decoded = v.decoded[:0]
	if v.tracker.trusted == 0 || !v.decodeInPhase() {
		v.decodeOnTrial()
	}
	if t := &v.trellis; v.err != nil && v.stats.Symbols >= v.received {
		// Take back what the erasures after the last symbol gave.
		last := t.span(segmentBlocks) - int(v.stats.Symbols-v.received)
		bits := t.bitsFor(max(last-v.tracker.phase, 0))
		v.decoded = v.decoded[:len(v.decoded)-segmentBytes+(bits+7)/8]
		if bits%8 > 0 {
			v.decoded[len(v.decoded)-1] &^= 0xFF >> (bits % 8)
		}
		v.stats.Symbols = v.received
		v.stats.Bits += int64(bits - 8*segmentBytes)
		v.done = true
	}
	v.unread = v.decoded
}

// decodeInPhase decodes several segments at once, and reports false if it had to
// stop at one that needs a trial.
func (v *ViterbiReader) decodeInPhase() bool {
	t := &v.trellis
	count := min(lanes, v.segmentsReady())
	symbols := v.symbols[v.start+v.tracker.phase : cap(v.symbols)]
	outcomes := t.decode(symbols, t.span(segmentBlocks), count, t.before+segmentBlocks+t.after)[t.before:]
	for lane := range count {
		if !v.tracker.accepts(outcomes, lane) {
			return false
		}
		v.decoded = appendLane(v.decoded, outcomes[:segmentBlocks], lane)
		v.nextSegment()
	}
	return true
}

func (v *ViterbiReader) decodeOnTrial() {
	t := &v.trellis
	for phase := 0; phase < t.symbols; phase += lanes {
		count := min(lanes, t.symbols-phase)
		outcomes := t.decode(v.symbols[v.start+phase:cap(v.symbols)], 1, count, t.before+segmentBlocks+trialAfter)
		v.tracker.record(outcomes[t.before:], phase, count)
	}
	v.decoded = v.tracker.judge(v.decoded)
	v.nextSegment()
}

func (v *ViterbiReader) nextSegment() {
	symbols := v.trellis.span(segmentBlocks)
	v.start += symbols
	v.stats.Symbols += int64(symbols)
	v.stats.Bits += 8 * segmentBytes
}
