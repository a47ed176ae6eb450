package checksum

import (
	"math/bits"
	"sync"
)

const crc16Polynomial = 0x1021

// timesX multiplies a remainder by x to the n.
func timesX(remainder uint16, n int) uint16 {
	for range n {
		remainder = remainder<<1 ^ remainder>>15*crc16Polynomial
	}
	return remainder
}

// crc16 is the CRC in one bit order.
type crc16 struct {
	table crc16Table
	folds crc16Folds
}

var (
	crc16Forward   = sync.OnceValue(func() *crc16 { return newCRC16(false) })
	crc16Reflected = sync.OnceValue(func() *crc16 { return newCRC16(true) })
)

func newCRC16(reflected bool) *crc16 {
	c := &crc16{folds: newCRC16Folds(reflected)}
	for b := range 256 {
		crc := uint16(b) << 8
		for k := range c.table {
			if crc = timesX(crc, 8); reflected {
				c.table[k][bits.Reverse8(uint8(b))] = bits.Reverse16(crc)
			} else {
				c.table[k][b] = bits.ReverseBytes16(crc)
			}
		}
	}
	return c
}

// crc16Table holds at [k][b] the CRC of byte b followed by k zero bytes.
type crc16Table [16][256]uint16

// update continues a CRC. Whichever the bit order, crc holds in its low byte the
// half that meets the next byte of the message, and so do the table's entries.
func (t *crc16Table) update(crc uint16, b []byte) uint16 {
	for ; len(b) >= 16; b = b[16:] {
		crc = t.slice16(crc, (*[16]byte)(b))
	}
	switch n := len(b); n {
	case 0:
	case 1:
		crc = crc>>8 ^ t[0][b[0]^byte(crc)]
	default:
		var rest uint16
		for i, c := range b[2:] {
			rest ^= t[(n-3-i)&15][c]
		}
		crc = rest ^ t[n-1][b[0]^byte(crc)] ^ t[n-2][b[1]^byte(crc>>8)]
	}
	return crc
}

func (t *crc16Table) slice16(crc uint16, b *[16]byte) uint16 {
	return t[13][b[2]] ^ t[12][b[3]] ^ t[11][b[4]] ^ t[10][b[5]] ^ t[9][b[6]] ^ t[8][b[7]] ^
		t[7][b[8]] ^ t[6][b[9]] ^ t[5][b[10]] ^ t[4][b[11]] ^ t[3][b[12]] ^ t[2][b[13]] ^
		t[1][b[14]] ^ t[0][b[15]] ^ t[15][b[0]^byte(crc)] ^ t[14][b[1]^byte(crc>>8)]
}

func updateCRC16(crc uint16, b []byte) uint16 {
	return bits.ReverseBytes16(crc16Forward().update(bits.ReverseBytes16(crc), b))
}

func updateCRC16Reflected(crc uint16, b []byte) uint16 { return crc16Reflected().update(crc, b) }
