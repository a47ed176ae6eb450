package fec

import "encoding/binary"

// NRZM is the differential code in which a 1 changes the level. Inverting the
// line changes only the first bit decoded. A value keeps the state of one
// stream of packed bits, and its zero value is ready.
type NRZM struct{ level byte }

// Encode appends the levels for the bits of src. dst may be src[:0].
func (c *NRZM) Encode(dst, src []byte) []byte { return integrate(dst, src, &c.level, 0) }

// Decode appends the bits for the levels of src. dst may be src[:0].
func (c *NRZM) Decode(dst, src []byte) []byte { return differentiate(dst, src, &c.level, 0) }

// NRZI is the differential code of HDLC and AX.25, in which a 0 changes the
// level (also called NRZ-S). It is used like [NRZM].
type NRZI struct{ level byte }

// Encode appends the levels for the bits of src. dst may be src[:0].
func (c *NRZI) Encode(dst, src []byte) []byte { return integrate(dst, src, &c.level, 0xFF) }

// Decode appends the bits for the levels of src. dst may be src[:0].
func (c *NRZI) Decode(dst, src []byte) []byte { return differentiate(dst, src, &c.level, 0xFF) }

func integrate(dst, src []byte, level *byte, flip byte) []byte {
	dst, out := extend(dst, len(src))
	last := *level
	for i, c := range src {
		c ^= flip
		c ^= c >> 1
		c ^= c >> 2
		c ^= c>>4 ^ -last
		out[i], last = c, c&1
	}
	*level = last
	return dst
}

func differentiate(dst, src []byte, level *byte, flip byte) []byte {
	dst, out := extend(dst, len(src))
	last := uint64(*level)
	for ; len(src) >= 8; src, out = src[8:], out[8:] {
		word := binary.BigEndian.Uint64(src)
		binary.BigEndian.PutUint64(out, word^(word>>1|last<<63)^uint64(flip)*eachByte)
		last = word & 1
	}
	for i, c := range src {
		out[i], last = c^(c>>1|byte(last)<<7)^flip, uint64(c&1)
	}
	*level = byte(last)
	return dst
}

// G3RUH is the self-synchronizing scrambler 1 + x^12 + x^17 of 9600 baud packet
// radio. Decoding is right from the 18th bit wherever it starts. It is used
// like [NRZM].
type G3RUH struct{ line uint32 } // the latest scrambled bits, newest lowest

// Encode appends the bits of src scrambled. dst may be src[:0].
func (c *G3RUH) Encode(dst, src []byte) []byte {
	dst, out := extend(dst, len(src))
	line := c.line
	for i, b := range src {
		out[i] = b ^ g3ruhTaps(line)
		line = line<<8 | uint32(out[i])
	}
	c.line = line
	return dst
}

// Decode appends the bits of src descrambled. dst may be src[:0].
func (c *G3RUH) Decode(dst, src []byte) []byte {
	dst, out := extend(dst, len(src))
	line := c.line
	for i, b := range src {
		out[i] = b ^ g3ruhTaps(line)
		line = line<<8 | uint32(b)
	}
	c.line = line
	return dst
}

// g3ruhTaps sums the bits sent 12 and 17 places before each of the next eight.
func g3ruhTaps(line uint32) byte { return byte(line>>(12-8) ^ line>>(17-8)) }
