//go:build !purego

package fec

import (
	"math/bits"
	"sync"
)

// shiftVector does the start of AppendBits, and returns how many bytes of out it wrote.
func shiftVector(out, src []byte, shift uint, flip uint64) int {
	n := min(len(out), len(src)-1) &^ 31
	if cpuTier < tierAVX2 || n == 0 {
		return 0
	}
	shiftAVX2(out[:n], &src[0], uint64(shift), flip)
	return n
}

// hardVector does the start of AppendHard, and returns how many bytes of out it wrote.
func hardVector(out, soft []byte) int {
	n := len(soft) / 64 * 8
	if cpuTier < tierAVX2 || n == 0 {
		return 0
	}
	hardAVX2(out[:n], &soft[0])
	return n
}

// nibbleCounts has, for each offset and each nibble of a sieve's three bytes, the
// wrong bits for each value of that nibble.
type nibbleCounts [8][2 * sieveBytes][16]uint8

// wrongInNibble is indexed by mask, pattern and value.
var wrongInNibble = sync.OnceValue(func() *[16][16][16]uint8 {
	table := new([16][16][16]uint8)
	for i := range 1 << 12 {
		mask, pattern, value := i>>8, i>>4&15, i&15
		table[mask][pattern][value] = uint8(bits.OnesCount(uint((value ^ pattern) & mask)))
	}
	return table
})

// search is searchGeneric with the best kernel.
func (s *sieve) search(b []byte, at int) int {
	if cpuTier < tierAVX2 {
		return s.searchGeneric(b, at)
	}
	var counts nibbleCounts
	table := wrongInNibble()
	for offset := range counts {
		mask, pattern := s.masks[offset], s.patterns[offset]
		for i := range counts[offset] {
			counts[offset][i] = table[mask>>28][pattern>>28]
			mask, pattern = mask<<4, pattern<<4
		}
	}
	for {
		var skipped int
		switch rest := b[at+s.skip:]; {
		case cpuTier >= tierAVX512 && len(rest) >= 64+sieveBytes-1:
			skipped = siftAVX512(rest, &counts, s.low, s.high)
		case len(rest) >= 32+sieveBytes-1:
			skipped = siftAVX2(rest, &counts, s.low, s.high)
		default:
			return 8 * at
		}
		at += skipped
		if bit, stop := s.confirm(b, at, 1); stop {
			return bit
		}
		at++
	}
}

// shiftAVX2 needs a multiple of 32 bytes in out, and one more in src.
//
//go:noescape
func shiftAVX2(out []byte, src *byte, shift, flip uint64)

// hardAVX2 needs a multiple of 8 bytes in out.
//
//go:noescape
func hardAVX2(out []byte, soft *byte)

// siftAVX2 returns the first byte of b that starts a count that passes, or else
// the first that lacks the two bytes after it. b holds a register and two bytes more.
//
//go:noescape
func siftAVX2(b []byte, counts *nibbleCounts, low, high uint8) int

//go:noescape
func siftAVX512(b []byte, counts *nibbleCounts, low, high uint8) int
