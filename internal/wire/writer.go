package wire

import (
	"golang.org/x/exp/constraints"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
)

// Writer appends one unit to a slice, and refuses values that do not fit their
// fields. Like [Reader] it keeps the first fault.
type Writer struct {
	unit  Unit
	b     []byte
	start int
	free  uint // bits of the last byte not yet written
	err   error
}

// NewWriter starts a unit at the end of dst.
func NewWriter(unit Unit, dst []byte) Writer { return Writer{unit: unit, b: dst, start: len(dst)} }

// Put writes what [Bits] reads. A signed T is two's complement, so convert a
// length with uint first.
func Put[T constraints.Integer](w *Writer, field string, width int, v T) {
	checkFit(w, field, uint(width), v)
	w.bits(uint64(v), uint(width))
}

// PutLE writes what [LE] reads.
func PutLE[T constraints.Integer](w *Writer, field string, width int, v T) {
	checkFit(w, field, uint(width), v)
	w.bitsLE(uint64(v), uint(width))
}

func checkFit[T constraints.Integer](w *Writer, field string, width uint, v T) {
	if extend[T](uint64(v)&(1<<width-1), width) != v {
		w.Invalid(field, "is %d, which does not fit %d bits", v, width)
	}
}

func (w *Writer) bits(v uint64, width uint) {
	for width > 0 {
		n := w.room(width)
		width -= n
		w.free -= n
		w.b[len(w.b)-1] |= byte(v>>width) & (1<<n - 1) << w.free
	}
}

func (w *Writer) bitsLE(v uint64, width uint) {
	for width > 0 {
		n := w.room(width)
		w.b[len(w.b)-1] |= byte(v) & (1<<n - 1) << (8 - w.free)
		v >>= n
		width -= n
		w.free -= n
	}
}

// room returns how many of width bits go in the last byte, adding one if it is full.
func (w *Writer) room(width uint) uint {
	if w.free == 0 {
		w.b, w.free = append(w.b, 0), 8
	}
	return min(width, w.free)
}

// Flag writes one bit, in the order of [Put].
func (w *Writer) Flag(set bool) {
	var bit uint64
	if set {
		bit = 1
	}
	w.bits(bit, 1)
}

// Const writes what [Reader.Expect] reads.
func (w *Writer) Const(width int, v uint64) { w.bits(v, uint(width)) }

// Bytes writes b. Like all byte writes, it starts at the next byte boundary.
func (w *Writer) Bytes(b []byte) { w.b, w.free = append(w.b, b...), 0 }

// Exact writes a field that must be size bytes long.
func (w *Writer) Exact(field string, size int, b []byte) {
	if len(b) != size {
		w.Invalid(field, "is %d bytes, want %d", len(b), size)
	}
	w.Bytes(b)
}

// Text writes s, padded on the right to size bytes.
func (w *Writer) Text(field string, size int, s string, pad byte) {
	if len(s) > size {
		w.Invalid(field, "is %d bytes, at most %d fit", len(s), size)
	}
	w.b, w.free = append(w.b, s...), 0
	for range size - len(s) {
		w.b = append(w.b, pad)
	}
}

// Nested writes an inner unit, given its AppendBinary method.
func (w *Writer) Nested(appendTo func(dst []byte) ([]byte, error)) {
	b, err := appendTo(w.b)
	switch {
	case err == nil:
		w.b, w.free = b, 0
	case w.err == nil:
		w.err = Shift(err, int64(w.Len()))
	}
}

// Trailer writes the checksum of the unit so far.
func (w *Writer) Trailer(t checksum.Trailer) {
	b, err := t.Append(w.b[:w.start], w.Written())
	if err != nil {
		w.Invalid("checksum", "cannot be computed: %v", err)
		return
	}
	w.b, w.free = b, 0
}

// Written is the unit so far, for filling in a field that depends on later ones.
func (w *Writer) Written() []byte { return w.b[w.start:] }

// Len is the length of the unit so far.
func (w *Writer) Len() int { return len(w.b) - w.start }

// Invalid refuses the field that is written next.
func (w *Writer) Invalid(field, detail string, args ...any) {
	if w.err == nil {
		w.err = w.unit.Errorf(satcodec.ErrInvalid, int64(w.Len()-int(w.free+7)>>3), field, detail, args...)
	}
}

// Done returns dst with the unit appended, or as it was with the first fault.
func (w *Writer) Done() ([]byte, error) {
	if w.err != nil {
		return w.b[:w.start], w.err
	}
	return w.b, nil
}
