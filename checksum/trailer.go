package checksum

import (
	"errors"
	"fmt"
	"io"
)

// ErrMismatch is the kind of every [MismatchError].
var ErrMismatch = errors.New("checksum: mismatch")

// MismatchError is a checksum that does not fit its data.
type MismatchError struct {
	Algorithm Algorithm
	Got       uint32 // as received
	Want      uint32 // as computed from the data
}

func (e *MismatchError) Error() string {
	digits := 2 * e.Algorithm.Size()
	return fmt.Sprintf("checksum: %v is %0*x, want %0*x", e.Algorithm, digits, e.Got, digits, e.Want)
}

// Unwrap returns [ErrMismatch].
func (e *MismatchError) Unwrap() error { return ErrMismatch }

// Decode verifies and strips the checksum that [Encode] appends.
func Decode(a Algorithm, b []byte) ([]byte, error) { return usualTrailer(a).Decode(b) }

// Encode returns a copy of data followed by its checksum, high byte first;
// [CRC16X25] goes low byte first, as HDLC sends it. [Trailer] has either order.
func Encode(a Algorithm, data []byte) ([]byte, error) { return usualTrailer(a).Encode(data) }

func usualTrailer(a Algorithm) Trailer {
	return Trailer{Algorithm: a, LittleEndian: a == CRC16X25}
}

// Trailer is a checksum that follows the data that it covers. An unknown
// Algorithm gives [errors.ErrUnsupported].
type Trailer struct {
	Algorithm    Algorithm
	LittleEndian bool
}

// Decode returns b without its checksum, also with a [*MismatchError]. Input
// shorter than the checksum gives [io.ErrUnexpectedEOF]. An [ISO255] check byte
// of 00 passes for FF, and is the one thing that Encode does not reproduce.
func (t Trailer) Decode(b []byte) ([]byte, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	n := len(b) - t.Algorithm.Size()
	if n < 0 {
		return nil, fmt.Errorf("checksum: %v needs %d bytes, have %d: %w",
			t.Algorithm, t.Algorithm.Size(), len(b), io.ErrUnexpectedEOF)
	}
	data := b[:n:n]
	if got, want := t.get(b[n:]), t.Algorithm.Sum(data); !t.equal(got, want) {
		return data, &MismatchError{t.Algorithm, got, want}
	}
	return data, nil
}

// Holds reports whether Decode would succeed. It never allocates, so it suits
// a search that tries many candidates.
func (t Trailer) Holds(b []byte) bool {
	n := len(b) - t.Algorithm.Size()
	return n >= 0 && t.Algorithm.known() && t.equal(t.get(b[n:]), t.Algorithm.Sum(b[:n]))
}

// Encode returns a copy of data followed by its checksum.
func (t Trailer) Encode(data []byte) ([]byte, error) {
	return t.Append(make([]byte, 0, len(data)+t.Algorithm.Size()), data)
}

// Append adds data and its checksum to dst. To seal bytes that are already in
// place, call Append(b[:start], b[start:]).
func (t Trailer) Append(dst, data []byte) ([]byte, error) {
	if err := t.validate(); err != nil {
		return dst, err
	}
	sum := t.Algorithm.Sum(data)
	return t.put(append(dst, data...), sum), nil
}

func (t Trailer) validate() error {
	if !t.Algorithm.known() {
		return fmt.Errorf("checksum: %v: %w", t.Algorithm, errors.ErrUnsupported)
	}
	return nil
}

func (t Trailer) equal(got, want uint32) bool {
	return got == want || t.Algorithm == ISO255 && equalMod255(got, want)
}

// shift is where byte i of the trailer lies in the sum.
func (t Trailer) shift(i int) int {
	if t.LittleEndian {
		return 8 * i
	}
	return 8 * (t.Algorithm.Size() - 1 - i)
}

func (t Trailer) get(b []byte) (sum uint32) {
	for i, c := range b {
		sum |= uint32(c) << t.shift(i)
	}
	return sum
}

func (t Trailer) put(dst []byte, sum uint32) []byte {
	for i := range t.Algorithm.Size() {
		dst = append(dst, byte(sum>>t.shift(i)))
	}
	return dst
}
