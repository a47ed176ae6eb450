package csp_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/dsp/dsptest"
)

// audioBurst is the audio of one frame, behind so many bytes of preamble.
func audioBurst(tb testing.TB, modem csp.GFSK, radio csp.Radio, preamble int, data []byte) []float64 {
	tb.Helper()
	var b bytes.Buffer
	m := csp.NewGFSKModulator(&b, modem)
	w := csp.NewRadioWriter(m, radio, csp.RadioWriterOptions{Preamble: cmp.Or(preamble, -1)})
	if err := cmp.Or(w.Write(csp.RadioFrame{Data: data}), m.Close()); err != nil {
		tb.Fatal(err)
	}
	return dsptest.Reals(b.Bytes())
}

func audioPayload(seed, size int) []byte {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{byte(seed), byte(seed >> 8)}).Read(data) // never fails
	return data
}

// listen returns the good frames in audio.
func listen(audio []byte, modem csp.GFSK, radio csp.Radio) (frames []csp.RadioFrame) {
	symbols := csp.NewGFSKDemodulator(bytes.NewReader(audio), modem)
	for f, err := range csp.NewRadioReader(symbols, radio, csp.RadioReaderOptions{Soft: true}).All() {
		if err == nil {
			f.Data = slices.Clone(f.Data)
			frames = append(frames, f)
		}
	}
	return frames
}

func wantCleanFrames(t *testing.T, name string, frames []csp.RadioFrame, want ...[]byte) {
	t.Helper()
	if !slices.EqualFunc(frames, want, func(f csp.RadioFrame, data []byte) bool {
		return bytes.Equal(f.Data, data) && f.Corrected+f.MarkerErrors+f.LengthErrors == 0
	}) {
		t.Errorf("%s: want %d frames without a wrong bit, got %+v", name, len(want), frames)
	}
}

// fmPath sends bursts of 100 bytes with modulation index 0.5, each on its own
// frequency, through noise and an FM receiver that gives 48 kHz audio.
type fmPath struct {
	baud, ebN0dB float64
	bursts       int
	bandwidth    float64 // of the receiver, times the symbol rate; 0 means 1.3
	deEmphasis   float64 // seconds
	clockError   float64
}

func (p fmPath) audio(tb testing.TB) []byte {
	const rate = 96000
	random, perSymbol := rand.New(rand.NewPCG(1, 2)), rate/p.baud
	var z []complex128
	for i := range p.bursts {
		z = append(z, make([]complex128, int(perSymbol*(200+100*random.Float64())))...)
		phase, mistuned := 0.0, 0.4*random.Float64()-0.2
		for _, x := range audioBurst(tb, csp.GFSK{SampleRate: rate, Baud: p.baud * (1 + p.clockError)}, csp.Radio{}, 8, audioPayload(i, 100)) {
			phase += (x + mistuned) * math.Pi / perSymbol
			z = append(z, cmplx.Rect(1, phase))
		}
	}
	dsptest.AddNoise(z, perSymbol, p.ebN0dB)
	filter := dsp.NewComplexResampler(dsp.LowPass(cmp.Or(p.bandwidth, 1.3)/2, 0.4), perSymbol, perSymbol)
	z = filter.Process(nil, z, true)
	var audio []float64
	level, follow := 0.0, 1-math.Exp(-1/(48000*p.deEmphasis))
	for i := 2; i < len(z); i += 2 {
		level += follow * (cmplx.Phase(z[i]/z[i-1]) + cmplx.Phase(z[i-1]/z[i-2]) - level)
		audio = append(audio, level)
	}
	return dsptest.Audio(dsp.Float32, audio)
}

func (p fmPath) received(audio []byte) int {
	return len(listen(audio, csp.GFSK{SampleRate: 48000, Baud: p.baud}, csp.Radio{}))
}

