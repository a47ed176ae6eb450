package fec

// A sieve speeds up the search for a marker. For each of the eight offsets at
// which the marker can start in a byte, it counts the wrong bits in just three
// whole bytes. Few places pass, and only those are compared in full.
type sieve struct {
	Marker
	skip            int       // bytes from the marker's first to the first of the three
	patterns, masks [8]uint32 // for each offset, the three bytes in the top 24 bits
	low, high       uint8     // a count passes if it is at most low, or at least high
}

const sieveBytes = 3

// sieveShape returns how many bits the three bytes hold at every offset.
func (m Marker) sieveShape() (skip, bits int) {
	if m.Bits > 8*sieveBytes+1 {
		return 1, min(m.Bits-8, 8*sieveBytes)
	}
	return 0, min(m.Bits, 8*sieveBytes-7)
}

// sievable reports whether a sieve lets less than about 1 in 100 offsets through.
func (m Marker) sievable() bool {
	_, bits := m.sieveShape()
	return m.MaxErrors < bits/3-2
}

func (m Marker) sieve() sieve {
	skip, bits := m.sieveShape()
	s := sieve{Marker: m, skip: skip, low: uint8(m.MaxErrors), high: uint8(bits + 1)}
	if m.EitherPolarity {
		s.high = uint8(bits - m.MaxErrors)
	}
	for offset := range 8 {
		s.masks[offset] = ^uint32(0) << (32 - bits) >> (offset * (1 - skip))
		s.patterns[offset] = uint32(m.Pattern<<(64-m.Bits)>>offset<<(8*skip)>>32) & s.masks[offset]
	}
	return s
}

// confirm looks in full at the offsets in n bytes, from byte at on. It returns the
// first that matches or has no room for the marker, if there is one.
func (s *sieve) confirm(b []byte, at, n int) (bit int, stop bool) {
	end := 8 * (at + n)
	bit = s.scan(b, 8*at, min(end, bitLen(b)-s.Bits+1))
	return bit, bit < end
}

// searchGeneric rules out offsets from byte at on, and returns the first that it
// does not: a match, or one near the end of b.
func (s *sieve) searchGeneric(b []byte, at int) int {
	// Byte i of an entry is the count for offset i. The first table adds a bias, so
	// that a high count sets the top bit; with lift too, all but a low count do.
	var counts [sieveBytes][256]uint64
	for i := range counts {
		s.fillCounts(&counts[i], i)
	}
	bias, lift := uint64(128-s.high)*eachByte, uint64(s.high-s.low-1)*eachByte
	for c := range counts[0] {
		counts[0][c] += bias
	}
	for {
		at += sift(b[at+s.skip:], &counts, lift)
		if len(b)-at < s.skip+siftBytes+sieveBytes-1 {
			return 8 * at
		}
		if bit, stop := s.confirm(b, at, siftBytes); stop {
			return bit
		}
		at += siftBytes
	}
}

// fillCounts builds the table for one of the three bytes, doubling it for each bit.
func (s *sieve) fillCounts(counts *[256]uint64, index int) {
	var patterns, masks uint64
	for offset := range 8 {
		patterns |= uint64(byte(s.patterns[offset]>>(24-8*index))) << (8 * offset)
		masks |= uint64(byte(s.masks[offset]>>(24-8*index))) << (8 * offset)
	}
	for bit := range 8 {
		counts[0] += patterns >> bit & eachByte
	}
	for bit := range 8 {
		change := masks>>bit&eachByte - 2*(patterns>>bit&eachByte)
		with := counts[1<<bit:][:1<<bit]
		for c, count := range counts[:len(with)] {
			with[c] = count + change
		}
	}
}

const siftBytes = 4

// sift returns how many bytes of b start no count that passes, in steps of siftBytes.
func sift(b []byte, counts *[sieveBytes][256]uint64, lift uint64) int {
	first, second, third := &counts[0], &counts[1], &counts[2]
	_ = first[0]
	at := 0
	for ; at < len(b)-siftBytes-1; at += siftBytes {
		w := (*[siftBytes + sieveBytes - 1]byte)(b[at : at+siftBytes+2])
		n0 := first[w[0]] + second[w[1]] + third[w[2]]
		n1 := first[w[1]] + second[w[2]] + third[w[3]]
		n2 := first[w[2]] + second[w[3]] + third[w[4]]
		n3 := first[w[3]] + second[w[4]] + third[w[5]]
		if (n0|n1|n2|n3|^((n0+lift)&(n1+lift)&(n2+lift)&(n3+lift)))&topBits != 0 {
			break
		}
	}
	return at
}
