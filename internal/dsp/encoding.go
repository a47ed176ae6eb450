package dsp

import (
	"encoding/binary"
	"math"
	"slices"
)

// Encoding is how one real number is stored, low byte first. Full scale is 1.
type Encoding uint8

// Uint8 has its zero at 127.5.
const (
	Float32 Encoding = iota
	Int16
	Int8
	Uint8
)

// Size is the bytes of one number.
func (e Encoding) Size() int { return [...]int{4, 2, 1, 1}[e] }

// Decode appends the numbers in b, and counts the NaNs and infinities, which become 0.
func (e Encoding) Decode(dst []float64, b []byte) (numbers []float64, bad int) {
	n := len(b) / e.Size()
	numbers = slices.Grow(dst, n)[:len(dst)+n]
	out := numbers[len(dst):]
	switch e {
	case Float32:
		const exponent = 0x7F800000
		for i := range out {
			bits := binary.LittleEndian.Uint32(b[4*i:])
			if bits&exponent == exponent {
				bits, bad = 0, bad+1
			}
			out[i] = float64(math.Float32frombits(bits))
		}
	case Int16:
		for i := range out {
			out[i] = float64(int16(binary.LittleEndian.Uint16(b[2*i:]))) / (1 << 15)
		}
	case Int8:
		for i := range out {
			out[i] = float64(int8(b[i])) / (1 << 7)
		}
	case Uint8:
		for i := range out {
			out[i] = (float64(b[i]) - 127.5) / (1 << 7)
		}
	}
	return numbers, bad
}

// Append stores x. The integer encodings clip it.
func (e Encoding) Append(dst []byte, x float64) []byte {
	switch e {
	case Int16:
		return binary.LittleEndian.AppendUint16(dst, uint16(quantize(x*(1<<15), math.MinInt16, math.MaxInt16)))
	case Int8:
		return append(dst, byte(quantize(x*(1<<7), math.MinInt8, math.MaxInt8)))
	case Uint8:
		return append(dst, byte(quantize(x*(1<<7)+127.5, 0, math.MaxUint8)))
	}
	return binary.LittleEndian.AppendUint32(dst, math.Float32bits(float32(x)))
}

// Soft makes a soft symbol of x, which is near 1 or -1 in a clean signal. Only
// an x of 0 gives 0, so that a weak symbol keeps its sign.
func Soft(x float64) byte {
	const amplitude = 48
	if x == 0 {
		return 0
	}
	return byte(quantize(math.Copysign(max(1, math.Abs(x)*amplitude), x), -math.MaxInt8, math.MaxInt8))
}

func quantize(x, least, most float64) int { return int(math.Floor(min(max(x, least), most) + 0.5)) }

// Ratio is a/b, or 0 where silence has left b at 0.
func Ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}
