//go:build !amd64 || purego

package fec

type vectorTrellis struct{} //nolint:unused // A field of trellis.

func (*trellis) decodeVector(_ []byte, _, _ int) bool { return false }

func sumMagnitudes(sums []uint16, soft []byte) { sumMagnitudesGeneric(sums, soft) }

func rescale(soft []byte, levels []uint8) { rescaleGeneric(soft, levels) }
