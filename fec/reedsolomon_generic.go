package fec

func (s shape) encode(block []byte) {
	f := ccsdsField()
	generator := [maxParity + 1]byte{1} // highest coefficient first
	for j := range s.parity {
		for i := j + 1; i > 0; i-- {
			generator[i] ^= f.mul(generator[i-1], f.pow(s.firstRoot()+j))
		}
	}
	for w := range s.interleave {
		var remainder [maxParity + 1]byte
		for i := range s.data {
			feedback := remainder[0] ^ f.fromWire(s.basis, block[i*s.interleave+w])
			for j := range s.parity {
				remainder[j] = remainder[j+1] ^ f.mul(feedback, generator[j+1])
			}
		}
		for j := range s.parity {
			block[(s.data+j)*s.interleave+w] = f.toWire(s.basis, remainder[j])
		}
	}
}

func (s shape) syndromes(block []byte, codeword int) (syndromes [maxParity]byte) {
	f := ccsdsField()
	for i := codeword; i < len(block); i += s.interleave {
		symbol := f.fromWire(s.basis, block[i])
		for j := range s.parity {
			syndromes[j] = f.product(f.log[syndromes[j]], uint16(s.firstRoot()+j)) ^ symbol
		}
	}
	return syndromes
}

func (s shape) clean(block []byte) bool {
	for w := range s.interleave {
		if s.syndromes(block, w) != [maxParity]byte{} {
			return false
		}
	}
	return true
}

func (s shape) correct(block []byte) (int, bool) {
	return s.correctErasures(block, new([maxInterleave]positionSet))
}
