package ccsds

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/fec"
)

// The AOS header check is a Reed-Solomon (10,6) code on nibbles, in the field
// of x^4+x+1 with the roots a^6 to a^9.
const (
	aosGenerator = 0x8281 // without its leading 1: a^3, a, a^3, 1
	aosNibbles   = 10
)

// aosChecked is the part of a header that the check covers: all but the count.
func aosChecked(header []byte) uint32 {
	return uint32(header[0])<<16 | uint32(header[1])<<8 | uint32(header[5])
}

func aosHeaderCheck(checked uint32) (remainder uint16) {
	for shift := 20; shift >= 0; shift -= 4 {
		remainder = remainder<<4 ^ scaleNibbles(aosGenerator, remainder>>12^uint16(checked>>shift&0xF))
	}
	return remainder
}

// scaleNibbles multiplies each of four field elements by factor.
func scaleNibbles(v, factor uint16) (product uint16) {
	for ; factor != 0; factor >>= 1 {
		product ^= v * (factor & 1)
		v = v&0x7777<<1 ^ v>>3&0x1111*3
	}
	return product
}

// CorrectAOSHeader repairs, in place, up to two wrong nibbles in a frame that
// has a header check, and returns how many. The check leaves out the frame
// count. A header that it cannot repair is left unchanged.
func CorrectAOSHeader(frame []byte) (int, error) {
	if len(frame) < aosPrimaryLen+aosCheckLen {
		return 0, cutShort(frameUnit, 0, "header", len(frame), aosPrimaryLen+aosCheckLen)
	}
	syndrome := binary.BigEndian.Uint16(frame[aosPrimaryLen:]) ^ aosHeaderCheck(aosChecked(frame))
	if syndrome == 0 {
		return 0, nil
	}
	wrong, count := aosErrorPattern(syndrome)
	if count == 0 {
		return 0, frameUnit.Errorf(fec.ErrUncorrectable, aosPrimaryLen, "header check", "shows more than 2 wrong nibbles")
	}
	for i, at := range [...]int{7, 6, 5, 1, 0} {
		frame[at] ^= byte(wrong >> (8 * i))
	}
	return count, nil
}

// aosErrorPattern tries the 150 single errors, alone and in pairs. The last
// nibble sent is the lowest of the pattern.
func aosErrorPattern(syndrome uint16) (wrong uint64, count int) {
	var patterns [aosNibbles * 15]uint64
	var syndromes [aosNibbles * 15]uint16
	for i := range patterns {
		patterns[i] = uint64(i%15+1) << (i / 15 * 4)
		syndromes[i] = uint16(patterns[i]) ^ aosHeaderCheck(uint32(patterns[i]>>16))
		if syndromes[i] == syndrome {
			return patterns[i], 1
		}
	}
	for i, first := range syndromes {
		for j, second := range syndromes[:i] {
			if first^second == syndrome {
				return patterns[i] ^ patterns[j], 2
			}
		}
	}
	return 0, 0
}
