package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func zeroYMM() VecVirtual {
	zero := YMM()
	VPXOR(zero, zero, zero)
	return zero
}

// repeat runs body count times, which must be at least once, and uses count up.
func repeat(label string, count Register, body func()) {
	Label(label)
	body()
	DECQ(count)
	JNZ(LabelRef(label))
}

func sumMagnitudes() {
	TEXT("sumMagnitudesAVX2", NOSPLIT, "func(sums []uint16, soft *byte)")
	sums, runs := Load(Param("sums").Base(), GP64()), Load(Param("sums").Len(), GP64())
	soft := Load(Param("soft"), GP64())
	zero := zeroYMM()
	repeat("run", runs, func() {
		total := zeroYMM()
		for at := 0; at < runSymbols; at += 32 {
			part := YMM()
			VPABSB(Mem{Base: soft, Disp: at}, part)
			VPSADBW(zero, part, part)
			VPADDQ(part, total, total)
		}
		half := XMM()
		VEXTRACTI128(U8(1), total, half)
		VPADDQ(half, total.AsX(), total.AsX())
		VPSRLDQ(U8(8), total.AsX(), half)
		VPADDQ(half, total.AsX(), half)
		VPEXTRW(U8(0), half, Mem{Base: sums})
		ADDQ(U8(2), sums)
		ADDQ(U32(runSymbols), soft)
	})
	VZEROUPPER()
	RET()
}

func rescale() {
	TEXT("rescaleAVX2", NOSPLIT, "func(soft *byte, levels []uint8, gains *uint16)")
	soft, gains := Load(Param("soft"), GP64()), Load(Param("gains"), GP64())
	levels, runs := Load(Param("levels").Base(), GP64()), Load(Param("levels").Len(), GP64())
	zero, limit, scalar := zeroYMM(), YMM(), GP64()
	MOVQ(U32(maxSymbol), scalar)
	VMOVQ(scalar, limit.AsX())
	VPBROADCASTB(limit.AsX(), limit)
	repeat("run", runs, func() {
		gain := YMM()
		MOVBQZX(Mem{Base: levels}, scalar)
		VPBROADCASTW(Mem{Base: gains, Index: scalar, Scale: 2}, gain)
		for at := 0; at < runSymbols; at += 32 {
			symbols, low, high := YMM(), YMM(), YMM()
			VMOVDQU(Mem{Base: soft, Disp: at}, symbols)
			VPABSB(symbols, high)
			VPUNPCKLBW(zero, high, low)
			VPUNPCKHBW(zero, high, high)
			for _, half := range []VecVirtual{low, high} {
				VPSLLW(U8(15-gainBits), half, half)
				VPMULHRSW(gain, half, half)
			}
			VPACKUSWB(high, low, low)
			VPMINUB(limit, low, low)
			VPSIGNB(symbols, low, low)
			VMOVDQU(low, Mem{Base: soft, Disp: at})
		}
		INCQ(levels)
		ADDQ(U32(runSymbols), soft)
	})
	VZEROUPPER()
	RET()
}

func branchCosts() {
	const picksAt, signsAt, stepsAt, symbolsAt = 0, 64, 128, 136 // in a costPlan
	TEXT("branchCostsAVX2", NOSPLIT, "func(costs *uint32, symbols *byte, groups int, plan *byte)")
	costs, symbols := Load(Param("costs"), GP64()), Load(Param("symbols"), GP64())
	groups, plan := Load(Param("groups"), GP64()), Mem{Base: Load(Param("plan"), GP64())}
	picks, signs := [2]VecVirtual{YMM(), YMM()}, [2]VecVirtual{YMM(), YMM()}
	for g := range 2 {
		VMOVDQU(plan.Offset(picksAt+32*g), picks[g])
		VMOVDQU(plan.Offset(signsAt+32*g), signs[g])
	}
	zero, groupSteps, groupSymbols := zeroYMM(), GP64(), GP64()
	MOVQ(plan.Offset(stepsAt), groupSteps)
	MOVQ(plan.Offset(symbolsAt), groupSymbols)
	repeat("group", groups, func() {
		group, parts := YMM(), [2]VecVirtual{YMM(), YMM()}
		VBROADCASTI128(Mem{Base: symbols}, group)
		for g, part := range parts {
			VPSHUFB(picks[g], group, part)
			VPSIGNB(signs[g], part, part)
			VPMAXSB(zero, part, part)
		}
		VPADDB(parts[0], parts[1], group)
		VMOVDQU(group, Mem{Base: costs})
		LEAQ(Mem{Base: costs, Index: groupSteps, Scale: 4}, costs)
		ADDQ(groupSymbols, symbols)
	})
	VZEROUPPER()
	RET()
}
