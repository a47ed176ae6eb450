package codectest

import (
	"fmt"
	"runtime"
	"testing"
)

// Flood feeds a reader or reassembler n bytes or units of hostile input, and
// returns it, so that what it holds on to can be weighed.
type Flood func(n int) (holder any)

// FlatMemory checks that ten times the flood leaves no more memory held. The
// usual size must be enough to reach the limits. It is not for parallel tests.
func FlatMemory(tb testing.TB, usual int, flood Flood) {
	tb.Helper()
	const slack = 512 << 10 // buffers that double, and the runtime's own
	small, large := held(usual, flood), held(10*usual, flood)
	if large > small+small/4+slack {
		tb.Errorf("holds %d bytes after a flood of %d, and %d after ten times that", small, usual, large)
	}
}

func held(n int, flood Flood) int64 {
	before := liveHeap()
	holder := flood(n)
	after := liveHeap()
	runtime.KeepAlive(holder)
	return max(0, after-before)
}

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// LinearTime benchmarks a flood at its usual size and at ten times that. Time
// is linear when the two report the same ns/item.
func LinearTime(b *testing.B, usual int, flood Flood) {
	for _, times := range []int{1, 10} {
		b.Run(fmt.Sprintf("x%d", times), func(b *testing.B) {
			for range b.N {
				flood(times * usual)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(times*usual), "ns/item")
		})
	}
}
