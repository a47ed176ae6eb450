package dsp

import "math"

const (
	cancelCellSymbols = 32
	cancelReach       = 4 // cells
	cancelPasses      = 3
)

// Canceller subtracts from each symbol the noise that its two neighbours
// predict. An FM discriminator turns one error of phase into opposite errors in
// successive symbols, so theirs tell much of it. White noise is left alone.
type Canceller struct {
	cells   Neighbours[cancelCell]
	filling cancelCell
}

type cancelCell struct {
	values [cancelCellSymbols]float64
	count  int
	// The noise's correlation at 0, 1 and 2 symbols, weighted against loud cells.
	correlation [3]float64
}

// NewCanceller returns a Canceller.
func NewCanceller() Canceller { return Canceller{cells: NewNeighbours[cancelCell](cancelReach)} }

// Process appends the soft symbols of equalized values.
func (c *Canceller) Process(dst []byte, src []float64, last bool) []byte {
	for len(src) > 0 {
		n := copy(c.filling.values[c.filling.count:], src)
		src = src[n:]
		if c.filling.count += n; c.filling.count == cancelCellSymbols {
			c.endCell()
		}
	}
	if last {
		c.endCell()
		c.cells.End()
	}
	for window := c.cells.Next(); window != nil; window = c.cells.Next() {
		dst = cancel(dst, window)
	}
	return dst
}

// sent is the level that was probably sent. It doubts values near 0, since a
// wrong decision would do harm to its neighbours.
func sent(y float64) float64 {
	const level, sure = 0.92, 1.0 / 3
	return (math.Abs(y+sure) - math.Abs(y-sure)) * (level / (2 * sure))
}

func (c *Canceller) endCell() {
	cell := &c.filling
	var noise [cancelCellSymbols]float64
	for i, y := range cell.values[:cell.count] {
		noise[i] = y - sent(y)
	}
	weight := 1 / (1 + dot(noise[:], noise[:]))
	for lag := range cell.correlation {
		cell.correlation[lag] = weight * dot(noise[lag:], noise[:])
	}
	c.cells.Push(*cell)
	*cell = cancelCell{}
}

func cancel(dst []byte, window []cancelCell) []byte {
	var shared, total float64
	for i := range window {
		shared += window[i].correlation[1]
		total += window[i].correlation[0] + window[i].correlation[2]
	}
	const most = 0.6
	gain := min(max(Ratio(shared, total), -most), most)

	// Each pass decides anew, and draws on one more symbol to either side.
	var y, cleaned, noise [cancelCellSymbols + 2*cancelPasses]float64
	copy(y[:], window[cancelReach-1].values[cancelCellSymbols-cancelPasses:])
	copy(y[cancelPasses:], window[cancelReach].values[:])
	copy(y[cancelPasses+cancelCellSymbols:], window[cancelReach+1].values[:])
	cleaned = y
	for range cancelPasses {
		for i := range y {
			noise[i] = y[i] - sent(cleaned[i])
		}
		for i := 1; i < len(y)-1; i++ {
			cleaned[i] = y[i] - gain*(noise[i-1]+noise[i+1])
		}
	}
	for _, value := range cleaned[cancelPasses:][:window[cancelReach].count] {
		dst = append(dst, Soft(value))
	}
	return dst
}
