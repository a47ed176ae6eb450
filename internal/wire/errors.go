// Package wire is the bit and byte cursor behind every parser and encoder. It
// does the bounds checks and words the errors, so that they read like the
// tables that they implement.
package wire

import (
	"errors"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
)

// Unit names what is being read or written, as "format: unit".
type Unit string

// Nowhere is the offset of a fault that has no place in the input.
const Nowhere = -1

// Errorf makes an error of the given kind. The detail completes the sentence
// that the field begins.
func (u Unit) Errorf(kind error, offset int64, field, detail string, args ...any) *satcodec.Error {
	format, unit, _ := strings.Cut(string(u), ": ")
	return &satcodec.Error{
		Format: format, Unit: unit, Field: field, Offset: offset,
		Detail: fmt.Sprintf(detail, args...), Err: kind,
	}
}

// Invalid is the error for a configuration or a value that has no place in an input.
func (u Unit) Invalid(field, detail string, args ...any) error {
	return u.Errorf(satcodec.ErrInvalid, Nowhere, field, detail, args...)
}

// Mismatch places an error from a checksum.Trailer.
func (u Unit) Mismatch(err error, offset int64, field string) *satcodec.Error {
	var m *checksum.MismatchError
	if !errors.As(err, &m) {
		return u.Errorf(satcodec.ErrInvalid, offset, field, "cannot be checked: %v", err)
	}
	digits := 2 * m.Algorithm.Size()
	return u.Errorf(err, offset, field, "is %0*x, want %0*x", digits, m.Got, digits, m.Want)
}

// Shift moves an error about a part to its place in the whole, where the part
// begins at byte start. Other errors, nil included, pass through.
func Shift(err error, start int64) error {
	return edit(err, func(e *satcodec.Error) { e.Offset = start + max(e.Offset, 0) })
}

// At places an error at a bit, symbol or line of a stream.
func At(err error, measure satcodec.Measure, offset int64) error {
	return edit(err, func(e *satcodec.Error) { e.Measure, e.Offset = measure, offset })
}

// Rename says which of many units an error is about, such as "block 7".
func Rename(err error, unit string) error {
	return edit(err, func(e *satcodec.Error) { e.Unit = unit })
}

func edit(err error, change func(*satcodec.Error)) error {
	switch err := err.(type) { //nolint:errorlint // Rebuilds the tree, so it must see each node.
	case *satcodec.Error:
		edited := *err
		change(&edited)
		return &edited
	case interface{ Unwrap() []error }:
		var parts []error
		for _, part := range err.Unwrap() {
			parts = append(parts, edit(part, change))
		}
		return errors.Join(parts...)
	}
	return err
}
