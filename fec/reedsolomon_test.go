package fec

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var _ satcodec.Codec[[]byte] = ReedSolomon{}

// The TIMED downlink: 1070 bytes a block.
var timedCode = ReedSolomon{Parity: 32, Interleave: 5}

func allReedSolomon() (codes []ReedSolomon) {
	for _, parity := range []int{32, 16} {
		for _, interleave := range []int{1, 2, 3, 4, 5, 8} {
			codes = append(codes, ReedSolomon{parity, interleave, Dual}, ReedSolomon{parity, interleave, Conventional})
		}
	}
	return codes
}

func countingBytes(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(i)
	}
	return b
}

// A blockChannel makes seeded blocks of one code, and damages them.
type blockChannel struct {
	*rand.Rand
	code ReedSolomon
}

func newBlockChannel(code ReedSolomon) blockChannel {
	return blockChannel{rand.New(rand.NewPCG(uint64(code.Parity), uint64(code.Interleave))), code}
}

func (c blockChannel) fill(b []byte) []byte {
	for i := range b {
		b[i] = byte(c.Uint32())
	}
	return b
}

// block encodes so many data symbols a codeword.
func (c blockChannel) block(tb testing.TB, symbols int) []byte {
	tb.Helper()
	block, err := c.code.Encode(c.fill(make([]byte, symbols*c.code.Interleave)))
	if err != nil {
		tb.Fatal(err)
	}
	return block
}

// damage changes n bytes of one codeword, and returns their offsets.
func (c blockChannel) damage(block []byte, codeword, n int) []int {
	offsets := c.Perm(len(block) / c.code.Interleave)[:n]
	for i := range offsets {
		offsets[i] = offsets[i]*c.code.Interleave + codeword
		block[offsets[i]] ^= byte(1 + c.IntN(255))
	}
	return offsets
}

func wantCorrected(tb testing.TB, c ReedSolomon, block, sent []byte, erasures []int) {
	tb.Helper()
	want := differingBytes(block, sent)
	if n, err := c.CorrectErasures(block, erasures); err != nil || n != want || !bytes.Equal(block, sent) {
		tb.Fatalf("%+v, %d bytes, %d erasures: corrected %d of %d, left %d wrong: %v",
			c, len(block), len(erasures), n, want, differingBytes(block, sent), err)
	}
}

func wantRefused(tb testing.TB, c ReedSolomon, block []byte, erasures []int) {
	tb.Helper()
	before := bytes.Clone(block)
	if n, err := c.CorrectErasures(block, erasures); !errors.Is(err, ErrUncorrectable) || n != 0 || !bytes.Equal(block, before) {
		tb.Fatalf("%+v, %d bytes: got %d, %v and %d bytes changed; want a refusal",
			c, len(block), n, err, differingBytes(block, before))
	}
}

func differingBytes(a, b []byte) (n int) {
	for i := range a {
		if a[i] != b[i] {
			n++
		}
	}
	return n
}

func wantParity(t *testing.T, c ReedSolomon, size int, parity string) {
	t.Helper()
	data := countingBytes(size)
	block, err := c.Encode(data)
	if want := slices.Concat(data, codectest.Hex(t, parity)); err != nil || !bytes.Equal(block, want) {
		t.Fatalf("%+v, %d bytes: got %x, %v; want parity %s", c, size, block, err, parity)
	}
	if got, err := c.Decode(block); err != nil || !bytes.Equal(got, data) {
		t.Errorf("%+v, %d bytes: decodes to %x, %v", c, size, got, err)
	}
}

// The answers are those of Phil Karn's libfec, for data that counts up from 0.
func TestReedSolomonKnownParity(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		wantParity(t, ReedSolomon{}, 223, "4ffb92dd557ec67f27fb8982cf58f8fd028ad117fcef6b2793d0418826578651")
		wantParity(t, ReedSolomon{}, 214, "665e3f8132acdaba1980a29461a7809e83d99557b5e7395597540ffbbef3c92f")
		wantParity(t, ReedSolomon{Basis: Conventional}, 223, "2fbd4fb4748494b9acd554627212eeb3ebed41191de1d36320ea49290b25abcf")
		wantParity(t, ReedSolomon{Parity: 16}, 239, "9755133f2714a3fbe0101e8f0e0ac1d2")
		wantParity(t, ReedSolomon{Parity: 16, Basis: Conventional}, 239, "2aa9a33235aefe260e3c55be8f495000")
		wantParity(t, ReedSolomon{Parity: 16, Interleave: 2}, 400, "f29cdb90b7e0be6ac6f31d3983fd40d5c453df0d31f66444ce93a29c383181b4")
	})
}

