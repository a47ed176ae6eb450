// Viterbi writes the kernels of the Viterbi decoder. Their Go declarations, and
// the plain kernels that explain the method, are in fec/viterbi_*.go.
package main

import "github.com/satcodec/satcodec/internal/asmgen"

//go:generate go run . -out ../../../fec/viterbi_amd64.s

// As in package fec.
const (
	lanes      = 4
	memoryBits = 6
	states     = 1 << memoryBits
	blockBits  = 24
	maxSymbol  = 12
	runSymbols = 256
	gainBits   = 12
)

func main() {
	asmgen.Generate(sumMagnitudes, rescale, branchCosts, advanceAVX2, advanceAVX512, traceBack)
}