func TestGFSKPulse(t *testing.T) {
	var b bytes.Buffer
	m := csp.NewGFSKModulator(&b, csp.GFSK{SampleRate: 9600, Baud: 1200})
	if _, err := m.Write([]byte{0b0001_0000}); err != nil || m.Close() != nil {
		t.Fatal(err)
	}
	// At BT 0.5 a lone symbol reaches erf(1.334) = 0.941 of the way between the levels.
	audio := dsptest.Reals(b.Bytes())
	for i, want := range map[int]float64{0: -0.5, 20: 0, 24: 0.441, 28: 0, 63: -0.5} {
		if len(audio) != 64 || math.Abs(audio[i]-want) > 0.001 {
			t.Errorf("sample %d of %d is %.4f, want %v", i, len(audio), audio[i], want)
		}
	}
}

func TestGFSKKeepsFramesAtBothEndsOfARecording(t *testing.T) {
	first, last := audioPayload(1, 40), audioPayload(2, 223)
	for _, baud := range []float64{1200, 2400, 4800, 9600, 19200} {
		for _, rate := range []float64{2.5 * baud, 44100, 48000, 192000} {
			if modem := (csp.GFSK{SampleRate: rate, Baud: baud}); rate >= 2.5*baud {
				audio := slices.Concat(audioBurst(t, modem, csp.Radio{}, 0, first), audioBurst(t, modem, csp.Radio{}, 4, last))
				modem.Format = csp.S16
				wantCleanFrames(t, fmt.Sprint(modem), listen(dsptest.Audio(dsp.Int16, audio), modem, csp.Radio{}), first, last)
			}
		}
	}
}

func TestGFSKCopesWithTheReceiver(t *testing.T) {
	modem, data := csp.GFSK{SampleRate: 48000, Baud: 9600}, audioPayload(3, 200)
	for name, spoil := range map[string]func(i int, x float64) float64{
		"inverted":          func(_ int, x float64) float64 { return -x },
		"a tiny level":      func(_ int, x float64) float64 { return x * 1e-30 },
		"a huge level":      func(_ int, x float64) float64 { return x * 1e30 },
		"a large offset":    func(_ int, x float64) float64 { return x + 100 },
		"a drifting offset": func(i int, x float64) float64 { return x + float64(i)/2000 },
		"a fading level":    func(i int, x float64) float64 { return x * math.Exp(-float64(i)/2000) },
		"clipped":           func(_ int, x float64) float64 { return math.Copysign(1, x) },
	} {
		audio := audioBurst(t, modem, csp.Radio{}, 4, data)
		for i := range audio {
			audio[i] = spoil(i, audio[i])
		}
		wantCleanFrames(t, name, listen(dsptest.Audio(dsp.Float32, audio), modem, csp.Radio{}), data)
	}
}

func TestGFSKGetsEveryBurstInNoise(t *testing.T) {
	for name, p := range map[string]fmPath{
		"1200 baud":       {baud: 1200, ebN0dB: 10},
		"a fast clock":    {baud: 9600, ebN0dB: 10, clockError: 0.005},
		"a slow clock":    {baud: 9600, ebN0dB: 10, clockError: -0.004},
		"a wide receiver": {baud: 4800, ebN0dB: 12, bandwidth: 2.5},
		"a narrow one":    {baud: 19200, ebN0dB: 12, bandwidth: 1},
		"de-emphasis":     {baud: 9600, ebN0dB: 12, deEmphasis: 75e-6},
	} {
		if p.bursts = 20; p.baud < 4800 || testing.Short() {
			p.bursts = 3
		}
		if got := p.received(p.audio(t)); got != p.bursts {
			t.Errorf("%s: got %d frames of %d", name, got, p.bursts)
		}
	}
}

func TestGFSKLearnsAClockNearItsLimitFromOneBurst(t *testing.T) {
	for _, clockError := range []float64{0.009, -0.009} {
		p := fmPath{baud: 9600, ebN0dB: 12, bursts: 6, clockError: clockError}
		if got := p.received(p.audio(t)); got < p.bursts-1 {
			t.Errorf("with a clock error of %g: got %d frames of %d", clockError, got, p.bursts)
		}
	}
}

