package dsp

import "slices"

// Neighbours delays a stream so that each item is seen amid those around it.
type Neighbours[T any] struct {
	reach int
	items []T
	next  int // the first item of the next window
}

// NewNeighbours shows reach items on either side, and zero values beyond the ends.
func NewNeighbours[T any](reach int) Neighbours[T] {
	return Neighbours[T]{reach: reach, items: make([]T, reach)}
}

// Push adds an item.
func (n *Neighbours[T]) Push(item T) {
	if n.next > 2*n.reach {
		n.items, n.next = n.items[:copy(n.items, n.items[n.next:])], 0
	}
	n.items = append(n.items, item)
}

// End says that no more items follow. Call it once.
func (n *Neighbours[T]) End() { n.items = append(n.items, make([]T, n.reach)...) }

// Next returns the next item at index reach of its window, valid until Push,
// or nil while that is incomplete.
func (n *Neighbours[T]) Next() []T {
	end := n.next + 2*n.reach + 1
	if end > len(n.items) {
		return nil
	}
	n.next++
	return n.items[n.next-1 : end]
}

// Resize gives a scratch slice the length n, with any contents.
func Resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
