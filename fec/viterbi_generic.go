package fec

import (
	"encoding/binary"
	"math/bits"
	"sync"
)

// Every kernel updates the 64 metrics in place. A step reads the two states that
// differ in their oldest bit, and leaves in their places the two that differ in
// their newest; so the states' bits rotate through the places' bits, from the top
// down. A decision is 1 where the survivor stayed in its place, as it does on a tie.
//
// Plain Go holds the metrics as eight words of eight bytes. Three steps work
// between words, and three between the bytes of each word.

// byteOf returns the byte that holds one of a word's eight places, and the place
// that a byte holds. In this order the places 4 apart swap by a rotation, and those
// 2 apart by a byte reversal.
func byteOf(place uint64) uint64 { return place ^ place>>1&1*5 }

// stayBranch is the branch of a survivor that stays in its place, in the given
// step of a rotation. That of the other survivor has both symbols inverted.
func stayBranch(place, step int) uint8 {
	state := place<<step | place>>(memoryBits-step)
	return branch(uint8(state<<1) & (states - 2))
}

// A step's two symbols are numbered (G1+maxSymbol)*symbolValues + G2+maxSymbol.
const (
	symbolValues = 2*maxSymbol + 1
	pairValues   = symbolValues * symbolValues
	erasedPair   = pairValues / 2
)

// wordCosts has a byte for each of the eight places of a word.
type wordCosts struct {
	swap   uint64 // what the survivor pays that swaps
	saving uint64 // how much less the one pays that stays, plus 128
}

// pairCosts holds the costs for each step of a rotation, each pair of symbols, and each
// branch that staying has at the word's first place.
var pairCosts = sync.OnceValue(func() *[memoryBits][pairValues][4]wordCosts {
	table := new([memoryBits][pairValues][4]wordCosts)
	for step := range table {
		for pair := range table[step] {
			g1, g2 := pair/symbolValues-maxSymbol, pair%symbolValues-maxSymbol
			costs := [4]int{
				max(g1, 0) + max(g2, 0), max(-g1, 0) + max(g2, 0),
				max(g1, 0) + max(-g2, 0), max(-g1, 0) + max(-g2, 0),
			}
			for place := range 8 {
				for first := range uint8(4) {
					c, stay := &table[step][pair][first], first^stayBranch(place, step)
					c.swap |= uint64(costs[stay^3]) << (8 * byteOf(uint64(place)))
					c.saving |= uint64(costs[stay^3]-costs[stay]+128) << (8 * byteOf(uint64(place)))
				}
			}
		}
	}
	return table
})

func (t *trellis) decodeGeneric(symbols []byte, lane int) {
	steps := len(t.outcomes) * blockBits
	t.pairs = resize(t.pairs, 2*(steps+t.bits))
	t.decisions = resize(t.decisions, steps)
	t.numberPairs(t.pairs, symbols)

	var m wordMetrics
	for i := range t.outcomes {
		m.advance((*[blockBits]uint64)(t.decisions[i*blockBits:]), (*[2 * blockBits]byte)(t.pairs[2*i*blockBits:]))
		t.outcomes[i][lane] = outcome(m.subtractLeast())
	}
	var at uint64
	for i := len(t.outcomes) - 1; i >= 0; i-- {
		var decoded outcome
		decoded, at = traceBlock((*[blockBits]uint64)(t.decisions[i*blockBits:]), at)
		t.outcomes[i][lane] |= decoded
	}
}

// traceBlock follows a survivor back through a block. It is known by its bit in
// the decisions: three bits for its byte, above three for its word.
func traceBlock(decisions *[blockBits]uint64, at uint64) (outcome, uint64) {
	back := func(decision, apart uint64) {
		if decision>>(at&63)&1 == 0 {
			at ^= apart
		}
	}
	var decoded outcome
	for step := blockBits - 1; step >= memoryBits-1; step -= memoryBits {
		decoded = decoded>>memoryBits | outcome(at<<3|byteOf(at>>3))<<(32-memoryBits)
		back(decisions[step], 8*byteOf(1))
		back(decisions[step-1], 8*byteOf(2))
		back(decisions[step-2], 8*byteOf(4))
		back(decisions[step-3], 1)
		back(decisions[step-4], 2)
		back(decisions[step-5], 4)
	}
	return decoded, at
}

// numberPairs fills as many whole periods as fit in pairs, two bytes to each. At
// rate 1/2 it works on four pairs at once.
func (s *schedule) numberPairs(pairs, symbols []byte) {
	var weights [len(s.slots)]int
	for i, slot := range s.slots {
		weights[i] = [2]int{symbolValues, 1}[slot.g2] * (1 - 2*int(slot.inverted))
	}
	first, second := weights[0], weights[1]
	if s.bits == 1 {
		const eachPair, low = 0x0001000100010001, 0x1F
		lowest := uint64(erasedPair-maxSymbol*(first+second)) * eachPair
		for at := 0; at <= len(pairs)-8; at += 8 {
			raised := binary.LittleEndian.Uint64(symbols[at:at+8])&(low*eachByte) + maxSymbol*eachByte
			binary.LittleEndian.PutUint64(pairs[at:at+8], lowest+raised&(low*eachPair)*uint64(first)+raised>>8&(low*eachPair)*uint64(second))
		}
		return
	}
	for ; len(pairs) >= 2*s.bits; pairs, symbols = pairs[2*s.bits:], symbols[s.symbols:] {
		binary.LittleEndian.PutUint16(pairs, uint16(erasedPair+first*int(int8(symbols[0]))+second*int(int8(symbols[1]))))
		for i := 2; i < s.symbols; i++ {
			binary.LittleEndian.PutUint16(pairs[2*i-2:], uint16(erasedPair+weights[i]*int(int8(symbols[i]))))
		}
	}
}

