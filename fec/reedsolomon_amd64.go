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

// A productTable has each element's products with the low nibbles, then the high ones.
type productTable [256][32]byte

var productTables lazy[productTable]

func (t *productTable) build() {
	f := ccsdsField()
	for factor := range t {
		for nibble := range byte(16) {
			t[factor][nibble], t[factor][16+nibble] = f.mul(byte(factor), nibble), f.mul(byte(factor), nibble<<4)
		}
	}
}

//go:noescape
func locatorAVX2(locator *[maxParity + 1]byte, syndromes *[maxParity]byte, log *[256]uint16, exp *[1024]byte, products *productTable, steps int) (degree int)

func (v *solver) findLocator() bool {
	if cpuTier < tierAVX2 || v.degree > 0 {
		return v.berlekampMassey()
	}
	v.degree = locatorAVX2(&v.locator, &v.syndromes, &v.field.log, &v.field.exp, productTables.get((*productTable).build), v.parity)
	v.takeLogs(v.degree + 1)
	return 2*v.degree <= v.parity
}
