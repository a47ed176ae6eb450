package dsp

import (
	"math"
	"math/cmplx"
)

// Oversampling is the samples a symbol that a [Clock] works on.
const Oversampling = 4

const (
	cellSymbols = 16
	cellSamples = cellSymbols * Oversampling
	// A drift's score halves in this many cells. Drift belongs to the two
	// clocks, so it is remembered from one burst to the next.
	driftHalfLife = 100
	// Most clocks are good, so a drift beyond this must be clearly the better fit.
	usualDrift = 0.002
)

// Clock finds the instants of symbols. The caller gives each sample a merit
// that is never negative and, on average, greatest at a symbol's centre; so
// the merit has a tone at the symbol rate, whose phase is the timing. The
// clock measures that tone in short cells, and sums the cells around each
// place for every drift that the two ends' clocks could have.
type Clock struct {
	cells   Neighbours[clockCell]
	filling clockCell
	samples int64
	drifts  []drift
	tones   []complex128
	placed  int64   // samples whose instants have been given
	next    float64 // the instant of the next symbol
}

type clockCell [Oversampling]float64

func (c *clockCell) merit() float64   { return c[0] + c[1] + c[2] + c[3] }
func (c *clockCell) tone() complex128 { return complex(c[0]-c[2], c[1]-c[3]) }

type drift struct {
	slope float64      // how much later the symbols lie, in samples a sample
	taps  []complex128 // undo the drift over a window, and taper it
	prior float64
	score float64
}

// NewClock weighs reach symbols on either side of each, and follows a symbol
// rate that is off by up to tolerance, as a fraction.
func NewClock(reach int, tolerance float64) Clock {
	cells := reach / cellSymbols
	c := Clock{cells: NewNeighbours[clockCell](cells), tones: make([]complex128, 2*cells+1)}
	spacing := 0.2 / float64(reach) // so that the nearest is within a tenth of a symbol at the window's ends
	steps := int(math.Round(tolerance / spacing))
	for step := -steps; step <= steps; step++ {
		d := drift{slope: float64(step) * spacing, taps: make([]complex128, len(c.tones))}
		d.prior = 1 - 0.3*min(1, math.Abs(d.slope)/usualDrift)
		for i := range d.taps {
			away := float64(i - cells)
			taper := 1 - math.Pow(away/float64(cells+1), 2)
			d.taps[i] = cmplx.Rect(taper, -2*math.Pi*d.slope*away*cellSymbols)
		}
		c.drifts = append(c.drifts, d)
	}
	return c
}

// Process appends the instants, counted in samples, that the merits settle.
// They lie between half a symbol and one and a half apart.
func (c *Clock) Process(dst, merits []float64, last bool) []float64 {
	for _, merit := range merits {
		c.filling[c.samples%Oversampling] += merit
		if c.samples++; c.samples%cellSamples == 0 {
			c.cells.Push(c.filling)
			c.filling = clockCell{}
		}
	}
	if last && c.samples > 0 {
		c.cells.Push(c.filling)
		c.cells.End()
	}
	for window := c.cells.Next(); window != nil; window = c.cells.Next() {
		dst = c.place(dst, window)
	}
	return dst
}

// Settled is a sample that lies at least a symbol before every later instant.
func (c *Clock) Settled() int64 { return int64(c.next) - 2*Oversampling }

// place gives the instants in the middle cell of a window.
func (c *Clock) place(dst []float64, window []clockCell) []float64 {
	tone, slope := c.measure(window)
	phase := cmplx.Phase(tone) / (2 * math.Pi) * Oversampling
	middle := float64(c.placed) + cellSamples/2
	if c.placed == 0 {
		c.next = -Oversampling / 2 // a symbol cut by the start may still be readable
	}
	c.placed += cellSamples
	for end := float64(min(c.placed, c.samples+Oversampling)); c.next < end; c.next += Oversampling {
		miss := (phase + slope*(c.next-middle) - c.next) / Oversampling
		c.next += (miss - math.Floor(miss+0.5)) * Oversampling
		dst = append(dst, c.next)
	}
	return dst
}

func (c *Clock) measure(window []clockCell) (tone complex128, slope float64) {
	usual := 0.0
	for i := range window {
		usual += window[i].merit()
	}
	usual /= float64(len(window))
	for i := range window {
		c.tones[i] = Scale(window[i].tone(), trust(window[i].merit(), usual))
	}
	decay, best := math.Exp2(-1.0/driftHalfLife), -1.0
	for i := range c.drifts {
		d := &c.drifts[i]
		var sum complex128
		for k, tap := range d.taps {
			sum += tap * c.tones[k]
		}
		// The fourth power lets a short burst outweigh long noise.
		if d.score = d.score*decay + Power(sum)*Power(sum)*d.prior; d.score > best {
			tone, slope, best = sum, d.slope, d.score
		}
	}
	return tone, slope
}

// trust is the factor for a sum over a cell with the given energy, among cells
// whose mean energy is usual. An FM receiver's noise is louder than its signal,
// so loud cells count no more than others; but nor are silence and long runs of
// one symbol amplified.
func trust(energy, usual float64) float64 {
	total := energy + usual/4
	return Ratio(energy, total*total)
}
