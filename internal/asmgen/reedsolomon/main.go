// Reedsolomon writes the Reed-Solomon kernels of package fec. The layouts that
// they read and write are declared there, in reedsolomon_*.go.
package main

//go:generate go run . -out ../../../fec/reedsolomon_amd64.s

import (
	"encoding/binary"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/satcodec/satcodec/internal/asmgen"
)

func main() {
	asmgen.Generate(divide, locator, sumRuns, multiply, scatter, berlekampMassey, findErrata)
}

// xor3 is the truth table of a^b^c, for VPTERNLOG.
const xor3 = U8(0x96)

func argument(name string) GPVirtual {
	r := GP64()
	Load(Param(name), r)
	return r
}

func sliceArgument(name string) (base, length GPVirtual) {
	base, length = GP64(), GP64()
	Load(Param(name).Base(), base)
	Load(Param(name).Len(), length)
	return base, length
}

func at(base Register, offset int) Mem { return Mem{Base: base, Disp: offset} }

func zeroZMM() VecVirtual {
	z := ZMM()
	VPXORD(z, z, z)
	return z
}

func loadZMM(m Mem) VecVirtual {
	z := ZMM()
	VMOVDQU64(m, z)
	return z
}

func broadcastByte(b uint8) VecVirtual {
	r, z := GP32(), ZMM()
	MOVL(U32(b), r)
	VPBROADCASTB(r, z)
	return z
}

func broadcastQuadword(r Register) VecVirtual {
	z := ZMM()
	VPBROADCASTQ(r, z)
	return z
}

func constant(value uint64) GPVirtual {
	r := GP64()
	MOVQ(U64(value), r)
	return r
}

func mask(bits Register) OpmaskVirtual {
	k := K()
	KMOVQ(bits, k)
	return k
}

// byteTable declares read-only data whose byte i is value(i).
func byteTable(name string, size int, value func(i int) int) Mem {
	table := GLOBL(name, RODATA|NOPTR)
	for offset := 0; offset < size; offset += 8 {
		var word [8]byte
		for i := range word {
			word[i] = byte(value(offset + i))
		}
		DATA(offset, U64(binary.LittleEndian.Uint64(word[:])))
	}
	return table
}
