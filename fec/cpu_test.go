package fec

import "testing"

type runner[T any] interface {
	Run(name string, f func(T)) bool
}

// eachTier runs a test or benchmark with each family of kernels that the
// processor has. It is not for parallel tests.
func eachTier[T runner[T]](t T, f func(T)) {
	best := cpuTier
	defer func() { cpuTier = best }()
	for cpuTier = tierGo; cpuTier <= best; cpuTier++ {
		t.Run([...]string{"Go", "AVX2", "AVX-512"}[cpuTier], f)
	}
}

// withTier calls f with the given kernels.
func withTier(t tier, f func()) {
	defer func(before tier) { cpuTier = before }(cpuTier)
	cpuTier = t
	f()
}

func TestEachTierVisitsEveryTierAndRestoresTheBest(t *testing.T) {
	var next tier
	eachTier(t, func(t *testing.T) {
		withTier(tierGo, func() {})
		if cpuTier != next {
			t.Errorf("tier is %d, want %d", cpuTier, next)
		}
		next++
	})
	if best := detectTier(); cpuTier != best || next != best+1 {
		t.Errorf("visited %d tiers and left tier %d; the best is %d", next, cpuTier, best)
	}
}
