package fec

import "slices"

// A phase is how many symbols late the puncturing periods start; at rate 1/2, the
// pairing. The right one is that whose best path costs least. A trial decodes a
// segment in every phase. Between trials it is enough to watch the cost.
const (
	maxPhases = len(schedule{}.slots)

	// A trial looks further past its segment than a window does, since it takes
	// more symbols to tell phases apart than paths.
	trialAfter = 21

	// trialInterval bounds the segments between trials, for a change that does not
	// raise the cost.
	trialInterval = 256

	costFraction = 16 // costs per block are held in sixteenths
)

// penalties is the cost that a change of phase must save, by rate. It is too much
// for the noise on a signal that can still be decoded.
var penalties = [...]int{Rate1of2: 48, Rate2of3: 36, Rate3of4: 28, Rate5of6: 20, Rate7of8: 16}

// A phaseTracker follows the phase of a stream.
type phaseTracker struct {
	phases, penalty int

	phase   int
	chosen  bool
	changes int64

	trusted int // segments left before a trial is due
	limit   int // the cost per block that arouses suspicion
	excess  int // the cost run up above that

	// The outcomes of a trial, from its segment's first block on.
	trial [maxPhases][segmentBlocks + trialAfter]outcome
}

// accepts reports whether a segment decoded in the present phase needs no trial.
// The outcomes run from its first block to the end of its window.
func (p *phaseTracker) accepts(outcomes [][lanes]outcome, lane int) bool {
	if p.trusted == 0 {
		return false
	}
	excess, worst, limit := p.excess, 0, p.limit
	for i := range outcomes {
		if i == segmentBlocks {
			p.excess = excess
		}
		excess = max(0, excess+costFraction*outcomes[i][lane%lanes].cost()-limit)
		worst = max(worst, excess)
	}
	p.trusted--
	return worst <= costFraction*p.penalty*5/8 // well before a change would pay
}

// record keeps the outcomes of a trial for count phases.
func (p *phaseTracker) record(outcomes [][lanes]outcome, first, count int) {
	for lane := range count {
		for i := range outcomes {
			p.trial[first+lane][i] = outcomes[i][lane]
		}
	}
}

// A phasePath has a phase for each block of a trial.
type phasePath [segmentBlocks + trialAfter]uint8

// judge appends the bits of the segment on trial, each block from its best phase.
func (p *phaseTracker) judge(dst []byte) []byte {
	path := p.cheapestPath()
	p.centerChanges(&path)
	if !p.chosen {
		p.phase, p.chosen = int(path[0]), true
	}
	for i, phase := range path[:segmentBlocks] {
		if int(phase) != p.phase {
			p.phase = int(phase)
			p.changes++
		}
		o := p.trial[phase][i]
		dst = append(dst, byte(o>>24), byte(o>>16), byte(o>>8))
	}
	p.setTrust(&path)
	return dst
}

// cheapestPath is the Viterbi algorithm once more, with phases for states.
func (p *phaseTracker) cheapestPath() (path phasePath) {
	var storage [maxPhases]int
	totals := storage[:p.phases]
	for phase := range totals {
		if p.chosen && phase != p.phase {
			totals[phase] = p.penalty
		}
	}
	var from [len(path)][maxPhases]uint8
	best := p.phase
	for i := range path {
		changed := totals[best] + p.penalty
		for phase, total := range totals {
			from[i][phase] = uint8(phase)
			if changed < total {
				from[i][phase] = uint8(best)
			}
			totals[phase] = min(total, changed) + p.trial[phase][i].cost()
		}
		best = slices.Index(totals, slices.Min(totals))
	}
	for i := len(path) - 1; i >= 0; i-- {
		path[i] = uint8(best)
		best = int(from[i][best])
	}
	return path
}

// centerChanges moves each change to the middle of the stretch in which it would
// cost about the same. In the noise between two bursts the very cheapest place
// is a matter of chance, and often touches one of them.
func (p *phaseTracker) centerChanges(path *phasePath) {
	for at := 1; at < len(path); at++ {
		old, next := path[at-1], path[at]
		if old == next {
			continue
		}
		saving := func(i int) int { return p.trial[old][i].cost() - p.trial[next][i].cost() }
		first, last := at, at
		for loss := 0; first > 0 && path[first-1] == old; first-- {
			if loss -= saving(first - 1); loss > p.penalty {
				break
			}
		}
		for loss := 0; last < len(path) && path[last] == next; last++ {
			if loss += saving(last); loss > p.penalty {
				break
			}
		}
		middle := (first + last) / 2
		for i := first; i < middle; i++ {
			path[i] = old
		}
		for i := middle; i < last; i++ {
			path[i] = next
		}
		at = max(at, middle)
	}
}

// setTrust does without trials if this one had a clear winner throughout, and
// until the cost rises some way from the winner's towards the runner-up's.
func (p *phaseTracker) setTrust(path *phasePath) {
	p.trusted, p.excess = 0, 0
	if slices.ContainsFunc(path[:], func(phase uint8) bool { return int(phase) != p.phase }) {
		return
	}
	var storage [maxPhases]int
	totals := storage[:p.phases]
	for phase := range totals {
		for _, o := range &p.trial[phase] {
			totals[phase] += o.cost()
		}
	}
	slices.Sort(totals)
	if lead := totals[1] - totals[0]; lead > 4*p.penalty {
		p.trusted = trialInterval
		p.limit = costFraction*totals[0]/len(path) + min(costFraction*lead/2/len(path), costFraction*p.penalty/10)
	}
}
