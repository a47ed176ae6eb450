//go:build libfec

package main

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/satcodec/satcodec/fec"
)

// These tests run the best kernels that the processor has; those of package fec
// tie the others to them.

func eachCodeAndLength(t *testing.T, test func(c fec.ReedSolomon, random *rand.Rand, block []byte)) {
	t.Helper()
	random := rand.New(rand.NewPCG(8, 8))
	for _, interleave := range []int{1, 2, 3, 4, 5, 8} {
		for _, c := range []fec.ReedSolomon{
			{Parity: 32}, {Parity: 16}, {Parity: 32, Basis: fec.Conventional}, {Parity: 16, Basis: fec.Conventional},
		} {
			c.Interleave = interleave
			for symbols := 1; symbols <= 255-c.Parity; symbols++ {
				block, err := c.Encode(randomBytes(random, symbols*interleave))
				if err != nil {
					t.Fatal(err)
				}
				test(c, random, block)
			}
		}
	}
}

func TestReedSolomonParityIsLibfecs(t *testing.T) {
	eachCodeAndLength(t, func(c fec.ReedSolomon, _ *rand.Rand, block []byte) {
		want := bytes.Clone(block)
		clear(want[len(want)-c.Parity*c.Interleave:])
		if libfecEncode(c, want); !bytes.Equal(block, want) {
			t.Fatalf("%+v: got %x, want %x", c, block, want)
		}
	})
}

// correctBoth compares the outcomes, and reports whether the block was refused.
func correctBoth(t *testing.T, c fec.ReedSolomon, block []byte, erasures []int) (refused bool) {
	t.Helper()
	ours, theirs := bytes.Clone(block), bytes.Clone(block)
	got, err := c.CorrectErasures(ours, erasures)
	want := libfecCorrect(c, theirs, erasures)
	if (err != nil) != (want < 0) || err == nil && (got != want || !bytes.Equal(ours, theirs)) {
		t.Fatalf("%+v, block %x, erasures %v: got %d, %v; libfec gives %d", c, block, erasures, got, err, want)
	}
	return err != nil
}

func TestReedSolomonCorrectsAndRefusesAsLibfecDoes(t *testing.T) {
	outcomes := map[bool]int{}
	eachCodeAndLength(t, func(c fec.ReedSolomon, random *rand.Rand, block []byte) {
		worst := random.IntN(c.Interleave)
		for w := range c.Interleave {
			wrong := random.IntN(c.Parity/2 + 1)
			if w == worst {
				wrong = c.Parity/2 - 2 + random.IntN(6)
			}
			damage(random, block, c.Interleave, w, wrong)
		}
		outcomes[correctBoth(t, c, block, nil)]++
	})
	if outcomes[true] < 1000 || outcomes[false] < 1000 {
		t.Errorf("refused %d and corrected %d, want many of each", outcomes[true], outcomes[false])
	}
}

// The number of erasures is even. With an odd one, libfec may use the last
// syndrome for one error more than the code can locate.
func TestReedSolomonErasuresAsLibfec(t *testing.T) {
	outcomes := map[bool]int{}
	eachCodeAndLength(t, func(c fec.ReedSolomon, random *rand.Rand, block []byte) {
		erased := 2 * (1 + random.IntN(c.Parity/2-1))
		wrong := (c.Parity-erased)/2 + random.IntN(2)
		offsets := damage(random, block, c.Interleave, random.IntN(c.Interleave), erased+wrong)
		outcomes[correctBoth(t, c, block, offsets[:erased])]++
	})
	if outcomes[true] < 1000 || outcomes[false] < 1000 {
		t.Errorf("refused %d and corrected %d, want many of each", outcomes[true], outcomes[false])
	}
}

func TestReedSolomonMiscorrectsAsLibfecDoes(t *testing.T) {
	c, random := fec.ReedSolomon{Parity: 16, Interleave: 1}, rand.New(rand.NewPCG(9, 9))
	passed := 0
	for range 100_000 {
		if !correctBoth(t, c, randomBytes(random, 255), nil) {
			passed++
		}
	}
	if passed == 0 {
		t.Error("no random block passed, so no miscorrection was compared")
	}
}
