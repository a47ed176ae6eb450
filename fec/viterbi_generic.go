package fec

import (
	"math/bits"
	"sync"
)

// Every kernel updates the 64 metrics in place. A step reads the two states that
// differ in their oldest bit, and leaves in their places the two that differ in
// their newest; so the states' bits rotate through the places' bits, from the top
// down. A decision is 1 where the survivor stayed in its place, as it does on a tie.
//
// Plain Go holds the metrics as eight words of eight bytes. Three steps work
// between words, and then a transposition brings the other three bits there.

// stayBranch is the branch of a survivor that stays in its place, in the given
// step of a rotation. That of the other survivor has both symbols inverted.
func stayBranch(place, step int) uint8 {
	state := place<<step | place>>(memoryBits-step)
	return branch(uint8(state<<1) & (states - 2))
}

// A step's two symbols are numbered (G1+maxSymbol)*symbolValues + G2+maxSymbol.
const (
	symbolValues = 2*maxSymbol + 1
	erasedPair   = symbolValues * symbolValues / 2
)

// pairCosts holds what staying costs at the eight places of a word, for each pair
// of symbols, each of three steps, and each branch that the word's first place has.
var pairCosts = sync.OnceValue(func() *[3][symbolValues * symbolValues][4]uint64 {
	table := new([3][symbolValues * symbolValues][4]uint64)
	for step := range table {
		for pair := range table[step] {
			g1, g2 := pair/symbolValues-maxSymbol, pair%symbolValues-maxSymbol
			costs := [4]int{
				max(g1, 0) + max(g2, 0), max(-g1, 0) + max(g2, 0),
				max(g1, 0) + max(-g2, 0), max(-g1, 0) + max(-g2, 0),
			}
			for place := range 8 {
				for first := range uint8(4) {
					table[step][pair][first] |= uint64(costs[first^stayBranch(place, step)]) << (8 * place)
				}
			}
		}
	}
	return table
})

func (t *trellis) decodeGeneric(symbols []byte, lane int) {
	steps := len(t.outcomes) * blockBits
	t.pairs = resize(t.pairs, steps+t.bits)
	t.decisions = resize(t.decisions, steps)
	t.numberPairs(t.pairs, symbols)

	var m wordMetrics
	for i := range t.outcomes {
		m.advance((*[blockBits]uint64)(t.decisions[i*blockBits:]), (*[blockBits]uint16)(t.pairs[i*blockBits:]))
		t.outcomes[i][lane] = outcome(m.subtractLeast())
	}
	var word, place uint64
	for i := len(t.outcomes) - 1; i >= 0; i-- {
		decisions := (*[blockBits]uint64)(t.decisions[i*blockBits:])
		var decoded uint64
		for step := blockBits - 3; step >= 0; step -= 3 {
			word, place = place, word
			decoded = decoded>>3 | word<<29
			// Inverted, the eight decisions at a place say which words swapped.
			word ^= ^decisions[step+2] >> (8 * place & 63) >> (word & 7) & 1
			word ^= ^decisions[step+1] >> (8 * place & 63) << 1 >> (word & 7) & 2
			word ^= ^decisions[step] >> (8 * place & 63) << 2 >> (word & 7) & 4
		}
		t.outcomes[i][lane] |= outcome(decoded)
	}
}

// numberPairs fills as many whole periods as fit in pairs.
func (s *schedule) numberPairs(pairs []uint16, symbols []byte) {
	var weights [len(s.slots)]int
	for i, slot := range s.slots {
		weights[i] = [2]int{symbolValues, 1}[slot.g2] * (1 - 2*int(slot.inverted))
	}
	first, second := weights[0], weights[1]
	if s.bits == 1 {
		symbols = symbols[:2*len(pairs)]
		for i := range pairs {
			pairs[i] = uint16(erasedPair + first*int(int8(symbols[2*i])) + second*int(int8(symbols[2*i+1])))
		}
		return
	}
	for ; len(pairs) >= s.bits; pairs, symbols = pairs[s.bits:], symbols[s.symbols:] {
		pairs[0] = uint16(erasedPair + first*int(int8(symbols[0])) + second*int(int8(symbols[1])))
		for i := 2; i < s.symbols; i++ {
			pairs[i-1] = uint16(erasedPair + weights[i]*int(int8(symbols[i])))
		}
	}
}

