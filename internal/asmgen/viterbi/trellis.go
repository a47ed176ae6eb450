package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

const (
	stepBytes     = 8 * lanes // of decisions
	outcomeBytes  = 4 * lanes
	rotationsEach = blockBits / memoryBits // block
)

// A pass holds the arguments of a forward pass as it moves along.
type pass struct {
	outcomes, decisions, branches Mem
	costs                         [lanes]Mem
	blocks                        Register
}

func beginPass(name string) pass {
	TEXT(name, NOSPLIT, "func(outcomes [][4]uint32, decisions *uint64, costs *[4]*uint32, branches *byte)")
	p := pass{
		outcomes:  Mem{Base: Load(Param("outcomes").Base(), GP64())},
		decisions: Mem{Base: Load(Param("decisions"), GP64())},
		branches:  Mem{Base: Load(Param("branches"), GP64())},
		blocks:    Load(Param("outcomes").Len(), GP64()),
	}
	costs := Mem{Base: Load(Param("costs"), GP64())}
	for lane := range lanes {
		p.costs[lane].Base = GP64()
		MOVQ(costs.Offset(8*lane), p.costs[lane].Base)
	}
	return p
}

// run writes the loops around one lane's step, and around the end of a block.
func (p pass) run(advance func(step, lane int), endBlock func()) {
	repeat("block", p.blocks, func() {
		rotations := GP64()
		MOVQ(U32(rotationsEach), rotations)
		repeat("rotation", rotations, func() {
			for step := range memoryBits {
				for lane := range lanes {
					advance(step, lane)
				}
			}
			for _, costs := range p.costs {
				ADDQ(U8(4*memoryBits), costs.Base)
			}
			ADDQ(U32(stepBytes*memoryBits), p.decisions.Base)
		})
		endBlock()
		ADDQ(U8(outcomeBytes), p.outcomes.Base)
	})
	VZEROUPPER()
	RET()
}

func (p pass) decision(step, lane int) Mem { return p.decisions.Offset(stepBytes*step + 8*lane) }

// branch locates the branches of the survivors that stay (0) or swap (1).
func (p pass) branch(step, swap int) Mem { return p.branches.Offset(states * (2*step + swap)) }

// storeLeast stores the least of each lane's 32 bytes as its outcome, and returns
// the outcomes in both halves of a vector. Folding the lanes together as they
// shrink takes half the instructions of folding each alone.
func (p pass) storeLeast(m [lanes]VecVirtual) VecVirtual {
	fold := func(a, b VecVirtual, low, high func(...Op)) VecVirtual {
		l, h := YMM(), YMM()
		low(b, a, l)
		high(b, a, h)
		VPMINUB(h, l, l)
		return l
	}
	least := fold(fold(m[0], m[1], VPUNPCKLDQ, VPUNPCKHDQ), fold(m[2], m[3], VPUNPCKLDQ, VPUNPCKHDQ), VPUNPCKLQDQ, VPUNPCKHQDQ)
	other := YMM()
	VPERMQ(U8(swapHalves), least, other)
	VPMINUB(other, least, least)
	for _, shift := range []U8{16, 8} { // The zeros shifted in clear the upper bytes.
		VPSRLD(shift, least, other)
		VPMINUB(other, least, least)
	}
	VMOVDQU(least.AsX(), p.outcomes)
	return least
}

// Orders of four elements.
const (
	swapHalves     = 0b01_00_11_10
	swapNeighbours = 0b10_11_00_01
)

// byteOrders holds 16-byte shuffles: two that swap bytes 1 and 2 apart, and for
// each lane one that spreads the low byte of its outcome.
var byteOrders = func() Mem {
	table := GLOBL("viterbiByteOrders", RODATA|NOPTR)
	for row := range 2 + lanes {
		for half := range 2 {
			var word U64
			for i := range 8 {
				from := 4 * (row - 2)
				if row < 2 {
					from = (8*half + i) ^ (1 << row)
				}
				word |= U64(from) << (8 * i)
			}
			DATA(16*row+8*half, word)
		}
	}
	return table
}()

