package checksum

import (
	"fmt"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/guardpage"
)

// best names the kernel that the processor gets, among those that kernels can select.
const best = "best"

func eachKernel(f func(name string)) {
	choices := kernels()
	defer choices[best]()
	for _, name := range slices.Sorted(maps.Keys(choices)) {
		choices[name]()
		f(name)
	}
}

// shiftIn is the CRC by its definition, a bit at a time.
func shiftIn(crc uint16, c byte) uint16 {
	for i := 7; i >= 0; i-- {
		crc = crc<<1 ^ (crc>>15^uint16(c>>i&1))*0x1021
	}
	return crc
}

func TestCRC16KernelsAtEveryLengthAndAlignment(t *testing.T) {
	data, region := make([]byte, 1400), guardpage.New(t, 1500)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	eachKernel(func(name string) {
		for _, start := range []uint16{0, 0xFFFF, 0x1D0F} {
			forward, reflected := start, bits.Reverse16(start)
			for n, c := range data {
				check := func(b []byte) {
					if got := updateCRC16(start, b); got != forward {
						t.Fatalf("%s: %d bytes from %04x give %04x, want %04x", name, n, start, got, forward)
					}
					if got, want := updateCRC16Reflected(start, b), bits.Reverse16(reflected); got != want {
						t.Fatalf("%s: %d bytes from %04x, reflected, give %04x, want %04x", name, n, start, got, want)
					}
				}
				check(region.AtEnd(data[:n]))
				for offset := 0; offset < 64 && (offset == 0 || !testing.Short()); offset++ {
					check(region.At(offset, data[:n]))
				}
				forward, reflected = shiftIn(forward, c), shiftIn(reflected, bits.Reverse8(c))
			}
		}
	})
}

func BenchmarkCRC16(b *testing.B) {
	for _, size := range []int{30, 64, 260, 1068} {
		data := make([]byte, size)
		eachKernel(func(name string) {
			b.Run(fmt.Sprint(size, "/", name), func(b *testing.B) {
				b.SetBytes(int64(size))
				for b.Loop() {
					CRC16CCITTFalse.Sum(data)
				}
			})
		})
	}
}
