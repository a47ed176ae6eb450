package fec

import "encoding/binary"

const (
	// A run reaches β^255 from any start within its period, and a whole span beyond.
	runSize = 256 + spanSize
	// spanSize is the number of consecutive powers evaluated together.
	spanSize = 32
)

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

// span returns the values at β^q to β^(q+31) of a constant plus the terms whose
// runs start as given. The first is the low byte of the first word.
func (t *powerTable) span(constant byte, terms []uint16, q uint8) (a, b, c, d uint64) {
	le := binary.LittleEndian
	a = uint64(constant) * 0x0101010101010101
	b, c, d = a, a, a
	runs := (*[1<<16 + spanSize]byte)(t.runs[q:])
	for _, start := range terms {
		run := (*[spanSize]byte)(runs[start:])
		a, b, c, d = a^le.Uint64(run[:]), b^le.Uint64(run[8:]), c^le.Uint64(run[16:]), d^le.Uint64(run[24:])
	}
	return a, b, c, d
}

// at returns the sum of terms at β^q.
func (t *powerTable) at(terms []uint16, q uint8) (sum byte) {
	runs := (*[1 << 16]byte)(t.runs[q:])
	for _, start := range terms {
		sum ^= runs[start]
	}
	return sum
}

// zeroBytes returns a bit for each byte of a word that is zero.
func zeroBytes(word uint64) uint32 {
	const low7 = 0x7F7F7F7F7F7F7F7F
	tops := ^(word&low7 + low7 | word | low7)
	return uint32(tops * 0x0002040810204081 >> 56)
}
