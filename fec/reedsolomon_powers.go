package fec

// A run reaches β^255 from any start within its period, and a whole span beyond.
const runSize = 256 + spanSize

// A powerTable evaluates polynomials at consecutive powers of β without
// multiplying. The values of a term c·x^j at β^0, β^1, … are a run of bytes, and
// the runs for one j are windows on a few periodic sequences.
type powerTable struct {
	start [maxParity + 1][256]uint16 // by j and c; the run at 0 is all zeros
	runs  [1<<16 + runSize]byte      // half used: the size spares bounds checks
}

var powerTables lazy[powerTable]

func (t *powerTable) build() {
	f := ccsdsField()
	free := runSize
	for j := 1; j <= maxParity; j++ {
		for c := 1; c < 256; c++ {
			period := 0
			for x := byte(c); t.start[j][x] == 0; x = f.mul(x, f.pow(j)) {
				t.start[j][x] = uint16(free + period)
				period++
			}
			for q := 0; period > 0 && q < period+runSize; q++ {
				t.runs[free] = f.mul(byte(c), f.pow(j*q))
				free++
			}
		}
	}
}

// terms holds where the runs of a polynomial's terms start, in any order. They
// are read four at a time, so those not in use must be zero.
type terms [maxParity]uint16

// span returns the values at β^q to β^(q+31) of a constant plus the first n terms.
func (t *powerTable) span(constant byte, terms *terms, n int, q uint8) span {
	word := uint64(constant) * 0x0101010101010101
	sum := span{word, word, word, word}
	runs := (*[1<<16 + spanSize]byte)(t.runs[q:])
	for i := 0; i < n && i < len(terms)-3; i += 4 {
		sum = sum.xor((*[spanSize]byte)(runs[terms[i]:]))
		sum = sum.xor((*[spanSize]byte)(runs[terms[i+1]:]))
		sum = sum.xor((*[spanSize]byte)(runs[terms[i+2]:]))
		sum = sum.xor((*[spanSize]byte)(runs[terms[i+3]:]))
	}
	return sum
}

// at returns the sum of the first n terms at β^q.
func (t *powerTable) at(terms *terms, n int, q uint8) (sum byte) {
	runs := (*[1 << 16]byte)(t.runs[q:])
	for i := 0; i < n && i < len(terms)-3; i += 4 {
		sum ^= runs[terms[i]] ^ runs[terms[i+1]] ^ runs[terms[i+2]] ^ runs[terms[i+3]]
	}
	return sum
}