func TestGFSKHoldsLevelAndClockThroughRunsOfZeros(t *testing.T) {
	modem, radio := csp.GFSK{SampleRate: 48000, Baud: 9600}, csp.Radio{NoRandomizer: true}
	data := audioPayload(4, 200)
	clear(data[20:44])
	clear(data[100:124])
	audio, random := audioBurst(t, modem, radio, 8, data), rand.New(rand.NewPCG(3, 4))
	for i := range audio {
		audio[i] += 0.3 + 0.1*random.NormFloat64()
	}
	wantCleanFrames(t, "runs", listen(dsptest.Audio(dsp.Float32, audio), modem, radio), data)
}

func TestGFSKResumesAfterBadSamples(t *testing.T) {
	modem, data := csp.GFSK{SampleRate: 48000, Baud: 9600}, audioPayload(5, 60)
	burst := audioBurst(t, modem, csp.Radio{}, 30, data)
	// A sample far above the signal deafens the windows that hold it.
	burst = append(burst, make([]float64, 5*240)...)
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, math.MaxFloat32, 1e-44} {
		gap := slices.Repeat([]float64{bad, bad, bad, bad, bad, -bad}, 500)
		frames := listen(dsptest.Audio(dsp.Float32, slices.Concat(gap, burst, gap, burst)), modem, csp.Radio{})
		if len(frames) != 2 {
			t.Errorf("%v: got %d frames of 2", bad, len(frames))
		}
	}
}

func TestGFSKRealRecordings(t *testing.T) {
	for name, baud := range map[string]float64{
		"mode5/lume1": 4800, "mode5/1kuns_pf": 1200, "mode5/aistechsat3": 9600, "mode5/delphini1": 9600,
		"mode5/facsat_1": 9600, "mode5/luojia_1": 4800, "mode5/suomi_100": 9600, "mode5/ty_2": 9600,
		"mode6/ca03_9k6": 9600, "mode6/tw_1b": 4800,
	} {
		var radio csp.Radio
		if strings.HasPrefix(name, "mode6") {
			radio.Mode = csp.Mode6
		}
		const wavHeader = 44
		audio := codectest.Capture(t, "lume1/"+name+".wav")[wavHeader:]
		var got []string
		for _, f := range listen(audio, csp.GFSK{SampleRate: 48000, Baud: baud, Format: csp.S16}, radio) {
			got = append(got, fmt.Sprintf("%x", f.Data))
		}
		if want := strings.Fields(string(codectest.Capture(t, "lume1/"+name+".hex"))); !slices.Equal(got, want) {
			t.Errorf("%s: got %d frames, want the known %d", name, len(got), len(want))
		}
	}
}

func TestGFSKRefusesAWrongModem(t *testing.T) {
	for _, c := range []struct {
		field string
		modem csp.GFSK
	}{
		{"Baud", csp.GFSK{}},
		{"Baud", csp.GFSK{SampleRate: 48000, Baud: math.NaN()}},
		{"SampleRate", csp.GFSK{SampleRate: 44100, Baud: 19200}},
		{"SampleRate", csp.GFSK{SampleRate: math.Inf(1), Baud: 1200}},
		{"Format", csp.GFSK{SampleRate: 48000, Baud: 1200, Format: 2}},
	} {
		_, err := csp.NewGFSKDemodulator(bytes.NewReader(nil), c.modem).Read(make([]byte, 1))
		codectest.WantFault(t, err, satcodec.ErrInvalid, c.field)
		_, err = csp.NewGFSKModulator(io.Discard, c.modem).Write([]byte{1})
		codectest.WantFault(t, err, satcodec.ErrInvalid, c.field)
	}
}

func TestGFSKHoldsFlatMemory(t *testing.T) {
	dsptest.Steady(t, 200_000, func(r io.Reader) io.Reader {
		return csp.NewGFSKDemodulator(r, csp.GFSK{SampleRate: 48000, Baud: 9600})
	})
}

