package dsp

import "math"

// leastSquares holds the normal equations for a filter's taps. Of the
// covariance, only the lower triangle is used.
type leastSquares struct {
	covariance [tapCount]taps
	target     taps
}

func (f *leastSquares) add(other *leastSquares) {
	for i := range tapCount {
		f.target[i] += other.target[i]
		for j := range i + 1 {
			f.covariance[i][j] += other.covariance[i][j]
		}
	}
}

// solve finds the taps by Cholesky's method, which overwrites f. Straying from
// the prior costs the given fraction of an input's power.
func (f *leastSquares) solve(prior taps, ridge float64) taps {
	l, x := &f.covariance, f.target
	const inSilence = 1e-6
	cost := inSilence
	for i := range tapCount {
		cost += ridge * l[i][i] / tapCount
	}
	for i := range tapCount {
		l[i][i] += cost
		x[i] += cost * prior[i]
		for j := range i + 1 {
			for k := range j {
				l[i][j] -= l[i][k] * l[j][k]
			}
			if j < i {
				l[i][j] /= l[j][j]
				x[i] -= l[i][j] * x[j]
			}
		}
		l[i][i] = math.Sqrt(l[i][i])
		x[i] /= l[i][i]
	}
	for i := tapCount - 1; i >= 0; i-- {
		for j := i + 1; j < tapCount; j++ {
			x[i] -= l[j][i] * x[j]
		}
		x[i] /= l[i][i]
	}
	return x
}
