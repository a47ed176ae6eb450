package satcodec

import (
	"errors"
	"fmt"
	"strings"
)

// Decoder reads one unit. Byte fields of the result may point into b.
type Decoder[T any] interface {
	Decode(b []byte) (T, error)
}

// Encoder writes one unit, computing its lengths and checksums.
type Encoder[T any] interface {
	Encode(v T) ([]byte, error)
	// Append adds the unit to dst. With an error it returns dst as it was.
	Append(dst []byte, v T) ([]byte, error)
}

// Codec reads and writes units of one type.
type Codec[T any] interface {
	Decoder[T]
	Encoder[T]
}

// NewCodec makes a Codec of a pair of functions, such as a package's Decode
// and Encode. Where one is nil, that direction gives [ErrInvalid].
func NewCodec[T any](decode func([]byte) (T, error), encode func(T) ([]byte, error)) Codec[T] {
	return funcCodec[T]{decode, encode}
}

type funcCodec[T any] struct {
	decode func([]byte) (T, error)
	encode func(T) ([]byte, error)
}

func (c funcCodec[T]) Decode(b []byte) (T, error) {
	if c.decode == nil {
		var none T
		return none, missingFunction("decode")
	}
	return c.decode(b)
}

func (c funcCodec[T]) Encode(v T) ([]byte, error) {
	if c.encode == nil {
		return nil, missingFunction("encode")
	}
	return c.encode(v)
}

func (c funcCodec[T]) Append(dst []byte, v T) ([]byte, error) {
	b, err := c.Encode(v)
	if err != nil {
		return dst, err
	}
	return append(dst, b...), nil
}

func missingFunction(name string) error {
	return &Error{Format: "satcodec", Unit: "codec", Field: name, Offset: -1, Detail: "is nil", Err: ErrInvalid}
}

// The kinds of fault, for [errors.Is]. The other two are checksum.ErrMismatch
// and fec.ErrUncorrectable.
var (
	// ErrTruncated is a unit that ends early or lacks one of its parts.
	ErrTruncated = errors.New("truncated")
	// ErrInvalid is a value or a configuration that the format does not allow.
	ErrInvalid = errors.New("invalid")
	// ErrLimit is input beyond one of a reader's or reassembler's limits.
	ErrLimit = errors.New("limit exceeded")
)

// Error says what is wrong and where. It prints as
//
//	hritdcs: block 7 at byte 1204: CRC is 3f1a, want 91c2
type Error struct {
	Format  string  // the package: "hritdcs"
	Unit    string  // what was being read or written: "block 7"
	Field   string  // the part at fault: "CRC"
	Offset  int64   // from the start of the input or stream; -1 where there is no place
	Measure Measure // what Offset counts
	Detail  string  // completes the sentence that Field begins
	Err     error   // the kind, or a cause that wraps it
}

func (e *Error) Error() string {
	var s strings.Builder
	s.WriteString(e.Format)
	if e.Unit != "" {
		s.WriteString(": " + e.Unit)
	}
	if e.Offset >= 0 {
		fmt.Fprintf(&s, " at %v %d", e.Measure, e.Offset)
	}
	what := strings.TrimSpace(e.Field + " " + e.Detail)
	if what == "" && e.Err != nil {
		what = e.Err.Error()
	}
	return s.String() + ": " + what
}

// Unwrap returns the kind of fault.
func (e *Error) Unwrap() error { return e.Err }

// Measure is what the offset of an [Error] counts.
type Measure uint8

// Lines count from 1, the others from 0.
const (
	Byte Measure = iota
	Bit
	Symbol
	Line
)

func (m Measure) String() string {
	switch m {
	case Byte:
		return "byte"
	case Bit:
		return "bit"
	case Symbol:
		return "symbol"
	case Line:
		return "line"
	}
	return fmt.Sprintf("Measure(%d)", uint8(m))
}
