package orbcomm

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	sdpskUnit wire.Unit = "orbcomm: SDPSK"

	rollOff = 0.4

	leastSamplesPerSymbol = 2
	mostSamplesPerSymbol  = 8192
	// Doppler reaches 3.5 kHz, and a cheap receiver is 50 ppm off, which is 6.9 kHz.
	usualSearchHz = 10_500
	widestSearch  = 10 // times the symbol rate
)

// SDPSK describes complex samples that hold one downlink channel. A 1 turns the
// phase forward by 90 degrees and a 0 turns it back; the paper's table has the
// opposite, and an XOR stage that the satellites lack.
type SDPSK struct {
	SampleRate float64 // complex samples a second: from 2 to 8192 a symbol
	Baud       float64 // symbols a second; 0 means 4800
	Format     SampleFormat
	// OffsetHz is the channel's frequency less that of the samples' centre.
	OffsetHz float64
	// SearchHz is how far from there the demodulator looks for the carrier, up to
	// ten times Baud. 0 means 10,500: Doppler, and a receiver that is 50 ppm off.
	SearchHz float64
}

// SampleFormat is how a complex sample is stored: I, then Q, each low byte first.
type SampleFormat uint8

// The formats of samples.
const (
	CF32 SampleFormat = iota // float32, as GNU Radio writes
	CS16                     // int16
	CS8                      // int8, as a HackRF gives
	CU8                      // uint8 around 127.5, as an RTL-SDR gives
)

func (f SampleFormat) String() string {
	if f > CU8 {
		return fmt.Sprintf("SampleFormat(%d)", uint8(f))
	}
	return [...]string{"cf32", "cs16", "cs8", "cu8"}[f]
}

func (f SampleFormat) encoding() dsp.Encoding {
	return [...]dsp.Encoding{dsp.Float32, dsp.Int16, dsp.Int8, dsp.Uint8}[f]
}

// resolve fills in the defaults, and refuses what cannot work.
func (m SDPSK) resolve() (SDPSK, error) {
	m.Baud = cmp.Or(m.Baud, BitRate)
	m.SearchHz = cmp.Or(m.SearchHz, min(usualSearchHz, widestSearch*m.Baud))
	switch n := m.SampleRate / m.Baud; {
	case !(m.Baud > 0):
		return m, sdpskUnit.Invalid("Baud", "is %v, want more than 0", m.Baud)
	case !(n >= leastSamplesPerSymbol && n <= mostSamplesPerSymbol):
		return m, sdpskUnit.Invalid("SampleRate", "is %.0f, which is %.3g samples a symbol at %v baud; want %v to %v",
			m.SampleRate, n, m.Baud, leastSamplesPerSymbol, mostSamplesPerSymbol)
	case m.Format > CU8:
		return m, sdpskUnit.Invalid("Format", "is %v", m.Format)
	case !(math.Abs(m.OffsetHz) <= m.SampleRate/2):
		return m, sdpskUnit.Invalid("OffsetHz", "is %.0f, beyond half the sample rate", m.OffsetHz)
	case !(m.SearchHz > 0 && m.SearchHz/m.Baud <= widestSearch):
		return m, sdpskUnit.Invalid("SearchHz", "is %v, want 0 to %v", m.SearchHz, widestSearch*m.Baud)
	}
	return m, nil
}

// SDPSKModulator turns packed bits, such as those of a [DownlinkWriter], into
// samples at half of full scale, with root-raised-cosine pulses of roll-off 0.4.
type SDPSKModulator struct{ sink dsp.Sink }

// NewSDPSKModulator writes samples to w. A wrong modem is the error of every call.
func NewSDPSKModulator(w io.Writer, modem SDPSK) *SDPSKModulator {
	modem, err := modem.resolve()
	if err != nil {
		return &SDPSKModulator{dsp.NewSink(w, nil, err)}
	}
	var (
		shape            = dsp.NewComplexResampler(dsp.RootRaisedCosine(rollOff), 1, modem.SampleRate/modem.Baud)
		encoding         = modem.Format.encoding()
		mixer            dsp.Mixer
		phase            = complex(0.5, 0)
		symbols, samples = []complex128{phase}, []complex128(nil) // the first bit needs a phase to turn from
	)
	return &SDPSKModulator{dsp.NewSink(w, func(dst []byte, levels []float64, last bool) []byte {
		for _, level := range levels {
			phase *= complex(0, level)
			symbols = append(symbols, phase)
		}
		samples, symbols = shape.Process(samples[:0], symbols, last), symbols[:0]
		mixer.Shift(samples, modem.OffsetHz/modem.SampleRate)
		for _, z := range samples {
			dst = encoding.Append(encoding.Append(dst, real(z)), imag(z))
		}
		return dst
	}, nil)}
}

// Write modulates the bits of p, the top one of each byte first.
func (m *SDPSKModulator) Write(p []byte) (int, error) { return m.sink.Write(p) }

// Close writes the last symbols, and leaves the underlying writer open.
func (m *SDPSKModulator) Close() error { return m.sink.Close() }
