package fec

// stride is the number of symbols that one step of the division takes.
const stride = 8

// A divisionTable gives the parity of a byte at each place among the last
// stride data symbols. Both bases are linear over GF(2), so the bytes are as on
// the wire. Sixteen parity symbols fill the first half of a row.
type divisionTable [stride][256][maxParity]byte

var divisionTables [2][2]lazy[divisionTable]

func (s shape) divisionTable() *divisionTable {
	return divisionTables[s.code()][s.basis].get(func(t *divisionTable) {
		f := ccsdsField()
		for i, unit := range s.unitParities(stride) {
			for b := range 256 {
				for j, c := range unit {
					t[i][b][j] = f.toWire[s.basis][f.mul(f.fromWire[s.basis][b], c)]
				}
			}
		}
	})
}

// unitParities returns the parity of a 1 at each place among the last n data symbols.
func (s shape) unitParities(n int) [][maxParity]byte {
	f := ccsdsField()
	generator := [maxParity + 1]byte{1} // highest coefficient first
	for j := range s.parity {
		for i := j + 1; i > 0; i-- {
			generator[i] ^= f.mul(generator[i-1], f.pow(s.firstRoot()+j))
		}
	}
	units := make([][maxParity]byte, n)
	register := [maxParity + 1]byte{1}
	for i := n - 1; i >= 0; i-- {
		feedback := register[0]
		for j := range s.parity {
			register[j] = register[j+1] ^ f.mul(feedback, generator[j+1])
		}
		copy(units[i][:], register[:])
	}
	return units
}

func (s shape) encodeByDivision(block []byte) {
	var sums checks
	s.parities(&sums, block)
	parity := block[s.dataSize():]
	for w := range s.interleave {
		for j, b := range sums[w][:s.parity] {
			parity[j*s.interleave+w] = b
		}
	}
}

// remainders adds the parity received to that of the data received, and reports
// whether the two are equal.
func (s shape) remainders(sums *checks, block []byte) (clean bool) {
	s.parities(sums, block)
	parity := block[s.dataSize():]
	var differences byte
	for w := range s.interleave {
		sum := sums[w][:s.parity]
		for j := range sum {
			sum[j] ^= parity[j*s.interleave+w]
			differences |= sum[j]
		}
	}
	return differences == 0
}

// parities computes the parity of each codeword into sums, which must be zero.
func (s shape) parities(sums *checks, block []byte) {
	t := s.divisionTable()
	odd := s.data % stride * s.interleave
	if odd > 0 {
		var padded [stride * maxInterleave]byte // leading zeros change no parity
		step := padded[:stride*s.interleave]
		copy(step[len(step)-odd:], block)
		divide(sums, t, step, s.interleave)
	}
	divide(sums, t, block[odd:s.dataSize()], s.interleave)
}

// divideGo takes whole steps of data into the running parities. The codewords
// take turns, so that their chains of table look-ups overlap.
func divideGo(sums *checks, t *divisionTable, data []byte, interleave int) {
	for ; len(data) > 0; data = data[stride*interleave:] {
		for w := range interleave {
			t.step(&sums[w], data, w, interleave)
		}
	}
}

// step takes eight symbols, from data[at] on. Written out, it stays in registers.
func (t *divisionTable) step(sum *[maxParity]byte, data []byte, at, interleave int) {
	r := loadSpan(sum)
	out := r.a
	r = span{r.b, r.c, r.d, 0}
	r = r.xor(&t[0][byte(out)^data[at]])
	at += interleave
	r = r.xor(&t[1][byte(out>>8)^data[at]])
	at += interleave
	r = r.xor(&t[2][byte(out>>16)^data[at]])
	at += interleave
	r = r.xor(&t[3][byte(out>>24)^data[at]])
	at += interleave
	r = r.xor(&t[4][byte(out>>32)^data[at]])
	at += interleave
	r = r.xor(&t[5][byte(out>>40)^data[at]])
	at += interleave
	r = r.xor(&t[6][byte(out>>48)^data[at]])
	at += interleave
	r = r.xor(&t[7][byte(out>>56)^data[at]])
	r.store(sum)
}
