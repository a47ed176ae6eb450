//go:build linux || darwin

package guardpage

import (
	"runtime/debug"
	"testing"
	"unsafe"
)

var sink byte

func faults(b []byte, index int) (faulted bool) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() { faulted = recover() != nil }()
	sink = *(*byte)(unsafe.Add(unsafe.Pointer(&b[0]), index))
	return false
}

func TestOneByteOutsideFaults(t *testing.T) {
	r := New(t, 100)
	first, last := r.AtStart([]byte{1, 2, 3}), r.AtEnd([]byte{4, 5, 6})
	if faults(first, 0) || sink != 1 || faults(last, 2) || sink != 6 {
		t.Error("the bytes inside are not readable")
	}
	if !faults(first, -1) || !faults(last, 3) {
		t.Error("a byte outside is readable")
	}
}