// wordMetrics has the metric of place 8*i+j in byte j of word i.
type wordMetrics [8]uint64

// advance takes one block's steps. Bit 8*j+i of a decision is for byte j of word i.
func (m *wordMetrics) advance(decisions *[blockBits]uint64, pairs *[blockBits]uint16) {
	table := pairCosts()
	for step := 0; step < blockBits; step += 3 {
		c := &table[0][pairs[step]]
		d := butterfly(&m[0], &m[4], c[0], c[3], 4)
		d |= butterfly(&m[1], &m[5], c[0], c[3], 4) << 1
		d |= butterfly(&m[2], &m[6], c[2], c[1], 4) << 2
		d |= butterfly(&m[3], &m[7], c[2], c[1], 4) << 3
		decisions[step] = d

		c = &table[1][pairs[step+1]]
		d = butterfly(&m[0], &m[2], c[0], c[3], 2)
		d |= butterfly(&m[1], &m[3], c[2], c[1], 2) << 1
		d |= butterfly(&m[4], &m[6], c[1], c[2], 2) << 4
		d |= butterfly(&m[5], &m[7], c[3], c[0], 2) << 5
		decisions[step+1] = d

		c = &table[2][pairs[step+2]]
		d = butterfly(&m[0], &m[1], c[0], c[3], 1)
		d |= butterfly(&m[2], &m[3], c[1], c[2], 1) << 2
		d |= butterfly(&m[4], &m[5], c[3], c[0], 1) << 4
		d |= butterfly(&m[6], &m[7], c[2], c[1], 1) << 6
		decisions[step+2] = d

		m.transpose()
	}
}

// butterfly updates two words, and returns their decisions in bits 0 and apart of
// each byte. Sums may carry between bytes: the differences come out right.
func butterfly(a, b *uint64, stay, swap uint64, apart uint) uint64 {
	gap, saving := *b-*a, swap-stay+topBits
	lowerA, stayedA := positivePart(saving + gap)
	lowerB, stayedB := positivePart(saving - gap)
	*a, *b = *b+swap-lowerA, *a+swap-lowerB
	return stayedA + stayedB<<apart
}

// positivePart takes eight numbers that have 128 added. It returns the greater of
// each and zero, and a 1 in the bytes of those that are not negative.
func positivePart(biased uint64) (part, flags uint64) {
	top := biased & topBits
	return biased & (top - top>>7), top >> 7
}

func (m *wordMetrics) transpose() {
	const ones, twos, fours = 0x00FF00FF00FF00FF, 0x0000FFFF0000FFFF, 0x00000000FFFFFFFF
	m0, m1 := exchange(m[0], m[1], 8, ones)
	m2, m3 := exchange(m[2], m[3], 8, ones)
	m0, m2 = exchange(m0, m2, 16, twos)
	m1, m3 = exchange(m1, m3, 16, twos)
	m4, m5 := exchange(m[4], m[5], 8, ones)
	m6, m7 := exchange(m[6], m[7], 8, ones)
	m4, m6 = exchange(m4, m6, 16, twos)
	m5, m7 = exchange(m5, m7, 16, twos)
	m[0], m[4] = exchange(m0, m4, 32, fours)
	m[1], m[5] = exchange(m1, m5, 32, fours)
	m[2], m[6] = exchange(m2, m6, 32, fours)
	m[3], m[7] = exchange(m3, m7, 32, fours)
}

// exchange swaps the masked bits of b with those shift places higher in a.
func exchange(a, b uint64, shift uint, mask uint64) (uint64, uint64) {
	differ := (a>>shift ^ b) & mask
	return a ^ differ<<shift, b ^ differ
}

// subtractLeast takes the least metric from all, and returns it.
func (m *wordMetrics) subtractLeast() uint8 {
	least := lesser(lesser(lesser(m[0], m[1]), lesser(m[2], m[3])), lesser(lesser(m[4], m[5]), lesser(m[6], m[7])))
	for shift := 32; shift >= 8; shift /= 2 {
		least = lesser(least, bits.RotateLeft64(least, shift))
	}
	for i := range m {
		m[i] -= least
	}
	return uint8(least)
}

// lesser returns the lesser of each two bytes, which differ by less than 128.
func lesser(a, b uint64) uint64 {
	excess, _ := positivePart(a - b + topBits)
	return a - excess
}
