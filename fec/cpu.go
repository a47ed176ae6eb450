package fec

// A tier is a family of kernels. A processor that runs one runs those below it.
type tier uint8

const (
	tierGo     tier = iota
	tierAVX2        // with BMI1 and BMI2
	tierAVX512      // F, BW, DQ, VL, VBMI and VBMI2, with GFNI
)

// cpuTier chooses the kernels. Only tests change it.
var cpuTier = detectTier()