func FuzzGFSKDemodulator(f *testing.F) {
	f.Add(dsptest.Audio(dsp.Float32, audioBurst(f, csp.GFSK{SampleRate: 24000, Baud: 9600}, csp.Radio{}, 2, []byte{1})), uint16(0), false)
	for _, seed := range codectest.CaptureSeeds(f, "lume1") {
		f.Add(seed, uint16(24000), true)
	}
	f.Fuzz(func(t *testing.T, b []byte, rate uint16, integers bool) {
		modem := csp.GFSK{SampleRate: 24000 + float64(rate), Baud: 9600}
		if integers {
			modem.Format = csp.S16
		}
		most := len(b)/2 + 2 // a sample has two bytes, and a symbol more than one sample
		dsptest.Demodulator(t, b, most, func(r io.Reader) io.Reader { return csp.NewGFSKDemodulator(r, modem) })
	})
}

func BenchmarkGFSKDemodulator(b *testing.B) {
	for _, baud := range []float64{1200, 4800, 9600, 19200} {
		b.Run(fmt.Sprint(baud), func(b *testing.B) {
			p := fmPath{baud: baud, ebN0dB: 12, bursts: int(baud / 600)}
			audio := p.audio(b)
			for b.Loop() {
				if got := p.received(audio); got != p.bursts {
					b.Fatalf("got %d frames", got)
				}
			}
			b.ReportMetric(float64(len(audio))/4/48000*float64(b.N)/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}

// blockLoss is the share of 132-byte blocks with more than 16 wrong bytes, when bits fail independently.
func blockLoss(wrongBit float64) float64 {
	const size = 132
	wrongByte := 1 - math.Pow(1-wrongBit, 8)
	loss, exactly := 1.0, math.Pow(1-wrongByte, size)
	for k := range 17 {
		loss -= exactly
		exactly *= wrongByte / (1 - wrongByte) * float64(size-k) / float64(k+1)
	}
	return max(loss, 0)
}

// BenchmarkGFSKLoss prints the curve of frame loss. Run it with -benchtime 1x.
func BenchmarkGFSKLoss(b *testing.B) {
	for ebN0dB := 5.0; ebN0dB <= 10; ebN0dB++ {
		b.Run(fmt.Sprintf("%vdB", ebN0dB), func(b *testing.B) {
			p, ebN0 := fmPath{baud: 9600, ebN0dB: ebN0dB, bursts: 1000}, math.Pow(10, ebN0dB/10)
			for b.Loop() {
				b.ReportMetric(100-100*float64(p.received(p.audio(b)))/float64(p.bursts), "%lost")
			}
			b.ReportMetric(100*blockLoss(math.Exp(-ebN0/2)/2), "%noncoherent-FSK")
			b.ReportMetric(100*blockLoss(math.Erfc(math.Sqrt(ebN0/2))/2), "%coherent-FSK")
		})
	}
}

func ExampleGFSKDemodulator() {
	modem := csp.GFSK{SampleRate: 48000, Baud: 9600, Format: csp.S16}

	var audio bytes.Buffer
	modulator := csp.NewGFSKModulator(&audio, modem)
	sender := csp.NewRadioWriter(modulator, csp.Radio{}, csp.RadioWriterOptions{})
	if err := cmp.Or(sender.Write(csp.RadioFrame{Data: []byte("hello")}), modulator.Close()); err != nil {
		fmt.Println(err)
	}

	symbols := csp.NewGFSKDemodulator(&audio, modem)
	for frame, err := range csp.NewRadioReader(symbols, csp.Radio{}, csp.RadioReaderOptions{Soft: true}).All() {
		fmt.Printf("%s %v\n", frame.Data, err)
	}
	// Output: hello <nil>
}

func TestGFSKLooksAheadAsDocumented(t *testing.T) {
	for _, perSymbol := range []int{3, 5, 40} {
		modem := csp.GFSK{SampleRate: 1200 * float64(perSymbol), Baud: 1200}
		if held := dsptest.LookAhead(4*perSymbol, func(r io.Reader) io.Reader { return csp.NewGFSKDemodulator(r, modem) }); held > 800 {
			t.Errorf("at %d samples a symbol it holds back %d symbols", perSymbol, held)
		}
	}
}
