package pus

import (
	"bytes"
	"math"
	"strconv"

	"github.com/satcodec/satcodec/internal/wire"
)

// Float32 is a float32 that survives JSON. Sensors do send NaN and infinities,
// which encoding/json refuses; these are written as "NaN", "+Inf" and "-Inf".
type Float32 float32

// Float64 is to float64 what [Float32] is to float32.
type Float64 float64

// MarshalJSON writes a number, or a string where JSON has none.
func (f Float32) MarshalJSON() ([]byte, error) { return formatFloat(float64(f), 32), nil }

// MarshalJSON writes a number, or a string where JSON has none.
func (f Float64) MarshalJSON() ([]byte, error) { return formatFloat(float64(f), 64), nil }

// UnmarshalJSON reads what MarshalJSON writes.
func (f *Float32) UnmarshalJSON(text []byte) error { return parseFloat(f, text, 32) }

// UnmarshalJSON reads what MarshalJSON writes.
func (f *Float64) UnmarshalJSON(text []byte) error { return parseFloat(f, text, 64) }

func formatFloat(f float64, bits int) []byte {
	text := strconv.FormatFloat(f, 'g', -1, bits)
	if math.IsNaN(f) || math.IsInf(f, 0) {
		text = strconv.Quote(text)
	}
	return []byte(text)
}

func parseFloat[T Float32 | Float64](f *T, text []byte, bits int) error {
	if string(text) == "null" {
		return nil
	}
	v, err := strconv.ParseFloat(string(bytes.Trim(text, `"`)), bits)
	if err != nil {
		return wire.Unit("pus: JSON").Invalid("float", "is %q, want a number of %d bits", text, bits)
	}
	*f = T(v)
	return nil
}
