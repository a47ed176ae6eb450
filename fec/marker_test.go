package fec

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/guardpage"
)

// matchesByDefinition compares every bit at every offset.
func matchesByDefinition(m Marker, b []byte) (matches []Match) {
	for bit := 0; m.Bits >= 1 && m.Bits <= 64 && bit+m.Bits <= 8*len(b); bit++ {
		wrong := 0
		for i := range m.Bits {
			wrong += int(bitOf(b, bit+i) ^ byte(m.Pattern>>(m.Bits-1-i)&1))
		}
		match := Match{Bit: bit, Errors: wrong}
		if m.EitherPolarity && m.Bits-wrong < wrong {
			match = Match{Bit: bit, Errors: m.Bits - wrong, Inverted: true}
		}
		if match.Errors <= m.MaxErrors {
			matches = append(matches, match)
		}
	}
	return matches
}

func findAll(m Marker, b []byte) (matches []Match) {
	for match, ok := m.Find(b, -1); ok; match, ok = m.Find(b, match.Bit+1) {
		matches = append(matches, match)
	}
	return matches
}

// plant writes the marker into b with some wrong bits.
func (c channel) plant(m Marker, b []byte, bit, wrong int) {
	pattern := m.Pattern ^ -uint64(c.IntN(2))
	for _, i := range c.Perm(m.Bits)[:min(wrong, m.Bits)] {
		pattern ^= 1 << i
	}
	for i := range m.Bits {
		at := bit + i
		b[at/8] ^= (bitOf(b, at) ^ byte(pattern>>(m.Bits-1-i)&1)) << (7 - at%8)
	}
}

func TestMarkerKnownAnswers(t *testing.T) {
	m := Marker{Pattern: 0x1ACFFC1D, Bits: 32, MaxErrors: 1, EitherPolarity: true}
	b := codectest.Hex(t, "0d67fe0e80 e53003e3")
	if got, want := findAll(m, b), []Match{{Bit: 1}, {Bit: 40, Errors: 1, Inverted: true}}; !slices.Equal(got, want) {
		t.Errorf("found %v, want %v", got, want)
	}
	for _, bit := range []int{math.MinInt, -1, 0, 2, 41, math.MaxInt} {
		if match, ok := m.At(b, bit); ok {
			t.Errorf("at bit %d: %v", bit, match)
		}
	}
	if match, ok := m.Find(b, math.MaxInt); ok {
		t.Errorf("past the end: %v", match)
	}
	for _, void := range []Marker{{}, {Bits: 65, MaxErrors: 65}, {Bits: math.MinInt}, {Bits: 8, MaxErrors: -1}} {
		if got := findAll(void, make([]byte, 200)); got != nil {
			t.Errorf("%+v matches %v", void, got)
		}
	}
}

func TestMarkerKernelsWithEveryShapeOfMarker(t *testing.T) {
	c, region := newChannel(1), guardpage.New(t, 1000)
	for bits := 1; bits <= 64; bits++ {
		for _, errors := range []int{0, 1, 2, 3, 4, 5, 6, 40, math.MaxInt} {
			m := Marker{Pattern: c.Uint64(), Bits: bits, MaxErrors: errors, EitherPolarity: c.IntN(3) > 0}
			b := c.data(500 + c.IntN(64))
			for range 6 {
				c.plant(m, b, c.IntN(8*len(b)-bits), min(errors, bits)+c.IntN(4)/3)
			}
			checkMarker(t, m, region.AtEnd(b))
		}
	}
}

func TestMarkerKernelsAtEveryLengthAndOffset(t *testing.T) {
	c, region := newChannel(2), guardpage.New(t, 400)
	for _, m := range []Marker{{0x1ACFFC1D, 32, 3, true}, {0xA6159F, 24, 1, true}, {0x034776C7272895B0, 64, 4, true}, {0xEB90, 16, 0, true}} {
		for size := 8; size < 240; size++ {
			for offset := 0; offset < 8 && (offset == 0 || !testing.Short()); offset++ {
				b := c.data(size)
				c.plant(m, b, max(0, 8*size-m.Bits-offset), m.MaxErrors)
				checkMarker(t, m, region.AtEnd(b))
				b = c.data(size)
				c.plant(m, b, c.IntN(8*size-m.Bits+1), m.MaxErrors)
				checkMarker(t, m, region.At(size%64, b))
			}
		}
	}
}

func checkMarker(t *testing.T, m Marker, b []byte) {
	t.Helper()
	want := matchesByDefinition(m, b)
	for kernels := range cpuTier + 1 {
		withTier(kernels, func() {
			if got := findAll(m, b); !slices.Equal(got, want) {
				t.Fatalf("tier %d: %+v in %x gives\n%v, want\n%v", kernels, m, b, got, want)
			}
		})
	}
}

func TestMarkerSearchDoesNotAllocate(t *testing.T) {
	b := newChannel(3).data(2000)
	eachTier(t, func(t *testing.T) {
		codectest.NoAllocs(t, "Find", func() { Marker{0x1ACFFC1D, 32, 3, true}.Find(b, 0) })
	})
}

func FuzzMarker(f *testing.F) {
	f.Add(append(newChannel(4).data(200), 0x1A, 0xCF, 0xFC, 0x1D), uint64(0x1ACFFC1D), int8(32), int8(3), true)
	f.Add(bytes.Repeat([]byte{0, 0xCF, 0xFC, 0x1D}, 50), uint64(0x1ACFFC1D), int8(32), int8(1), false)
	f.Add(make([]byte, 150), uint64(1<<63), int8(64), int8(0), true)
	for _, b := range codectest.CaptureSeeds(f, "ccsds") {
		f.Add(b[:min(len(b), 1500)], uint64(0x1ACFFC1D), int8(32), int8(4), true)
	}
	f.Fuzz(func(t *testing.T, b []byte, pattern uint64, bits, errors int8, either bool) {
		checkMarker(t, Marker{pattern, int(bits), int(errors), either}, b)
	})
}

func BenchmarkMarkerFind(b *testing.B) {
	m, data := Marker{0x1ACFFC1D, 32, 3, true}, newChannel(1).data(64<<10)
	for name, input := range map[string][]byte{"64 KiB": data, "1 KiB": data[:1<<10]} {
		b.Run(name, func(b *testing.B) {
			eachTier(b, func(b *testing.B) {
				b.SetBytes(int64(len(input)))
				for b.Loop() {
					findAll(m, input)
				}
			})
		})
	}
}
