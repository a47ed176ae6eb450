package orbcomm

import (
	"io"

	"github.com/satcodec/satcodec/internal/dsp"
)

// In symbols.
const (
	sdpskBlock          = 128
	sdpskClockReach     = 320
	sdpskClockTolerance = 0.002
)

// SDPSKStats counts what an [SDPSKDemodulator] has done, and gives its latest
// measurements. Without a signal, those are of noise.
type SDPSKStats struct {
	Samples    int64
	BadSamples int64 // NaN or infinite values of I or Q, taken as 0
	Symbols    int64

	CarrierHz float64 // from the samples' centre, so OffsetHz is part of it
	EbN0dB    float64 // over about 1000 symbols; noise alone reads about -1
}

// SDPSKDemodulator is an [io.Reader] of the soft symbols in complex samples, for
// a [Reader] with Soft set.
//
// It finds and follows the carrier and the symbol clock, and detects coherently.
// A mirrored spectrum inverts the symbols, which the Reader allows for. It
// looks ahead, so a symbol comes when up to 1100 more have arrived, or the
// samples end.
type SDPSKDemodulator struct {
	source dsp.Source
	modem  SDPSK

	tuner    tuner
	carrier  carrierFinder
	matched  dsp.ComplexResampler
	tape     dsp.Tape[complex128]
	clock    dsp.Clock
	detector detector

	channel, centred, filtered, sampled []complex128
	merits, instants                    []float64
}

// NewSDPSKDemodulator reads samples from r. A wrong modem is the error of every Read.
func NewSDPSKDemodulator(r io.Reader, modem SDPSK) *SDPSKDemodulator {
	modem, err := modem.resolve()
	if err != nil {
		return &SDPSKDemodulator{source: dsp.FailedSource(err)}
	}
	perSymbol, search := modem.SampleRate/modem.Baud, modem.SearchHz/modem.Baud
	d := &SDPSKDemodulator{
		modem:    modem,
		tuner:    newTuner(perSymbol, modem.OffsetHz/modem.Baud, search+(1+rollOff)/2),
		clock:    dsp.NewClock(sdpskClockReach, sdpskClockTolerance),
		detector: newDetector(),
	}
	d.carrier = newCarrierFinder(d.tuner.rate, search)
	d.matched = dsp.NewComplexResampler(dsp.RootRaisedCosine(rollOff), d.tuner.rate, dsp.Oversampling)
	d.source = dsp.NewSource(r, modem.Format.encoding(), 2*int(sdpskBlock*perSymbol), d.demodulate)
	return d
}

// Read gives a soft symbol a byte. An error of the underlying reader comes,
// unchanged, after the symbols before it.
func (d *SDPSKDemodulator) Read(p []byte) (int, error) { return d.source.Read(p) }

// Stats returns the counts so far.
func (d *SDPSKDemodulator) Stats() SDPSKStats {
	return SDPSKStats{
		Samples:    d.source.Numbers / 2,
		BadSamples: d.source.BadNumbers,
		Symbols:    d.source.Symbols,
		CarrierHz:  d.modem.OffsetHz + d.carrier.frequency*d.modem.Baud,
		EbN0dB:     d.detector.ebN0dB(),
	}
}

func (d *SDPSKDemodulator) demodulate(dst []byte, iq []float64, last bool) []byte {
	d.channel = d.tuner.process(d.channel[:0], iq, last)
	d.centred = d.carrier.process(d.centred[:0], d.channel, last)
	d.filtered = d.matched.Process(d.filtered[:0], d.centred, last)
	d.tape.Append(d.filtered)
	d.instants = d.clock.Process(d.instants[:0], d.meritsOfLatest(len(d.filtered)), last)
	d.sampled = d.sampled[:0]
	for _, t := range d.instants {
		d.sampled = append(d.sampled, dsp.Complex(&d.tape, t))
	}
	d.tape.Forget(d.clock.Settled())
	return d.detector.process(dst, d.sampled, last)
}

// meritsOfLatest measures how nearly the phase has turned by a right angle in
// one symbol, as it has at each centre.
func (d *SDPSKDemodulator) meritsOfLatest(n int) []float64 {
	const symbol = dsp.Oversampling
	z := d.tape.Recent(n + symbol)
	d.merits = append(d.merits[:0], make([]float64, min(n, n+symbol-len(z)))...)
	for i := symbol; i < len(z); i++ {
		turn := imag(z[i])*real(z[i-symbol]) - real(z[i])*imag(z[i-symbol])
		d.merits = append(d.merits, max(turn, -turn))
	}
	return d.merits
}
