package orbcomm

import (
	"math"
	"math/bits"
	"math/cmplx"

	"github.com/satcodec/satcodec/internal/dsp"
)

// leastHopSymbols makes a hop 128 to 256 symbols: long enough to find a signal
// too weak to decode, and too short for Doppler to smear it.
const leastHopSymbols = 128

// carrierFinder moves the carrier to 0 Hz. The square of an SDPSK signal has two
// tones, half the symbol rate above and below twice the carrier. Each hop of
// samples is moved by what the spectrum of it and its two neighbours shows.
// Frequencies are in cycles a symbol.
type carrierFinder struct {
	frequency float64

	rate, search float64
	hop          int
	held         []complex128 // the hop before, this one, and what has come since
	fft          dsp.FFT
	spectrum     []complex128
	tones        []float64
	mixer        dsp.Mixer
}

func newCarrierFinder(rate, search float64) carrierFinder {
	hop := 1 << bits.Len(uint(leastHopSymbols*rate-1))
	return carrierFinder{
		rate: rate, search: min(search, rate/2), hop: hop, held: make([]complex128, hop),
		fft: dsp.NewFFT(4 * hop), spectrum: make([]complex128, 4*hop), tones: make([]float64, 4*hop),
	}
}

func (c *carrierFinder) process(dst, src []complex128, last bool) []complex128 {
	c.held = append(c.held, src...)
	for len(c.held) >= 3*c.hop || last && len(c.held) > c.hop {
		c.find(c.held[:min(len(c.held), 3*c.hop)])
		start := len(dst)
		dst = append(dst, c.held[c.hop:min(len(c.held), 2*c.hop)]...)
		c.mixer.Shift(dst[start:], -c.frequency/c.rate)
		c.held = c.held[:copy(c.held, c.held[c.hop:])]
	}
	return dst
}

func (c *carrierFinder) find(z []complex128) {
	centre := c.measure(z)
	n := len(c.tones)
	binsPerCycle := 2 * float64(n) / c.rate // of the carrier, which squaring doubles
	apart, reach := int(math.Round(binsPerCycle/4)), int(c.search*binsPerCycle)
	previous, best := c.frequency, 0.0
	for bin := -reach; bin <= reach; bin++ {
		// The weaker tone counts, since an unmodulated carrier makes just one.
		score := min(c.tones[(bin-apart)&(n-1)], c.tones[(bin+apart)&(n-1)])
		const mostBonus = 4
		if score*mostBonus <= best {
			continue
		}
		// At low rates several carriers give the same tones. The power is around the true one.
		frequency := float64(bin) / binsPerCycle
		score *= 1 + real(centre*cmplx.Rect(1, -2*math.Pi*frequency/c.rate))
		// Stay with one satellite while another is about as strong.
		if math.Abs(frequency-previous) < 0.005 {
			score *= 1.5
		}
		if score > best {
			c.frequency, best = frequency, score
		}
	}
}

// measure fills in the tones, and returns the centre of z's power as a point in the unit circle.
func (c *carrierFinder) measure(z []complex128) complex128 {
	var turn, previous complex128
	var power float64
	for i, sample := range z {
		c.spectrum[i] = sample * sample
		turn += sample * cmplx.Conj(previous)
		power += dsp.Power(sample)
		previous = sample
	}
	clear(c.spectrum[len(z):])
	c.fft.Transform(c.spectrum)
	// A tone may fall between bins, and the symbol clock may be a little off.
	for i, bin := range c.spectrum {
		wrap := len(c.spectrum) - 1
		c.tones[i] = dsp.Power(bin) + 0.75*(dsp.Power(c.spectrum[(i-1)&wrap])+dsp.Power(c.spectrum[(i+1)&wrap]))
	}
	return dsp.Scale(turn, dsp.Ratio(1, power))
}
