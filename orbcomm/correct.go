package orbcomm

// Correct is [Decode] with one-bit repair. Where changing exactly one bit, and no
// other, would make b a packet, and that packet is of a kind that satellites are
// known to send, it changes the bit in b and sets Repaired. Otherwise b is left
// as it is, and the error is that of Decode.
//
// About three in four one-bit errors are repaired. A packet with more errors is
// sometimes "repaired" into a wrong one, so trust a Repaired packet less.
func Correct(b []byte) (Packet, error) {
	p, err := Decode(b)
	if err == nil || len(b) != SlotSize && len(b) != maxPacketSize {
		return p, err
	}
	if bit, cures := findCures(b); cures != 1 || !applyCure(b, bit) {
		return p, err
	}
	p, err = Decode(b)
	p.Repaired = true
	return p, err
}

// findCures counts the one-bit changes that make the checksum hold and leave a
// type of b's length. It returns the last, as its place in the order sent.
func findCures(b []byte) (bit, cures int) {
	var sum, sumOfSums byte
	for _, c := range b {
		sum += c
		sumOfSums += sum
	}
	for k := range 8 {
		mask := byte(1) << k
		if sum != mask && sum != -mask {
			continue
		}
		for i, c := range b {
			change, t := (c^mask)-c, Type(b[0])
			if i == 0 {
				t ^= Type(mask)
			}
			if sum+change == 0 && sumOfSums+byte(len(b)-i)*change == 0 && t.Size() == len(b) {
				bit, cures = 8*i+k, cures+1
			}
		}
	}
	return bit, cures
}

// applyCure changes a bit, unless the result would be hard to believe.
func applyCure(b []byte, bit int) bool {
	b[bit/8] ^= 1 << (bit % 8)
	if judge(b, 0) >= usual {
		return true
	}
	b[bit/8] ^= 1 << (bit % 8)
	return false
}
