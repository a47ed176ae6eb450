package dsp

import "math"

const (
	equalizerCellSymbols = 32
	equalizerReach       = 6 // cells
	// The taps lie half a symbol apart, and reach this many symbols either way.
	tapReach = 2
	tapCount = 4*tapReach + 1
	// ridge pulls the taps towards the plain ones where the data does not
	// settle them, as in a preamble.
	ridge = 0.01
)

type taps [tapCount]float64

// plainTaps suit a flat receiver, and make the decisions that the fit aims at.
var plainTaps = taps{tapCount/2 - 1: 0.13, tapCount / 2: 0.8, tapCount/2 + 1: 0.13}

// Equalizer filters levelled symbols with the taps that, by least squares, best
// open the eye around each place. That undoes a receiver's de-emphasis or narrow
// filter, and suits the filter to the colour of its noise.
type Equalizer struct {
	cells   Neighbours[equalizerCell]
	filling equalizerCell
	held    int // symbols in filling, those before its own included
}

// equalizerCell has its own symbols, and tapReach more on either side.
type equalizerCell struct {
	edges, centres [equalizerCellSymbols + 2*tapReach]float64
	count          int
	fit            leastSquares
}

// NewEqualizer returns an Equalizer.
func NewEqualizer() Equalizer {
	return Equalizer{cells: NewNeighbours[equalizerCell](equalizerReach), held: tapReach}
}

// Process appends one value a symbol, near 1 or -1.
func (e *Equalizer) Process(dst []float64, src []Symbol, last bool) []float64 {
	for _, s := range src {
		e.add(s)
	}
	if last {
		for range tapReach {
			e.add(Symbol{})
		}
		e.endCell()
		e.cells.End()
	}
	for window := e.cells.Next(); window != nil; window = e.cells.Next() {
		var fit leastSquares
		for i := range window {
			fit.add(&window[i].fit)
		}
		best := fit.solve(plainTaps, ridge)
		dst = window[equalizerReach].filter(dst, &best)
	}
	return dst
}

func (e *Equalizer) add(s Symbol) {
	c := &e.filling
	c.edges[e.held], c.centres[e.held] = s.Edge, s.Centre
	if e.held++; e.held == len(c.edges) {
		e.endCell()
		copy(c.edges[:], c.edges[equalizerCellSymbols:])
		e.held = copy(c.centres[:], c.centres[equalizerCellSymbols:])
	}
}

func (e *Equalizer) endCell() {
	c := &e.filling
	c.count = e.held - 2*tapReach
	var room [equalizerCellSymbols]float64
	decisions := c.filter(room[:0], &plainTaps)
	var size, power float64
	for i, y := range decisions {
		size, power = size+math.Abs(y), power+y*y
		decisions[i] = math.Copysign(1, y)
	}
	// Cells count by how open their eye is, so noise beside a burst counts little.
	n := float64(c.count)
	closure := 1 - Ratio(size*size, power*n)
	weight := 1 / ((closure + 0.03) * max(1, Ratio(power, n)))
	for i := range tapCount {
		c.fit.target[i] = weight * dot(decisions, c.input(i))
		for j := range i + 1 {
			c.fit.covariance[i][j] = weight * dot(c.input(i), c.input(j))
		}
	}
	e.cells.Push(*c)
}

// input is what one tap sees at each of the cell's symbols.
func (c *equalizerCell) input(tap int) []float64 {
	if tap%2 == 0 {
		return c.centres[tap/2:][:c.count]
	}
	return c.edges[tap/2+1:][:c.count]
}

func (c *equalizerCell) filter(dst []float64, t *taps) []float64 {
	for k := range c.count {
		edges, centres := (*[2*tapReach + 1]float64)(c.edges[k:]), (*[2*tapReach + 1]float64)(c.centres[k:])
		y := t[0] * centres[0]
		for i := 1; i < len(edges); i++ {
			y += t[2*i-1]*edges[i] + t[2*i]*centres[i]
		}
		dst = append(dst, y)
	}
	return dst
}
