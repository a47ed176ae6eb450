//go:build !purego

package fec

import "golang.org/x/sys/cpu"

// detectTier obeys GODEBUG, as package cpu does: cpu.avx512f=off gives the AVX2
// kernels and cpu.avx2=off plain Go.
func detectTier() tier {
	x := &cpu.X86
	switch {
	case !x.HasAVX2 || !x.HasBMI1 || !x.HasBMI2:
		return tierGo
	case x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL &&
		x.HasAVX512VBMI && x.HasAVX512VBMI2 && x.HasAVX512GFNI:
		return tierAVX512
	}
	return tierAVX2
}
