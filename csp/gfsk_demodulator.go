package csp

import (
	"io"

	"github.com/satcodec/satcodec/internal/dsp"
)

// In symbols, and cycles a symbol.
const (
	gfskBlock = 64
	// The first filter is wide; the equalizer narrows it as the noise requires.
	gfskCutoff, gfskTransition = 0.68, 0.8
	gfskClockReach             = 192
	gfskClockTolerance         = 0.01
)

// GFSKStats counts what a [GFSKDemodulator] has done.
type GFSKStats struct {
	Samples    int64
	BadSamples int64 // NaN or infinite, and taken as 0
	Symbols    int64
}

// GFSKDemodulator is an [io.Reader] of the soft symbols in FM audio, for a
// [RadioReader] with Soft set.
//
// It needs no preamble and no settings for the audio's level, offset, polarity
// or tone, and follows a symbol rate that is up to 1% off; near that limit, the
// first burst may be lost in learning it. It looks ahead, so a symbol comes when
// up to 800 more have arrived, or the audio ends.
type GFSKDemodulator struct {
	source dsp.Source

	filter    dsp.Resampler
	tape      dsp.Tape[float64]
	clock     dsp.Clock
	leveller  dsp.Leveller
	equalizer dsp.Equalizer
	canceller dsp.Canceller

	filtered, merits, instants, equalized []float64
	sampled, levelled                     []dsp.Symbol
}

// NewGFSKDemodulator reads audio from r. A wrong modem is the error of every Read.
func NewGFSKDemodulator(r io.Reader, modem GFSK) *GFSKDemodulator {
	if err := modem.check(); err != nil {
		return &GFSKDemodulator{source: dsp.FailedSource(err)}
	}
	d := &GFSKDemodulator{
		filter:    dsp.NewResampler(dsp.LowPass(gfskCutoff, gfskTransition), modem.samplesPerSymbol(), dsp.Oversampling),
		clock:     dsp.NewClock(gfskClockReach, gfskClockTolerance),
		leveller:  dsp.NewLeveller(),
		equalizer: dsp.NewEqualizer(),
		canceller: dsp.NewCanceller(),
	}
	d.filter.HoldEnds = true
	d.source = dsp.NewSource(r, modem.Format.encoding(), int(gfskBlock*modem.samplesPerSymbol()), d.demodulate)
	return d
}

// Read gives a soft symbol a byte. An error of the underlying reader comes,
// unchanged, after the symbols before it.
func (d *GFSKDemodulator) Read(p []byte) (int, error) { return d.source.Read(p) }

// Stats returns the counts so far.
func (d *GFSKDemodulator) Stats() GFSKStats {
	return GFSKStats{Samples: d.source.Numbers, BadSamples: d.source.BadNumbers, Symbols: d.source.Symbols}
}

func (d *GFSKDemodulator) demodulate(dst []byte, audio []float64, last bool) []byte {
	d.filtered = d.filter.Process(d.filtered[:0], audio, last)
	d.tape.Append(d.filtered)
	d.instants = d.clock.Process(d.instants[:0], d.meritsOfLatest(len(d.filtered)), last)
	d.sampled = d.sampled[:0]
	for _, t := range d.instants {
		d.sampled = append(d.sampled, dsp.Symbol{Edge: dsp.Real(&d.tape, t-dsp.Oversampling/2), Centre: dsp.Real(&d.tape, t)})
	}
	d.tape.Forget(d.clock.Settled())

	d.levelled = d.leveller.Process(d.levelled[:0], d.sampled, last)
	d.equalized = d.equalizer.Process(d.equalized[:0], d.levelled, last)
	return d.canceller.Process(dst, d.equalized, last)
}

// meritsOfLatest measures how strongly the audio alternates from symbol to
// symbol. That is blind to an offset, and greatest at the centres.
func (d *GFSKDemodulator) meritsOfLatest(n int) []float64 {
	const symbol, span = dsp.Oversampling, 3 * dsp.Oversampling
	x := d.tape.Recent(n + span)
	d.merits = append(d.merits[:0], make([]float64, min(n, n+span-len(x)))...)
	for i := span; i < len(x); i++ {
		alternation := x[i] - x[i-span] + 2*(x[i-2*symbol]-x[i-symbol])
		d.merits = append(d.merits, alternation*alternation)
	}
	return d.merits
}
