package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// Offsets in fec's keyEquation, errata and rootTable.
const (
	keyLocator  = 16
	keySlack    = 63
	errataFlip  = 32
	errataCount = 64
	rootsForney = 16 * 256
)

// berlekampMassey runs the reformulated inversionless algorithm without a
// branch. One codeword is bound by latency, so five go in lockstep.
func berlekampMassey() {
	const lockstep = 5
	next := byteTable("nextByte", 64, func(i int) int { return min(i+1, 63) })

	TEXT("berlekampMasseyAVX512", NOSPLIT, "func(solved, syndromes *byte, parity int)")
	syndromes, steps := argument("syndromes"), argument("parity")
	shift, zero, one, minusOne := loadZMM(next), zeroZMM(), broadcastByte(1), broadcastByte(0xFF)

	Comment("The locator starts as 1, where the last step will have shifted it to its place.")
	place, locator := constant(1<<keyLocator), ZMM()
	SHLXQ(steps, place, place)
	VMOVDQU8_Z(one, mask(place), locator)
	// As in the paper: delta is the register, theta its earlier state, gamma the
	// discrepancy at that time, and k the steps less twice the degree.
	var lanes [lockstep]struct{ delta, theta, gamma, k VecVirtual }
	for w := range lanes {
		l := &lanes[w]
		l.delta, l.theta, l.gamma, l.k = ZMM(), ZMM(), ZMM(), zeroZMM()
		VMOVDQU8_Z(at(syndromes, 32*w), mask(constant(1<<32-1)), l.delta)
		VPORD(locator, l.delta, l.delta)
		VMOVDQA64(l.delta, l.theta)
		VMOVDQA64(one, l.gamma)
	}

	Label("step")
	for _, l := range lanes {
		discrepancy, shifted, a, b, grows := ZMM(), ZMM(), ZMM(), ZMM(), K()
		VPBROADCASTB(l.delta.AsX(), discrepancy)
		VPERMB(l.delta, shift, shifted)
		VGF2P8MULB(l.gamma, shifted, a)
		VGF2P8MULB(l.theta, discrepancy, b)
		VPXORD(a, b, l.delta)
		VPCMPGTB(minusOne, l.k, grows)
		VPTESTMB(discrepancy, discrepancy, grows, grows)
		VMOVDQU8(shifted, grows, l.theta)
		VMOVDQU8(discrepancy, grows, l.gamma)
		VPSUBB(minusOne, l.k, l.k)
		VPSUBB(l.k, zero, grows, l.k)
	}
	DECQ(steps)
	JNZ(LabelRef("step"))

	solved, slack := argument("solved"), mask(constant(1<<keySlack))
	for w, l := range lanes {
		VMOVDQU8(l.k, slack, l.delta)
		VMOVDQU64(l.delta, at(solved, 64*w))
	}
	VZEROUPPER()
	RET()
}

// findErrata evaluates locator and evaluator at all 256 places at once, and packs
// the roots together with their errors.
func findErrata() {
	ascending := byteTable("ascendingBytes", 256, func(i int) int { return i })

	TEXT("findErrataAVX512", NOSPLIT, "func(e, key *byte, degree, firstPower int, roots *byte, toWire uint64)")
	key, degree, powers := argument("key"), argument("degree"), argument("roots")
	var quarters [4]struct{ even, odd, evaluator VecVirtual }
	for i := range quarters {
		q := &quarters[i]
		q.even, q.odd, q.evaluator = ZMM(), zeroZMM(), zeroZMM()
		VPBROADCASTB(at(key, keyLocator), q.even)
	}

	Comment("Two terms a turn. The evaluator is multiplied by x, to share the locator's powers.")
	Label("terms")
	var locator, evaluator [2]VecVirtual
	for j := range 2 {
		locator[j], evaluator[j] = ZMM(), ZMM()
		VPBROADCASTB(at(key, keyLocator+1+j), locator[j])
		VPBROADCASTB(at(key, j), evaluator[j])
	}
	for i, q := range quarters {
		var terms [2]VecVirtual
		for j, sum := range []VecVirtual{q.odd, q.even} {
			power := loadZMM(at(powers, 256*j+64*i))
			terms[j] = ZMM()
			VGF2P8MULB(power, evaluator[j], terms[j])
			VGF2P8MULB(power, locator[j], power)
			VPXORD(power, sum, sum)
		}
		VPTERNLOGD(xor3, terms[0], terms[1], q.evaluator)
	}
	ADDQ(U8(2), key)
	ADDQ(U32(2*256), powers)
	SUBQ(U8(2), degree)
	JG(LabelRef("terms"))

	Comment("Forney's formula. There are at most 16 roots, so each store stays within its array.")
	const identity = 0x0102040810204080
	e, roots, count := argument("e"), argument("roots"), constant(0)
	firstPower, inverse, toWire := ZMM(), broadcastQuadword(constant(identity)), broadcastQuadword(argument("toWire"))
	VPBROADCASTB(argument("firstPower").As32(), firstPower)
	for i, q := range quarters {
		const notLess = U8(5)
		symbols, found, flips := loadZMM(ascending.Offset(64*i)), K(), q.evaluator
		VPCMPUB(notLess, firstPower, symbols, found)
		VPCMPEQB(q.even, q.odd, found, found)
		VPSUBB(firstPower, symbols, symbols)
		VGF2P8AFFINEINVQB(U8(0), inverse, q.odd, q.odd)
		VGF2P8MULB(at(roots, rootsForney+64*i), flips, flips)
		VGF2P8MULB(q.odd, flips, flips)
		VGF2P8AFFINEQB(U8(0), toWire, flips, flips)
		VPCOMPRESSB(symbols, found, symbols)
		VPCOMPRESSB(flips, found, flips)
		VMOVDQU(symbols.AsX(), Mem{Base: e, Index: count, Scale: 1})
		VMOVDQU(flips.AsX(), Mem{Base: e, Index: count, Scale: 1, Disp: errataFlip})
		n := GP64()
		KMOVQ(found, n)
		POPCNTQ(n, n)
		ADDQ(n, count)
	}
	MOVQ(count, at(e, errataCount))
	VZEROUPPER()
	RET()
}
