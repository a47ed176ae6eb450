package fec

import (
	"encoding/binary"
	"slices"
)

const (
	eachByte  = 0x0101010101010101
	topBits   = 0x80 * eachByte
	evenBytes = 0x00FF00FF00FF00FF

	// softOne is the soft symbol of a certain 1. It leaves room to add noise.
	softOne = 64
)

// extend lengthens dst by n bytes, and returns the whole and the new part.
func extend(dst []byte, n int) (whole, added []byte) {
	whole = slices.Grow(dst, n)[:len(dst)+n]
	return whole, whole[len(dst):]
}

// AppendBits appends the n bytes that start at any bit offset of src, inverted
// on request. It appends fewer when src ends first, and none from a negative
// offset. dst may be src[:0].
func AppendBits(dst, src []byte, bit, n int, invert bool) []byte {
	if bit < 0 || bit>>3 >= len(src) || n <= 0 {
		return dst
	}
	src = src[bit>>3:]
	shift := uint(bit & 7)
	var flip uint64
	if invert {
		flip = ^flip
	}
	if shift == 0 && !invert {
		return append(dst, src[:min(n, len(src))]...)
	}
	dst, out := extend(dst, min(n, len(src)-int(shift+7)/8))
	i := shiftVector(out, src, shift, flip)
	for ; i+8 <= len(out) && i+8 < len(src); i += 8 {
		word := binary.BigEndian.Uint64(src[i:])<<shift | uint64(src[i+8])>>(8-shift)
		binary.BigEndian.PutUint64(out[i:], word^flip)
	}
	for ; i < len(out); i++ {
		c := src[i] << shift
		if shift > 0 {
			c |= src[i+1] >> (8 - shift)
		}
		out[i] = c ^ byte(flip)
	}
	return dst
}

// AppendHard appends one bit for each soft symbol: 1 where the byte, read as an
// int8, is positive. Zeros fill the last byte. dst may be soft[:0].
func AppendHard(dst, soft []byte) []byte {
	dst, out := extend(dst, (len(soft)+7)/8)
	for i := hardVector(out, soft); i < len(soft)/8; i++ {
		out[i] = hardByte(binary.LittleEndian.Uint64(soft[8*i:]))
	}
	if rest := soft[len(soft)&^7:]; len(rest) > 0 {
		var padded [8]byte
		copy(padded[:], rest)
		out[len(out)-1] = hardByte(binary.LittleEndian.Uint64(padded[:]))
	}
	return dst
}

// hardByte decides eight symbols, the first in the low byte.
func hardByte(symbols uint64) byte {
	positive := (symbols&^topBits + 0x7F*eachByte) &^ symbols & topBits
	return byte(positive >> 7 * 0x8040201008040201 >> 56)
}

// AppendSoft appends one soft symbol for each bit of packed: the int8 64 for a
// 1 and -64 for a 0.
func AppendSoft(dst, packed []byte) []byte {
	dst, out := extend(dst, 8*len(packed))
	for i, c := range packed {
		zeros := uint64(^c) * 0x8040201008040201 & topBits
		binary.LittleEndian.PutUint64(out[8*i:], zeros|softOne*eachByte)
	}
	return dst
}
