package orbcomm

import (
	"math"
	"math/cmplx"

	"github.com/satcodec/satcodec/internal/dsp"
)

const (
	// phaseReach symbols on either side give the carrier's phase.
	phaseReach = 16
	// qualitySymbols is the memory of the signal-to-noise estimate.
	qualitySymbols = 1000
)

// detector makes soft bits of symbols. Turned back by a right angle each, the
// symbols lie on one line, and a 0 is a change of side. Finding that line from
// many symbols beats comparing each with the one before.
type detector struct {
	symbols dsp.Neighbours[complex128]
	unturn  complex128
	axis    complex128
	side    float64 // of the symbol before

	along, across float64 // mean powers, of which across is all noise
}

func newDetector() detector {
	return detector{symbols: dsp.NewNeighbours[complex128](phaseReach), unturn: 1}
}

func (d *detector) process(dst []byte, src []complex128, last bool) []byte {
	for _, z := range src {
		d.symbols.Push(z * d.unturn)
		d.unturn *= -1i
	}
	if last {
		d.symbols.End()
	}
	for window := d.symbols.Next(); window != nil; window = d.symbols.Next() {
		z := d.align(window)
		side := real(z)
		dst = append(dst, dsp.Soft(math.Copysign(min(math.Abs(side), math.Abs(d.side)), side*d.side)))
		d.side = side
		d.along += (side*side - d.along) / qualitySymbols
		d.across += (imag(z)*imag(z) - d.across) / qualitySymbols
	}
	return dst
}

// align gives the window's middle symbol with the line along the real axis, and a level near 1.
func (d *detector) align(window []complex128) complex128 {
	var squares complex128
	var power float64
	for _, z := range window {
		squares += z * z
		power += dsp.Power(z)
	}
	axis := cmplx.Sqrt(squares)
	if real(axis*cmplx.Conj(d.axis)) < 0 {
		axis = -axis
	}
	d.axis = axis
	scale := dsp.Ratio(1, math.Sqrt(dsp.Power(axis)*power/float64(len(window))))
	return dsp.Scale(window[phaseReach]*cmplx.Conj(axis), scale)
}

func (d *detector) ebN0dB() float64 {
	const least = 0.01
	return 10 * math.Log10(max(least, dsp.Ratio(d.along-d.across, 2*d.across)))
}
