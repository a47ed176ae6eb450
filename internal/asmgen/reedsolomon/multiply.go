package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A chunk is eight symbols of each codeword, and meets 256 bytes of the matrix.
const (
	maxChunks      = 32
	matrixPerChunk = 256
)

// multiply takes every codeword times a matrix: its parity, or its syndromes.
func multiply() {
	// Folding leaves sum j and sum 16+j of two codewords in doubleword j.
	unfold := byteTable("unfoldSums", 64, func(i int) int { return i%16*4 + i/16%2*2 + i/32 })

	TEXT("multiplyAVX512", 0,
		"func(sums, matrix, block *byte, symbols, interleave int, gather *byte, fromWire uint64) (zero bool)")
	chunks := GP64()
	LEAQ(AllocLocal(64*maxChunks+64).Offset(63), chunks)
	ANDQ(I8(-64), chunks)
	interleave := argument("interleave")
	end := gatherChunks(chunks, interleave)

	Comment("A shortened code uses the end of the matrix.")
	matrix, used := argument("matrix"), GP64()
	MOVQ(chunks, used)
	SUBQ(end, used)
	LEAQ(Mem{Base: matrix, Index: used, Scale: matrixPerChunk / 64, Disp: maxChunks * matrixPerChunk}, matrix)

	f := folder{
		order:     loadZMM(unfold),
		highWords: mask(constant(0xAAAAAAAAAAAAAAAA)),
		out:       argument("sums"),
		union:     zeroZMM(),
	}
	for _, n := range []int{1, 2, 3, 4, 5, 8} {
		if n < 8 {
			CMPQ(interleave, U8(n))
			JNE(LabelRef(fmt.Sprint("above", n)))
		}
		f.store(accumulate(n, chunks, end, matrix))
		if n < 8 {
			JMP(LabelRef("done"))
			Label(fmt.Sprint("above", n))
		}
	}

	Label("done")
	nonzero, zero := K(), GP8()
	VPTESTMD(f.union, f.union, nonzero)
	KORTESTW(nonzero, nonzero)
	SETEQ(zero)
	Store(zero, Return("zero"))
	VZEROUPPER()
	RET()
}

// gatherChunks de-interleaves the block into the AES field, 64 bytes a chunk, and
// returns where the chunks end. Masks keep every load within the block.
func gatherChunks(chunks, interleave Register) (end GPVirtual) {
	block, symbols := argument("block"), argument("symbols")
	order, fromWire := loadZMM(at(argument("gather"), 0)), broadcastQuadword(argument("fromWire"))

	Comment("Zeros in front fill up the first chunk.")
	size, padding, whole, first := GP64(), GP64(), constant(1<<64-1), GP64()
	IMUL3Q(U8(8), interleave, size)
	MOVQ(symbols, padding)
	NEGQ(padding)
	ANDQ(U8(7), padding)
	ADDQ(padding, symbols)
	IMULQ(interleave, padding)
	SUBQ(padding, block)
	BZHIQ(size, whole, whole)
	SHLXQ(padding, whole, first)
	ANDQ(whole, first)
	end, next := GP64(), GP64()
	LEAQ(Mem{Base: chunks, Index: symbols, Scale: 8}, end)
	MOVQ(chunks, next)
	chunk, wholeMask := ZMM(), mask(whole)
	VMOVDQU8_Z(at(block, 0), mask(first), chunk)
	JMP(LabelRef("convert"))

	Label("gather")
	ADDQ(size, block)
	VMOVDQU8_Z(at(block, 0), wholeMask, chunk)
	Label("convert")
	VPERMB(chunk, order, chunk)
	VGF2P8AFFINEQB(U8(0), fromWire, chunk, chunk)
	VMOVDQA64(chunk, at(next, 0))
	ADDQ(U8(64), next)
	CMPQ(next, end)
	JB(LabelRef("gather"))
	return end
}

// accumulate returns, for each of n codewords, two registers of sixteen sums. A
// sum is a doubleword whose four bytes have yet to be added.
func accumulate(n int, chunk, end, matrix Register) [][2]VecVirtual {
	sums := make([][2]VecVirtual, n)
	for w := range sums {
		sums[w] = [2]VecVirtual{zeroZMM(), zeroZMM()}
	}
	loop := fmt.Sprint("interleave", n)
	Label(loop)
	var columns [2][2]VecVirtual
	for i := range 4 {
		columns[i/2][i%2] = loadZMM(at(matrix, 64*i))
	}
	for w := range sums {
		early, late := ZMM(), ZMM()
		VPBROADCASTD(at(chunk, 8*w), early)
		VPBROADCASTD(at(chunk, 8*w+4), late)
		for half, sum := range sums[w] {
			a, b := ZMM(), ZMM()
			VGF2P8MULB(columns[0][half], early, a)
			VGF2P8MULB(columns[1][half], late, b)
			VPTERNLOGD(xor3, a, b, sum)
		}
	}
	ADDQ(U32(matrixPerChunk), matrix)
	ADDQ(U8(64), chunk)
	CMPQ(chunk, end)
	JB(LabelRef(loop))
	return sums
}

// A folder adds up the bytes of each sum, packing registers together as it goes.
type folder struct {
	order, union VecVirtual
	highWords    OpmaskVirtual // also the high byte of each word
	out          Register
}

func (f folder) store(sums [][2]VecVirtual) {
	for w := 0; w < len(sums); w += 2 {
		a, b := f.words(sums[w]), zeroZMM()
		if w+1 < len(sums) {
			b = f.words(sums[w+1])
		}
		inner := ZMM()
		VPSHRDW(U8(8), b, a, inner)
		VMOVDQU8(b, f.highWords, a)
		VPXORD(inner, a, a)
		VPORD(a, f.union, f.union)
		VPERMB(a, f.order, a)
		VMOVDQU64(a, at(f.out, 32*w))
	}
}

// words folds the first register into the low words, and the second into the high.
func (f folder) words(halves [2]VecVirtual) VecVirtual {
	a, b, inner := halves[0], halves[1], ZMM()
	VPSHRDD(U8(16), b, a, inner)
	VMOVDQU16(b, f.highWords, a)
	VPXORD(inner, a, a)
	return a
}

// scatter interleaves the sums and writes them as wire bytes.
func scatter() {
	TEXT("scatterAVX512", NOSPLIT, "func(parity []byte, sums, scatter *byte, toWire uint64)")
	out, left := sliceArgument("parity")
	sums, orders, toWire := argument("sums"), argument("scatter"), broadcastQuadword(argument("toWire"))
	var pairs [4]VecVirtual
	for i := range pairs {
		pairs[i] = loadZMM(at(sums, 64*i))
	}

	Label("loop")
	low, high, fromHigh := loadZMM(at(orders, 0)), ZMM(), K()
	VMOVDQA64(low, high)
	VPMOVB2M(low, fromHigh)
	VPERMI2B(pairs[1], pairs[0], low)
	VPERMI2B(pairs[3], pairs[2], high)
	VMOVDQU8(high, fromHigh, low)
	VGF2P8AFFINEQB(U8(0), toWire, low, low)
	CMPQ(left, U8(64))
	JBE(LabelRef("last"))
	VMOVDQU64(low, at(out, 0))
	ADDQ(U8(64), out)
	ADDQ(U8(64), orders)
	SUBQ(U8(64), left)
	JMP(LabelRef("loop"))

	Label("last")
	wanted := constant(1<<64 - 1)
	BZHIQ(left, wanted, wanted)
	VMOVDQU8(low, mask(wanted), at(out, 0))
	VZEROUPPER()
	RET()
}
