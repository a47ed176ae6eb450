//go:build !purego

package fec

import "math/bits"

// encode fills in the parity of a block.
func (s shape) encode(block []byte) {
	if cpuTier == tierAVX512 {
		s.encodeGFNI(block)
		return
	}
	s.encodeByDivision(block)
}

// check fills sums, which must be zero, for locate.
func (s shape) check(sums *checks, block []byte) (clean bool) {
	if cpuTier == tierAVX512 {
		return s.syndromesGFNI(sums, block)
	}
	return s.remainders(sums, block)
}

// locate fills r, and reports whether every codeword can be corrected.
func (s shape) locate(r *repair, sums *checks) bool {
	if cpuTier == tierAVX512 {
		return s.solveAllGFNI(r, sums)
	}
	return s.solveAll(r, sums, new([maxInterleave]symbolSet))
}

func divide(sums *checks, t *divisionTable, data []byte, interleave int) {
	if cpuTier >= tierAVX2 {
		divideAVX2(sums, t, data, interleave)
		return
	}
	divideGo(sums, t, data, interleave)
}

//go:noescape
func divideAVX2(sums *checks, t *divisionTable, data []byte, interleave int)

// everyPower is a sum of terms at each β^q, and the q at which that is 1.
type everyPower struct {
	value [256]byte
	ones  symbolSet
}

//go:noescape
func sumRunsAVX2(values *everyPower, runs *byte, terms *terms, n int)

func (v *solver) searchRoots(e *errata, p *forneyTerms) bool {
	if cpuTier < tierAVX2 {
		return v.searchRootsGo(e, p)
	}
	var locator, slope, evaluator everyPower
	runs, roots := &v.powers.runs[0], 0
	sumRunsAVX2(&locator, runs, &p.locator, v.degree)
	sumRunsAVX2(&slope, runs, &p.slope, p.odd)
	sumRunsAVX2(&evaluator, runs, &p.evaluator, v.degree)
	for i, word := range locator.ones {
		for ; word != 0; word &= word - 1 {
			if q := 64*i + bits.TrailingZeros64(word); q >= v.firstPower() {
				if roots++; !v.addRoot(e, q, slope.value[q&255], evaluator.value[q&255]) {
					return false
				}
			}
		}
	}
	return roots == v.degree
}
