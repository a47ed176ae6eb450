//go:build !purego

package checksum

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// foldWidth is the bytes that one carry-less multiplication takes, or 0. Only tests change it.
var foldWidth = detectFoldWidth()

// detectFoldWidth obeys GODEBUG, as package cpu does.
func detectFoldWidth() int {
	// Package cpu sees this only beside AVX-512, which Zen 3 and Alder Lake lack.
	const vpclmulqdq = 1 << 10
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasPCLMULQDQ:
		return 0
	case extendedFeatures()&vpclmulqdq == 0:
		return 16
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512VL:
		return 64
	}
	return 32
}

// extendedFeatures asks CPUID for leaf 7, which every processor with AVX2 has.
func extendedFeatures() (ecx uint32)

// crc16Folds lets carry-less multiplication fold 16 bytes of a message onto those
// some way ahead, without changing its CRC.
type crc16Folds struct {
	order   [16]uint8    // of the bytes in a register
	factors [5][2]uint64 // for its halves, to go 16, 32, 64, 128 and 256 bytes ahead
}

func newCRC16Folds(reflected bool) (f crc16Folds) {
	for i := range f.order {
		if f.order[i] = uint8(15 - i); reflected {
			f.order[i] = uint8(i)
		}
	}
	for i := range f.factors {
		ahead := 8 * 16 << i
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
	case foldWidth >= 64 && whole >= 256:
		fold512(&folded, b[:whole], crc, &c.folds)
	case foldWidth >= 32 && whole >= 128:
		fold256(&folded, b[:whole], crc, &c.folds)
	case foldWidth >= 16 && whole >= 64:
		fold128(&folded, b[:whole], crc, &c.folds)
	default:
		return c.table.update(crc, b)
	}
	return c.table.update(c.table.slice16(0, &folded), b[whole:])
}

// fold128 finds 16 bytes that give the CRC which b gives when it continues crc.
// The length of b is a multiple of 16, and at least four registers.
//
//go:noescape
func fold128(folded *[16]byte, b []byte, crc uint16, folds *crc16Folds)

//go:noescape
func fold256(folded *[16]byte, b []byte, crc uint16, folds *crc16Folds)

//go:noescape
func fold512(folded *[16]byte, b []byte, crc uint16, folds *crc16Folds)
