// Bits writes the kernels that shift, decide and search packed bits. Their Go
// declarations are in fec/bits_amd64.go.
package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/satcodec/satcodec/internal/asmgen"
)

//go:generate go run . -out ../../../fec/bits_amd64.s

func main() {
	asmgen.Generate(shift, hard, func() { sift("siftAVX2", 32) }, func() { sift("siftAVX512", 64) })
}

// spreadByte fills a vector with the low byte of a 64-bit register.
func spreadByte(from Register, to VecVirtual) VecVirtual {
	VMOVQ(from, to.AsX())
	VPBROADCASTB(to.AsX(), to)
	return to
}

// shift moves whole words, and masks off what crosses between their bytes.
func shift() {
	TEXT("shiftAVX2", NOSPLIT, "func(out []byte, src *byte, shift, flip uint64)")
	out, n := Load(Param("out").Base(), GP64()), Load(Param("out").Len(), GP64())
	src, count := Load(Param("src"), GP64()), Load(Param("shift"), GP64())
	flip := spreadByte(Load(Param("flip"), GP64()), YMM())
	left, right, scalar := YMM(), YMM(), GP64()
	MOVQ(U32(0xFF), scalar)
	SHLXQ(count, scalar, scalar)
	own := spreadByte(scalar, YMM())
	MOVQ(U32(8), scalar)
	SUBQ(count, scalar)
	for i, v := range []VecVirtual{left, right} {
		VMOVQ([]Register{count, scalar}[i], v.AsX())
		VPBROADCASTD(v.AsX(), v)
	}
	at, high, low := GP64(), YMM(), YMM()
	XORQ(at, at)
	Label("loop")
	VMOVDQU(Mem{Base: src, Index: at, Scale: 1}, high)
	VMOVDQU(Mem{Base: src, Index: at, Scale: 1, Disp: 1}, low)
	VPSLLVD(left, high, high)
	VPSRLVD(right, low, low)
	VPAND(high, own, high)
	VPANDN(low, own, low)
	VPOR(high, low, low)
	VPXOR(flip, low, low)
	VMOVDQU(low, Mem{Base: out, Index: at, Scale: 1})
	ADDQ(U8(32), at)
	CMPQ(at, n)
	JB(LabelRef("loop"))
	VZEROUPPER()
	RET()
}

func hard() {
	reversed := GLOBL("reversedEights", RODATA|NOPTR)
	DATA(0, U64(0x0001020304050607))
	DATA(8, U64(0x08090A0B0C0D0E0F))
	TEXT("hardAVX2", NOSPLIT, "func(out []byte, soft *byte)")
	out, n := Load(Param("out").Base(), GP64()), Load(Param("out").Len(), GP64())
	soft, at, order, zero := Load(Param("soft"), GP64()), GP64(), YMM(), YMM()
	VBROADCASTI128(reversed, order)
	VPXOR(zero, zero, zero)
	XORQ(at, at)
	Label("loop")
	for half := range 2 {
		symbols, positive := YMM(), GP32()
		VMOVDQU(Mem{Base: soft, Index: at, Scale: 8, Disp: 32 * half}, symbols)
		VPSHUFB(order, symbols, symbols)
		VPCMPGTB(zero, symbols, symbols)
		VPMOVMSKB(symbols, positive)
		MOVL(positive, Mem{Base: out, Index: at, Scale: 1, Disp: 4 * half})
	}
	ADDQ(U8(8), at)
	CMPQ(at, n)
	JB(LabelRef("loop"))
	VZEROUPPER()
	RET()
}

// sift keeps, for each byte of a register, the least and the greatest count of the
// eight offsets. Its last round overlaps the one before, to end with the input.
func sift(name string, width int) {
	const nibbles = 6
	vector, load, and, spread := YMM, VMOVDQU, VPAND, VBROADCASTI128
	if width == 64 {
		vector = ZMM
		load = func(from, to Op) { VMOVDQU64(from, to) }
		and = func(a, b, to Op) { VPANDD(a, b, to) }
		spread = func(from, to Op) { VBROADCASTI32X4(from, to) }
	}
	TEXT(name, NOSPLIT, "func(b []byte, counts *byte, low, high uint8) int")
	b, last := Load(Param("b").Base(), GP64()), Load(Param("b").Len(), GP64())
	counts := Mem{Base: Load(Param("counts"), GP64())}
	low, high := spreadByte(Load(Param("low"), GP64()), vector()), spreadByte(Load(Param("high"), GP64()), vector())
	at, passed := GP64(), GP64()
	MOVQ(U32(0x0F), at)
	lowNibble := spreadByte(at, vector())
	SUBQ(U8(width+nibbles/2-1), last)
	XORQ(at, at)

	Label("loop")
	var values [nibbles]VecVirtual
	for i := 0; i < nibbles; i += 2 {
		values[i], values[i+1] = vector(), vector()
		load(Mem{Base: b, Index: at, Scale: 1, Disp: i / 2}, values[i+1])
		VPSRLW(U8(4), values[i+1], values[i])
		and(lowNibble, values[i], values[i])
		and(lowNibble, values[i+1], values[i+1])
	}
	least, greatest := vector(), vector()
	for offset := range 8 {
		sum := vector()
		if offset == 0 {
			sum = least
		}
		for i, value := range values {
			count := vector()
			if i == 0 {
				count = sum
			}
			spread(counts.Offset(16*(nibbles*offset+i)), count)
			VPSHUFB(value, count, count)
			if i > 0 {
				VPADDB(count, sum, sum)
			}
		}
		if offset == 0 {
			load(sum, greatest)
			continue
		}
		VPMINUB(sum, least, least)
		VPMAXUB(sum, greatest, greatest)
	}
	// Either difference saturates to zero where a count passes.
	VPSUBUSB(low, least, least)
	VPSUBUSB(greatest, high, greatest)
	VPMINUB(least, greatest, least)
	if width == 64 {
		mask := K()
		VPTESTNMB(least, least, mask)
		KMOVQ(mask, passed)
	} else {
		VPXOR(greatest, greatest, greatest)
		VPCMPEQB(least, greatest, least)
		VPMOVMSKB(least, passed.As32())
	}
	TESTQ(passed, passed)
	JNZ(LabelRef("found"))
	ADDQ(U8(width), at)
	CMPQ(at, last)
	JBE(LabelRef("loop"))
	MOVQ(last, passed)
	ADDQ(U8(width), passed)
	CMPQ(at, passed)
	JE(LabelRef("done"))
	MOVQ(last, at)
	JMP(LabelRef("loop"))

	Label("found")
	TZCNTQ(passed, passed)
	ADDQ(passed, at)
	Label("done")
	Store(at, ReturnIndex(0))
	VZEROUPPER()
	RET()
}
