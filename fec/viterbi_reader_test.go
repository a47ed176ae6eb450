package fec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/satcodec/satcodec/internal/codectest"
)

func readViterbi(tb testing.TB, code Convolutional, soft []byte) ([]byte, ViterbiStats) {
	tb.Helper()
	v := NewViterbiReader(bytes.NewReader(soft), code, ViterbiReaderOptions{})
	decoded, err := io.ReadAll(v)
	if err != nil {
		tb.Fatal(err)
	}
	return decoded, v.Stats()
}

// holdsNear reports whether data lies in decoded within 8 bits of an offset.
func holdsNear(decoded []byte, bit int, data []byte) bool {
	for at := bit - 8; at <= bit+8; at++ {
		if bytes.Equal(AppendBits(nil, decoded, at, len(data), false), data) {
			return true
		}
	}
	return false
}

func negated(soft []byte) []byte {
	out := make([]byte, len(soft))
	for i, symbol := range soft {
		out[i] = -symbol
	}
	return out
}

func TestViterbiReaderKeepsTheFirstAndLastBits(t *testing.T) {
	c := newChannel(1)
	for _, code := range everyCode() {
		for _, size := range []int{0, 1, 2, 3, 7, 40, segmentBytes - 1, segmentBytes, segmentBytes + 1, 2 * segmentBytes, 1500} {
			data := c.data(size)
			soft := encodeByDefinition(code, data)
			got, stats := readViterbi(t, code, soft)
			if want := (ViterbiStats{Symbols: int64(len(soft)), Bits: int64(8 * size)}); !bytes.Equal(got, data) || stats != want {
				t.Fatalf("%v decodes %x to %x, with %+v", code, data, got, stats)
			}

			packed, _ := code.Encode(data)
			got, _ = io.ReadAll(NewViterbiReader(bytes.NewReader(packed), code, ViterbiReaderOptions{Hard: true}))
			if !bytes.HasPrefix(got, data) || len(got) > size+2 {
				t.Fatalf("%v decodes the hard symbols of %x to %x", code, data, got)
			}
		}
	}
}

func TestViterbiReaderFillsTheLastByteWithZeros(t *testing.T) {
	soft := encodeByDefinition(Convolutional{}, []byte{0x1A, 0xCF, 0xFF})
	if got, stats := readViterbi(t, Convolutional{}, soft[:2*19+1]); string(got) != "\x1a\xcf\xe0" || stats.Bits != 19 {
		t.Errorf("19 bits and half a pair give %x, with %+v", got, stats)
	}
}

func TestViterbiReaderFindsEveryPhaseInEitherPolarity(t *testing.T) {
	c := newChannel(2)
	for _, code := range everyCode() {
		s, data := code.schedule(), c.data(400)
		soft := c.send(code, data, 32, 8)
		for late := range s.symbols {
			// The reader starts with the first whole period, and does not know the state.
			cut, first := soft[10*s.symbols-late:], 10*s.bits
			for _, inverted := range []bool{false, true} {
				if inverted {
					cut = negated(cut)
				}
				got, stats := readViterbi(t, code, cut)
				settled := 8 * int(code.Rate) // bytes; none at rate 1/2
				want := AppendBits(nil, data, first, len(data), inverted)
				if !bytes.HasPrefix(got[settled:], want[settled:]) || stats.Realignments != 0 || stats.Bits != int64(8*len(data)-first) {
					t.Errorf("%v, %d symbols late, inverted %t: %d wrong bits, with %+v", code, late, inverted, wrongBits(got, want), stats)
				}
			}
		}
	}
}

func TestViterbiReaderRecoversFromASlipAnywhere(t *testing.T) {
	c := newChannel(3)
	for rate := range Rate7of8 + 1 {
		code := Convolutional{Rate: rate}
		s, data := code.schedule(), c.data(4*segmentBytes)
		soft, lost := c.send(code, data, 32, 8), 6+3*int(rate) // bytes to either side
		for at := 2*segmentBytes - 30; at < 3*segmentBytes; at += 1 + c.IntN(16) {
			slip := s.symbolsFor(8 * at)
			for _, slipped := range [][]byte{slices.Concat(soft[:slip], soft[slip+1:]), slices.Concat(soft[:slip], soft[slip-1:])} {
				got, stats := readViterbi(t, code, slipped)
				if !bytes.HasPrefix(got, data[:at-lost]) || !holdsNear(got, 8*(at+lost), data[at+lost:]) || stats.Realignments != 1 {
					t.Errorf("%v: a slip at byte %d loses more than %d bytes to either side, with %+v", code, at, lost, stats)
				}
			}
		}
	}
}

func TestViterbiReaderFindsBurstsInNoise(t *testing.T) {
	for name, level := range map[string]struct{ signal, noise float64 }{
		"silence": {30, 0}, "faint noise": {100, 2}, "equal noise": {30, 30}, "loud noise": {6, 70},
	} {
		c := newChannel(4)
		var soft []byte
		bursts := map[int][]byte{}
		for range 60 {
			soft = append(soft, c.noise(300+c.IntN(6000), level.noise)...)
			data := c.data(20 + c.IntN(300))
			bursts[len(soft)/2+16] = data[2 : len(data)-2] // the edges lack the code's protection
			soft = append(soft, c.send(Convolutional{}, data, level.signal, 9)...)
		}
		got, _ := readViterbi(t, Convolutional{}, soft)
		for bit, data := range bursts {
			if !holdsNear(got, bit, data) {
				t.Errorf("%s: the burst of %d bytes at bit %d is damaged", name, len(data), bit)
			}
		}
	}
}

