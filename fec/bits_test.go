package fec

import (
	"bytes"
	"math"
	"testing"

	"github.com/satcodec/satcodec/internal/guardpage"
)

func bitOf(b []byte, i int) byte { return b[i/8] >> (7 - i%8) & 1 }

func TestAppendBitsKnownAnswers(t *testing.T) {
	src := []byte{0x0D, 0x67, 0xFE, 0x0E, 0x80}
	for _, c := range []struct {
		bit, n int
		invert bool
		want   string
	}{
		{1, 4, false, "\x1a\xcf\xfc\x1d"}, {1, math.MaxInt, true, "\xe5\x30\x03\xe2"}, {32, 2, false, "\x80"}, {32, 2, true, "\x7f"},
		{33, 1, false, ""}, {math.MaxInt, 1, false, ""}, {-1, 1, false, ""}, {0, -1, false, ""},
	} {
		if got := AppendBits([]byte("x"), src, c.bit, c.n, c.invert); string(got) != "x"+c.want {
			t.Errorf("%d bytes from bit %d are %x, want %x", c.n, c.bit, got[1:], c.want)
		}
	}
}

// checkAppender runs an appending function on both sides of guard pages, and in place.
func checkAppender(t *testing.T, in, out guardpage.Region, src, want []byte, f func(dst, src []byte) []byte) {
	t.Helper()
	blank := make([]byte, len(want))
	check := func(dst, placed []byte) {
		t.Helper()
		if got := f(dst[:0], placed); !bytes.Equal(got, want) {
			t.Fatalf("%x gives\n%x, want\n%x", src, got, want)
		}
	}
	check(out.AtStart(blank), in.AtEnd(src))
	check(out.AtEnd(blank), in.AtStart(src))
	shared := in.At(len(want)%64, src)
	check(shared, shared)
}

func TestAppendBitsAtEveryLengthAndOffset(t *testing.T) {
	data, in, out := newChannel(1).data(200), guardpage.New(t, 300), guardpage.New(t, 300)
	eachTier(t, func(t *testing.T) {
		for size := range data {
			for variant := range 32 {
				bit, flip := variant/2, byte(variant%2)
				want := make([]byte, max(0, 8*size-bit)/8)
				for i := range 8 * len(want) {
					want[i/8] |= (bitOf(data, bit+i) ^ flip) << (7 - i%8)
				}
				for _, n := range []int{size, size / 2} {
					checkAppender(t, in, out, data[:size], want[:min(n, len(want))], func(dst, src []byte) []byte {
						return AppendBits(dst, src, bit, n, flip == 1)
					})
				}
			}
		}
	})
}

func TestAppendHardAtEveryLength(t *testing.T) {
	c, in, out := newChannel(2), guardpage.New(t, 600), guardpage.New(t, 600)
	eachTier(t, func(t *testing.T) {
		for size := range 520 {
			soft, want := c.data(size), make([]byte, (size+7)/8)
			for i, symbol := range soft {
				if int8(symbol) > 0 {
					want[i/8] |= 0x80 >> (i % 8)
				}
			}
			checkAppender(t, in, out, soft, want, AppendHard)
		}
	})
}

func TestAppendSoft(t *testing.T) {
	if got := AppendSoft([]byte{1}, []byte{0xC5}); string(got) != "\x01\x40\x40\xc0\xc0\xc0\x40\xc0\x40" {
		t.Errorf("c5 gives %x", got)
	}
	if data := newChannel(3).data(2000); !bytes.Equal(AppendHard(nil, AppendSoft(nil, data)), data) {
		t.Error("AppendHard does not undo AppendSoft")
	}
}

func BenchmarkAppendBits(b *testing.B) {
	src, dst := newChannel(1).data(1235), make([]byte, 1234)
	eachTier(b, func(b *testing.B) {
		b.SetBytes(int64(len(dst)))
		for b.Loop() {
			AppendBits(dst[:0], src, 3, len(dst), true)
		}
	})
}

func BenchmarkAppendHard(b *testing.B) {
	soft, dst := newChannel(1).data(8*1234), make([]byte, 1234)
	eachTier(b, func(b *testing.B) {
		b.SetBytes(int64(len(soft)))
		for b.Loop() {
			AppendHard(dst[:0], soft)
		}
	})
}
