package fec

import (
	"fmt"
	"slices"
)

// Basis is how a Reed-Solomon symbol is written as a byte.
type Basis uint8

// CCSDS prescribes the dual basis; many links leave the conversion out.
const (
	Dual Basis = iota
	Conventional
)

func (b Basis) String() string {
	if b > Conventional {
		return fmt.Sprintf("Basis(%d)", uint8(b))
	}
	return [...]string{"dual", "conventional"}[b]
}

// ReedSolomon is one of the codes of CCSDS 131.0. The zero value is (255,223) in
// the dual basis, not interleaved.
//
// A block is its data followed by Parity*Interleave bytes, and byte k of it
// belongs to codeword k mod Interleave. Shortening follows from the length: each
// codeword has from 1 to 255-Parity data bytes, and all have as many.
type ReedSolomon struct {
	Parity     int // bytes a codeword: 32 (when 0) corrects 16 errors, 16 corrects 8
	Interleave int // codewords a block: 1 (when 0) to 5, or 8
	Basis      Basis
}

// Encode returns 1 to 223 bytes of data followed by their 32 bytes of parity,
// in the code of the zero [ReedSolomon].
func Encode(data []byte) ([]byte, error) { return ReedSolomon{}.Encode(data) }

// Decode returns the corrected data of a block that [Encode] made.
func Decode(block []byte) ([]byte, error) { return ReedSolomon{}.Decode(block) }

// BlockSize returns the length of the block for dataSize bytes, or [ErrInvalid]
// if the configuration is wrong or cannot carry that many.
func (c ReedSolomon) BlockSize(dataSize int) (int, error) {
	s, err := c.shape(dataSize, false)
	return s.blockSize(), err
}

// Encode returns a copy of data followed by its parity.
func (c ReedSolomon) Encode(data []byte) ([]byte, error) { return c.Append(nil, data) }

// Append adds data and its parity to dst. To seal bytes that are already in
// place, call Append(b[:start], b[start:]).
func (c ReedSolomon) Append(dst, data []byte) ([]byte, error) {
	s, err := c.shape(len(data), false)
	if err != nil {
		return dst, err
	}
	start := len(dst)
	dst = slices.Grow(dst, s.blockSize())[:start+s.blockSize()]
	copy(dst[start:], data)
	s.encode(dst[start:])
	return dst, nil
}

// Decode returns the data of a block: part of it when it is undamaged, and
// otherwise a corrected copy. With [ErrUncorrectable] it returns the data as
// received.
func (c ReedSolomon) Decode(block []byte) ([]byte, error) {
	s, err := c.shape(len(block), true)
	if err != nil {
		return nil, err
	}
	size := s.dataSize()
	var sums checks
	if s.check(&sums, block) {
		return block[:size:size], nil
	}
	var r repair
	if !s.locate(&r, &sums) {
		return block[:size:size], ErrUncorrectable
	}
	corrected := slices.Clone(block)
	r.apply(corrected, s.interleave)
	return corrected[:size:size], nil
}

// Correct corrects a block in place, parity included, and returns the number of
// bytes that it changed. If any codeword is beyond correction, it returns
// [ErrUncorrectable] and the whole block is unchanged.
func (c ReedSolomon) Correct(block []byte) (int, error) {
	s, err := c.shape(len(block), true)
	if err != nil {
		return 0, err
	}
	var sums checks
	if s.check(&sums, block) {
		return 0, nil
	}
	var r repair
	if !s.locate(&r, &sums) {
		return 0, ErrUncorrectable
	}
	return r.apply(block, s.interleave), nil
}

// CorrectErasures is Correct with the offsets of bytes known to be doubtful, in
// any order. A codeword is corrected when its erasures plus twice its other
// errors are at most Parity. Each erasure uses up parity that would have exposed
// a wrong result: with Parity of them, any input passes.
func (c ReedSolomon) CorrectErasures(block []byte, erasures []int) (int, error) {
	if len(erasures) == 0 {
		return c.Correct(block)
	}
	s, err := c.shape(len(block), true)
	if err != nil {
		return 0, err
	}
	var erased [maxInterleave]symbolSet
	for _, at := range erasures {
		if at < 0 || at >= len(block) {
			return 0, fmt.Errorf("%w: Reed-Solomon: erasure at byte %d of a block of %d", ErrInvalid, at, len(block))
		}
		erased[at%s.interleave].add(at / s.interleave)
	}
	var sums checks
	s.remainders(&sums, block)
	var r repair
	if !s.solveAll(&r, &sums, &erased) {
		return 0, ErrUncorrectable
	}
	return r.apply(block, s.interleave), nil
}
