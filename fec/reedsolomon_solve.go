package fec

import "math/bits"

// A solver finds the errors and erasures of a codeword from its remainder.
//
// The locator has a root at β^q for each of them, where q is 255 for the last
// symbol sent and counts down to the first.
type solver struct {
	shape
	field  *field
	powers *powerTable

	syndromes    [maxParity]byte
	logSyndromes [maxParity]uint16 // the last first
	locator      [maxParity + 1]byte
	logLocator   [maxParity + 1]uint16
	degree       int
}

// solveAll fills r, and reports whether every codeword can be corrected.
func (s shape) solveAll(r *repair, remainders *checks, erased *[maxInterleave]symbolSet) bool {
	v := solver{shape: s, field: ccsdsField(), powers: powerTables.get((*powerTable).build)}
	for w := range s.interleave {
		if remainders[w] == [maxParity]byte{} && erased[w] == (symbolSet{}) {
			continue
		}
		v.takeSyndromes(&remainders[w])
		if !v.takeErasures(&erased[w]) || !v.findLocator() || !v.findErrata(&r[w]) {
			return false
		}
	}
	return true
}

// firstPower is the q of the first symbol sent.
func (s shape) firstPower() int { return 256 - s.length() }

// takeSyndromes evaluates the remainder at the roots of the generator.
func (v *solver) takeSyndromes(remainder *[maxParity]byte) {
	fromWire := &v.field.fromWire[v.basis]
	last := v.parity - 1
	var terms terms
	for i, b := range remainder[:last] {
		terms[i] = v.powers.start[last-i][fromWire[b]]
	}
	v.powers.span(fromWire[remainder[last]], &terms, last, uint8(v.firstRoot())).store(&v.syndromes)
	for i, syndrome := range &v.syndromes {
		v.logSyndromes[maxParity-1-i] = v.field.log[syndrome]
	}
}

// takeErasures starts the locator with a root for each erased symbol.
func (v *solver) takeErasures(erased *symbolSet) bool {
	f := v.field
	v.locator, v.degree = [maxParity + 1]byte{1}, 0
	for i, word := range erased {
		for ; word != 0; word &= word - 1 {
			if v.degree++; v.degree > v.parity {
				return false
			}
			inverseRoot := f.pow(-v.firstPower() - 64*i - bits.TrailingZeros64(word))
			for j := v.degree; j > 0; j-- {
				v.locator[j] ^= f.mul(v.locator[j-1], inverseRoot)
			}
		}
	}
	return true
}

func (v *solver) takeLogs(terms int) {
	for j, c := range v.locator[:terms] {
		v.logLocator[j] = v.field.log[c]
	}
}

// convolve returns the coefficient of x^n in locator times syndromes, for an n
// of at least degree, or as far as degree.
func (v *solver) convolve(n, degree int) (sum byte) {
	f := v.field
	locator := v.logLocator[:degree+1]
	syndromes := v.logSyndromes[maxParity-1-n:][:len(locator)]
	for i, log := range locator {
		sum ^= f.product(log, syndromes[i])
	}
	return sum
}

// berlekampMassey extends the locator to the shortest that explains the
// syndromes, and reports whether the code can correct that many.
func (v *solver) berlekampMassey() bool {
	f := v.field
	erasures := v.degree
	v.takeLogs(len(v.locator))
	// The locator before it last grew, with its discrepancy and the steps since.
	var saved [2][maxParity + 1]uint16
	earlier, spare := &saved[0], &saved[1]
	*earlier = v.logLocator
	earlierDegree, logEarlierDiscrepancy, shift := erasures, uint16(0), 1

	for step := erasures; step < v.parity; step, shift = step+1, shift+1 {
		discrepancy := v.convolve(step, v.degree)
		if discrepancy == 0 {
			continue
		}
		logScale := f.log[f.product(f.log[discrepancy], fieldOrder-logEarlierDiscrepancy)]
		addend := earlier[:earlierDegree+1]
		locator, logs := v.locator[shift:][:len(addend)], v.logLocator[shift:][:len(addend)]
		if 2*v.degree <= step+erasures {
			*spare = v.logLocator
			earlier, spare = spare, earlier
			earlierDegree, logEarlierDiscrepancy, shift = v.degree, f.log[discrepancy], 0
			v.degree = step + 1 + erasures - v.degree
		}
		for i, log := range addend {
			c := locator[i] ^ f.product(log, logScale)
			locator[i], logs[i] = c, f.log[c]
		}
	}
	return 2*v.degree-erasures <= v.parity
}

// findErrata searches the symbols sent for the locator's roots, and takes each
// one's error from Forney's formula. A root among the unsent zeros of a
// shortened code is not found, and so fails the count.
func (v *solver) findErrata(e *errata) bool {
	var p forneyTerms
	for j := range v.degree {
		p.locator[j] = v.powers.start[j+1][v.locator[j+1]]
		p.evaluator[j] = v.powers.start[j+1][v.convolve(j, j)]
	}
	p.odd = (v.degree + 1) / 2
	for i := range p.odd {
		p.slope[i] = p.locator[2*i]
	}
	return v.searchRoots(e, &p)
}

// forneyTerms are the locator, its odd terms, and the evaluator multiplied by x.
// None includes a constant term.
type forneyTerms struct {
	locator, slope, evaluator terms
	odd                       int
}

func (v *solver) searchRootsGo(e *errata, p *forneyTerms) bool {
	t, roots := v.powers, 0
	for from := v.firstPower(); from < 256 && roots < v.degree; from += spanSize {
		for zeros := t.span(1, &p.locator, v.degree, uint8(from)).zeros(); zeros != 0; zeros &= zeros - 1 {
			q := from + bits.TrailingZeros32(zeros)
			if q > 255 {
				break
			}
			roots++
			if !v.addRoot(e, q, t.at(&p.slope, p.odd, uint8(q)), t.at(&p.evaluator, v.degree, uint8(q))) {
				return false
			}
		}
	}
	return roots == v.degree
}

// addRoot refuses a double root. A value of zero is a symbol that was erased, but right.
func (v *solver) addRoot(e *errata, q int, slope, value byte) bool {
	if f := v.field; slope != 0 && value != 0 {
		flip := f.exp[uint(fieldOrder+int(f.log[value])-int(f.log[slope])+q*(v.firstRoot()-1))%fieldOrder]
		e.symbol[e.count], e.flip[e.count] = uint8(q-v.firstPower()), f.toWire[v.basis][flip]
		e.count++
	}
	return slope != 0
}
