package hritdcs

import (
	"encoding/binary"
	"sync"
)

// crcIndex checks the CRC of any stretch of a stream in constant time. A search
// after damage tries a block of up to 64 KiB at every byte, so without it the
// work would be that many times the input.
//
// A CRC register is linear: with r(i) its value at byte i, from any start, the
// CRC of the bytes from i to j is r(j) + (r(i) + FFFF) x^(8(j-i)).
type crcIndex struct {
	base      int64    // the place in the stream of registers[0]
	registers []uint16 // before each byte, and after the last
}

// covers reports whether a place has been indexed.
func (x *crcIndex) covers(offset int64) bool { return offset < x.base+int64(len(x.registers)) }

// holds checks the block window[at:end]. The window begins at offset, which never goes back.
func (x *crcIndex) holds(window []byte, offset int64, at, end int) bool {
	switch stale := int(min(offset-x.base, int64(len(x.registers)))); {
	case !x.covers(offset):
		x.base, x.registers = offset, append(x.registers[:0], 0)
	case stale > len(x.registers)/2: // only then, so that copying stays linear
		x.base, x.registers = offset, append(x.registers[:0], x.registers[stale:]...)
	}
	t, shift := crcTables(), int(offset-x.base)
	end -= crc16Len
	register := x.registers[len(x.registers)-1]
	for i := len(x.registers) - 1 - shift; i < end; i++ {
		register = register<<8 ^ t.ofByte[byte(register>>8)^window[i]]
		x.registers = append(x.registers, register)
	}
	n := end - at
	carried := multiplyCRC(multiplyCRC(x.registers[shift+at]^0xFFFF, t.pastBytes[n&0xFF]), t.pastPages[n>>8])
	return x.registers[shift+end]^carried == binary.LittleEndian.Uint16(window[end:])
}

type crcPowers struct {
	ofByte    [256]uint16 // i x^16
	pastBytes [256]uint16 // x^(8i)
	pastPages [256]uint16 // x^(8*256i)
}

var crcTables = sync.OnceValue(func() *crcPowers {
	t := &crcPowers{pastBytes: [256]uint16{1}, pastPages: [256]uint16{1}}
	for i := 1; i < 256; i++ {
		t.ofByte[i] = multiplyCRC(uint16(i)<<8, 1<<8)
		t.pastBytes[i] = multiplyCRC(t.pastBytes[i-1], 1<<8)
	}
	page := multiplyCRC(t.pastBytes[255], 1<<8)
	for i := 1; i < 256; i++ {
		t.pastPages[i] = multiplyCRC(t.pastPages[i-1], page)
	}
	return t
})

// multiplyCRC multiplies modulo x^16+x^12+x^5+1.
func multiplyCRC(a, b uint16) (product uint16) {
	for range 16 {
		product = product<<1 ^ product>>15*0x1021 ^ b>>15*a
		b <<= 1
	}
	return product
}