// wordMetrics has the metric of place 8*i+j in byte byteOf(j) of word i.
type wordMetrics [8]uint64

// advance takes one block's steps. Bit 8*j+i of a decision is for byte j of word i.
// Each index of c is the stayBranch of that word's first place.
func (m *wordMetrics) advance(decisions *[blockBits]uint64, pairs *[2 * blockBits]byte) {
	table := pairCosts()
	pair := func(step int) uint16 { return binary.LittleEndian.Uint16(pairs[2*step:]) }
	for step := 0; step <= blockBits-memoryBits; step += memoryBits {
		c := &table[0][pair(step)]
		d := butterfly(&m[0], &m[4], &c[0], 4)
		d |= butterfly(&m[1], &m[5], &c[0], 4) << 1
		d |= butterfly(&m[2], &m[6], &c[2], 4) << 2
		d |= butterfly(&m[3], &m[7], &c[2], 4) << 3
		decisions[step] = d

		c = &table[1][pair(step+1)]
		d = butterfly(&m[0], &m[2], &c[0], 2)
		d |= butterfly(&m[1], &m[3], &c[2], 2) << 1
		d |= butterfly(&m[4], &m[6], &c[1], 2) << 4
		d |= butterfly(&m[5], &m[7], &c[3], 2) << 5
		decisions[step+1] = d

		c = &table[2][pair(step+2)]
		d = butterfly(&m[0], &m[1], &c[0], 1)
		d |= butterfly(&m[2], &m[3], &c[1], 1) << 2
		d |= butterfly(&m[4], &m[5], &c[3], 1) << 4
		d |= butterfly(&m[6], &m[7], &c[2], 1) << 6
		decisions[step+2] = d

		c = &table[3][pair(step+3)]
		d = survive(&m[7], bits.RotateLeft64(m[7], 32), &c[1])
		d = 2*d + survive(&m[6], bits.RotateLeft64(m[6], 32), &c[0])
		d = 2*d + survive(&m[5], bits.RotateLeft64(m[5], 32), &c[2])
		d = 2*d + survive(&m[4], bits.RotateLeft64(m[4], 32), &c[3])
		d = 2*d + survive(&m[3], bits.RotateLeft64(m[3], 32), &c[2])
		d = 2*d + survive(&m[2], bits.RotateLeft64(m[2], 32), &c[3])
		d = 2*d + survive(&m[1], bits.RotateLeft64(m[1], 32), &c[1])
		d = 2*d + survive(&m[0], bits.RotateLeft64(m[0], 32), &c[0])
		decisions[step+3] = d

		c = &table[4][pair(step+4)]
		d = survive(&m[7], bits.ReverseBytes64(m[7]), &c[0])
		d = 2*d + survive(&m[6], bits.ReverseBytes64(m[6]), &c[3])
		d = 2*d + survive(&m[5], bits.ReverseBytes64(m[5]), &c[3])
		d = 2*d + survive(&m[4], bits.ReverseBytes64(m[4]), &c[0])
		d = 2*d + survive(&m[3], bits.ReverseBytes64(m[3]), &c[0])
		d = 2*d + survive(&m[2], bits.ReverseBytes64(m[2]), &c[3])
		d = 2*d + survive(&m[1], bits.ReverseBytes64(m[1]), &c[3])
		d = 2*d + survive(&m[0], bits.ReverseBytes64(m[0]), &c[0])
		decisions[step+4] = d

		c = &table[5][pair(step+5)]
		d = survive(&m[7], swapNeighbours(m[7]), &c[1])
		d = 2*d + survive(&m[6], swapNeighbours(m[6]), &c[2])
		d = 2*d + survive(&m[5], swapNeighbours(m[5]), &c[1])
		d = 2*d + survive(&m[4], swapNeighbours(m[4]), &c[2])
		d = 2*d + survive(&m[3], swapNeighbours(m[3]), &c[3])
		d = 2*d + survive(&m[2], swapNeighbours(m[2]), &c[0])
		d = 2*d + survive(&m[1], swapNeighbours(m[1]), &c[3])
		d = 2*d + survive(&m[0], swapNeighbours(m[0]), &c[0])
		decisions[step+5] = d
	}
}

// butterfly is survive for two words that are each other's other, with their
// decisions in bits 0 and apart. It spells positivePart out to be inlined.
func butterfly(a, b *uint64, c *wordCosts, apart uint) uint64 {
	x, y := c.saving+(*b-*a), c.saving-(*b-*a)
	*a, *b = *b+c.swap-x&(x&topBits-x&topBits>>7), *a+c.swap-y&(y&topBits-y&topBits>>7)
	return x&topBits>>7 + y&topBits>>7<<apart
}

// survive updates a word, given the metrics that would swap into it, and returns
// each byte's decision. Sums may carry between bytes: the differences come out right.
func survive(own *uint64, other uint64, c *wordCosts) uint64 {
	saved, stayed := positivePart(other - *own + c.saving)
	*own = other + c.swap - saved
	return stayed
}

func swapNeighbours(word uint64) uint64 { return word&evenBytes<<8 | word>>8&evenBytes }

// positivePart takes eight numbers that have 128 added. It returns the greater of
// each and zero, and a 1 in the bytes of those that are not negative.
func positivePart(biased uint64) (part, flags uint64) {
	top := biased & topBits
	return biased & (top - top>>7), top >> 7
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
