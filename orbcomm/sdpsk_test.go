package orbcomm_test

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/dsp/dsptest"
	"github.com/satcodec/satcodec/orbcomm"
)

// radioPath is a simulated satellite, and what lies between it and the demodulator.
type radioPath struct {
	modem  orbcomm.SDPSK
	frames int     // 0 means 2
	ebN0dB float64 // 0 means no noise
	// The carrier starts this far from the modem's offset, and moves at a steady rate.
	errorHz, hzPerSecond float64
	clockError           float64
}

func (p radioPath) packets() int { return 50 * cmp.Or(p.frames, 2) }

func (p radioPath) samples(tb testing.TB) []complex128 {
	tb.Helper()
	sender := p.modem
	sender.Format, sender.Baud = orbcomm.CF32, cmp.Or(sender.Baud, orbcomm.BitRate)*(1+p.clockError)
	var b bytes.Buffer
	modulator := orbcomm.NewSDPSKModulator(&b, sender)
	downlink := orbcomm.NewDownlinkWriter(modulator, orbcomm.Downlink{Satellite: 39}, orbcomm.DownlinkWriterOptions{})
	for range p.packets() / 50 {
		if err := downlink.WriteFrame(); err != nil {
			tb.Fatal(err)
		}
	}
	if err := modulator.Close(); err != nil {
		tb.Fatal(err)
	}
	z := dsptest.Complexes(b.Bytes())
	for i := range z {
		t := float64(i) / sender.SampleRate
		z[i] *= cmplx.Rect(1, 1+2*math.Pi*t*(p.errorHz+p.hzPerSecond*t/2))
	}
	if p.ebN0dB != 0 {
		dsptest.AddNoise(z, dsptest.MeanPower(z)*sender.SampleRate/sender.Baud, p.ebN0dB)
	}
	return z
}

// receive returns the good packets in samples.
func (p radioPath) receive(samples []byte) (good int, stats orbcomm.SDPSKStats) {
	symbols := orbcomm.NewSDPSKDemodulator(bytes.NewReader(samples), p.modem)
	for _, err := range orbcomm.NewReader(symbols, orbcomm.ReaderOptions{Soft: true}).All() {
		if err == nil {
			good++
		}
	}
	return good, symbols.Stats()
}

func (p radioPath) loss(tb testing.TB) float64 {
	good, _ := p.receive(dsptest.IQ(dsp.Float32, p.samples(tb)))
	return 1 - float64(good)/float64(p.packets())
}

func TestSDPSKOneTurnsThePhaseForward(t *testing.T) {
	const perSymbol = 8
	var b bytes.Buffer
	m := orbcomm.NewSDPSKModulator(&b, orbcomm.SDPSK{SampleRate: perSymbol * 4800})
	if _, err := m.Write([]byte{0b1111_0010}); err != nil || m.Close() != nil {
		t.Fatal(err)
	}
	z := dsptest.Complexes(b.Bytes())
	for k, want := range []complex128{1, 1i, -1, -1i, 1, -1i, -1, -1i, -1} {
		if miss := cmplx.Phase(z[k*perSymbol] / want); math.Abs(miss) > 0.3 {
			t.Errorf("symbol %d is %.2f, want the phase of %v", k, z[k*perSymbol], want)
		}
	}
}