// blockVectors is the part of the captures' known answers that concerns block codes.
type blockVectors struct {
	Randomizers map[string]string
	BCH         struct{ Codeblocks []string }
	ReedSolomon struct {
		Generator16 string `json:"generator_e16"`
		Generator8  string `json:"generator_e8"`
		ToDual      string `json:"conventional_to_dual"`
		Cases       []struct {
			E, Interleave int
			DataLength    int `json:"data_length"`
			Basis, Parity string
		}
	} `json:"reed_solomon"`
}

func readBlockVectors(t *testing.T) blockVectors {
	t.Helper()
	return codectest.CaptureJSON[blockVectors](t, "ccsds/vectors.json")[0]
}

func TestReedSolomonVectors(t *testing.T) {
	v := readBlockVectors(t).ReedSolomon
	if got := hex.EncodeToString(ccsdsField().toWire[Dual][:]); got != v.ToDual || len(v.Cases) == 0 {
		t.Fatalf("%d cases; dual basis is %s", len(v.Cases), got)
	}
	eachTier(t, func(t *testing.T) {
		for _, c := range v.Cases {
			basis := map[string]Basis{"dual": Dual, "conventional": Conventional}[c.Basis]
			wantParity(t, ReedSolomon{2 * c.E, c.Interleave, basis}, c.DataLength, c.Parity)
		}
		// The codeword of a lone 1 is the generator.
		for parity, want := range map[int]string{32: v.Generator16, 16: v.Generator8} {
			if got, _ := (ReedSolomon{Parity: parity, Basis: Conventional}).Encode([]byte{1}); hex.EncodeToString(got) != want {
				t.Errorf("generator is %x, want %s", got, want)
			}
		}
	})
}

// Queqiao's code wrongly covers three bytes of its marker, so as a shortened code
// every block needs a correction among the bytes that were not sent.
func TestReedSolomonQueqiao(t *testing.T) {
	blocks := codectest.Capture(t, "ccsds/queqiao.rsblocks")
	want := codectest.CaptureJSON[struct {
		Expected struct {
			Padded struct {
				Histogram map[string]int `json:"corrected_histogram"`
				SHA256    string         `json:"data_sha256"`
			} `json:"with_3_zero_bytes_prepended_as_255"`
		}
	}](t, "ccsds/queqiao.json")[0].Expected.Padded
	eachTier(t, func(t *testing.T) {
		histogram, data := map[string]int{}, sha256.New()
		for block := range slices.Chunk(blocks, 252) {
			wantRefused(t, ReedSolomon{}, block, nil)
			full := append(make([]byte, 3), block...)
			n, err := ReedSolomon{}.Correct(full)
			if err != nil {
				histogram["-1"]++
				continue
			}
			histogram[strconv.Itoa(n)]++
			data.Write(full[:223])
		}
		if got := hex.EncodeToString(data.Sum(nil)); got != want.SHA256 || !maps.Equal(histogram, want.Histogram) {
			t.Errorf("got %s, %v\nwant %+v", got, histogram, want)
		}
	})
}

func TestReedSolomonCorrectsUpToItsDistance(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, code := range allReedSolomon() {
			c := newBlockChannel(code)
			for erased := range code.Parity + 1 {
				for wrong := range (code.Parity-erased)/2 + 1 {
					sent := c.block(t, 1+c.IntN(255-code.Parity))
					block := bytes.Clone(sent)
					var erasures []int
					for w := range code.Interleave {
						erasures = append(erasures, c.damage(block, w, erased+wrong)[:erased]...)
					}
					// An erased byte may be right after all, and be listed twice.
					if erased > 0 && c.IntN(2) == 0 {
						at := erasures[c.IntN(len(erasures))]
						block[at], erasures = sent[at], append(erasures, at)
					}
					wantCorrected(t, code, block, sent, erasures)
				}
			}
		}
	})
}

func TestReedSolomonCorrectsABurstAtEveryOffset(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		const burst = 16 * 5
		sent := newBlockChannel(timedCode).block(t, 223)
		for start := range len(sent) - burst + 1 {
			block := bytes.Clone(sent)
			for i := range burst {
				block[start+i] ^= 0xFF
			}
			wantCorrected(t, timedCode, block, sent, nil)
		}
	})
}

func TestReedSolomonLeavesARefusedBlockUnchanged(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, code := range allReedSolomon() {
			c := newBlockChannel(code)
			for bad := range code.Interleave {
				block := c.block(t, 1+c.IntN(100))
				for w := range code.Interleave {
					if w != bad {
						c.damage(block, w, 3)
					}
				}
				offsets := c.damage(block, bad, code.Parity+1)
				wantRefused(t, code, block, nil)
				wantRefused(t, code, block, offsets)
				if data, err := code.Decode(block); !errors.Is(err, ErrUncorrectable) || &data[0] != &block[0] {
					t.Errorf("%+v: Decode gives %v, want the data as received", code, err)
				}
			}
		}
	})
}