func advanceAVX512() {
	p := beginPass("advanceAVX512")
	var metrics, spread [lanes]VecVirtual
	for lane := range lanes {
		metrics[lane], spread[lane] = ZMM(), ZMM()
		VPXORD(metrics[lane], metrics[lane], metrics[lane])
		VBROADCASTI32X4(byteOrders.Offset(16*(2+lane)), spread[lane])
	}
	swapBytes := ZMM()
	VBROADCASTI32X4(byteOrders, swapBytes)
	// These take the upper 16 registers, which the AVX2 instructions cannot name.
	branches := [memoryBits][2]VecPhysical{{Z16, Z17}, {Z18, Z19}, {Z20, Z21}, {Z22, Z23}, {Z24, Z25}, {Z26, Z27}}
	for step := range branches {
		for swap, register := range branches[step] {
			VMOVDQU64(p.branch(step, swap), register)
		}
	}

	p.run(func(step, lane int) {
		m, swapped, stay, swap := metrics[lane], ZMM(), ZMM(), ZMM()
		VPBROADCASTD(p.costs[lane].Offset(4*step), swap)
		VPSHUFB(branches[step][0], swap, stay)
		VPSHUFB(branches[step][1], swap, swap)
		switch apart := states / 2 >> step; apart {
		case 32:
			VSHUFI64X2(U8(swapHalves), m, m, swapped)
		case 16:
			VSHUFI64X2(U8(swapNeighbours), m, m, swapped)
		case 8:
			VPSHUFD(U8(swapHalves), m, swapped)
		case 4, 2:
			map[int]func(...Op){4: VPROLQ, 2: VPROLD}[apart](U8(8*apart), m, swapped)
		case 1:
			VPSHUFB(swapBytes, m, swapped)
		}
		VPADDUSB(m, stay, stay)
		VPADDUSB(swapped, swap, swap)
		VPMINUB(stay, swap, m)
		stayed := K()
		VPCMPUB(U8(2), swap, stay, stayed) // less or equal
		KMOVQ(stayed, p.decision(step, lane))
	}, func() {
		var halves [lanes]VecVirtual
		for lane, m := range metrics {
			halves[lane] = YMM()
			VEXTRACTI64X4(U8(1), m, halves[lane])
			VPMINUB(m.AsY(), halves[lane], halves[lane])
		}
		least, all := p.storeLeast(halves), ZMM()
		VSHUFI64X2(U8(0), least.AsZ(), least.AsZ(), all)
		for lane, m := range metrics {
			own := ZMM()
			VPSHUFB(spread[lane], all, own)
			VPSUBB(own, m, m)
		}
	})
}

// upperBranches is how the branches at places 32 to 63 differ from those at 0 to
// 31, in each step: by the generators' taps on the bit that tells them apart.
var upperBranches = [memoryBits]int{0, 1, 3, 3, 0, 2}

