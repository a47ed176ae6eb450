package fec

import (
	"encoding/binary"
	"sync"
)

const (
	// runSymbols is how many symbols share a gain.
	runSymbols = 256
	maxLevel   = 128
	gainBits   = 12

	// usualSymbol is the mean magnitude after normalizing, with gainBits of
	// fraction. Less loses to rounding, and more to clipping at maxSymbol.
	usualSymbol = 6.5 * (1 << gainBits)
)

// A normalizer scales a stream of soft symbols for the trellis, by the mean
// magnitude of each run and its neighbours.
type normalizer struct {
	previous int // the sum of magnitudes in the last run
	started  bool
}

// normalize works in place, and returns how many symbols it finished. Until the
// stream has ended it leaves at least a run, to be passed again.
func (n *normalizer) normalize(soft []byte, ended bool) int {
	const batch = 64
	var sums [batch + 1]uint16
	var levels [batch]uint8
	done := 0
	for {
		rest := soft[done:]
		runs := min(batch, len(rest)/runSymbols-1)
		if runs <= 0 {
			break
		}
		sumMagnitudes(sums[:runs+1], rest)
		for i := range runs {
			levels[i] = n.level(int(sums[i]), int(sums[i+1]))
		}
		rescale(rest, levels[:runs])
		done += runs * runSymbols
	}
	if ended {
		n.finish(soft[done:])
		return len(soft)
	}
	return done
}

// finish normalizes the less than two runs that end a stream, as one.
func (n *normalizer) finish(soft []byte) {
	if len(soft) == 0 {
		return
	}
	var padded [2 * runSymbols]byte
	var sums [2]uint16
	copy(padded[:], soft)
	sumMagnitudes(sums[:], padded[:])
	sum := (int(sums[0]) + int(sums[1])) * runSymbols / len(soft)
	level := n.level(sum, sum)
	rescale(padded[:], []uint8{level, level})
	copy(soft, padded[:])
}

// level returns the mean magnitude to assume for a run, from 1 to maxLevel.
// Where the level jumps it follows the weaker side: strong symbols that are
// clipped still decode, but weak ones that round to zero do not.
func (n *normalizer) level(sum, next int) uint8 {
	if !n.started {
		n.previous, n.started = sum, true
	}
	thrice := min(n.previous+sum+next, 4*min(n.previous, sum, next))
	n.previous = sum
	return uint8(max(1, (uint(thrice)+3*runSymbols/2)/(3*runSymbols)))
}

// gains has the gain for each level, with gainBits of fraction.
var gains = sync.OnceValue(func() *[maxLevel + 1]uint16 {
	table := new([maxLevel + 1]uint16)
	for level := 1; level <= maxLevel; level++ {
		table[level] = uint16(usualSymbol / level)
	}
	return table
})

// scaledSymbols has what each symbol becomes, at each level.
var scaledSymbols = sync.OnceValue(func() *[maxLevel + 1][256]byte {
	table := new([maxLevel + 1][256]byte)
	for level, gain := range gains() {
		for magnitude := 1; magnitude <= 128; magnitude++ {
			scaled := min(maxSymbol, (magnitude*int(gain)+1<<(gainBits-1))>>gainBits)
			table[level][magnitude] = byte(scaled)
			table[level][256-magnitude] = byte(-scaled)
		}
	}
	return table
})

// sumMagnitudesGeneric adds up the magnitudes in each of the first runs of soft.
func sumMagnitudesGeneric(sums []uint16, soft []byte) {
	for i := range sums {
		run := (*[runSymbols]byte)(soft[i*runSymbols:])
		var four uint64
		for at := 0; at <= runSymbols-8; at += 8 {
			word := binary.LittleEndian.Uint64(run[at:])
			negative := word & topBits >> 7
			word = word ^ negative*0xFF + negative
			four += word&evenBytes + word>>8&evenBytes
		}
		sums[i] = uint16(four * 0x0001000100010001 >> 48)
	}
}

// rescaleGeneric normalizes the first runs of soft, each by its level.
func rescaleGeneric(soft []byte, levels []uint8) {
	table := scaledSymbols()
	for i, level := range levels {
		run, scaled := (*[runSymbols]byte)(soft[i*runSymbols:]), &table[level]
		for at := 0; at <= runSymbols-4; at += 4 {
			run[at], run[at+1], run[at+2], run[at+3] = scaled[run[at]], scaled[run[at+1]], scaled[run[at+2]], scaled[run[at+3]]
		}
	}
}
