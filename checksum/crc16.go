package checksum

import (
	"math/bits"
	"sync"
)

const crc16Polynomial = 0x1021

// crc16Table holds at [k][b] the CRC of byte b followed by k zero bytes.
type crc16Table [16][256]uint16

var crc16Forward = sync.OnceValue(func() *crc16Table {
	t := new(crc16Table)
	for b := range 256 {
		crc := uint16(b) << 8
		for k := range t {
			for range 8 {
				crc = crc<<1 ^ crc>>15*crc16Polynomial
			}
			t[k][b] = crc
		}
	}
	return t
})

var crc16Reflected = sync.OnceValue(func() *crc16Table {
	t := new(crc16Table)
	for k, row := range crc16Forward() {
		for b, crc := range row {
			t[k][bits.Reverse8(uint8(b))] = bits.Reverse16(crc)
		}
	}
	return t
})

// slice16 folds 16 bytes, the first two already combined with the CRC so far.
func (t *crc16Table) slice16(first, second byte, b *[16]byte) uint16 {
	return t[13][b[2]] ^ t[12][b[3]] ^ t[11][b[4]] ^ t[10][b[5]] ^ t[9][b[6]] ^ t[8][b[7]] ^
		t[7][b[8]] ^ t[6][b[9]] ^ t[5][b[10]] ^ t[4][b[11]] ^ t[3][b[12]] ^ t[2][b[13]] ^
		t[1][b[14]] ^ t[0][b[15]] ^ t[15][first] ^ t[14][second]
}

func updateCRC16(crc uint16, b []byte) uint16 {
	t := crc16Forward()
	for ; len(b) >= 16; b = b[16:] {
		crc = t.slice16(b[0]^byte(crc>>8), b[1]^byte(crc), (*[16]byte)(b))
	}
	for _, c := range b {
		crc = crc<<8 ^ t[0][c^byte(crc>>8)]
	}
	return crc
}

func updateCRC16Reflected(crc uint16, b []byte) uint16 {
	t := crc16Reflected()
	for ; len(b) >= 16; b = b[16:] {
		crc = t.slice16(b[0]^byte(crc), b[1]^byte(crc>>8), (*[16]byte)(b))
	}
	for _, c := range b {
		crc = crc>>8 ^ t[0][c^byte(crc)]
	}
	return crc
}
