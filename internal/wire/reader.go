package wire

import (
	"encoding/binary"

	"golang.org/x/exp/constraints"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
)

// Reader is a cursor over one unit. It keeps the first fault and reads on, so
// a damaged unit is parsed as far as it goes. Past the end, all fields are zero.
type Reader struct {
	unit  Unit
	b     []byte
	pos   int  // the byte that holds the next bit
	used  uint // bits of that byte already read
	field int  // the byte where the last field began
	err   error
}

// NewReader starts at the first bit of b.
func NewReader(unit Unit, b []byte) Reader { return Reader{unit: unit, b: b} }

// Bits reads a field of up to 64 bits, most significant bit first. A signed T
// is sign-extended.
func Bits[T constraints.Integer](r *Reader, field string, width int) T {
	return extend[T](r.bits(field, uint(width)), uint(width))
}

// LE reads a little-endian field of up to 64 bits. Fields that are not whole
// bytes fill each byte from its lowest bit up.
func LE[T constraints.Integer](r *Reader, field string, width int) T {
	return extend[T](r.bitsLE(field, uint(width)), uint(width))
}

func extend[T constraints.Integer](v uint64, width uint) T {
	if ^T(0) < 0 {
		return T(int64(v<<(64-width)) >> (64 - width))
	}
	return T(v)
}

func (r *Reader) bits(field string, width uint) (v uint64) {
	pos, used := r.pos, r.used
	if !r.advance(field, width) {
		return 0
	}
	if len(r.b)-pos >= 8 && used+width <= 64 {
		return binary.BigEndian.Uint64(r.b[pos:]) << (used & 7) >> (64 - width)
	}
	for ; width > 0; pos, used = pos+1, 0 {
		n := min(width, 8-used)
		v = v<<n | uint64(r.b[pos]<<used>>(8-n))
		width -= n
	}
	return v
}

func (r *Reader) bitsLE(field string, width uint) (v uint64) {
	pos, used := r.pos, r.used
	if !r.advance(field, width) {
		return 0
	}
	if len(r.b)-pos >= 8 && used+width <= 64 {
		return binary.LittleEndian.Uint64(r.b[pos:]) >> (used & 7) & (1<<width - 1)
	}
	for got := uint(0); got < width; pos, used = pos+1, 0 {
		v |= uint64(r.b[pos]>>used) << got
		got += 8 - used
	}
	return v & (1<<width - 1)
}

func (r *Reader) advance(field string, width uint) bool {
	end := r.used + width
	r.field = r.pos
	if need := int(end+7) >> 3; need > len(r.b)-r.pos {
		r.truncated(field, need)
		return false
	}
	r.pos, r.used = r.pos+int(end>>3), end&7
	return true
}

// Flag reads one bit, in the order of [Bits].
func (r *Reader) Flag(field string) bool { return r.bits(field, 1) != 0 }

// Expect reads a field that has only one right value.
func (r *Reader) Expect(field string, width int, want uint64) {
	if got := r.bits(field, uint(width)); got != want {
		r.Invalid(field, "is %#x, want %#x", got, want)
	}
}

// Bytes borrows the next n bytes, capped so that an append cannot overwrite
// the input. Like all byte reads, it starts at the next byte boundary.
func (r *Reader) Bytes(field string, n int) []byte {
	if !r.has(field, n) {
		return nil
	}
	r.pos += n
	return r.b[r.field:r.pos:r.pos]
}

// Fill copies the next bytes into an array field.
func (r *Reader) Fill(field string, dst []byte) { copy(dst, r.Bytes(field, len(dst))) }

// Rest borrows all that is left.
func (r *Reader) Rest() []byte { return r.Bytes("", r.Len()) }

// Tail borrows the last n bytes and takes them off the end of the unit.
func (r *Reader) Tail(field string, n int) []byte {
	if !r.has(field, n) {
		return nil
	}
	whole := r.b
	r.field = len(whole) - n
	r.b = whole[:r.field]
	return whole[r.field:len(whole):len(whole)]
}

// Trailer takes a checksum off the end, and verifies it over all the bytes
// before it, those already read included.
func (r *Reader) Trailer(field string, t checksum.Trailer) {
	whole := r.b
	r.Tail(field, t.Algorithm.Size())
	if r.err != nil {
		return
	}
	if _, err := t.Decode(whole); err != nil {
		r.err = r.unit.Mismatch(err, int64(r.field), field)
	}
}

func (r *Reader) has(field string, n int) bool {
	r.pos, r.used = r.Offset(), 0
	r.field = r.pos
	switch {
	case n < 0:
		r.Invalid(field, "has the impossible length %d", n)
		r.pos = len(r.b)
	case n > r.Len():
		r.truncated(field, n)
	default:
		return true
	}
	return false
}

// Offset is the number of bytes begun so far.
func (r *Reader) Offset() int { return r.pos + int(r.used+7)>>3 }

// Len is the number of whole bytes left.
func (r *Reader) Len() int { return len(r.b) - r.Offset() }

func (r *Reader) truncated(field string, need int) {
	r.Fail(satcodec.ErrTruncated, field, "is cut short: %d of %d bytes", len(r.b)-r.pos, need)
	r.pos, r.used = len(r.b), 0
}

// Invalid refuses the field that was read last.
func (r *Reader) Invalid(field, detail string, args ...any) {
	r.Fail(satcodec.ErrInvalid, field, detail, args...)
}

// Fail records a fault of any kind at the field that was read last.
func (r *Reader) Fail(kind error, field, detail string, args ...any) {
	if r.err == nil {
		r.err = r.unit.Errorf(kind, int64(r.field), field, detail, args...)
	}
}

// Nested records the error of a decoder that was given the last bytes read.
func (r *Reader) Nested(err error) {
	if r.err == nil && err != nil {
		r.err = Shift(err, int64(r.field))
	}
}

// Err returns the first fault.
func (r *Reader) Err() error { return r.err }

// Done is Err for a unit that must have been read to its end.
func (r *Reader) Done() error {
	if left := r.Len(); left > 0 {
		r.field = r.Offset()
		r.Invalid("length", "is %d bytes more than the unit holds", left)
	}
	return r.err
}
