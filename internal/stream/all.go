package stream

import (
	"io"
	"iter"
)

// All yields what next returns, until that is [io.EOF]. All the state is the
// reader's own, so breaking out loses nothing and leaves nothing running.
func All[T any](next func() (T, error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for {
			unit, err := next()
			if err == io.EOF || !yield(unit, err) { //nolint:errorlint // An I/O error that wraps io.EOF is passed on.
				return
			}
		}
	}
}
