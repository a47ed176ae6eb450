// Package guardpage gives tests memory between two unreadable pages, so that a
// kernel that reads or writes one byte outside its slice crashes.
package guardpage

import (
	"os"
	"testing"
)

// Region is writable memory with a guard page on each side. Where the system has
// no way to protect a page, it is ordinary memory.
type Region struct{ bytes []byte }

// New returns a region of at least size bytes, which lasts until the test ends.
func New(tb testing.TB, size int) Region {
	tb.Helper()
	page := os.Getpagesize()
	return Region{guarded(tb, (size/page+1)*page, page)}
}

// AtStart copies b to just after the leading guard page.
func (r Region) AtStart(b []byte) []byte { return r.At(0, b) }

// AtEnd copies b to just before the trailing guard page.
func (r Region) AtEnd(b []byte) []byte { return r.At(len(r.bytes)-len(b), b) }

// At copies b to an offset from the start of the region, which is page-aligned.
func (r Region) At(offset int, b []byte) []byte {
	placed := r.bytes[offset : offset+len(b) : offset+len(b)]
	copy(placed, b)
	return placed
}
