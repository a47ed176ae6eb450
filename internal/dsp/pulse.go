package dsp

import "math"

// Pulse is the impulse response of a symmetric filter, in any scale.
type Pulse struct {
	At    func(t float64) float64
	Reach float64 // At is taken as 0 farther than this from the centre
}

// LowPass has half its gain at cutoff, and goes from pass to stop within width,
// both in cycles a symbol. The stop band is about 53 dB down.
func LowPass(cutoff, width float64) Pulse {
	reach := 1.65 / width
	return Pulse{Reach: reach, At: func(t float64) float64 {
		hamming := 0.54 + 0.46*math.Cos(math.Pi*t/reach)
		return sinc(2*cutoff*t) * hamming
	}}
}

// RootRaisedCosine is the pulse that, sent and received, leaves no interference between symbols.
func RootRaisedCosine(rollOff float64) Pulse {
	return Pulse{Reach: 5, At: func(t float64) float64 {
		// This form has no division by zero at t = 1/(4 rollOff).
		rising := sinc(rollOff*t+0.25) * math.Cos(math.Pi*(t+0.25))
		falling := sinc(rollOff*t-0.25) * math.Cos(math.Pi*(t-0.25))
		return (1-rollOff)*sinc((1-rollOff)*t) + rollOff*(rising+falling)
	}}
}

// Gaussian is one symbol's rectangle after a Gaussian filter of bandwidth bt.
func Gaussian(bt float64) Pulse {
	scale := math.Pi * bt * math.Sqrt(2/math.Ln2)
	return Pulse{Reach: 0.5 + 3/scale, At: func(t float64) float64 {
		return math.Erf(scale*(t+0.5)) - math.Erf(scale*(t-0.5))
	}}
}

func sinc(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Sin(math.Pi*x) / (math.Pi * x)
}
