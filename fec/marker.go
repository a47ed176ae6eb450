package fec

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Marker is a synchronization word, to be found in packed bits (first bit in
// the most significant place) at any bit offset. One whose Bits is not 1 to 64,
// or whose MaxErrors is negative, matches nowhere.
type Marker struct {
	Pattern        uint64 // in the low Bits bits; the highest is sent first
	Bits           int
	MaxErrors      int  // wrong bits that a match may have
	EitherPolarity bool // also match the pattern with every bit inverted
}

// Match is a place where a [Marker] was found.
type Match struct {
	Bit      int // offset of the marker's first bit
	Errors   int // wrong bits, after any inversion
	Inverted bool
}

func (m Marker) valid() bool { return m.Bits >= 1 && m.Bits <= 64 && m.MaxErrors >= 0 }

// At reports whether the marker lies wholly in b at the given bit offset.
func (m Marker) At(b []byte, bit int) (Match, bool) {
	if !m.valid() || bit < 0 || bit > bitLen(b)-m.Bits {
		return Match{}, false
	}
	wrong := bits.OnesCount64((wordAt(b, bit) ^ m.Pattern<<(64-m.Bits)) >> (64 - m.Bits))
	inverted := m.EitherPolarity && m.Bits-wrong < wrong
	if inverted {
		wrong = m.Bits - wrong
	}
	if wrong > m.MaxErrors {
		return Match{}, false
	}
	return Match{Bit: bit, Errors: wrong, Inverted: inverted}, true
}

// Find returns the first match that starts at or after fromBit and lies wholly in b.
func (m Marker) Find(b []byte, fromBit int) (Match, bool) {
	for bit := max(fromBit, 0); m.valid() && bit <= bitLen(b)-m.Bits; bit++ {
		if match, ok := m.At(b, bit); ok {
			return match, true
		}
	}
	return Match{}, false
}

// bitLen is the number of bits of b that an int can address.
func bitLen(b []byte) int { return min(len(b), math.MaxInt/8) * 8 }

// wordAt returns the 64 bits from a bit offset within b, with zeros past its end.
func wordAt(b []byte, bit int) uint64 {
	b = b[bit>>3:]
	if len(b) < 9 {
		var padded [9]byte
		copy(padded[:], b)
		b = padded[:]
	}
	return binary.BigEndian.Uint64(b)<<(bit&7) | uint64(b[8])>>(8-bit&7)
}