func TestSDPSKGetsEveryPacket(t *testing.T) {
	for name, p := range map[string]radioPath{
		"two samples a symbol":       {modem: orbcomm.SDPSK{SampleRate: 9600}, errorHz: 1200},
		"aliased Doppler":            {modem: orbcomm.SDPSK{SampleRate: 9600}, errorHz: -3500},
		"a rate that is no multiple": {modem: orbcomm.SDPSK{SampleRate: 11025}, errorHz: 2000},
		"Doppler at its fastest":     {modem: orbcomm.SDPSK{SampleRate: 19200}, errorHz: 200, hzPerSecond: -60, frames: 6},
		"Doppler and 50 ppm, up":     {modem: orbcomm.SDPSK{SampleRate: 44100}, errorHz: 10_400},
		"Doppler and 50 ppm, down":   {modem: orbcomm.SDPSK{SampleRate: 32000}, errorHz: -10_400},
		"a wider search":             {modem: orbcomm.SDPSK{SampleRate: 96000, SearchHz: 30_000}, errorHz: 28_000},
		"9600 baud":                  {modem: orbcomm.SDPSK{SampleRate: 48000, Baud: 9600}, errorHz: 3500},
		"9600 baud, narrow":          {modem: orbcomm.SDPSK{SampleRate: 19200, Baud: 9600}, errorHz: -2500},
		"a fast clock":               {modem: orbcomm.SDPSK{SampleRate: 24000}, clockError: 0.001},
		"a slow clock":               {modem: orbcomm.SDPSK{SampleRate: 24000}, clockError: -0.001},
		"a tuning offset":            {modem: orbcomm.SDPSK{SampleRate: 250_000, OffsetHz: -87_500}, errorHz: 3000},
	} {
		t.Run(name, func(t *testing.T) {
			p.ebN0dB = 12
			good, stats := p.receive(dsptest.IQ(dsp.Float32, p.samples(t)))
			if good != p.packets() {
				t.Errorf("got %d packets of %d", good, p.packets())
			}
			want := p.modem.OffsetHz + p.errorHz + p.hzPerSecond*float64(p.frames)
			if math.Abs(stats.CarrierHz-want) > 15 || math.Abs(stats.EbN0dB-p.ebN0dB) > 1.2 {
				t.Errorf("measured %.0f Hz and %.1f dB, want %.0f and %.1f", stats.CarrierHz, stats.EbN0dB, want, p.ebN0dB)
			}
		})
	}
}

func TestSDPSKCopesWithTheReceiver(t *testing.T) {
	p := radioPath{modem: orbcomm.SDPSK{SampleRate: 96000}, errorHz: -900, ebN0dB: 13}
	neighbour := radioPath{modem: orbcomm.SDPSK{SampleRate: 96000, OffsetHz: 25_000}}.samples(t)
	for name, spoil := range map[string]func(i int, z complex128) complex128{
		"a mirrored spectrum":     func(_ int, z complex128) complex128 { return cmplx.Conj(z) },
		"a tiny level":            func(_ int, z complex128) complex128 { return z * 1e-30 },
		"a huge level":            func(_ int, z complex128) complex128 { return z * 1e30 },
		"a spike at the centre":   func(_ int, z complex128) complex128 { return z + (3 - 2i) },
		"a carrier nearby":        func(i int, z complex128) complex128 { return z + cmplx.Rect(0.5, float64(i)/2) },
		"a neighbour 30 dB above": func(i int, z complex128) complex128 { return z + 32*neighbour[i] },
		"clipping": func(_ int, z complex128) complex128 {
			return complex(math.Copysign(1, real(z)), math.Copysign(1, imag(z)))
		},
	} {
		z := p.samples(t)
		for i := range z {
			z[i] = spoil(i, z[i])
		}
		if good, _ := p.receive(dsptest.IQ(dsp.Float32, z)); good != p.packets() {
			t.Errorf("%s: got %d packets of %d", name, good, p.packets())
		}
	}
}

func TestSDPSKFormats(t *testing.T) {
	for format, size := range map[orbcomm.SampleFormat]int{orbcomm.CF32: 8, orbcomm.CS16: 4, orbcomm.CS8: 2, orbcomm.CU8: 2} {
		p := radioPath{modem: orbcomm.SDPSK{SampleRate: 48000, Format: format}}
		if format == orbcomm.CU8 && !testing.Short() {
			p.modem.SampleRate, p.modem.OffsetHz = 2.4e6, 712_500
		}
		var b bytes.Buffer
		m := orbcomm.NewSDPSKModulator(&b, p.modem)
		if err := orbcomm.NewDownlinkWriter(m, orbcomm.Downlink{}, orbcomm.DownlinkWriterOptions{}).WriteFrame(); err != nil || m.Close() != nil {
			t.Fatal(err)
		}
		if good, stats := p.receive(b.Bytes()); good != 50 || stats.Samples != int64(b.Len()/size) {
			t.Errorf("%v: got %d packets of 50, and %d samples from %d bytes", format, good, stats.Samples, b.Len())
		}
	}
}

func TestSDPSKResumesAfterBadSamples(t *testing.T) {
	p := radioPath{modem: orbcomm.SDPSK{SampleRate: 19200}, frames: 3, errorHz: 700, ebN0dB: 14}
	for _, bad := range []float64{math.NaN(), math.Inf(1), math.Inf(-1), 0, math.MaxFloat32, 1e-44} {
		z := p.samples(t)
		for i := 19200 + 4800; i < 19200+9600; i++ { // the time of 12.5 packets
			z[i] = complex(bad, -bad)
		}
		good, stats := p.receive(dsptest.IQ(dsp.Float32, z))
		if good < p.packets()-25 || (stats.BadSamples > 0) != (math.IsNaN(bad) || math.IsInf(bad, 0)) {
			t.Errorf("%v: got %d packets of %d, with %+v", bad, good, p.packets(), stats)
		}
	}
}

