package wod

import (
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	usualMinFrameSize = 2*addressSize + 1
	usualMaxFrameSize = 4 << 10
	hdlcChunkSize     = 4 << 10
)

// HDLCReaderOptions configures an [HDLCReader].
type HDLCReaderOptions struct {
	Line LineCode
	// Soft says that the input is soft symbols, not packed bits. They are
	// taken eight at a time, and only their signs count.
	Soft bool
	// MinSize is the shortest frame; 0 means 15, the least that AX.25 allows.
	// Noise passes the FCS more often as it is lowered.
	MinSize int
	MaxSize int // the longest frame; 0 means 4,096
}

// HDLCFrame is what came between two flags.
type HDLCFrame struct {
	Data   []byte // without the FCS
	Offset int64  // the bit or symbol after the opening flag
}

// HDLCStats counts what an [HDLCReader] has read.
type HDLCStats struct {
	Frames  int64 // with a right FCS
	Damaged int64 // yielded with an error
	Noise   int64 // long enough for a frame, with neither a right FCS nor callsigns
}

// HDLCReader finds frames in a demodulator's output.
//
// Noise is full of flags, so a frame that fails its FCS, is aborted or is cut
// short comes with an error only if it begins with two AX.25 callsigns. The
// others are counted as noise.
type HDLCReader struct {
	in   stream.Window
	opts HDLCReaderOptions
	line line

	chunk []byte // input with the line code undone
	at    int    // the next byte of chunk
	base  int64  // the bit at which chunk begins

	ones  uint8 // how many 1s came last, up to abortRun
	open  bool  // within a frame
	start int64
	data  []byte
	held  uint // bits short of a byte, the first lowest
	count uint

	stats HDLCStats
}

// NewHDLCReader reads frames from the bits or symbols of r.
func NewHDLCReader(r io.Reader, opts HDLCReaderOptions) *HDLCReader {
	h := &HDLCReader{in: stream.NewWindow(r), opts: opts, line: line{code: opts.Line}}
	d := defaults{unit: hdlcUnit, err: h.line.check()}
	h.opts.MinSize = d.of("MinSize", opts.MinSize, usualMinFrameSize)
	h.opts.MaxSize = d.of("MaxSize", opts.MaxSize, usualMaxFrameSize)
	if d.err == nil && h.opts.MinSize > h.opts.MaxSize {
		d.err = hdlcUnit.Invalid("MaxSize", "is %d, less than the MinSize of %d", h.opts.MaxSize, h.opts.MinSize)
	}
	if d.err != nil {
		h.in.Fail(d.err)
	}
	return h
}

// All yields each frame as soon as it is whole. Its Data is valid until the next.
func (h *HDLCReader) All() iter.Seq2[HDLCFrame, error] { return stream.All(h.next) }

// Stats returns the counts so far.
func (h *HDLCReader) Stats() HDLCStats { return h.stats }

func (h *HDLCReader) next() (HDLCFrame, error) {
	for h.at < len(h.chunk) || h.refill() {
		h.unstuff()
		if h.open && len(h.data)-fcsSize > h.opts.MaxSize {
			h.open = false
			h.stats.Damaged++
			return HDLCFrame{Offset: h.start},
				h.place(hdlcUnit.Errorf(satcodec.ErrLimit, 0, "length", "is more than %d bytes", h.opts.MaxSize))
		}
		if h.at < len(h.chunk) {
			if frame, err := h.stepBits(); frame.Data != nil {
				return frame, err
			}
		}
	}
	if frame, err := h.abandon("is missing: the input ends"); err != nil {
		return frame, err
	}
	return HDLCFrame{}, h.in.End()
}

func (h *HDLCReader) refill() bool {
	h.base += 8 * int64(len(h.chunk))
	h.chunk, h.at = h.chunk[:0], 0
	if h.opts.Soft {
		whole := h.in.Fill(8)
		symbols := h.in.Bytes()
		if whole {
			symbols = symbols[:min(len(symbols), 8*hdlcChunkSize)&^7]
		}
		h.chunk = fec.AppendHard(h.chunk, symbols)
		h.in.Discard(len(symbols))
	} else if h.in.Fill(1) {
		h.chunk = append(h.chunk, h.in.Bytes()[:min(h.in.Len(), hdlcChunkSize)]...)
		h.in.Discard(len(h.chunk))
	}
	h.line.decodeInPlace(h.chunk)
	return len(h.chunk) > 0
}

// byteStep is what eight bits of the line do after a given run of 1s.
type byteStep struct {
	bits, count uint8 // the data among them, the first lowest
	ones        uint8 // the run that they leave
	event       bool  // they end a flag or make an abort
}

