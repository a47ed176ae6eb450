package fec

import "encoding/binary"

const spanSize = 32

// A span is 32 symbols, the first in the low byte of a. As a struct, and not an
// array, it lives in registers.
type span struct{ a, b, c, d uint64 }

func loadSpan(from *[spanSize]byte) span { return span{}.xor(from) }

func (s span) xor(with *[spanSize]byte) span {
	le := binary.LittleEndian
	return span{s.a ^ le.Uint64(with[:]), s.b ^ le.Uint64(with[8:]), s.c ^ le.Uint64(with[16:]), s.d ^ le.Uint64(with[24:])}
}

func (s span) store(to *[spanSize]byte) {
	le := binary.LittleEndian
	le.PutUint64(to[:], s.a)
	le.PutUint64(to[8:], s.b)
	le.PutUint64(to[16:], s.c)
	le.PutUint64(to[24:], s.d)
}

// zeros returns a bit for each symbol that is zero.
func (s span) zeros() uint32 {
	return zeroBytes(s.a) | zeroBytes(s.b)<<8 | zeroBytes(s.c)<<16 | zeroBytes(s.d)<<24
}

func zeroBytes(word uint64) uint32 {
	const low7 = 0x7F7F7F7F7F7F7F7F
	tops := ^(word&low7 + low7 | word | low7)
	return uint32(tops * 0x0002040810204081 >> 56)
}
