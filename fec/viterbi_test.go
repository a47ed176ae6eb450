package fec

import (
	"bytes"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/internal/guardpage"
)

// everyCode lists each convention at each rate.
func everyCode() (codes []Convolutional) {
	for rate := range Rate7of8 + 1 {
		for convention := range ConventionSwapped + 1 {
			codes = append(codes, Convolutional{convention, rate})
		}
	}
	return codes
}

// A channel makes seeded data, symbols and noise.
type channel struct{ *rand.Rand }

func newChannel(seed int) channel { return channel{rand.New(rand.NewPCG(uint64(seed), 7))} }

func (c channel) data(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(c.Uint32())
	}
	return b
}

// send returns the soft symbols of data with no tail, at an Eb/N0 in dB.
func (c channel) send(code Convolutional, data []byte, amplitude, ebN0 float64) []byte {
	s := code.schedule()
	packed, _ := code.Encode(data)
	soft := AppendSoft(nil, packed)[:s.symbolsFor(8*len(data))]
	deviation := math.Sqrt(float64(s.symbols) / float64(2*s.bits) / math.Pow(10, ebN0/10))
	for i, symbol := range soft {
		soft[i] = softSymbol(amplitude * (float64(int8(symbol))/softOne + deviation*c.NormFloat64()))
	}
	return soft
}

func (c channel) noise(n int, deviation float64) []byte {
	soft := make([]byte, n)
	for i := range soft {
		soft[i] = softSymbol(deviation * c.NormFloat64())
	}
	return soft
}

func softSymbol(v float64) byte { return byte(int8(min(max(math.Round(v), -128), 127))) }

// noiseless is an Eb/N0 at which the noise rounds away.
const noiseless = 200

func wrongBits(a, b []byte) (n int) {
	for i := range min(len(a), len(b)) {
		n += bits.OnesCount8(a[i] ^ b[i])
	}
	return n
}

// textbookViterbi is the algorithm with metrics that cannot overflow, and with the
// kernels' rule for ties.
func textbookViterbi(s *schedule, symbols []byte, blocks int) []outcome {
	costs := make([][4]int, blocks*blockBits)
	for i, symbol := range symbols[:s.symbolsFor(len(costs))] {
		slot := s.slots[i%s.symbols]
		for b := range uint8(4) {
			sent := int(b>>slot.g2&1 ^ slot.inverted)
			costs[i/s.symbols*s.bits+int(slot.bit)][b] += max(0, int(int8(symbol))*(1-2*sent))
		}
	}
	outcomes := make([]outcome, blocks)
	from := make([][states]uint8, len(costs))
	var metrics, next [states]int
	spent := 0
	for step := range costs {
		for state := range uint8(states) {
			register := state | state&1<<memoryBits
			cost := func(r uint8) int { return metrics[r>>1] + costs[step][branch(r)] }
			if cost(register^states) < cost(register) {
				register ^= states
			}
			next[state], from[step][state] = cost(register), register>>1
		}
		if metrics = next; step%blockBits == blockBits-1 {
			least := slices.Min(metrics[:])
			outcomes[step/blockBits], spent = outcome(least-spent), least
		}
	}
	for step, state := len(costs)-1, uint8(0); step >= 0; step, state = step-1, from[step][state] {
		outcomes[step/blockBits] |= outcome(state&1) << (31 - step%blockBits)
	}
	return outcomes
}

// trellisInputs are normalized symbols that reach the bounds on the metrics, or tie.
func trellisInputs(c channel, code Convolutional, n int) [][]byte {
	draw := func(values ...int8) []byte {
		symbols := make([]byte, n)
		for i := range symbols {
			symbols[i] = byte(values[c.IntN(len(values))])
		}
		return symbols
	}
	noisy := c.send(code, c.data(n/8+1), 32, 3)[:n]
	new(normalizer).normalize(noisy, true)
	return [][]byte{
		noisy, c.send(code, c.data(n/8+1), maxSymbol, noiseless)[:n],
		draw(maxSymbol, -maxSymbol), draw(maxSymbol, maxSymbol, maxSymbol, -maxSymbol), draw(maxSymbol), draw(0), draw(-1, 0, 1),
	}
}

