package dsp

import (
	"math"
	"math/bits"
	"math/cmplx"
)

// FFT is a discrete Fourier transform whose length is a power of two.
type FFT struct{ twiddles []complex128 }

// NewFFT prepares transforms of length n.
func NewFFT(n int) FFT {
	f := FFT{make([]complex128, n/2)}
	for i := range f.twiddles {
		f.twiddles[i] = cmplx.Rect(1, -2*math.Pi*float64(i)/float64(n))
	}
	return f
}

// Transform replaces x by its spectrum.
func (f FFT) Transform(x []complex128) {
	shift := bits.LeadingZeros(uint(len(x))) + 1
	for i := range x {
		if j := int(bits.Reverse(uint(i)) >> shift); i < j {
			x[i], x[j] = x[j], x[i]
		}
	}
	for half := 1; half < len(x); half *= 2 {
		stride := len(f.twiddles) / half
		for start := 0; start < len(x); start += 2 * half {
			even, odd := x[start:start+half], x[start+half:start+2*half]
			for i := range even {
				turned := odd[i] * f.twiddles[i*stride]
				even[i], odd[i] = even[i]+turned, even[i]-turned
			}
		}
	}
}