func advanceAVX2() {
	p := beginPass("advanceAVX2")
	var metrics [lanes][2]VecVirtual
	for lane := range lanes {
		metrics[lane] = [2]VecVirtual{zeroYMM(), zeroYMM()}
	}
	var order VecVirtual
	p.run(func(step, lane int) {
		apart := states / 2 >> step
		if lane == 0 && apart <= 2 {
			order = YMM()
			VBROADCASTI128(byteOrders.Offset(16*(apart-1)), order)
		}
		m, four := metrics[lane], YMM()
		VPBROADCASTD(p.costs[lane].Offset(4*step), four)
		var costs [2]VecVirtual
		var swaps [2]VecVirtual
		for half := range 2 {
			switch {
			case half == 0 || upperBranches[step] == 1 || upperBranches[step] == 2:
				for swap := range costs {
					costs[swap] = YMM()
					VPSHUFB(p.branch(step, swap).Offset(32*half), four, costs[swap])
				}
			case upperBranches[step] == 3:
				costs[0], costs[1] = costs[1], costs[0]
			}
			if apart < 32 {
				swaps[half] = swapYMM(m[half], apart, order)
				VPADDUSB(costs[1], swaps[half], swaps[half])
			} else if half == 0 { // Each half needs the other as it was.
				swaps = [2]VecVirtual{YMM(), YMM()}
				VPADDUSB(costs[1], m[1], swaps[0])
				VPADDUSB(costs[1], m[0], swaps[1])
			}
			stay, stayed := YMM(), GP32()
			VPADDUSB(costs[0], m[half], stay)
			VPMINUB(stay, swaps[half], m[half])
			VPCMPEQB(stay, m[half], stay)
			VPMOVMSKB(stay, stayed)
			MOVL(stayed, p.decision(step, lane).Offset(4*half))
		}
	}, func() {
		var halves [lanes]VecVirtual
		for lane, m := range metrics {
			halves[lane] = YMM()
			VPMINUB(m[0], m[1], halves[lane])
		}
		least := p.storeLeast(halves)
		for lane, m := range metrics {
			own := YMM()
			VBROADCASTI128(byteOrders.Offset(16*(2+lane)), own)
			VPSHUFB(own, least, own)
			VPSUBB(own, m[0], m[0])
			VPSUBB(own, m[1], m[1])
		}
	})
}

// swapYMM swaps the bytes that lie so far apart; below 4, by the given order.
func swapYMM(m VecVirtual, apart int, order VecVirtual) VecVirtual {
	swapped := YMM()
	switch apart {
	case 16:
		VPERM2I128(U8(1), m, m, swapped)
	case 8:
		VPSHUFD(U8(swapHalves), m, swapped)
	case 4:
		VPSHUFD(U8(swapNeighbours), m, swapped)
	default:
		VPSHUFB(order, m, swapped)
	}
	return swapped
}

// traceBack follows each lane from place 0. After a whole rotation, a place is
// the last six bits.
func traceBack() {
	TEXT("traceBack", NOSPLIT, "func(outcomes [][4]uint32, decisions *uint64)")
	outcomes, decisions := Mem{Base: Load(Param("outcomes").Base(), GP64())}, Mem{Base: Load(Param("decisions"), GP64())}
	blocks, size := Load(Param("outcomes").Len(), GP64()), GP64()
	IMUL3Q(U32(outcomeBytes), blocks, size)
	ADDQ(size, outcomes.Base)
	IMUL3Q(U32(stepBytes*blockBits), blocks, size)
	ADDQ(size, decisions.Base)
	var places, decoded [lanes]GPVirtual
	for lane := range lanes {
		places[lane], decoded[lane] = GP64(), GP32()
		XORL(places[lane].As32(), places[lane].As32())
	}
	repeat("block", blocks, func() {
		SUBQ(U8(outcomeBytes), outcomes.Base)
		SUBQ(U32(stepBytes*blockBits), decisions.Base)
		for lane := range lanes {
			MOVL(outcomes.Offset(4*lane), decoded[lane])
		}
		for step := blockBits - 1; step >= 0; step-- {
			for lane, place := range places {
				apart := states / 2 >> (step % memoryBits)
				word, swapped := GP64(), GP32()
				if apart == 1 {
					RORXL(U8(step+1), place.As32(), swapped)
					ORL(swapped, decoded[lane])
				}
				MOVQ(decisions.Offset(stepBytes*step+8*lane), word)
				MOVL(place.As32(), swapped)
				XORL(U8(apart), swapped)
				BTQ(place, word)
				CMOVLCC(swapped, place.As32())
			}
		}
		for lane := range lanes {
			MOVL(decoded[lane], outcomes.Offset(4*lane))
		}
	})
	RET()
}
