package orbcomm

import (
	"math"
	"slices"

	"github.com/satcodec/satcodec/internal/dsp"
)

// tuner cuts one channel out of a receiver's samples. Frequencies are in cycles
// a symbol, and rates in samples a symbol.
type tuner struct {
	rate     float64 // of its output
	shift    float64 // cycles an input sample
	mixer    dsp.Mixer
	filter   *dsp.ComplexResampler // nil where the input is narrow enough
	iDC, qDC bias
	samples  []complex128
}

// newTuner keeps what lies within halfWidth of offset.
func newTuner(rate, offset, halfWidth float64) tuner {
	t := tuner{rate: rate, shift: -offset / rate}
	if stop := 1.5 * halfWidth; rate > 2*stop {
		t.rate = rate / math.Floor(rate/(2*stop))
		filter := dsp.NewComplexResampler(dsp.LowPass((halfWidth+stop)/2, stop-halfWidth), rate, t.rate)
		t.filter = &filter
	}
	return t
}

func (t *tuner) process(dst []complex128, iq []float64, last bool) []complex128 {
	t.samples = dsp.Resize(t.samples, len(iq)/2)
	var sum complex128
	for i := range t.samples {
		t.samples[i] = complex(iq[2*i], iq[2*i+1])
		sum += t.samples[i]
	}
	if !last { // the mean of a short block is mostly signal
		t.iDC.add(real(sum) / float64(len(t.samples)))
		t.qDC.add(imag(sum) / float64(len(t.samples)))
	}
	dc := complex(t.iDC.value(), t.qDC.value())
	for i := range t.samples {
		t.samples[i] -= dc
	}
	t.mixer.Shift(t.samples, t.shift)
	if t.filter == nil {
		return append(dst, t.samples...)
	}
	return t.filter.Process(dst, t.samples, last)
}

// bias finds the spike that most receivers have at their centre frequency.
type bias struct {
	means [31]float64 // of the latest blocks
	count int64
}

func (b *bias) add(mean float64) {
	b.means[b.count%int64(len(b.means))] = mean
	b.count++
}

// value is a median, which a wild sample cannot move.
func (b *bias) value() float64 {
	sorted := b.means
	n := min(b.count, int64(len(sorted)))
	slices.Sort(sorted[:n])
	return (sorted[n/2] + sorted[max(n-1, 0)/2]) / 2
}