func TestViterbiReaderHoldsItsPhaseOnAWeakSignal(t *testing.T) {
	c := newChannel(5)
	for rate, ebN0 := range [...]float64{Rate1of2: 1, Rate2of3: 1.5, Rate3of4: 2, Rate5of6: 2.7, Rate7of8: 3.2} {
		code, data := Convolutional{Rate: Rate(rate)}, c.data(20_000)
		got, stats := readViterbi(t, code, c.send(code, data, 32, ebN0))
		if share := float64(wrongBits(got, data)) / float64(stats.Bits); stats.Realignments != 0 || share < 0.02 || share > 0.08 {
			t.Errorf("%v at %g dB: bit error rate %.3f, with %+v", code, ebN0, share, stats)
		}
	}
}

func TestViterbiReaderDoesAsWellAtAnyAmplitude(t *testing.T) {
	data := newChannel(6).data(30_000)
	// At 2 dB an ideal decoder gets 1 bit in 200 wrong, and one of hard symbols 1 in 9.
	for amplitude, most := range map[float64]float64{1.5: 0.009, 4: 0.0065, 11: 0.0065, 32: 0.0065, 70: 0.0065, 127: 0.014} {
		got, stats := readViterbi(t, Convolutional{}, newChannel(7).send(Convolutional{}, data, amplitude, 2))
		if share := float64(wrongBits(got, data)) / float64(stats.Bits); share > most {
			t.Errorf("amplitude %g: bit error rate %.4f", amplitude, share)
		}
	}
}

func TestViterbiReaderLagsByNoMoreThanItPromises(t *testing.T) {
	const lag = 2700 // bits
	c := newChannel(8)
	for rate := range Rate7of8 + 1 {
		code := Convolutional{Rate: rate}
		s, data := code.schedule(), c.data(3000)
		soft := bytes.NewReader(c.send(code, data, 32, 10))
		v := NewViterbiReader(iotest.OneByteReader(soft), code, ViterbiReaderOptions{})
		for read := 0; read < len(data); {
			n, err := v.Read(make([]byte, 1000))
			if arrived := s.bitsFor(int(soft.Size()) - soft.Len()); err != nil || arrived > 8*read+lag {
				t.Fatalf("%v: bit %d came after the symbols of %d, with error %v", code, 8*read, arrived, err)
			}
			read += n
		}
	}
}

type stalledReader struct{}

func (stalledReader) Read([]byte) (int, error) { return 0, nil }

func TestViterbiReaderWithoutASource(t *testing.T) {
	for v, want := range map[*ViterbiReader]error{
		new(ViterbiReader): ErrInvalid,
		NewViterbiReader(nil, Convolutional{}, ViterbiReaderOptions{}):             ErrInvalid,
		NewViterbiReader(stalledReader{}, Convolutional{}, ViterbiReaderOptions{}): io.ErrNoProgress,
	} {
		if got, err := io.ReadAll(v); len(got) > 0 || !errors.Is(err, want) {
			t.Errorf("read %x, %v; want %v", got, err, want)
		}
	}
}

// passOfBursts has stretches of signal, noise and silence, in changing phase.
func passOfBursts(c channel, code Convolutional, burstBytes int) []byte {
	return slices.Concat(
		c.noise(701, 20), c.send(code, c.data(burstBytes), 40, 5), make([]byte, 301),
		c.send(code, c.data(burstBytes), 9, 4), c.noise(1, 9), c.send(code, c.data(burstBytes), 9, 4))
}

func TestViterbiReaderAllocatesNothingOnceRunning(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, opts := range []ViterbiReaderOptions{{}, {Hard: true}} {
			v := NewViterbiReader(codectest.Repeat(passOfBursts(newChannel(9), Convolutional{}, 1200), 1<<40), Convolutional{}, opts)
			p := make([]byte, 4000)
			_, _ = io.ReadFull(v, p)
			codectest.NoAllocs(t, "Read", func() { _, _ = v.Read(p[:500]) })
		}
	})
}

func floodViterbi(pattern []byte) codectest.Flood {
	return func(n int) any {
		v := NewViterbiReader(codectest.Repeat(pattern, int64(n)), Convolutional{}, ViterbiReaderOptions{})
		_, _ = io.Copy(io.Discard, v)
		return v
	}
}

func TestViterbiReaderMemoryIsFlat(t *testing.T) {
	for _, pattern := range [][]byte{{0}, {0xFF}, newChannel(1).data(5001)} {
		codectest.FlatMemory(t, 150_000, floodViterbi(pattern))
	}
}

