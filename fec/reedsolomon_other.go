//go:build !amd64 || purego

package fec

func (s shape) encode(block []byte) { s.encodeByDivision(block) }

func (s shape) check(sums *checks, block []byte) (clean bool) { return s.remainders(sums, block) }

func (s shape) locate(r *repair, sums *checks) bool {
	return s.solveAll(r, sums, new([maxInterleave]symbolSet))
}

func divide(sums *checks, t *divisionTable, data []byte, interleave int) {
	divideGo(sums, t, data, interleave)
}

func (v *solver) searchRoots(e *errata, p *forneyTerms) bool { return v.searchRootsGo(e, p) }

func (v *solver) findLocator() bool { return v.berlekampMassey() }
