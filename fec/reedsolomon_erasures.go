package fec

// A positionSet holds positions in a codeword. Position p is the coefficient of
// x^p, so the last byte sent is position 0.
type positionSet [4]uint64

func (s *positionSet) add(p int)      { s[p/64] |= 1 << (p % 64) }
func (s *positionSet) has(p int) bool { return s[p/64]>>(p%64)&1 != 0 }

// A repair lists the changes to a block, which wait until every codeword is solved.
type repair struct {
	count  int
	offset [maxInterleave * maxParity]uint16
	flip   [maxInterleave * maxParity]byte
}

func (r *repair) add(s shape, codeword, position int, flip byte) {
	r.offset[r.count] = uint16((s.length()-1-position)*s.interleave + codeword)
	r.flip[r.count] = flip
	r.count++
}

func (r *repair) apply(block []byte) int {
	for i, at := range r.offset[:r.count] {
		block[at] ^= r.flip[i]
	}
	return r.count
}

func (s shape) correctErasures(block []byte, erased *[maxInterleave]positionSet) (int, bool) {
	var r repair
	for w := range s.interleave {
		syndromes := s.syndromes(block, w)
		if !s.solve(&r, w, syndromes[:s.parity], &erased[w]) {
			return 0, false
		}
	}
	return r.apply(block), true
}

// solve is the textbook decoder for errors and erasures: Berlekamp-Massey from
// the erasure locator, a Chien search, and Forney's formula.
func (s shape) solve(r *repair, codeword int, syndromes []byte, erased *positionSet) bool {
	f := ccsdsField()
	locator := [maxParity + 1]byte{1}
	erasures := 0
	for p := range s.length() {
		if !erased.has(p) {
			continue
		}
		if erasures++; erasures > s.parity {
			return false
		}
		for i := erasures; i > 0; i-- {
			locator[i] ^= f.mul(locator[i-1], f.pow(p))
		}
	}

	previous, degree := locator, erasures
	for step := erasures; step < s.parity; step++ {
		discrepancy := f.coefficient(locator[:], syndromes, step)
		copy(previous[1:], previous[:])
		previous[0] = 0
		before := locator
		for i, c := range previous {
			locator[i] ^= f.mul(c, discrepancy)
		}
		if discrepancy != 0 && 2*degree <= step+erasures {
			degree = step + 1 + erasures - degree
			for i, c := range before {
				previous[i] = f.div(c, discrepancy)
			}
		}
	}
	if 2*degree-erasures > s.parity {
		return false
	}

	var evaluator, derivative [maxParity]byte
	for i := range degree {
		evaluator[i] = f.coefficient(locator[:], syndromes, i)
		derivative[i] = locator[i+1] * byte(^i&1)
	}
	// A root among the unsent zeros of a shortened code is not found, and fails the count.
	roots := 0
	for p := 0; p < s.length() && roots < degree; p++ {
		x := f.pow(-p)
		if f.eval(locator[:degree+1], x) != 0 {
			continue
		}
		roots++
		slope := f.eval(derivative[:degree], x)
		if slope == 0 {
			return false
		}
		flip := f.div(f.mul(f.eval(evaluator[:degree], x), f.pow(p*(1-s.firstRoot()))), slope)
		if flip != 0 {
			r.add(s, codeword, p, f.toWire(s.basis, flip))
		}
	}
	return roots == degree
}

// coefficient returns that of x^n in the product of two polynomials longer than n.
func (f *field) coefficient(a, b []byte, n int) (sum byte) {
	for i := range n + 1 {
		sum ^= f.mul(a[i], b[n-i])
	}
	return sum
}
