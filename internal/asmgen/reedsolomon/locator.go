package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// locator is Berlekamp-Massey without erasures. Beside the locator it updates all
// the discrepancies still to come, so that no step has to add up products.
func locator() {
	const fieldOrder = 255
	TEXT("locatorAVX2", NOSPLIT, "func(locator, syndromes, log, exp, products *byte, steps int) (degree int)")
	log, exp, products, steps := argument("log"), argument("exp"), argument("products"), argument("steps")
	step, degree, logInverse := constant(0), constant(0), constant(fieldOrder)

	// The addends are the two before the degree last grew, aligned for this step.
	locator, coming, nibble := YMM(), YMM(), YMM()
	VMOVQ(constant(1), locator.AsX())
	VMOVDQU(at(argument("syndromes"), 0), coming)
	VMOVQ(constant(0x0F), nibble.AsX())
	VPBROADCASTB(nibble.AsX(), nibble)
	locatorAddend, comingAddend := YMM(), YMM()
	timesX(locator, locatorAddend)
	timesX(coming, comingAddend)

	Label("step")
	discrepancy, logDiscrepancy, scale := GP64(), GP64(), GP64()
	VMOVD(coming.AsX(), discrepancy.As32())
	MOVBLZX(discrepancy.As8(), discrepancy.As32())
	MOVWLZX(Mem{Base: log, Index: discrepancy, Scale: 2}, logDiscrepancy.As32())
	LEAQ(Mem{Base: exp, Index: logInverse, Scale: 1}, scale)
	MOVBLZX(Mem{Base: scale, Index: logDiscrepancy, Scale: 1}, scale.As32())
	SHLL(U8(5), scale.As32())
	byLow, byHigh := YMM(), YMM()
	VBROADCASTI128(Mem{Base: products, Index: scale, Scale: 1}, byLow)
	VBROADCASTI128(Mem{Base: products, Index: scale, Scale: 1, Disp: 16}, byHigh)
	plusScaled := func(sum, addend VecVirtual) VecVirtual {
		low, high := YMM(), YMM()
		VPAND(nibble, addend, low)
		VPSRLW(U8(4), addend, high)
		VPAND(nibble, high, high)
		VPSHUFB(low, byLow, low)
		VPSHUFB(high, byHigh, high)
		VPXOR(sum, low, low)
		VPXOR(high, low, low)
		return low
	}
	nextLocator, nextComing := plusScaled(locator, locatorAddend), plusScaled(coming, comingAddend)

	twice := GP64()
	LEAQ(Mem{Base: degree, Index: degree, Scale: 1}, twice)
	INCQ(step)
	TESTL(discrepancy.As32(), discrepancy.As32())
	JNZ(LabelRef("changed"))
	Comment("With few errors, all the discrepancies to come are soon zero.")
	zero, zeros := YMM(), GP64()
	VPXOR(zero, zero, zero)
	VPCMPEQB(coming, zero, zero)
	VPMOVMSKB(zero, zeros.As32())
	NOTQ(zeros)
	TZCNTQ(zeros, zeros)
	ADDQ(step, zeros)
	CMPQ(zeros, steps)
	JG(LabelRef("done"))
	JMP(LabelRef("shift"))

	Label("changed")
	CMPQ(twice, step)
	JGE(LabelRef("shift"))
	Comment("The degree grows.")
	NEGQ(degree)
	ADDQ(step, degree)
	MOVQ(U32(fieldOrder), logInverse)
	SUBQ(logDiscrepancy, logInverse)
	VMOVDQA(locator, locatorAddend)
	VMOVDQA(coming, comingAddend)

	Label("shift")
	VMOVDQA(nextLocator, locator)
	timesX(locatorAddend, locatorAddend)
	upper := YMM()
	VPERM2I128(U8(0x81), nextComing, nextComing, upper)
	VPALIGNR(U8(1), nextComing, upper, coming)
	CMPQ(step, steps)
	JL(LabelRef("step"))

	Label("done")
	VMOVDQU(locator, at(argument("locator"), 0))
	Store(degree, Return("degree"))
	VZEROUPPER()
	RET()
}

// timesX moves each byte up by one.
func timesX(from, to VecVirtual) {
	lower := YMM()
	VPERM2I128(U8(0x08), from, from, lower)
	VPALIGNR(U8(15), lower, from, to)
}
