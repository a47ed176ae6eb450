package dsp

import "math"

// phasesPerSymbol is how finely a Resampler places its outputs.
const phasesPerSymbol = 256

// Resampler filters a real signal, with a gain of 1 at 0 Hz, and changes its
// rate by any ratio. Its first output is at the time of its first input.
type Resampler struct {
	// HoldEnds takes the signal to stay at its first and last values beyond its
	// ends, not to fall to 0.
	HoldEnds bool

	phases [][]float64 // the taps for each fraction of an input sample
	step   float64     // inputs for each output
	held   []float64
	next   float64 // the place in held of the next output's first tap
}

// NewResampler goes from in to out samples a symbol.
func NewResampler(p Pulse, in, out float64) Resampler {
	r := Resampler{phases: make([][]float64, int(math.Ceil(phasesPerSymbol/in))), step: in / out}
	reach := int(math.Ceil(p.Reach * in))
	for phase := range r.phases {
		taps, gain := make([]float64, 2*reach+1), 0.0
		for i := range taps {
			if t := (float64(i-reach) - float64(phase)/float64(len(r.phases))) / in; math.Abs(t) <= p.Reach {
				taps[i] = p.At(t)
				gain += taps[i]
			}
		}
		for i := range taps {
			taps[i] /= gain
		}
		r.phases[phase] = taps
	}
	return r
}

// Process appends the outputs that src completes.
func (r *Resampler) Process(dst, src []float64, last bool) []float64 {
	if r.held == nil {
		if len(src) == 0 {
			return dst
		}
		r.pad(src[0])
	}
	r.held = append(r.held, src...)
	if last && len(r.held) > 0 {
		r.pad(r.held[len(r.held)-1])
	}
	width, phases := len(r.phases[0]), float64(len(r.phases))
	for ; int(r.next)+width <= len(r.held); r.next += r.step {
		first := int(r.next)
		dst = append(dst, dot(r.phases[int((r.next-float64(first))*phases)], r.held[first:]))
	}
	used := min(int(r.next), len(r.held))
	r.held = r.held[:copy(r.held, r.held[used:])]
	r.next -= float64(used)
	return dst
}

func (r *Resampler) pad(end float64) {
	if !r.HoldEnds {
		end = 0
	}
	for range len(r.phases[0]) / 2 {
		r.held = append(r.held, end)
	}
}

// dot keeps four sums, since one would wait for each addition in turn.
func dot(taps, x []float64) float64 {
	x = x[:len(taps)]
	var a, b, c, d float64
	i := 0
	for ; i < len(taps)-3; i += 4 {
		a += taps[i] * x[i]
		b += taps[i+1] * x[i+1]
		c += taps[i+2] * x[i+2]
		d += taps[i+3] * x[i+3]
	}
	for ; i < len(taps); i++ {
		a += taps[i] * x[i]
	}
	return a + b + c + d
}

// ComplexResampler is a [Resampler] for complex samples.
type ComplexResampler struct {
	re, im  Resampler
	in, out []float64
}

// NewComplexResampler goes from in to out samples a symbol.
func NewComplexResampler(p Pulse, in, out float64) ComplexResampler {
	r := NewResampler(p, in, out)
	return ComplexResampler{re: r, im: r}
}

// Process appends the outputs that src completes.
func (r *ComplexResampler) Process(dst, src []complex128, last bool) []complex128 {
	n := len(src)
	r.in = Resize(r.in, 2*n)
	re, im := r.in[:n], r.in[n:]
	for i, z := range src {
		re[i], im[i] = real(z), imag(z)
	}
	r.out = r.im.Process(r.re.Process(r.out[:0], re, last), im, last)
	n = len(r.out) / 2
	for i := range n {
		dst = append(dst, complex(r.out[i], r.out[n+i]))
	}
	return dst
}