// checkViterbiStream checks that the bits depend on neither the kernels nor the
// way reads are split, and that an error comes after them all.
func checkViterbiStream(t *testing.T, input []byte, code Convolutional, opts ViterbiReaderOptions) {
	t.Helper()
	whole := NewViterbiReader(bytes.NewReader(input), code, opts)
	want, err := io.ReadAll(whole)
	if err != nil || int64(len(want)) != (whole.Stats().Bits+7)/8 {
		t.Fatalf("read %d bytes, %v, with %+v", len(want), err, whole.Stats())
	}
	broken := errors.New("broken line")
	for kernels := range cpuTier + 1 {
		pieces := [...]io.Reader{iotest.OneByteReader(bytes.NewReader(input)), codectest.Chunks(input, 1), codectest.Chunks(input, 2)}
		v := NewViterbiReader(iotest.DataErrReader(io.MultiReader(pieces[kernels], iotest.ErrReader(broken))), code, opts)
		var got []byte
		withTier(kernels, func() { got, err = io.ReadAll(iotest.HalfReader(v)) })
		if err != broken || !bytes.Equal(got, want) || v.Stats() != whole.Stats() { //nolint:errorlint // It must not be wrapped.
			t.Errorf("tier %d, %v: %d bits differ, with %+v for %+v; error %v", kernels, code, wrongBits(got, want), v.Stats(), whole.Stats(), err)
		}
	}
}

func TestViterbiReaderGivesTheSameHoweverItIsRead(t *testing.T) {
	for rate := range Rate7of8 + 1 {
		code := Convolutional{Convention(rate % 4), rate}
		soft := passOfBursts(newChannel(10), code, 9000)
		checkViterbiStream(t, soft, code, ViterbiReaderOptions{})
		checkViterbiStream(t, AppendHard(nil, soft), code, ViterbiReaderOptions{Hard: true})
	}
}

func FuzzViterbiReader(f *testing.F) {
	for i := range uint8(5) {
		soft := passOfBursts(newChannel(11), Convolutional{Convention(i % 4), Rate(i)}, 150)
		f.Add(soft, i, i, false)
		f.Add(AppendHard(nil, soft), i, i, true)
	}
	for _, b := range codectest.CaptureSeeds(f, "ccsds") {
		f.Add(b, uint8(0), uint8(0), false)
	}
	f.Fuzz(func(t *testing.T, input []byte, convention, rate uint8, hard bool) {
		code := Convolutional{Convention(convention % 4), Rate(rate % 5)}
		checkViterbiStream(t, input, code, ViterbiReaderOptions{Hard: hard})
		if got, _ := readViterbi(t, code, encodeByDefinition(code, input)); !bytes.Equal(got, input) {
			t.Errorf("%v: round trip gives %x", code, got)
		}
	})
}

func TestViterbiReaderOnRealSymbols(t *testing.T) {
	marker := Marker{Pattern: 0x1ACFFC1D, Bits: 32, EitherPolarity: true}
	for _, capture := range []struct {
		name           string
		convention     Convention
		first, markers int // as libfec decodes them
	}{
		{"bluewalker3", ConventionCCSDS, 179, 152},
		{"meteor_m2", ConventionPlain, 1395, 2},
		{"trisat", ConventionDSN, 6590, 5},
	} {
		decoded, _ := readViterbi(t, Convolutional{Convention: capture.convention}, codectest.Capture(t, "ccsds/"+capture.name+".s8"))
		var found []int
		for match, ok := marker.Find(decoded, 0); ok; match, ok = marker.Find(decoded, match.Bit+1) {
			found = append(found, match.Bit)
		}
		if len(found) != capture.markers || found[0] != capture.first {
			t.Errorf("%s has markers at bits %d", capture.name, found)
		}
	}
}

func BenchmarkViterbiReader(b *testing.B) {
	c, p := newChannel(1), make([]byte, 32<<10)
	data := c.data(100 * segmentBytes)
	for _, input := range []struct {
		name string
		rate Rate
		soft []byte
	}{
		{"signal", Rate1of2, c.send(Convolutional{}, data, 32, 4)},
		{"signal", Rate3of4, c.send(Convolutional{Rate: Rate3of4}, data, 32, 5)},
		{"signal", Rate7of8, c.send(Convolutional{Rate: Rate7of8}, data, 32, 6)},
		{"noise", Rate1of2, c.noise(1<<18, 32)},
	} {
		b.Run(fmt.Sprint(input.name, " ", input.rate), func(b *testing.B) {
			eachTier(b, func(b *testing.B) {
				source := bytes.NewReader(input.soft)
				v := NewViterbiReader(readerFunc(func(p []byte) (int, error) {
					if source.Len() == 0 {
						source.Reset(input.soft)
					}
					return source.Read(p)
				}), Convolutional{Rate: input.rate}, ViterbiReaderOptions{})
				for b.Loop() {
					_, _ = io.ReadFull(v, p)
				}
				b.ReportMetric(float64(8*len(p))*float64(b.N)/b.Elapsed().Seconds()/1e6, "Mbit/s")
			})
		})
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func BenchmarkViterbiReaderFlood(b *testing.B) {
	codectest.LinearTime(b, 1<<20, floodViterbi([]byte{0}))
}
