package fec

import "sync/atomic"

// A lazy holds a table that is built on first use. Goroutines that race for it
// may each build one; the tables are equal and never change.
type lazy[T any] struct{ table atomic.Pointer[T] }

func (l *lazy[T]) get(build func(*T)) *T {
	t := l.table.Load()
	if t == nil {
		t = new(T)
		build(t)
		l.table.Store(t)
	}
	return t
}
