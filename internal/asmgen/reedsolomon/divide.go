package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// divide is fec's divideGo with a whole table row in one register.
func divide() {
	const stride, rowSize = 8, 32
	TEXT("divideAVX2", NOSPLIT, "func(sums, t *byte, data []byte, interleave int)")
	sums, table, interleave := argument("sums"), argument("t"), argument("interleave")
	data, end := sliceArgument("data")
	ADDQ(data, end)
	thrice, sumsEnd := GP64(), GP64()
	LEAQ(Mem{Base: interleave, Index: interleave, Scale: 2}, thrice)
	MOVQ(interleave, sumsEnd)
	SHLQ(U8(5), sumsEnd)
	ADDQ(sums, sumsEnd)
	zero := YMM()
	VPXOR(zero, zero, zero)
	JMP(LabelRef("more"))

	Label("step")
	sum, first := GP64(), GP64()
	MOVQ(sums, sum)
	MOVQ(data, first)

	Label("codeword")
	Comment("Shift out the eight symbols that meet the data.")
	halves := [2]VecVirtual{YMM(), YMM()}
	VPERMQ(U8(0b00_11_10_01), at(sum, 0), halves[0])
	VPBLENDD(U8(0b11000000), zero, halves[0], halves[0])
	fifth := GP64()
	LEAQ(Mem{Base: first, Index: interleave, Scale: 4}, fifth)
	for i := range stride {
		from := []Register{first, fifth}[i/4]
		index := GP64()
		MOVBLZX([]Mem{
			{Base: from},
			{Base: from, Index: interleave, Scale: 1},
			{Base: from, Index: interleave, Scale: 2},
			{Base: from, Index: thrice, Scale: 1},
		}[i%4], index.As32())
		XORB(at(sum, i), index.As8())
		SHLL(U8(5), index.As32())
		row := Mem{Base: table, Index: index, Scale: 1, Disp: i * 256 * rowSize}
		if half := halves[i%2]; i == 1 {
			VMOVDQU(row, half)
		} else {
			VPXOR(row, half, half)
		}
	}
	VPXOR(halves[0], halves[1], halves[0])
	VMOVDQU(halves[0], at(sum, 0))
	INCQ(first)
	ADDQ(U8(rowSize), sum)
	CMPQ(sum, sumsEnd)
	JB(LabelRef("codeword"))
	LEAQ(Mem{Base: data, Index: interleave, Scale: stride}, data)

	Label("more")
	CMPQ(data, end)
	JB(LabelRef("step"))
	VZEROUPPER()
	RET()
}
