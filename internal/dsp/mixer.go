package dsp

import (
	"math"
	"math/cmplx"
)

// Mixer shifts a complex signal in frequency, without a jump in phase when the shift changes.
type Mixer struct{ cycles float64 }

// Shift moves z up by the given cycles a sample, in place.
func (m *Mixer) Shift(z []complex128, frequency float64) {
	turn, step := cmplx.Rect(1, 2*math.Pi*m.cycles), cmplx.Rect(1, 2*math.Pi*frequency)
	for i := range z {
		z[i] *= turn
		turn *= step
	}
	m.cycles = math.Mod(m.cycles+frequency*float64(len(z)), 1)
}
