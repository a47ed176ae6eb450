// Package dsptest simulates radio paths, and checks what every demodulator promises.
package dsptest

import (
	"bytes"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/dsp"
)

// Reals reads float32 samples.
func Reals(b []byte) []float64 {
	x, _ := dsp.Float32.Decode(nil, b)
	return x
}

// Complexes reads pairs of float32 samples.
func Complexes(b []byte) []complex128 {
	x := Reals(b)
	z := make([]complex128, len(x)/2)
	for i := range z {
		z[i] = complex(x[2*i], x[2*i+1])
	}
	return z
}

// Audio stores real samples.
func Audio(e dsp.Encoding, x []float64) (b []byte) {
	for _, sample := range x {
		b = e.Append(b, sample)
	}
	return b
}

// IQ stores complex samples.
func IQ(e dsp.Encoding, z []complex128) (b []byte) {
	for _, sample := range z {
		b = e.Append(e.Append(b, real(sample)), imag(sample))
	}
	return b
}

// MeanPower is the mean of the squared magnitudes.
func MeanPower(z []complex128) (power float64) {
	for _, sample := range z {
		power += dsp.Power(sample) / float64(len(z))
	}
	return power
}

// AddNoise adds seeded white Gaussian noise. A bit's energy is the signal's
// power times the samples a bit.
func AddNoise(z []complex128, bitEnergy, ebN0dB float64) {
	random := rand.New(rand.NewPCG(1, uint64(len(z))))
	deviation := math.Sqrt(bitEnergy / math.Pow(10, ebN0dB/10) / 2)
	for i := range z {
		z[i] += complex(deviation*random.NormFloat64(), deviation*random.NormFloat64())
	}
}

// Demodulator checks, on any input, that there are at most so many symbols, that
// they do not depend on how reads are split, and that an I/O error follows them unchanged.
func Demodulator(tb testing.TB, b []byte, most int, open func(io.Reader) io.Reader) {
	tb.Helper()
	want, err := io.ReadAll(open(bytes.NewReader(b)))
	if err != nil || len(want) > most {
		tb.Fatalf("got %d symbols, want at most %d; error %v", len(want), most, err)
	}
	broken := errors.New("the receiver is unplugged")
	pieces := io.MultiReader(codectest.Chunks(b, uint64(len(b))), iotest.ErrReader(broken))
	got, err := io.ReadAll(iotest.OneByteReader(open(pieces)))
	if err != broken || !bytes.Equal(got, want) { //nolint:errorlint // It must not be wrapped.
		tb.Fatalf("in pieces, got %d symbols and %v; want the same %d and %v", len(got), err, len(want), broken)
	}
}

// Steady checks that a demodulator of float32 samples holds flat memory on
// silence, NaNs and a tone, and allocates nothing once it has read usual bytes.
func Steady(t *testing.T, usual int, open func(io.Reader) io.Reader) {
	t.Helper()
	tone := Audio(dsp.Float32, []float64{1, 0.5, -1, 0, 0.3, 0.9, -0.7})
	for _, pattern := range [][]byte{{0}, {0xFF}, tone} {
		codectest.FlatMemory(t, usual, func(n int) any {
			symbols := open(codectest.Repeat(pattern, int64(n)))
			if _, err := io.Copy(io.Discard, symbols); err != nil {
				t.Error(err)
			}
			return symbols
		})
	}
	endless, symbols := open(codectest.Repeat(tone, math.MaxInt64)), make([]byte, 1000)
	read := func() {
		if _, err := io.ReadFull(endless, symbols); err != nil {
			t.Fatal(err)
		}
	}
	for range 30 {
		read()
	}
	codectest.NoAllocs(t, "demodulating", read)
}

// LookAhead is the most symbols that a demodulator holds back when it waits for
// samples, on noise of so many bytes a symbol.
func LookAhead(bytesPerSymbol int, open func(io.Reader) io.Reader) (most int) {
	z := make([]complex128, 5000*bytesPerSymbol/8)
	AddNoise(z, 1, 0)
	samples, given := bytes.NewReader(IQ(dsp.Float32, z)), 0
	symbols := open(readerFunc(func(p []byte) (int, error) {
		most = max(most, (8*len(z)-samples.Len())/bytesPerSymbol-given)
		return samples.Read(p[:min(len(p), bytesPerSymbol)])
	}))
	for n, room := 1, make([]byte, 4096); n > 0; given += n {
		n, _ = symbols.Read(room)
	}
	return most
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
