package fec

import (
	"errors"
	"maps"
	"math/bits"
	"testing"
)

// The words are length fields that GomSpace radios sent.
func TestGolayKnownWords(t *testing.T) {
	for data, want := range map[uint16]uint32{0x0C7: 0x2C00C7, 0x0C2: 0x7050C2, 0x770: 0x56C770, 0xF0C2: 0x7050C2} {
		if got := EncodeGolay(data); got != want {
			t.Errorf("EncodeGolay(%#x) is %06x, want %06x", data, got, want)
		}
	}
}

func TestGolayWeights(t *testing.T) {
	weights := map[int]int{}
	for data := range uint16(4096) {
		weights[bits.OnesCount32(EncodeGolay(data))]++
	}
	if want := map[int]int{0: 1, 8: 759, 12: 2576, 16: 759, 24: 1}; !maps.Equal(weights, want) {
		t.Errorf("got %v, want %v", weights, want)
	}
}

// eachPattern calls f with every pattern of so many ones in width bits.
func eachPattern(width, ones int, f func(pattern uint64)) {
	if ones == 0 {
		f(0)
	}
	for top := 0; ones > 0 && top < width; top++ {
		eachPattern(top, ones-1, func(rest uint64) { f(1<<top | rest) })
	}
}

func TestGolayEveryPatternOfUpToFiveErrors(t *testing.T) {
	var sent uint16
	for wrong := range 6 {
		eachPattern(24, wrong, func(pattern uint64) {
			sent = (sent + 1237) & 0xFFF
			word := EncodeGolay(sent) ^ uint32(pattern)
			data, n, err := DecodeGolay(word)
			ok := err == nil && data == sent && n == wrong
			switch wrong {
			case 4:
				ok = errors.Is(err, ErrUncorrectable) && data == uint16(word&0xFFF) && n == 0
			case 5:
				ok = err == nil && data != sent && n == 3
			}
			if !ok {
				t.Fatalf("%03x with errors %06x gives %03x, %d, %v", sent, pattern, data, n, err)
			}
		})
	}
}

func FuzzGolay(f *testing.F) {
	f.Add(uint32(0x7050C2))
	f.Add(uint32(0xFF56C77F))
	f.Fuzz(func(t *testing.T, word uint32) {
		data, n, err := DecodeGolay(word)
		if distance := bits.OnesCount32(EncodeGolay(data) ^ word&0xFFFFFF); err == nil && (n != distance || n > 3) {
			t.Errorf("%x gives %x with %d corrections, at distance %d", word, data, n, distance)
		}
	})
}
