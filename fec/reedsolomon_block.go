package fec

import (
	"cmp"
	"fmt"
)

const (
	maxParity     = 32
	maxInterleave = 8
)

// A shape is a valid configuration together with a length that suits it.
type shape struct {
	data, parity int // symbols of each codeword
	interleave   int
	basis        Basis
}

func (s shape) length() int    { return s.data + s.parity }
func (s shape) dataSize() int  { return s.data * s.interleave }
func (s shape) blockSize() int { return s.length() * s.interleave }

// code numbers the two generators, for tables.
func (s shape) code() int { return s.parity / maxParity }

// firstRoot is the power of β at which the generator's roots begin.
func (s shape) firstRoot() int { return 128 - s.parity/2 }

func (c ReedSolomon) shape(size int, withParity bool) (shape, error) {
	s := shape{parity: cmp.Or(c.Parity, maxParity), interleave: cmp.Or(c.Interleave, 1), basis: c.Basis}
	switch {
	case s.parity != 16 && s.parity != maxParity:
		return shape{}, fmt.Errorf("%w: Reed-Solomon: Parity is %d, want 16 or 32", ErrInvalid, s.parity)
	case s.interleave < 1 || s.interleave > 5 && s.interleave != maxInterleave:
		return shape{}, fmt.Errorf("%w: Reed-Solomon: Interleave is %d, want 1 to 5 or 8", ErrInvalid, s.interleave)
	case s.basis > Conventional:
		return shape{}, fmt.Errorf("%w: Reed-Solomon: unknown %v", ErrInvalid, s.basis)
	}
	unit, extra := "data", 0
	if withParity {
		unit, extra = "block", s.parity
	}
	s.data = size/s.interleave - extra
	if most := fieldOrder - s.parity; size%s.interleave != 0 || s.data < 1 || s.data > most {
		steps := ""
		if s.interleave > 1 {
			steps = fmt.Sprintf(" in steps of %d", s.interleave)
		}
		return shape{}, fmt.Errorf("%w: Reed-Solomon: %s is %d bytes, want %d to %d%s", ErrInvalid,
			unit, size, (1+extra)*s.interleave, (most+extra)*s.interleave, steps)
	}
	return s, nil
}

// checks holds, for each codeword, bytes that depend only on its errors and are
// zero when it has none: remainders or syndromes, as the kernels prefer.
type checks [maxInterleave][maxParity]byte

// errata lists the wrong symbols of one codeword.
type errata struct {
	symbol [maxParity]uint8 // counted from the first that was sent
	flip   [maxParity]byte
	count  int
}

// A repair holds the changes to a block until every codeword is solved.
type repair [maxInterleave]errata

func (r *repair) apply(block []byte, interleave int) (changed int) {
	for w := range interleave {
		e := &r[w]
		for i, symbol := range e.symbol[:e.count] {
			block[int(symbol)*interleave+w] ^= e.flip[i]
		}
		changed += e.count
	}
	return changed
}

// A symbolSet marks symbols of one codeword.
type symbolSet [4]uint64

func (s *symbolSet) add(symbol int) { s[symbol/64] |= 1 << (symbol % 64) }
