package dsp

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

func near(t *testing.T, what string, got, want, within float64) {
	t.Helper()
	if !(math.Abs(got-want) <= within) {
		t.Fatalf("%s is %g, want %g within %g", what, got, want, within)
	}
}

func TestFFTIsTheDefinition(t *testing.T) {
	const n = 16
	x := make([]complex128, n)
	for i := range x {
		x[i] = complex(float64(i*i%7), float64(i%3))
	}
	spectrum := slices.Clone(x)
	NewFFT(n).Transform(spectrum)
	for k, got := range spectrum {
		var want complex128
		for i, z := range x {
			want += z * cmplx.Rect(1, -2*math.Pi*float64(i*k)/n)
		}
		near(t, "a bin's error", cmplx.Abs(got-want), 0, 1e-9)
	}
}

func TestRootRaisedCosineLeavesNoInterference(t *testing.T) {
	pulse := RootRaisedCosine(0.4)
	twice := func(lag float64) (sum float64) {
		for at := -pulse.Reach + lag; at <= pulse.Reach; at += 0.125 { // includes the formula's poles, at 0.625
			sum += pulse.At(at) * pulse.At(at-lag)
		}
		return sum
	}
	for lag := 1.0; lag <= 3; lag++ {
		near(t, "a neighbour's share", twice(lag)/twice(0), 0, 0.01)
	}
}

func TestResamplerKeepsAToneAndStopsAnother(t *testing.T) {
	const in, out, symbols = 9.1875, 4, 200
	tone := func(cycles, symbol float64) float64 { return math.Sin(2 * math.Pi * cycles * symbol) }
	var signal, got []float64
	for i := range int(math.Floor(in * symbols)) {
		signal = append(signal, tone(0.1, float64(i)/in)+tone(3, float64(i)/in))
	}
	r := NewResampler(LowPass(0.68, 0.8), in, out)
	for piece := range slices.Chunk(signal, 37) {
		got = r.Process(got, piece, false)
	}
	got = r.Process(got, nil, true)
	near(t, "the count", float64(len(got)), out*symbols, out)
	for i := 10 * out; i < len(got)-10*out; i++ {
		near(t, "a sample", got[i], tone(0.1, float64(i)/out), 0.01)
	}
}

func TestClockFollowsAFastRate(t *testing.T) {
	const period, first = Oversampling * 0.995, 1.3
	merits := make([]float64, 8000)
	for i := range merits {
		merits[i] = 1 + math.Cos(2*math.Pi*(float64(i)-first)/period)
	}
	clock := NewClock(192, 0.01)
	instants := clock.Process(nil, merits, true)
	near(t, "the count", float64(len(instants)), 8000/period, 2)
	for _, at := range instants[100 : len(instants)-100] {
		near(t, "an instant's error", math.Remainder(at-first, period), 0, 0.1)
	}
}

func TestEncodings(t *testing.T) {
	for e, want := range map[Encoding]string{
		Float32: "\x00\x00\x00\xbf\x00\x00\x00\x40", Int16: "\x00\xc0\xff\x7f", Int8: "\xc0\x7f", Uint8: "\x40\xff",
	} {
		if got := e.Append(e.Append(nil, -0.5), 2); string(got) != want {
			t.Errorf("encoding %d writes %x, want %x", e, got, want)
		}
		numbers, _ := e.Decode(nil, []byte(want))
		near(t, "the first number", numbers[0], -0.5, 0.004)
	}
	if numbers, bad := Float32.Decode(nil, []byte("\x00\x00\xc0\x7f\x00\x00\x80\xff")); bad != 2 || !slices.Equal(numbers, []float64{0, 0}) {
		t.Errorf("NaN and -Inf give %v, and %d are bad", numbers, bad)
	}
}
