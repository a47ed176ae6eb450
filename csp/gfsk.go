package csp

import (
	"fmt"
	"io"

	"github.com/satcodec/satcodec/internal/dsp"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	gfskUnit wire.Unit = "csp: GFSK"

	leastAudioPerSymbol = 2.5
	mostAudioPerSymbol  = 4096
)

// GFSK describes the audio of an FM receiver that is tuned to a GFSK signal,
// which is also the audio that makes an FM transmitter send one. It has one
// channel, and a 1 is the higher frequency.
type GFSK struct {
	SampleRate float64 // samples a second: from 2.5 to 4096 a symbol
	Baud       float64 // symbols a second
	Format     AudioFormat
}

// AudioFormat is how a sample of audio is stored, low byte first.
type AudioFormat uint8

// The formats of audio.
const (
	F32 AudioFormat = iota // float32, as GNU Radio writes
	S16                    // int16, as rtl_fm and Gqrx send
)

func (f AudioFormat) String() string {
	switch f {
	case F32:
		return "f32"
	case S16:
		return "s16"
	}
	return fmt.Sprintf("AudioFormat(%d)", uint8(f))
}

func (f AudioFormat) encoding() dsp.Encoding {
	if f == S16 {
		return dsp.Int16
	}
	return dsp.Float32
}

func (g GFSK) samplesPerSymbol() float64 { return g.SampleRate / g.Baud }

func (g GFSK) check() error {
	switch n := g.samplesPerSymbol(); {
	case !(g.Baud > 0):
		return gfskUnit.Invalid("Baud", "is %v, want more than 0", g.Baud)
	case !(n >= leastAudioPerSymbol && n <= mostAudioPerSymbol):
		return gfskUnit.Invalid("SampleRate", "is %v, which is %.3g samples a symbol at %v baud; want %v to %v",
			g.SampleRate, n, g.Baud, leastAudioPerSymbol, mostAudioPerSymbol)
	case g.Format > S16:
		return gfskUnit.Invalid("Format", "is %v", g.Format)
	}
	return nil
}

// GFSKModulator turns packed bits into audio at half of full scale, through the
// Gaussian filter of the GomSpace radios (BT 0.5).
type GFSKModulator struct{ sink dsp.Sink }

// NewGFSKModulator writes audio to w. A wrong modem is the error of every call.
func NewGFSKModulator(w io.Writer, modem GFSK) *GFSKModulator {
	if err := modem.check(); err != nil {
		return &GFSKModulator{dsp.NewSink(w, nil, err)}
	}
	shape := dsp.NewResampler(dsp.Gaussian(0.5), 1, modem.samplesPerSymbol())
	shape.HoldEnds = true
	var audio []float64
	return &GFSKModulator{dsp.NewSink(w, func(dst []byte, levels []float64, last bool) []byte {
		audio = shape.Process(audio[:0], levels, last)
		for _, x := range audio {
			dst = modem.Format.encoding().Append(dst, x/2)
		}
		return dst
	}, nil)}
}

// Write modulates the bits of p, the top one of each byte first.
func (m *GFSKModulator) Write(p []byte) (int, error) { return m.sink.Write(p) }

// Close writes the last symbols, and leaves the underlying writer open.
func (m *GFSKModulator) Close() error { return m.sink.Close() }
