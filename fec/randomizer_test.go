package fec

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"testing"

	"github.com/satcodec/satcodec/internal/codectest"
)

func randomized(tb testing.TB, r Randomizer, block []byte) []byte {
	tb.Helper()
	if err := r.Apply(block); err != nil {
		tb.Fatal(err)
	}
	return block
}

func wantSequences(t *testing.T, sequences map[Randomizer]string) {
	t.Helper()
	for r, want := range sequences {
		if got := randomized(t, r, make([]byte, len(want)/2)); len(got) == 0 || hex.EncodeToString(got) != want {
			t.Errorf("%v begins %x, want %s", r, got, want)
		}
	}
}

func TestRandomizerKnownStarts(t *testing.T) {
	wantSequences(t, map[Randomizer]string{
		NoRandomizer: "0000", TM255: "ff480ec09a0d70bc", TM131071: "1c71b91ba9ba8457", TC: "ff399e5a68",
	})
}

func TestRandomizerVectors(t *testing.T) {
	v := readBlockVectors(t).Randomizers
	wantSequences(t, map[Randomizer]string{TM255: v["tm255"], TM131071: v["tm131071_first64"], TC: v["tc"]})
	sum := sha256.Sum256(randomized(t, TM131071, make([]byte, 131071)))
	if want := v["tm131071_sha256_of_131071_bytes"]; hex.EncodeToString(sum[:]) != want {
		t.Errorf("a whole period hashes to %x, want %s", sum, want)
	}
}

func TestRandomizerRepeatsAndUndoesItself(t *testing.T) {
	const size = 2*131071 + 100
	for r, period := range map[Randomizer]int{TM255: 255, TM131071: 131071, TC: 255} {
		if s := randomized(t, r, make([]byte, size)); !bytes.Equal(s[period:], s[:size-period]) {
			t.Errorf("%v does not repeat after %d bytes", r, period)
		}
		block := countingBytes(size)
		codectest.NoAllocs(t, r.String(), func() { randomized(t, r, randomized(t, r, block)) })
		if !bytes.Equal(block, countingBytes(size)) {
			t.Errorf("%v twice does not restore the block", r)
		}
	}
}

func TestRandomizerUnknown(t *testing.T) {
	block := []byte{1}
	err := Randomizer(4).Apply(block)
	if !errors.Is(err, ErrInvalid) || err.Error() != "fec: invalid: unknown Randomizer(4)" || block[0] != 1 {
		t.Errorf("got %x, %v", block, err)
	}
}

func BenchmarkRandomizer(b *testing.B) {
	block := make([]byte, 1230)
	b.SetBytes(int64(len(block)))
	for b.Loop() {
		if err := TM255.Apply(block); err != nil {
			b.Fatal(err)
		}
	}
}
