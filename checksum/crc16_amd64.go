//go:build !purego

package checksum

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// These obey GODEBUG, as package cpu does. Only tests change them.
var (
	useAVX2   = cpu.X86.HasAVX2 && cpu.X86.HasPCLMULQDQ
	useAVX512 = useAVX2 && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL && cpu.X86.HasAVX512VPCLMULQDQ
)

// crc16Folds lets carry-less multiplication fold 16 bytes of a message onto those
// some way ahead, without changing its CRC.
type crc16Folds struct {
	order   [16]uint8    // of the bytes in a register
	factors [3][2]uint64 // for its halves, to go 16, 64 and 256 bytes ahead
}

func newCRC16Folds(reflected bool) (f crc16Folds) {
	for i := range f.order {
		if f.order[i] = uint8(15 - i); reflected {
			f.order[i] = uint8(i)
		}
	}
	for i, ahead := range [...]int{8 * 16, 8 * 64, 8 * 256} {
		f.factors[i] = [2]uint64{uint64(timesX(1, ahead)), uint64(timesX(1, ahead+64))}
		if reflected { // The product of reflected numbers comes out multiplied by x.
			f.factors[i] = [2]uint64{bits.Reverse64(uint64(timesX(1, ahead+63))), bits.Reverse64(uint64(timesX(1, ahead-1)))}
		}
	}
	return f
}

func (c *crc16) update(crc uint16, b []byte) uint16 {
	var folded [16]byte
	whole := len(b) &^ 15
	switch {
	case useAVX512 && whole >= 256:
		foldAVX512(&folded, b[:whole], crc, &c.folds)
	case useAVX2 && whole >= 64:
		foldAVX2(&folded, b[:whole], crc, &c.folds)
	default:
		return c.table.update(crc, b)
	}
	return c.table.update(c.table.slice16(0, &folded), b[whole:])
}

// foldAVX2 finds 16 bytes that give the CRC which b gives when it continues crc.
// The length of b is a multiple of 16, and at least four registers.
//
//go:noescape
func foldAVX2(folded *[16]byte, b []byte, crc uint16, folds *crc16Folds)

//go:noescape
func foldAVX512(folded *[16]byte, b []byte, crc uint16, folds *crc16Folds)
