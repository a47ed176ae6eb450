//go:build linux || darwin

package guardpage

import (
	"syscall"
	"testing"
)

func guarded(tb testing.TB, size, page int) []byte {
	tb.Helper()
	all, err := syscall.Mmap(-1, 0, size+2*page, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		tb.Fatalf("mapping guard pages: %v", err)
	}
	tb.Cleanup(func() {
		if err := syscall.Munmap(all); err != nil {
			tb.Errorf("unmapping guard pages: %v", err)
		}
	})
	inner := all[page : page+size : page+size]
	if err := syscall.Mprotect(inner, syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		tb.Fatalf("opening the memory between guard pages: %v", err)
	}
	return inner
}