var byteSteps = sync.OnceValue(func() *[abortRun + 1][256]byteStep {
	var table [abortRun + 1][256]byteStep
	for ones := range table {
		for b := range table[ones] {
			step := byteStep{ones: uint8(ones)}
			for i := 7; i >= 0; i-- {
				bit := uint8(b >> i & 1)
				if isData(step.ones) {
					step.bits |= bit << step.count
					step.count++
				}
				step.event = step.event || step.ones == flagRun
				step.ones = nextRun(step.ones, bit)
			}
			table[ones][b] = step
		}
	}
	return &table
})

// isData says whether the bit after a run of 1s belongs to the frame.
func isData(ones uint8) bool { return ones < stuffRun }

func nextRun(ones, bit uint8) uint8 { return min(ones+1, abortRun) * bit }

// unstuff takes whole bytes, up to one that holds an event or passes the limit.
func (h *HDLCReader) unstuff() {
	table, in, ones := byteSteps(), h.chunk[h.at:], h.ones
	if !h.open {
		i := 0
		for ; i < len(in) && !table[ones&abortRun][in[i]].event; i++ {
			ones = table[0][in[i]].ones // a byte settles the run, whatever came before
		}
		h.at, h.ones = h.at+i, ones
		return
	}
	n, held, count := len(h.data), h.held, h.count
	out := slices.Grow(h.data, len(in))[:n+len(in)]
	most := min(h.opts.MaxSize, len(out)) + fcsSize
	i := 0
	for ; i < len(in) && n <= most; i++ {
		step := table[ones&abortRun][in[i]]
		if step.event {
			break
		}
		ones = table[0][in[i]].ones
		held |= uint(step.bits) << (count & 7)
		count += uint(step.count)
		out[n] = byte(held)
		n += int(count >> 3)
		held >>= count & 8
		count &= 7
	}
	h.at, h.ones, h.data, h.held, h.count = h.at+i, ones, out[:n], held, count
}

// stepBits takes a byte that holds an event. It can end one frame at most, and
// too few bits then follow to overwrite that frame's data.
func (h *HDLCReader) stepBits() (frame HDLCFrame, err error) {
	b := h.chunk[h.at]
	h.at++
	for i := 7; i >= 0; i-- {
		bit, ones := b>>i&1, h.ones
		h.ones = nextRun(ones, bit)
		switch {
		case isData(ones) && h.open:
			h.held |= uint(bit) << h.count
			if h.count++; h.count == 8 {
				h.data, h.held, h.count = append(h.data, byte(h.held)), 0, 0
			}
		case ones == flagRun:
			if h.open && len(h.data) >= h.opts.MinSize {
				frame, err = h.finish(bit == 1)
			}
			h.open, h.start = bit == 0, h.base+8*int64(h.at)-int64(i)
			h.data, h.held, h.count = h.data[:0], 0, 0
		}
	}
	return frame, err
}

// finish judges the frame, and returns no Data for noise.
func (h *HDLCReader) finish(aborted bool) (HDLCFrame, error) {
	// The flag's 0 and first five 1s were taken for data.
	const flagBitsTaken = 1 + stuffRun
	switch size := len(h.data) - fcsSize; {
	case aborted:
		return h.abandon("is missing: seven 1s abort the frame")
	case h.count != flagBitsTaken:
		return h.abandon("is not on a byte boundary")
	case size < h.opts.MinSize:
		return HDLCFrame{}, nil
	case fcs().Holds(h.data):
		h.stats.Frames++
		return HDLCFrame{Data: h.data[:size:size], Offset: h.start}, nil
	case !h.blame():
		return HDLCFrame{}, nil
	}
	data, err := fcs().Decode(h.data)
	return HDLCFrame{Data: slices.Clip(data), Offset: h.start}, h.place(hdlcUnit.Mismatch(err, 0, "FCS"))
}

// abandon ends a frame that has no proper closing flag.
func (h *HDLCReader) abandon(why string) (HDLCFrame, error) {
	wasOpen := h.open
	h.open = false
	if !wasOpen || len(h.data) < h.opts.MinSize || !h.blame() {
		return HDLCFrame{}, nil
	}
	return HDLCFrame{Data: slices.Clip(h.data), Offset: h.start},
		h.place(hdlcUnit.Errorf(satcodec.ErrTruncated, 0, "closing flag", "%s", why))
}

// blame counts a bad frame, and reports whether it was a frame at all.
func (h *HDLCReader) blame() bool {
	if !beginsAsAX25(h.data) {
		h.stats.Noise++
		return false
	}
	h.stats.Damaged++
	return true
}

func (h *HDLCReader) place(err error) error {
	if h.opts.Soft {
		return wire.At(err, satcodec.Symbol, h.start)
	}
	return wire.At(err, satcodec.Bit, h.start)
}
