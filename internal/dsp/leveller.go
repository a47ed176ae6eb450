package dsp

import "math"

const (
	levelCellSymbols = 16
	levelReach       = 8 // cells
	// A cell this far away counts half. The weights fall slowly, so that distant
	// cells take over in a long run of one symbol.
	levelNear = 3
)

// Symbol is a two-level signal at the start of a symbol and at its centre.
type Symbol struct{ Edge, Centre float64 }

// Leveller takes out the offset and gain of a two-level signal. It measures both
// where the level changes, so more ones than zeros do not mislead it.
type Leveller struct {
	cells    Neighbours[levelCell]
	filling  levelCell
	previous float64
	started  bool
}

type levelCell struct {
	symbols [levelCellSymbols]Symbol
	count   int
	// Sums over the changes between symbols, each weighted by its square.
	energy, middle, swing float64
}

// NewLeveller returns a Leveller.
func NewLeveller() Leveller { return Leveller{cells: NewNeighbours[levelCell](levelReach)} }

// Process appends the symbols with their levels near 1 and -1.
func (l *Leveller) Process(dst, src []Symbol, last bool) []Symbol {
	for _, s := range src {
		l.add(s)
	}
	if last {
		l.cells.Push(l.filling)
		l.cells.End()
	}
	for window := l.cells.Next(); window != nil; window = l.cells.Next() {
		offset, gain := levelOf(window)
		c := &window[levelReach]
		for _, s := range c.symbols[:c.count] {
			dst = append(dst, Symbol{bound((s.Edge - offset) * gain), bound((s.Centre - offset) * gain)})
		}
	}
	return dst
}

// bound keeps a wild sample from ruling the sums of later stages.
func bound(x float64) float64 {
	const most = 4
	if math.Abs(x) > most {
		return math.Copysign(most, x)
	}
	return x
}

func (l *Leveller) add(s Symbol) {
	if !l.started {
		l.previous, l.started = s.Centre, true
	}
	c := &l.filling
	change := s.Centre - l.previous
	c.energy += change * change
	c.middle += change * change * (l.previous + s.Edge + s.Centre) * (1.0 / 3)
	c.swing += change * change * math.Abs(change) / 2
	c.symbols[c.count], l.previous = s, s.Centre
	if c.count++; c.count == levelCellSymbols {
		l.cells.Push(*c)
		*c = levelCell{}
	}
}

func levelOf(window []levelCell) (offset, gain float64) {
	usual := 0.0
	for i := range window {
		usual += window[i].energy
	}
	usual /= float64(len(window))
	var energy, middle, swing float64
	for i := range window {
		c := &window[i]
		away := float64(i-levelReach) / levelNear
		// A loud cell is also a worse measure, so its energy divides once more.
		weight := Ratio(trust(c.energy, usual), (c.energy+usual/4)*(1+away*away))
		energy += weight * c.energy
		middle += weight * c.middle
		swing += weight * c.swing
	}
	return Ratio(middle, energy), Ratio(energy, swing)
}
