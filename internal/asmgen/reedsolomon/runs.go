package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// sumRuns adds the runs of a powerTable at all 256 powers, and marks the sums that are 1.
func sumRuns() {
	const width = 32
	TEXT("sumRunsAVX2", NOSPLIT, "func(values, runs, terms *byte, n int)")
	values, runs, terms, n := argument("values"), argument("runs"), argument("terms"), argument("n")
	var sums [256 / width]VecVirtual
	for i := range sums {
		sums[i] = YMM()
		VPXOR(sums[i], sums[i], sums[i])
	}
	JMP(LabelRef("more"))

	Label("term")
	start := GP64()
	MOVWLZX(Mem{Base: terms, Index: n, Scale: 2}, start.As32())
	ADDQ(runs, start)
	for i, sum := range sums {
		VPXOR(at(start, i*width), sum, sum)
	}
	Label("more")
	DECQ(n)
	JGE(LabelRef("term"))

	one := YMM()
	VPCMPEQB(sums[0], sums[0], one)
	VPABSB(one, one)
	for i, sum := range sums {
		VMOVDQU(sum, at(values, i*width))
		VPCMPEQB(one, sum, sum)
		ones := GP32()
		VPMOVMSKB(sum, ones)
		MOVL(ones, at(values, 256+i*width/8))
	}
	VZEROUPPER()
	RET()
}