func TestViterbiKernelsMatchTheTextbook(t *testing.T) {
	c, region := newChannel(1), guardpage.New(t, 16<<10)
	sizes := []int{1, 2, 3, 4, 5, 6, 7, 8, 98}
	if testing.Short() {
		sizes = []int{1, 7}
	}
	for _, code := range everyCode() {
		for _, blocks := range sizes {
			tr := newTrellis(code)
			count, stride := 1+c.IntN(lanes), c.IntN(70)
			for _, symbols := range trellisInputs(c, code, (count-1)*stride+tr.span(blocks)+overread) {
				want := make([][]outcome, count)
				for lane := range want {
					want[lane] = textbookViterbi(&tr.schedule, symbols[lane*stride:], blocks)
				}
				for kernels := range cpuTier + 1 {
					for _, placed := range [][]byte{region.AtStart(symbols), region.AtEnd(symbols)} {
						withTier(kernels, func() { tr.decode(placed, stride, count, blocks) })
						for i, got := range tr.outcomes {
							for lane := range want {
								if got[lane] != want[lane][i] {
									t.Fatalf("tier %d, %v: block %d of %d in lane %d is %08x, want %08x", kernels, code, i, blocks, lane, got[lane], want[lane][i])
								}
							}
						}
					}
				}
			}
		}
	}
}

// The metrics fit their bytes only because of these two properties of the code.
func TestPathWeightsBoundTheMetrics(t *testing.T) {
	var weights [states]int // of the lightest path to each state, once it has left state 0
	for state := range weights {
		weights[state] = 100
	}
	weights[1] = 2
	for range 100 {
		for register := uint8(2); register < 2*states; register++ {
			to := &weights[register%states]
			*to = min(*to, weights[register>>1]+bits.OnesCount8(branch(register)))
		}
	}
	free, farthest := weights[0], slices.Max(weights[1:])
	if free*maxSymbol > math.MaxInt8 || (farthest+blockBits/2)*maxSymbol > math.MaxUint8 || free != 10 {
		t.Errorf("the free distance is %d, and the farthest state %d away", free, farthest)
	}
}

func TestMarginsAndSegmentsAreWholePeriods(t *testing.T) {
	for _, code := range everyCode() {
		if tr := newTrellis(code); tr.before*blockBits%tr.bits != 0 || segmentBlocks*blockBits%tr.bits != 0 || tr.after > trialAfter {
			t.Errorf("%v has margins of %d and %d blocks", code, tr.before, tr.after)
		}
	}
}

func TestLevelKernelsMatchArithmetic(t *testing.T) {
	c, region := newChannel(2), guardpage.New(t, 4<<10)
	everySymbol := make([]byte, runSymbols)
	for i := range everySymbol {
		everySymbol[i] = byte(i)
	}
	eachTier(t, func(t *testing.T) {
		for level := 1; level <= maxLevel; level++ {
			soft := slices.Concat(everySymbol, c.data(runSymbols), bytes.Repeat([]byte{0x80}, runSymbols))[:(1+level%3)*runSymbols]
			levels := []uint8{uint8(level), uint8(1 + c.IntN(maxLevel)), maxLevel}[:1+level%3]
			wantSums, want := make([]uint16, len(levels)), make([]byte, len(soft))
			for i, symbol := range soft {
				v := float64(int8(symbol))
				wantSums[i/runSymbols] += uint16(math.Abs(v))
				gain := float64(gains()[levels[i/runSymbols]]) / (1 << gainBits)
				want[i] = softSymbol(min(max(v*gain, -maxSymbol), maxSymbol))
			}
			for _, placed := range [][]byte{region.At(level-1, soft), region.AtEnd(soft)} {
				sums := make([]uint16, len(levels))
				sumMagnitudes(sums, placed)
				if rescale(placed, levels); !slices.Equal(sums, wantSums) || !bytes.Equal(placed, want) {
					t.Fatalf("levels %d: sums are %d, want %d; symbols are\n%x, want\n%x", levels, sums, wantSums, placed, want)
				}
			}
		}
	})
}