func TestReedSolomonRefusesACorrectionAmongUnsentZeros(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		for _, code := range []ReedSolomon{{32, 1, Dual}, {16, 1, Conventional}} {
			c := newBlockChannel(code)
			for symbols := 2; symbols <= 255-code.Parity; symbols++ {
				data := c.fill(make([]byte, symbols))
				data[0] |= 1
				block, _ := code.Encode(data)
				wantRefused(t, code, block[1:], nil)
			}
		}
	})
}

// Beyond the design distance, a block passes about as often as a random word lies
// within reach of some codeword. Run with -v for the rates.
func TestReedSolomonMiscorrectionRate(t *testing.T) {
	for _, c := range []struct{ parity, erased, trials int }{
		{32, 0, 100_000}, {16, 0, 1_000_000}, {32, 16, 20_000}, {32, 24, 20_000}, {32, 28, 2000}, {32, 32, 200},
	} {
		if testing.Short() {
			c.trials /= 100
		}
		code := ReedSolomon{c.parity, 1, Dual}
		channel := newBlockChannel(code)
		reach := (c.parity - c.erased) / 2
		sent := channel.block(t, 255-c.parity)
		block, places := bytes.Clone(sent), channel.Perm(255)
		passed := 0
		for range c.trials {
			copy(block, sent)
			for i := range c.erased + reach + 1 + channel.IntN(8) {
				j := i + channel.IntN(255-i)
				places[i], places[j] = places[j], places[i]
				block[places[i]] ^= byte(1 + channel.IntN(255))
			}
			if _, err := code.CorrectErasures(block, places[:c.erased]); err == nil {
				passed++
			}
		}
		sphere, term := 0.0, 1.0
		for i := range reach + 1 {
			sphere += term
			term *= float64(255-c.erased-i) / float64(i+1) * 255
		}
		rate := sphere / math.Pow(256, float64(c.parity-c.erased))
		t.Logf("parity %d, %d erasures: %d of %d miscorrected; theory gives a rate of %.2g", c.parity, c.erased, passed, c.trials, rate)
		if want := rate * float64(c.trials); math.Abs(float64(passed)-want) > 4*math.Sqrt(want) {
			t.Errorf("want about %.3g", want)
		}
	}
}

func TestReedSolomonDecodeBorrowsAndNeverWrites(t *testing.T) {
	data := countingBytes(100)
	block, err := Encode(data)
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Decode(block); err != nil || &got[0] != &block[0] || cap(got) != len(data) {
		t.Errorf("a clean block gives %v and capacity %d, want its own data, capped", err, cap(got))
	}
	block[7] ^= 1
	if got, err := Decode(block); err != nil || !bytes.Equal(got, data) || block[7] != 7^1 {
		t.Errorf("a damaged block gives %x, %v, and its wrong byte becomes %x", got, err, block[7])
	}
}

func TestReedSolomonAppendSealsInPlace(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		want, _ := timedCode.Encode(countingBytes(50))
		buffer := bytes.Repeat([]byte{0xEE}, 300)
		copy(buffer[4:], countingBytes(50))
		got, err := timedCode.Append(buffer[:4], buffer[4:54])
		if err != nil || &got[0] != &buffer[0] || !bytes.Equal(got[4:], want) || buffer[3] != 0xEE || buffer[len(got)] != 0xEE {
			t.Errorf("got %x, %v", buffer, err)
		}
	})
}

func TestReedSolomonInvalid(t *testing.T) {
	for _, c := range []struct {
		code        ReedSolomon
		data, block int
		says        string
	}{
		{ReedSolomon{Parity: 8}, 10, 18, "Parity is 8"},
		{ReedSolomon{Parity: -32}, 10, 42, "Parity is -32"},
		{ReedSolomon{Interleave: 6}, 60, 252, "Interleave is 6"},
		{ReedSolomon{Interleave: -1}, 10, 42, "Interleave is -1"},
		{ReedSolomon{Basis: 2}, 10, 42, "Basis(2)"},
		{ReedSolomon{}, 0, 32, "bytes, want"},
		{ReedSolomon{}, 224, 256, "bytes, want"},
		{ReedSolomon{Parity: 16}, 240, 3, "bytes, want"},
		{timedCode, 1071, 1231, "in steps of 5"},
	} {
		_, sizeErr := c.code.BlockSize(c.data)
		dst, appendErr := c.code.Append([]byte{1}, make([]byte, c.data))
		_, decodeErr := c.code.Decode(make([]byte, c.block))
		_, correctErr := c.code.Correct(make([]byte, c.block))
		_, erasuresErr := c.code.CorrectErasures(make([]byte, c.block), []int{0})
		for _, err := range []error{sizeErr, appendErr, decodeErr, correctErr, erasuresErr} {
			if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), c.says) || len(dst) != 1 {
				t.Errorf("%+v: got %v, want ErrInvalid with %q", c, err, c.says)
			}
		}
	}
	for _, at := range []int{-1, 40} {
		if _, err := (ReedSolomon{}).CorrectErasures(make([]byte, 40), []int{at}); !errors.Is(err, ErrInvalid) {
			t.Errorf("erasure at %d: got %v, want ErrInvalid", at, err)
		}
	}
	if size, err := timedCode.BlockSize(1070); size != 1230 || err != nil {
		t.Errorf("BlockSize is %d, %v; want 1230", size, err)
	}
}

