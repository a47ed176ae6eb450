//go:build !purego

package fec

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
