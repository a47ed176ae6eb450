//go:build libfec

package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/satcodec/satcodec/fec"
)

const (
	timedCADUSize = 4 + timedFrameSize + 160
	// softAmplitude leaves room in an int8 for the noise.
	softAmplitude = 32
)

func viterbiRows() []row {
	rows := []row{{name: "Viterbi, streaming", targets: [3]float64{4.5, 23, 40}, measure: measureViterbi}}
	// Each sends enough for over 15,000 wrong bits, which settles a ratio to about 1%.
	for _, at := range []struct{ ebN0, megabits int }{{2, 8}, {3, 80}, {4, 1000}} {
		rows = append(rows, row{
			name:    fmt.Sprintf("Viterbi bit error rate at %d dB", at.ebN0),
			targets: [3]float64{1.3, 1.1, 1.1},
			atMost:  true,
			once:    true,
			measure: func() result { return measureErrorRate(float64(at.ebN0), at.megabits) },
		})
	}
	return rows
}

// measureViterbi gives libfec one CADU as a terminated block. The library reads an
// endless stream, and enough of it in a call to include its periodic work:
// refilling, scaling the symbols and checking their pairing.
func measureViterbi() result {
	const cadus, ebN0 = 44, 4
	random := rand.New(rand.NewPCG(2, 0))
	sent := randomBytes(random, cadus*timedCADUSize)
	theirs, free := libfecViterbi(transmit(random, sent[:timedCADUSize], ebN0))
	defer free()
	reader := fec.NewViterbiReader(&endless{all: transmit(random, sent, ebN0)}, fec.Convolutional{}, fec.ViterbiReaderOptions{})
	got := make([]byte, len(sent)+1) // with the tail

	theirTime, ourTime := race(func() { theirs() }, func() { must(io.ReadFull(reader, got)) })
	if wrong := wrongBits(got, sent) + wrongBits(theirs(), sent); wrong > 100 {
		log.Fatalf("the timed decoders got %d bits wrong", wrong)
	}
	return throughput("Mbit/s", 8*timedCADUSize/theirTime/1e6, 8*float64(len(got))/ourTime/1e6)
}

func throughput(unit string, theirs, ours float64) result {
	return result{ours / theirs, fmt.Sprintf("%.3g %s", theirs, unit), fmt.Sprintf("%.3g %s", ours, unit)}
}

// measureErrorRate gives both decoders the same symbols.
func measureErrorRate(ebN0 float64, megabits int) result {
	random := rand.New(rand.NewPCG(3, math.Float64bits(ebN0)))
	var theirs, ours float64
	for range megabits {
		sent := randomBytes(random, 1e6/8)
		soft := transmit(random, sent, ebN0)
		reader := fec.NewViterbiReader(bytes.NewReader(soft), fec.Convolutional{}, fec.ViterbiReaderOptions{})
		got := make([]byte, len(sent))
		must(io.ReadFull(reader, got))
		theirs += float64(wrongBits(libfecDecodeSoft(soft), sent))
		ours += float64(wrongBits(got, sent))
	}
	rate := func(wrong float64) string { return fmt.Sprintf("%.2e", wrong/1e6/float64(megabits)) }
	return result{ours / theirs, rate(theirs), rate(ours)}
}

// transmit returns the soft symbols of a terminated block, at an Eb/N0 in dB.
func transmit(random *rand.Rand, data []byte, ebN0 float64) []byte {
	soft := fec.AppendSoft(nil, must(fec.Convolutional{}.Encode(data)))
	addNoise(random, soft, ebN0, 0.5)
	return soft
}

// addNoise passes symbols that carry so many bits each through a Gaussian channel.
func addNoise(random *rand.Rand, soft []byte, ebN0, bitsPerSymbol float64) {
	deviation := math.Sqrt(1 / (2 * bitsPerSymbol * math.Pow(10, ebN0/10)))
	for i, symbol := range soft {
		received := math.Copysign(1, float64(int8(symbol))) + deviation*random.NormFloat64()
		soft[i] = byte(int8(min(max(math.Round(softAmplitude*received), math.MinInt8), math.MaxInt8)))
	}
}

// wrongBits compares as many bytes as both have.
func wrongBits(got, sent []byte) (n int) {
	for i := range min(len(got), len(sent)) {
		n += bits.OnesCount8(got[i] ^ sent[i])
	}
	return n
}

// endless repeats its bytes.
type endless struct{ all, rest []byte }

func (e *endless) Read(p []byte) (int, error) {
	if len(e.rest) == 0 {
		e.rest = e.all
	}
	n := copy(p, e.rest)
	e.rest = e.rest[n:]
	return n, nil
}
