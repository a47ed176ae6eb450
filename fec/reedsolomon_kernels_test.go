package fec

import (
	"bytes"
	"errors"
	"testing"

	"github.com/satcodec/satcodec/internal/guardpage"
)

// correctAlike checks that every kernel treats any block as plain Go does, and
// that what passes is a codeword at the distance reported.
func correctAlike(tb testing.TB, c ReedSolomon, block []byte) {
	tb.Helper()
	var want []byte
	var wantErr error
	for t := range cpuTier + 1 {
		got := bytes.Clone(block)
		var n int
		var err error
		withTier(t, func() { n, err = c.Correct(got) })
		if t == tierGo {
			want, wantErr = got, err
		}
		if !bytes.Equal(got, want) || n != differingBytes(got, block) || (err == nil) != (wantErr == nil) {
			tb.Fatalf("%+v, tier %d, block %x: got %d, %v; plain Go gives %v", c, t, block, n, err, wantErr)
		}
	}
	if wantErr != nil {
		return
	}
	if again, _ := c.Encode(want[:len(want)-c.Parity*c.Interleave]); !bytes.Equal(again, want) {
		tb.Fatalf("%+v: %x is corrected to %x, which is no codeword", c, block, want)
	}
}

func TestReedSolomonKernelsAtEveryLengthAndAlignment(t *testing.T) {
	region := guardpage.New(t, 255*maxInterleave+64)
	step := 1
	if testing.Short() {
		step = 13
	}
	eachTier(t, func(t *testing.T) {
		for i, code := range allReedSolomon() {
			c := newBlockChannel(code)
			for symbols := 255 - code.Parity; symbols > 0; symbols -= step {
				var sent []byte
				withTier(tierGo, func() { sent = c.block(t, symbols) })
				misaligned := func(b []byte) []byte { return region.At((symbols+i)%64, b) }
				for _, place := range []func([]byte) []byte{region.AtStart, region.AtEnd, misaligned} {
					block, size := place(sent), symbols*code.Interleave
					c.fill(block[size:])
					if _, err := code.Append(block[:0], block[:size]); err != nil || !bytes.Equal(block, sent) {
						t.Fatalf("%+v, %d symbols: parity is %x, %v; want %x", code, symbols, block[size:], err, sent[size:])
					}
					wantCorrected(t, code, block, sent, nil)
					for w := range code.Interleave {
						c.damage(block, w, c.IntN(code.Parity/2+1))
					}
					wantCorrected(t, code, block, sent, nil)
				}
			}
		}
	})
}

func TestReedSolomonKernelsSeeEveryByte(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, code := range allReedSolomon() {
			c := newBlockChannel(code)
			sent := c.block(t, 255-code.Parity)
			block := bytes.Clone(sent)
			for at := range block {
				block[at] ^= 1 << (at % 8)
				wantCorrected(t, code, block, sent, nil)
			}
		}
	})
}

// Random damage almost never gives a zero discrepancy or a repeated root. A word
// chosen for its syndromes does: most of them zero, or all of them from a
// shift register that no pattern of errors has.
func TestReedSolomonKernelsAgreeOnDegenerateSyndromes(t *testing.T) {
	trials := 3000
	if testing.Short() {
		trials = 100
	}
	for _, code := range []ReedSolomon{{32, 1, Conventional}, {16, 1, Conventional}} {
		c, f := newBlockChannel(code), ccsdsField()
		refused := 0
		for trial := range trials {
			syndromes := make([]byte, code.Parity)
			for range 1 + c.IntN(3) {
				x, y := c.IntN(255), c.IntN(255)
				for j := range syndromes {
					switch trial % 3 {
					case 0: // sparse
						syndromes[x%len(syndromes)] = byte(y)
					case 1: // a double root
						syndromes[j] ^= f.pow(y+x*j) * byte(j&1)
					case 2: // two errors whose first syndromes cancel
						syndromes[j] ^= f.pow(x*j) ^ f.pow(y*j)
					}
				}
			}
			block := wordWithSyndromes(code, syndromes)
			correctAlike(t, code, block)
			if _, err := code.Correct(block); errors.Is(err, ErrUncorrectable) {
				refused++
			}
		}
		if refused < trials/2 || refused > trials*7/10 {
			t.Errorf("%+v: refused %d of %d, want the two kinds of three that are no errors", code, refused, trials)
		}
	}
}

// wordWithSyndromes inverts the Fourier transform whose components the syndromes are.
func wordWithSyndromes(c ReedSolomon, syndromes []byte) []byte {
	f, word := ccsdsField(), make([]byte, 255)
	for i := range word {
		for j, s := range syndromes {
			word[i] ^= f.mul(s, f.pow((i+1)*(128-c.Parity/2+j)))
		}
	}
	return word
}

func TestReedSolomonKernelsAgreeBeyondTheDistance(t *testing.T) {
	for _, code := range allReedSolomon() {
		c := newBlockChannel(code)
		for range 100 {
			block := c.block(t, 1+c.IntN(255-code.Parity))
			c.damage(block, c.IntN(code.Interleave), code.Parity/2+1+c.IntN(3))
			correctAlike(t, code, block)
		}
	}
}