func TestSDPSKFindsASignalThatBeginsLate(t *testing.T) {
	p := radioPath{modem: orbcomm.SDPSK{SampleRate: 48000}, errorHz: 3300}
	z := p.samples(t)
	bitEnergy := dsptest.MeanPower(z) * 10
	z = slices.Concat(make([]complex128, 77_777), z, make([]complex128, 20_000))
	dsptest.AddNoise(z, bitEnergy, 12)
	if good, _ := p.receive(dsptest.IQ(dsp.Float32, z)); good != p.packets() {
		t.Errorf("got %d packets of %d", good, p.packets())
	}
}

// idealDifferentialLoss is the share of 96-bit packets that have an error.
func idealDifferentialLoss(ebN0dB float64) float64 {
	return 1 - math.Pow(1-math.Exp(-math.Pow(10, ebN0dB/10))/2, 96)
}

func passingSatellite(ebN0dB float64, frames int) radioPath {
	return radioPath{
		modem: orbcomm.SDPSK{SampleRate: 48000}, frames: frames, ebN0dB: ebN0dB,
		errorHz: 3500, hzPerSecond: -35, clockError: 50e-6,
	}
}

func TestSDPSKIsAsGoodAsIdealDifferentialDetection(t *testing.T) {
	for _, ebN0dB := range []float64{5.5, 7} {
		if got, want := passingSatellite(ebN0dB, 12).loss(t), idealDifferentialLoss(ebN0dB); got > want {
			t.Errorf("at %v dB lost %.3f of the packets, want at most %.3f", ebN0dB, got, want)
		}
	}
}

func TestSDPSKRealRecording(t *testing.T) {
	samples := codectest.Capture(t, "orbcomm/fm108-2025-9600sps.cf32")
	var got []string
	symbols := orbcomm.NewSDPSKDemodulator(bytes.NewReader(samples), orbcomm.SDPSK{SampleRate: 9600})
	for p, err := range orbcomm.NewReader(symbols, orbcomm.ReaderOptions{Soft: true}).All() {
		if b, _ := orbcomm.Encode(p); err == nil && !p.Repaired {
			got = append(got, fmt.Sprintf("%x", b))
		}
	}
	var want []string
	for _, p := range codectest.CaptureJSON[struct{ Hex string }](t, "orbcomm/fm108-2025-9600sps.expected.jsonl") {
		want = append(want, p.Hex)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %d packets, want %d:\n%v\n%v", len(got), len(want), got, want)
	}
}

func TestSDPSKRefusesAWrongModem(t *testing.T) {
	for _, c := range []struct {
		field string
		modem orbcomm.SDPSK
	}{
		{"SampleRate", orbcomm.SDPSK{}},
		{"SampleRate", orbcomm.SDPSK{SampleRate: 9599}},
		{"SampleRate", orbcomm.SDPSK{SampleRate: math.Inf(1)}},
		{"SampleRate", orbcomm.SDPSK{SampleRate: math.NaN()}},
		{"Baud", orbcomm.SDPSK{SampleRate: -9600, Baud: -4800}},
		{"Format", orbcomm.SDPSK{SampleRate: 9600, Format: 4}},
		{"OffsetHz", orbcomm.SDPSK{SampleRate: 9600, OffsetHz: 137e6}},
		{"SearchHz", orbcomm.SDPSK{SampleRate: 9600, SearchHz: -1}},
	} {
		_, err := orbcomm.NewSDPSKDemodulator(bytes.NewReader(nil), c.modem).Read(make([]byte, 1))
		codectest.WantFault(t, err, satcodec.ErrInvalid, c.field)
		codectest.WantFault(t, orbcomm.NewSDPSKModulator(io.Discard, c.modem).Close(), satcodec.ErrInvalid, c.field)
	}
}

func TestSDPSKHoldsFlatMemory(t *testing.T) {
	dsptest.Steady(t, 200_000, func(r io.Reader) io.Reader {
		return orbcomm.NewSDPSKDemodulator(r, orbcomm.SDPSK{SampleRate: 48000})
	})
}

