//go:build !purego

package fec

import "sync"

// vectorTrellis is what the vector kernels add to a trellis.
type vectorTrellis struct {
	plan  costPlan
	costs [lanes][]uint32 // for each step, a byte for each of the four branches
}

// A costPlan turns a group of symbols, as many periods as make at most eight steps,
// into branch costs. For G1 and G2 in turn, each byte of the costs picks a symbol
// and gives it a sign, which is 0 where none was sent.
type costPlan struct {
	picks          [2][32]uint8
	signs          [2][32]int8
	steps, symbols int // in a group
}

func (s *schedule) costPlan() costPlan {
	periods := 8 / s.bits
	plan := costPlan{steps: periods * s.bits, symbols: periods * s.symbols}
	for i := range plan.symbols {
		slot := s.slots[i%s.symbols]
		step := i/s.symbols*s.bits + int(slot.bit)
		for branch := range 4 {
			sent := branch>>slot.g2&1 ^ int(slot.inverted)
			plan.picks[slot.g2][4*step+branch] = uint8(i)
			plan.signs[slot.g2][4*step+branch] = int8(1 - 2*sent)
		}
	}
	return plan
}

// A rotation holds, for each of its six steps and each place, the branch of the
// survivor that stays and of the one that swaps.
type rotation [memoryBits][2][states]uint8

var rotationBranches = sync.OnceValue(func() *rotation {
	r := new(rotation)
	for step := range r {
		for place := range states {
			r[step][0][place] = stayBranch(place, step)
			r[step][1][place] = stayBranch(place, step) ^ 3
		}
	}
	return r
})

func (t *trellis) decodeVector(symbols []byte, stride, count int) bool {
	if cpuTier < tierAVX2 {
		return false
	}
	v := &t.vector
	if v.plan.steps == 0 {
		v.plan = t.costPlan()
	}
	steps := len(t.outcomes) * blockBits
	groups := (steps + v.plan.steps - 1) / v.plan.steps
	var costs [lanes]*uint32
	for lane := range lanes {
		if lane >= count {
			costs[lane] = costs[0] // an idle lane costs little, as the kernels wait for results
			continue
		}
		v.costs[lane] = resize(v.costs[lane], steps+8)
		costs[lane] = &v.costs[lane][0]
		window := symbols[lane*stride:][:(groups-1)*v.plan.symbols+16]
		branchCostsAVX2(costs[lane], &window[0], groups, &v.plan)
	}
	t.decisions = resize(t.decisions, lanes*steps)
	if cpuTier >= tierAVX512 {
		advanceAVX512(t.outcomes, &t.decisions[0], &costs, rotationBranches())
	} else {
		advanceAVX2(t.outcomes, &t.decisions[0], &costs, rotationBranches())
	}
	traceBack(t.outcomes, &t.decisions[0])
	return true
}

func sumMagnitudes(sums []uint16, soft []byte) {
	if cpuTier < tierAVX2 {
		sumMagnitudesGeneric(sums, soft)
		return
	}
	sumMagnitudesAVX2(sums, &soft[:len(sums)*runSymbols][0])
}

func rescale(soft []byte, levels []uint8) {
	if cpuTier < tierAVX2 {
		rescaleGeneric(soft, levels)
		return
	}
	rescaleAVX2(&soft[:len(levels)*runSymbols][0], levels, &gains()[0])
}

// branchCostsAVX2 loads 16 symbols and stores 8 steps for each group.
//
//go:noescape
func branchCostsAVX2(costs *uint32, symbols *byte, groups int, plan *costPlan)

// advanceAVX2 sets each outcome to its cost, and stores a decision for each step
// and lane, with a bit for each place.
//
//go:noescape
func advanceAVX2(outcomes [][lanes]outcome, decisions *uint64, costs *[lanes]*uint32, branches *rotation)

//go:noescape
func advanceAVX512(outcomes [][lanes]outcome, decisions *uint64, costs *[lanes]*uint32, branches *rotation)

// traceBack adds the bits to the outcomes.
//
//go:noescape
func traceBack(outcomes [][lanes]outcome, decisions *uint64)

//go:noescape
func sumMagnitudesAVX2(sums []uint16, soft *byte)

//go:noescape
func rescaleAVX2(soft *byte, levels []uint8, gains *uint16)
