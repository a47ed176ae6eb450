package fec

const (
	fieldPolynomial = 0x187
	fieldOrder      = 255 // of the nonzero elements, and so the length of a full codeword
	logOfZero       = 2*fieldOrder + 1
)

// A field is the GF(256) of CCSDS 131.0. Its logarithms are to the base
// β = α^11, so that the roots of the Reed-Solomon codes are consecutive powers.
type field struct {
	log [256]uint16
	// exp is zero from logOfZero on, so a product needs no test for zero.
	exp [1024]byte
	// Symbols as bytes of each Basis, and back.
	toWire, fromWire [2][256]byte
}

var fieldTables lazy[field]

func ccsdsField() *field { return fieldTables.get((*field).build) }

func (f *field) build() {
	x := 1
	for i := range fieldOrder {
		f.exp[i], f.exp[i+fieldOrder] = byte(x), byte(x)
		f.log[x] = uint16(i)
		for range 11 {
			x = x<<1 ^ x>>7*fieldPolynomial
		}
	}
	f.exp[2*fieldOrder] = 1
	f.log[0] = logOfZero

	for x := range 256 {
		var dual byte
		for bit, image := range [8]byte{0x7B, 0xAF, 0x99, 0xFA, 0x86, 0xEC, 0xEF, 0x8D} {
			dual ^= image * byte(x>>bit&1)
		}
		f.toWire[Dual][x], f.fromWire[Dual][dual] = dual, byte(x)
		f.toWire[Conventional][x], f.fromWire[Conventional][x] = byte(x), byte(x)
	}
}

// product multiplies two elements given by their logarithms.
func (f *field) product(logA, logB uint16) byte { return f.exp[(logA+logB)%1024] }

func (f *field) mul(a, b byte) byte { return f.product(f.log[a], f.log[b]) }

// pow returns β^n, for n of either sign.
func (f *field) pow(n int) byte { return f.exp[n%fieldOrder+fieldOrder] }