func FuzzSDPSKDemodulator(f *testing.F) {
	f.Add(dsptest.IQ(dsp.Float32, radioPath{modem: orbcomm.SDPSK{SampleRate: 9600}}.samples(f)[:1500]), uint16(0), uint8(0), int8(0))
	for _, seed := range codectest.CaptureSeeds(f, "orbcomm") {
		f.Add(seed, uint16(0), uint8(0), int8(0))
	}
	f.Fuzz(func(t *testing.T, b []byte, rate uint16, format uint8, offset int8) {
		modem := orbcomm.SDPSK{SampleRate: 9600 + 2*float64(rate), Format: orbcomm.SampleFormat(format % 4), OffsetHz: 37 * float64(offset)}
		most := len(b)/2 + 2 // a sample has two bytes, and a symbol at least half its two samples
		dsptest.Demodulator(t, b, most, func(r io.Reader) io.Reader { return orbcomm.NewSDPSKDemodulator(r, modem) })
	})
}

func BenchmarkSDPSKDemodulator(b *testing.B) {
	for _, modem := range []orbcomm.SDPSK{
		{SampleRate: 48000},
		{SampleRate: 2.4e6, OffsetHz: 250e3},
		{SampleRate: 2.4e6, OffsetHz: 250e3, Format: orbcomm.CU8},
	} {
		b.Run(fmt.Sprintf("%v,%.0f", modem.Format, modem.SampleRate), func(b *testing.B) {
			p := radioPath{modem: modem, ebN0dB: 30}
			samples := dsptest.IQ(map[orbcomm.SampleFormat]dsp.Encoding{orbcomm.CU8: dsp.Uint8}[modem.Format], p.samples(b))
			for b.Loop() {
				if good, _ := p.receive(samples); good != p.packets() {
					b.Fatalf("got %d packets", good)
				}
			}
			b.ReportMetric(2*float64(b.N)/b.Elapsed().Seconds(), "x-real-time")
		})
	}
}

// BenchmarkSDPSKLoss prints the curve of packet loss. Run it with -benchtime 1x.
func BenchmarkSDPSKLoss(b *testing.B) {
	for ebN0dB := 4.0; ebN0dB <= 10; ebN0dB++ {
		b.Run(fmt.Sprintf("%vdB", ebN0dB), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(100*passingSatellite(ebN0dB, 200).loss(b), "%lost")
			}
			wrongSymbol := math.Erfc(math.Pow(10, ebN0dB/20)) / 2
			b.ReportMetric(100*idealDifferentialLoss(ebN0dB), "%ideal-differential")
			b.ReportMetric(100*(1-math.Pow(1-wrongSymbol, 97)), "%ideal-coherent")
		})
	}
}

func ExampleSDPSKDemodulator() {
	// A satellite 25 kHz above the centre of a recording, and 2 kHz of Doppler.
	var recording bytes.Buffer
	modulator := orbcomm.NewSDPSKModulator(&recording, orbcomm.SDPSK{SampleRate: 96000, Format: orbcomm.CU8, OffsetHz: 27_000})
	downlink := orbcomm.NewDownlinkWriter(modulator, orbcomm.Downlink{Satellite: 39}, orbcomm.DownlinkWriterOptions{})
	if err := cmp.Or(downlink.WriteFrame(), modulator.Close()); err != nil {
		fmt.Println(err)
	}

	symbols := orbcomm.NewSDPSKDemodulator(&recording, orbcomm.SDPSK{SampleRate: 96000, Format: orbcomm.CU8, OffsetHz: 25_000})
	packets := orbcomm.NewReader(symbols, orbcomm.ReaderOptions{Soft: true})
	for p, err := range packets.All() {
		if err == nil && p.Type == orbcomm.TypeSync {
			fmt.Println("satellite", p.Sync.Satellite)
		}
	}
	fmt.Printf("%d packets, carrier at %.1f kHz\n", packets.Stats().Packets, symbols.Stats().CarrierHz/1000)
	// Output:
	// satellite 39
	// 50 packets, carrier at 27.0 kHz
}

func TestSDPSKLooksAheadAsDocumented(t *testing.T) {
	for _, perSymbol := range []int{2, 10, 100} {
		modem := orbcomm.SDPSK{SampleRate: 4800 * float64(perSymbol)}
		if held := dsptest.LookAhead(8*perSymbol, func(r io.Reader) io.Reader { return orbcomm.NewSDPSKDemodulator(r, modem) }); held > 1100 {
			t.Errorf("at %d samples a symbol it holds back %d symbols", perSymbol, held)
		}
	}
}
