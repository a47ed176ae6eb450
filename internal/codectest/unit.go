package codectest

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
)

// Decode runs a decoder on any input. It checks that the input is unmodified,
// that an error is a well-formed [satcodec.Error], and that the value survives JSON.
func Decode[T any](tb testing.TB, b []byte, decode func([]byte) (T, error)) (T, error) {
	tb.Helper()
	input := slices.Clip(bytes.Clone(b))
	v, err := decode(input)
	if !bytes.Equal(input, b) {
		tb.Fatalf("decoding modified its input %x", b)
	}
	if err != nil {
		_ = Fault(tb, err)
	}
	marshal(tb, v)
	return v, err
}

// RoundTrip is [Decode], and checks that what decodes encodes to the same bytes.
func RoundTrip[T any](tb testing.TB, b []byte, decode func([]byte) (T, error), encode func(T) ([]byte, error)) (T, error) {
	tb.Helper()
	v, err := Decode(tb, b, decode)
	if err != nil {
		return v, err
	}
	if again, err := encode(v); err != nil || !bytes.Equal(again, b) {
		tb.Fatalf("%x\ndecodes to %+v\nand that encodes to %x, error %v", b, v, again, err)
	}
	return v, nil
}

// Binary is the encoder of a type that has AppendBinary. It appends to a slice
// with contents and dirty spare room, which a wrong offset would show.
func Binary[T interface{ AppendBinary([]byte) ([]byte, error) }](v T) ([]byte, error) {
	const prefix = "\xA5\xA5\xA5"
	b, err := v.AppendBinary(bytes.Repeat([]byte(prefix), 32)[:len(prefix)])
	rest, kept := bytes.CutPrefix(b, []byte(prefix))
	if !kept || err != nil && len(rest) > 0 {
		panic("AppendBinary changed the slice that it was given")
	}
	return rest, err
}

// Seal returns b with its last bytes replaced by a checksum that holds, so that
// a fuzzer reaches the code behind it.
func Seal(b []byte, t checksum.Trailer) []byte {
	sealed, err := t.Encode(b[:max(0, len(b)-t.Algorithm.Size())])
	if err != nil {
		panic(err)
	}
	return sealed
}

// Fault checks that err names its format, field and kind, and returns it.
func Fault(tb testing.TB, err error) *satcodec.Error {
	tb.Helper()
	var e *satcodec.Error
	if !errors.As(err, &e) || e.Format == "" || e.Field == "" || e.Err == nil {
		tb.Fatalf("error %q (%#v) does not name a format, a field and a kind", err, err)
	}
	if bytes.ContainsFunc([]byte(err.Error()), isControl) {
		tb.Fatalf("error %q holds control characters", err)
	}
	return e
}

// Joined errors are a line each.
func isControl(r rune) bool { return r < ' ' && r != '\n' || r >= 0x7F && r < 0xA0 }

// WantFault checks the kind of an error and the field that it blames.
func WantFault(tb testing.TB, err, kind error, field string) *satcodec.Error {
	tb.Helper()
	if !errors.Is(err, kind) {
		tb.Fatalf("error is %v, want one of the kind %q", err, kind)
	}
	e := Fault(tb, err)
	if e.Field != field {
		tb.Fatalf("error %q blames %q, want %q", err, e.Field, field)
	}
	return e
}

// NoAllocs checks that f does not allocate once it has run before.
func NoAllocs(tb testing.TB, what string, f func()) {
	tb.Helper()
	if n := testing.AllocsPerRun(100, f); n != 0 {
		tb.Errorf("%s allocates %v times", what, n)
	}
}

func marshal[T any](tb testing.TB, v T) []byte {
	tb.Helper()
	text, err := json.Marshal(v)
	if err != nil {
		tb.Fatalf("%+v does not survive JSON: %v", v, err)
	}
	return text
}
