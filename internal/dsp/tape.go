package dsp

// Tape holds the recent samples of a signal, and gives its value between them.
type Tape[T float64 | complex128] struct {
	samples []T
	first   int64 // the place in the signal of samples[0]
}

// Append adds samples.
func (t *Tape[T]) Append(samples []T) { t.samples = append(t.samples, samples...) }

// around returns samples i-1 to i+2, and beyond an end the sample there.
func (t *Tape[T]) around(i int64) (four [4]T) {
	start := int(i - 1 - t.first)
	if start >= 0 && start+len(four) <= len(t.samples) {
		return [4]T(t.samples[start:])
	}
	for k := range four {
		four[k] = t.samples[min(max(start+k, 0), len(t.samples)-1)]
	}
	return four
}

// Recent returns the last n samples, or all that are held.
func (t *Tape[T]) Recent(n int) []T { return t.samples[max(0, len(t.samples)-n):] }

// Forget drops the samples before i.
func (t *Tape[T]) Forget(i int64) {
	if n := min(i-t.first, int64(len(t.samples)-1)); n > 0 {
		t.samples = t.samples[:copy(t.samples, t.samples[n:])]
		t.first += n
	}
}

// Real interpolates a real signal at a place counted in samples.
func Real(t *Tape[float64], at float64) float64 {
	i, w := cubic(at)
	x := t.around(i)
	return w[0]*x[0] + w[1]*x[1] + w[2]*x[2] + w[3]*x[3]
}

// Complex interpolates a complex signal at a place counted in samples.
func Complex(t *Tape[complex128], at float64) (z complex128) {
	i, w := cubic(at)
	for k, sample := range t.around(i) {
		z += Scale(sample, w[k])
	}
	return z
}

// cubic gives the Lagrange weights of samples i-1 to i+2.
func cubic(at float64) (i int64, w [4]float64) {
	if i = int64(at); at < float64(i) {
		i--
	}
	x := at - float64(i)
	a, b := x*(x-1)*(1.0/6), (x+1)*(x-2)/2
	return i, [4]float64{-a * (x - 2), b * (x - 1), -b * x, a * (x + 1)}
}

// Scale is z times a real number.
func Scale(z complex128, x float64) complex128 { return complex(real(z)*x, imag(z)*x) }

// Power is the square of z's magnitude.
func Power(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }
