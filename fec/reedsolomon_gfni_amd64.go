//go:build !purego

package fec

// GFNI multiplies in the field of AES. That is the CCSDS field under another
// basis, so one affine instruction takes wire bytes there, and one back.

// A symbolMatrix maps the symbols of a codeword to 32 sums. It is indexed by
// group of four symbols, sum, and symbol in the group; the last group belongs to
// the last four symbols.
type symbolMatrix [64][maxParity][4]byte

// A keyEquation is the register of the reformulated inversionless
// Berlekamp-Massey algorithm (Sarwate and Shanbhag, 2001) after its last step.
type keyEquation struct {
	_     [16]byte // the evaluator: the part of locator times syndromes from x^parity up
	_     [17]byte // the locator
	_     [30]byte
	slack int8 // parity less twice the number of errors
}

// lockstep is the number of codewords that berlekampMasseyAVX512 solves at once.
const lockstep = 5

// A rootTable holds x^1 to x^16, and the power of x in Forney's formula, at the
// x that locates each symbol of a codeword of full length.
type rootTable struct {
	powers [16][256]byte
	forney [256]byte
}

type gfniTables struct {
	parity, syndromes symbolMatrix
	roots             rootTable
	// By interleave: the permutation that gathers eight symbols of each codeword
	// into a quadword, and the one that turns checks into wire order.
	gather  [maxInterleave + 1][64]byte
	scatter [maxInterleave + 1][256]byte
	// By basis: the bit matrices from wire bytes into the AES field, and back.
	fromWire, toWire [2]uint64
}

var gfniTablesByCode [2]lazy[gfniTables]

func (s shape) gfniTables() *gfniTables {
	return gfniTablesByCode[s.code()].get(func(t *gfniTables) { t.build(s) })
}

func (t *gfniTables) build(s shape) {
	f := ccsdsField()
	toAES, fromAES := aesIsomorphism()
	for basis := range t.toWire {
		t.fromWire[basis] = bitMatrix(func(b byte) byte { return toAES[f.fromWire[basis][b]] })
		t.toWire[basis] = bitMatrix(func(x byte) byte { return f.toWire[basis][fromAES[x]] })
	}
	for q, unit := range s.unitParities(256) {
		for j := range s.parity {
			t.parity[q/4][j][q%4] = toAES[unit[j]]
			t.syndromes[q/4][j][q%4] = toAES[f.pow(-q*(s.firstRoot()+j))]
		}
		for j := range t.roots.powers {
			t.roots.powers[j][q] = toAES[f.pow(q*(j+1))]
		}
		t.roots.forney[q] = toAES[f.pow(q*(s.firstRoot()+s.parity-1))]
	}
	for interleave := 1; interleave <= maxInterleave; interleave++ {
		for at := range maxParity * interleave {
			symbol, w := at/interleave, at%interleave
			t.scatter[interleave][at] = byte(w*maxParity + symbol)
			if symbol < 8 {
				t.gather[interleave][w*8+symbol] = byte(at)
			}
		}
	}
}

// aesIsomorphism maps α to a root of the CCSDS field polynomial in the AES field.
func aesIsomorphism() (toAES, fromAES [256]byte) {
	const root = 0x27
	x, image := 1, 1
	for range fieldOrder {
		toAES[x], fromAES[image] = byte(image), byte(x)
		x = x<<1 ^ x>>7*fieldPolynomial
		product := 0
		for bit := 7; bit >= 0; bit-- {
			product = product<<1 ^ product>>7*0x11B ^ root>>bit&1*image
		}
		image = product
	}
	return toAES, fromAES
}

// bitMatrix writes a linear map of bytes as VGF2P8AFFINEQB takes it.
func bitMatrix(linear func(byte) byte) (matrix uint64) {
	for in := range 8 {
		for out := range 8 {
			matrix |= uint64(linear(1<<in)>>out&1) << (8*(7-out) + in)
		}
	}
	return matrix
}

func (s shape) encodeGFNI(block []byte) {
	t := s.gfniTables()
	var sums checks
	multiplyAVX512(&sums, &t.parity, &block[0], s.data, s.interleave, &t.gather[s.interleave], t.fromWire[s.basis])
	scatterAVX512(block[s.dataSize():], &sums, &t.scatter[s.interleave], t.toWire[s.basis])
}

func (s shape) syndromesGFNI(sums *checks, block []byte) (clean bool) {
	t := s.gfniTables()
	return multiplyAVX512(sums, &t.syndromes, &block[0], s.length(), s.interleave, &t.gather[s.interleave], t.fromWire[s.basis])
}

func (s shape) solveAllGFNI(r *repair, syndromes *checks) bool {
	t := s.gfniTables()
	var solved [maxInterleave]keyEquation
	berlekampMasseyAVX512((*[lockstep]keyEquation)(solved[:]), (*[lockstep][maxParity]byte)(syndromes[:]), s.parity)
	if last := s.interleave - lockstep; last > 0 {
		berlekampMasseyAVX512((*[lockstep]keyEquation)(solved[last:]), (*[lockstep][maxParity]byte)(syndromes[last:]), s.parity)
	}
	for w := range s.interleave {
		key := &solved[w]
		if key.slack < 0 {
			return false
		}
		degree := (s.parity - int(key.slack)) / 2
		if degree == 0 {
			continue
		}
		findErrataAVX512(&r[w], key, degree, s.firstPower(), &t.roots, t.toWire[s.basis])
		if r[w].count != degree {
			return false
		}
	}
	return true
}

// multiplyAVX512 multiplies each interleaved codeword, of so many symbols, by the
// matrix, and reports whether all the sums are zero.
//
//go:noescape
func multiplyAVX512(sums *checks, matrix *symbolMatrix, block *byte, symbols, interleave int, gather *[64]byte, fromWire uint64) (zero bool)

// scatterAVX512 fills parity with sums, interleaved and as wire bytes.
//
//go:noescape
func scatterAVX512(parity []byte, sums *checks, scatter *[256]byte, toWire uint64)

//go:noescape
func berlekampMasseyAVX512(solved *[lockstep]keyEquation, syndromes *[lockstep][maxParity]byte, parity int)

// findErrataAVX512 lists the roots of a locator of degree 1 to 16, with their errors.
//
//go:noescape
func findErrataAVX512(e *errata, key *keyEquation, degree, firstPower int, roots *rootTable, toWire uint64)
