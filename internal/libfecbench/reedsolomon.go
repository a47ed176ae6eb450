//go:build libfec

package main

import (
	"log"
	"math/rand/v2"
	"slices"

	"github.com/satcodec/satcodec/fec"
)

const (
	timedFrameSize = 1070
	// A call handles several blocks, so that the branch predictor cannot learn one.
	blocksPerCall = 16
)

var timedCode = fec.ReedSolomon{Parity: 32, Interleave: 5}

func reedSolomonRows() []row {
	return []row{
		{name: "Reed-Solomon encode", targets: [3]float64{16, 26, 170}, measure: measureEncode},
		{name: "Reed-Solomon clean", targets: [3]float64{30, 50, 330}, measure: func() result { return measureCorrect(0) }},
		{name: "Reed-Solomon 1 error a codeword", measure: func() result { return measureCorrect(1) }},
		{name: "Reed-Solomon 8 errors a codeword", measure: func() result { return measureCorrect(8) }},
		{name: "Reed-Solomon 16 errors a codeword", targets: [3]float64{9, 12, 120}, measure: func() result { return measureCorrect(16) }},
	}
}

func measureEncode() result {
	blocks := timedBlocks(0)
	return speedup(len(blocks), func() {
		for _, block := range blocks {
			libfecEncode(timedCode, block)
		}
	}, func() {
		for _, block := range blocks {
			must(timedCode.Append(block[:0], block[:timedFrameSize]))
		}
	})
}

// measureCorrect times a copy of each damaged block too, on both sides.
func measureCorrect(errors int) result {
	blocks := timedBlocks(errors)
	scratch := slices.Clone(blocks[0])
	correctAll := func(correct func([]byte) int) func() {
		return func() {
			for _, block := range blocks {
				if errors > 0 {
					copy(scratch, block)
					block = scratch
				}
				if got, want := correct(block), errors*timedCode.Interleave; got != want {
					log.Fatalf("corrected %d bytes, want %d", got, want)
				}
			}
		}
	}
	return speedup(len(blocks),
		correctAll(func(block []byte) int { return libfecCorrect(timedCode, block, nil) }),
		correctAll(func(block []byte) int { return must(timedCode.Correct(block)) }))
}

func timedBlocks(errors int) [][]byte {
	random := rand.New(rand.NewPCG(1, uint64(errors)))
	blocks := make([][]byte, blocksPerCall)
	for i := range blocks {
		blocks[i] = must(timedCode.Encode(randomBytes(random, timedFrameSize)))
		for w := range timedCode.Interleave {
			damage(random, blocks[i], timedCode.Interleave, w, errors)
		}
	}
	return blocks
}

// damage changes n bytes of one codeword and returns their offsets in the block.
func damage(random *rand.Rand, block []byte, interleave, codeword, n int) []int {
	offsets := random.Perm(len(block) / interleave)[:n]
	for i := range offsets {
		offsets[i] = offsets[i]*interleave + codeword
		block[offsets[i]] ^= byte(1 + random.IntN(255))
	}
	return offsets
}

func randomBytes(random *rand.Rand, n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(random.Uint32())
	}
	return b
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
