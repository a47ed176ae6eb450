// Crc16 writes the kernels that fold a message by carry-less multiplication.
// Their Go declarations are in checksum/crc16_amd64.go.
package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"

	"github.com/satcodec/satcodec/internal/asmgen"
)

//go:generate go run . -out ../../../checksum/crc16_amd64.s

func main() {
	asmgen.Generate(func() { kernel("fold128", 16) }, func() { kernel("fold256", 32) }, func() { kernel("fold512", 64) }, features)
}

func features() {
	TEXT("extendedFeatures", NOSPLIT, "func() (ecx uint32)")
	MOVL(U32(7), EAX)
	XORL(ECX, ECX)
	CPUID()
	Store(ECX, Return("ecx"))
	RET()
}

// factorsAt locates, in a crc16Folds, the factors to go so many bytes ahead.
var factorsAt = map[int]int{16: 16, 32: 32, 64: 48, 128: 64, 256: 80}

// A folder works through the message with registers of one width.
type folder struct {
	width        int
	folds, next  Mem
	bytesPending Register
}

func (f folder) register() VecVirtual {
	return map[int]func() VecVirtual{16: XMM, 32: YMM, 64: ZMM}[f.width]()
}

// constant repeats 16 bytes of the crc16Folds across a register.
func (f folder) constant(at int) VecVirtual {
	v := f.register()
	switch f.width {
	case 64:
		VBROADCASTI32X4(f.folds.Offset(at), v)
	case 32:
		VBROADCASTI128(f.folds.Offset(at), v)
	default:
		VMOVDQU(f.folds.Offset(at), v)
	}
	return v
}

func (f folder) load(index int) VecVirtual {
	v := f.register()
	if f.width == 64 {
		VMOVDQU64(f.next.Offset(index*f.width), v)
	} else {
		VMOVDQU(f.next.Offset(index*f.width), v)
	}
	return v
}

// fold moves sum ahead by its factors, and adds what lies there.
func (f folder) fold(sum, factors, there VecVirtual) {
	low := f.register()
	VPCLMULQDQ(U8(0x00), factors, sum, low)
	VPCLMULQDQ(U8(0x11), factors, sum, sum)
	if f.width == 64 {
		VPTERNLOGD(U8(0x96), low, there, sum) // XOR of the three
	} else {
		VPXOR(there, low, low)
		VPXOR(low, sum, sum)
	}
}

func (f folder) consume(n int) {
	ADDQ(U32(n), f.next.Base)
	SUBQ(U32(n), f.bytesPending)
}

// run folds the sums along the message for as long as it fills them all.
func (f folder) run(sums ...VecVirtual) {
	stride := len(sums) * f.width
	loop := fmt.Sprintf("fold%dby%d", len(sums), f.width)
	order, factors := f.constant(0), f.constant(factorsAt[stride])
	JMP(LabelRef(loop + "Test"))
	Label(loop)
	for i, sum := range sums {
		there := f.load(i)
		VPSHUFB(order, there, there)
		f.fold(sum, factors, there)
	}
	f.consume(stride)
	Label(loop + "Test")
	CMPQ(f.bytesPending, U32(stride))
	JAE(LabelRef(loop))
}

// finish folds neighbouring sums into one, and that along the rest of the message.
func (f folder) finish(sums []VecVirtual) VecVirtual {
	factors := f.constant(factorsAt[f.width])
	for _, there := range sums[1:] {
		f.fold(sums[0], factors, there)
	}
	f.run(sums[0])
	return sums[0]
}

func kernel(name string, width int) {
	TEXT(name, NOSPLIT, "func(folded *[16]byte, b []byte, crc uint16, folds *byte)")
	f := folder{
		width:        width,
		folds:        Mem{Base: Load(Param("folds"), GP64())},
		next:         Mem{Base: Load(Param("b").Base(), GP64())},
		bytesPending: Load(Param("b").Len(), GP64()),
	}
	sums := []VecVirtual{f.load(0), f.load(1), f.load(2), f.load(3)}
	crc, order := f.register(), f.constant(0)
	VMOVQ(Load(Param("crc"), GP64()), crc.AsX())
	if width == 64 {
		VPXORD(crc, sums[0], sums[0])
	} else {
		VPXOR(crc, sums[0], sums[0])
	}
	for _, sum := range sums {
		VPSHUFB(order, sum, sum)
	}
	f.consume(len(sums) * width)
	f.run(sums...)
	sum := f.finish(sums)
	if width > 16 {
		sums = sums[:width/16]
		for i := range sums {
			if sums[i] = XMM(); width == 64 {
				VEXTRACTI32X4(U8(i), sum, sums[i])
			} else {
				VEXTRACTI128(U8(i), sum, sums[i])
			}
		}
		f.width = 16
		sum = f.finish(sums)
	}
	VPSHUFB(f.constant(0), sum, sum)
	VMOVDQU(sum, Mem{Base: Load(Param("folded"), GP64())})
	VZEROUPPER()
	RET()
}