func TestReedSolomonDoesNotAllocate(t *testing.T) {
	eachTier(t, func(t *testing.T) {
		c := newBlockChannel(timedCode)
		block, hopeless := c.block(t, 214), c.fill(make([]byte, 1230))
		codectest.NoAllocs(t, "Reed-Solomon", func() {
			_, appendErr := timedCode.Append(block[:0], block[:1070])
			_, decodeErr := timedCode.Decode(block)
			block[9]++
			_, correctErr := timedCode.Correct(block)
			block[9]++
			_, erasuresErr := timedCode.CorrectErasures(block, []int{9, 10})
			_, refusal := timedCode.Correct(hopeless)
			if err := errors.Join(appendErr, decodeErr, correctErr, erasuresErr); err != nil || refusal == nil {
				t.Fatal(err, refusal)
			}
		})
	})
}

func TestReedSolomonIsSafeForConcurrentUse(t *testing.T) {
	var wg sync.WaitGroup
	for _, code := range allReedSolomon() {
		wg.Add(1)
		go func() {
			defer wg.Done()
			block, _ := code.Encode(countingBytes(120))
			block[3]++
			if n, err := code.Correct(block); n != 1 || err != nil {
				t.Errorf("%+v: got %d, %v", code, n, err)
			}
		}()
	}
	wg.Wait()
}

// FuzzReedSolomon takes its input as a block, and then as data whose first bytes
// also choose the damage, which reaches the decoder behind the parity.
func FuzzReedSolomon(f *testing.F) {
	block, _ := Encode(countingBytes(60))
	codectest.Seed(f, "ccsds", block, countingBytes(255), make([]byte, 40))
	codes := allReedSolomon()
	f.Fuzz(func(t *testing.T, b []byte) {
		if data, err := Decode(b); err == nil {
			if again, _ := Encode(data); differingBytes(again, b) > 16 {
				t.Fatalf("%x decodes to the distant %x", b, again)
			}
		}
		if len(b) < 8 {
			return
		}
		code := codes[int(b[0])%len(codes)]
		symbols := min(len(b)/code.Interleave, 255)
		correctAlike(t, code, b[:symbols*code.Interleave])

		sent, err := code.Encode(b[:min(symbols, 255-code.Parity)*code.Interleave])
		if err != nil {
			t.Fatal(err)
		}
		if data, err := code.Decode(sent); err != nil || !bytes.HasPrefix(b, data) {
			t.Fatalf("%x decodes to %x, error %v", sent, data, err)
		}
		block, offsets := bytes.Clone(sent), []int{}
		for i := 2; i+1 < len(b) && len(offsets) < int(b[1])%64; i += 2 {
			at := int(b[i]) % (len(block) / code.Interleave) * code.Interleave
			block[at] ^= b[i+1]
			offsets = append(offsets, at)
		}
		correctAlike(t, code, block)
		if len(offsets) <= code.Parity {
			wantCorrected(t, code, block, sent, offsets[:max(2*len(offsets)-code.Parity, 0)])
		}
	})
}

func BenchmarkReedSolomonEncode(b *testing.B) {
	eachTier(b, func(b *testing.B) {
		block := newBlockChannel(timedCode).block(b, 214)
		b.SetBytes(1070)
		for b.Loop() {
			if _, err := timedCode.Append(block[:0], block[:1070]); err != nil {
				b.Fatal(err)
			}
		}
	})
}

func BenchmarkReedSolomonCorrect(b *testing.B) {
	for _, wrong := range []int{0, 1, 8, 16} {
		c := newBlockChannel(timedCode)
		var blocks [16][]byte
		for i := range blocks {
			blocks[i] = c.block(b, 214)
			for w := range timedCode.Interleave {
				c.damage(blocks[i], w, wrong)
			}
		}
		b.Run(fmt.Sprint("errors=", wrong), func(b *testing.B) {
			eachTier(b, func(b *testing.B) {
				block := make([]byte, 1230)
				b.SetBytes(1070)
				for i := 0; b.Loop(); i++ {
					copy(block, blocks[i%len(blocks)])
					if _, err := timedCode.Correct(block); err != nil {
						b.Fatal(err)
					}
				}
			})
		})
	}
}
