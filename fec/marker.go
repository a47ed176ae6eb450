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
	// A sieve is not worth setting up for a match this near, or for less than this.
	const nearBits = 128
	bit, end := max(fromBit, 0), bitLen(b)-m.Bits+1
	if !m.valid() || bit >= end {
		return Match{}, false
	}
	if end-bit > 4*nearBits && m.sievable() {
		near := (bit + nearBits) &^ 7
		if bit = m.scan(b, bit, near); bit == near {
			s := m.sieve()
			bit = s.search(b[:bitLen(b)/8], near/8)
		}
	}
	return m.At(b, m.scan(b, bit, end))
}

// scan returns the first offset from bit up to end that matches, or else end.
func (m Marker) scan(b []byte, bit, end int) int {
	mask := ^uint64(0) << (64 - m.Bits)
	pattern := m.Pattern << (64 - m.Bits)
	most := m.Bits // the most wrong bits that are not an inverted match
	if m.EitherPolarity {
		most -= min(m.MaxErrors, m.Bits) + 1
	}
	for bit < end {
		word, next := wordAt(b, bit), uint64(0)
		if bit < bitLen(b)-64 {
			next = wordAt(b, bit+64)
		}
		for stop := bit + min(64, end-bit); bit < stop; bit++ {
			if wrong := bits.OnesCount64(word&mask ^ pattern); wrong <= m.MaxErrors || wrong > most {
				return bit
			}
			word, next = word<<1|next>>63, next<<1
		}
	}
	return end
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
