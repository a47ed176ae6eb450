package checksum

// A Fletcher state is the sum of the bytes, c0, in its low byte, and the sum of
// those sums, c1, in the next.

func updateFletcher256(state uint32, b []byte) uint32 {
	c0, c1 := uint8(state), uint8(state>>8)
	for _, c := range b {
		c0 += c
		c1 += c0
	}
	return uint32(c1)<<8 | uint32(c0)
}

// finishFletcher256 subtracts where Kenny's Orbcomm paper adds: the paper's own
// packets pass only this way.
func finishFletcher256(state uint32) uint32 {
	c0, c1 := uint8(state), uint8(state>>8)
	return uint32(-c0-c1)<<8 | uint32(c1)
}

func updateFletcher255(state uint32, b []byte) uint32 {
	const longestRun = 4096 // c1 stays within 32 bits
	c0, c1 := state&0xFF, state>>8
	for len(b) > 0 {
		n := min(len(b), longestRun)
		for _, c := range b[:n] {
			c0 += uint32(c)
			c1 += c0
		}
		c0, c1, b = c0%255, c1%255, b[n:]
	}
	return c1<<8 | c0
}

// finishFletcher255 gives 255 for a check byte of 0, as ISO 8473 asks.
func finishFletcher255(state uint32) uint32 {
	c0, c1 := state&0xFF, state>>8
	return (255-(c0+c1)%255)<<8 | ((c1+254)%255 + 1)
}

// equalMod255 compares check bytes, of which 00 and FF are the same value.
func equalMod255(a, b uint32) bool {
	return a>>8%255 == b>>8%255 && a&0xFF%255 == b&0xFF%255
}
