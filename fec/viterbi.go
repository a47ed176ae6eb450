package fec

import (
	"encoding/binary"
	"slices"
)

// The Viterbi decoder cuts a stream into segments at fixed places, and decodes
// each by itself from a window that reaches some way to either side. So the
// result does not depend on how the stream arrives, and a vector kernel can work
// on several windows at once. All kernels give the same bits.
//
// A symbol costs a path its magnitude when its sign disagrees, and else nothing.
const (
	// maxSymbol bounds the symbols that reach the trellis. Two paths that meet
	// differ by at most the free distance, 10, times this: a signed byte.
	maxSymbol = 12

	// After each block of bits the least metric is taken from all. They then lie
	// within 8*maxSymbol of zero, and rise by at most maxSymbol every two steps:
	// an unsigned byte.
	blockBits  = 24
	blockBytes = blockBits / 8

	segmentBlocks = 70 // a whole number of every puncturing period
	segmentBytes  = segmentBlocks * blockBytes

	lanes  = 4 // windows decoded at once
	states = 1 << memoryBits

	// overread is how far past its window a kernel may load symbols.
	overread = 32
)

// margins are the blocks that a window has before its segment, a whole number of
// periods, and after it. Paths take longer to merge the more is punctured.
var margins = [...]struct{ before, after int }{
	Rate1of2: {2, 4},
	Rate2of3: {3, 5},
	Rate3of4: {4, 6},
	Rate5of6: {5, 8},
	Rate7of8: {7, 10},
}

// An outcome is a decoded block: its bits, above the byte that holds what the
// block added to the cost of the best path.
type outcome uint32

func (o outcome) cost() int { return int(o & 0xFF) }

// appendLane appends the bits of one lane's outcomes.
func appendLane(dst []byte, outcomes [][lanes]outcome, lane int) []byte {
	dst, out := extend(dst, blockBytes*len(outcomes)+1)
	for i := range outcomes {
		binary.BigEndian.PutUint32(out[blockBytes*i:], uint32(outcomes[i][lane%lanes]))
	}
	return dst[:len(dst)-1]
}

// A trellis decodes windows. Its slices are scratch space.
type trellis struct {
	schedule
	before, after int // margins, in blocks

	outcomes  [][lanes]outcome
	decisions []uint64
	pairs     []byte
	vector    vectorTrellis //nolint:unused,nolintlint // Only the amd64 kernels use it.
}

func newTrellis(code Convolutional) trellis {
	return trellis{schedule: code.schedule(), before: margins[code.Rate].before, after: margins[code.Rate].after}
}

// span is the number of symbols that carry so many blocks.
func (t *trellis) span(blocks int) int { return t.symbolsFor(blocks * blockBits) }

// decode finds the best path through count windows of normalized symbols, at most
// one for each lane. They start stride symbols apart, each with a puncturing
// period, and the last is followed by overread symbols more. The result is valid
// until the next call.
func (t *trellis) decode(symbols []byte, stride, count, blocks int) [][lanes]outcome {
	t.outcomes = resize(t.outcomes, blocks)
	if !t.decodeVector(symbols, stride, count) {
		for lane := range count {
			t.decodeGeneric(symbols[lane*stride:], lane)
		}
	}
	return t.outcomes
}

// resize returns n elements of any value, in s if they fit.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// fillZeros writes the symbols of zero bits, from the given slot of a period on.
func (s *schedule) fillZeros(symbols []byte, slot int, magnitude int8) {
	for i := range symbols {
		symbols[i] = byte(-magnitude)
		if s.slots[(slot+i)%s.symbols].inverted == 1 {
			symbols[i] = byte(magnitude)
		}
	}
}

// decodeTerminated decodes the soft symbols of size bytes, which the encoder
// entered and left with a register of zeros.
func decodeTerminated(code Convolutional, soft []byte, size int) []byte {
	t := newTrellis(code)
	blocks := min(segmentBlocks, (size+blockBytes-1)/blockBytes)
	segments := (size + segmentBytes - 1) / segmentBytes
	window := t.before + blocks + t.after
	start, stride := t.span(t.before), t.span(segmentBlocks)

	symbols := make([]byte, (segments-1)*stride+t.span(window)+overread)
	end := start + copy(symbols[start:], soft)
	new(normalizer).normalize(symbols[start:end], true)
	t.fillZeros(symbols[:start], 0, maxSymbol)
	t.fillZeros(symbols[end:], len(soft), maxSymbol)

	data := make([]byte, 0, segments*blocks*blockBytes+1)
	for first := 0; first < segments; first += lanes {
		count := min(lanes, segments-first)
		outcomes := t.decode(symbols[first*stride:], stride, count, window)
		for lane := range count {
			data = appendLane(data, outcomes[t.before:][:blocks], lane)
		}
	}
	return data[:size]
}
