//go:build libfec

package main

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

func TestLibfecDecodesTheEncodersSymbols(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for size := 1; size < 300; size++ {
		sent := randomBytes(random, size)
		if got := libfecDecodeSoft(transmit(random, sent, 10)); !bytes.Equal(got, sent) {
			t.Fatalf("libfec decodes %x to %x", sent, got)
		}
	}
}

// At 4 dB errors are too rare to compare in a test; the program has that row.
func TestViterbiErrorRateIsNearLibfecs(t *testing.T) {
	for ebN0, megabits := range map[float64]int{2: 1, 3: 8} {
		if got := measureErrorRate(ebN0, megabits); got.Ratio < 0.9 || got.Ratio > 1.1 {
			t.Errorf("at %g dB the bit error rate is %s, and libfec's %s", ebN0, got.Ours, got.Theirs)
		}
	}
}

// sendTIMED returns random frames, and their soft symbols in mode 2 without noise.
func sendTIMED(t *testing.T, random *rand.Rand, count int) (frames [][]byte, soft []byte) {
	t.Helper()
	var symbols bytes.Buffer
	w := ccsds.NewCADUWriter(&symbols, ccsds.TIMEDMode2, ccsds.CADUWriterOptions{Soft: true})
	for i := range count {
		frame := ccsds.TIMEDFrame{Data: randomBytes(random, 4*ccsds.TIMEDPacketSize)}
		frame.Channel, frame.Count = ccsds.TIMEDRealTime, uint8(i)
		frames = append(frames, must(frame.AppendBinary(nil)))
		if err := w.Write(must(frame.Frame())); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return frames, symbols.Bytes()
}

// libfecRecovers counts the frames that libfec gets right, told where each starts.
func libfecRecovers(t *testing.T, frames [][]byte, soft []byte) (n int) {
	t.Helper()
	for cadu := range slices.Chunk(libfecDecodeSoft(soft), timedCADUSize) {
		block := cadu[4:]
		if err := fec.TM255.Apply(block); err != nil {
			t.Fatal(err)
		}
		if libfecCorrect(timedCode, block, nil) >= 0 && bytes.Equal(block[:timedFrameSize], frames[0]) {
			n++
		}
		frames = frames[1:]
	}
	return n
}

// libraryRecovers counts the frames that come without an error, which must be
// frames that were sent, in their order.
func libraryRecovers(t *testing.T, frames [][]byte, soft []byte) (n int) {
	t.Helper()
	reader := ccsds.NewCADUReader(bytes.NewReader(soft), ccsds.TIMEDMode2, ccsds.CADUReaderOptions{Soft: true})
	for cadu, err := range reader.All() {
		if err != nil {
			continue
		}
		i := slices.IndexFunc(frames, func(frame []byte) bool { return bytes.Equal(frame, cadu.Bytes) })
		if i < 0 {
			t.Fatalf("the frame at bit %d was not sent, or came twice", cadu.Offset)
		}
		frames = frames[i+1:]
		n++
	}
	return n
}

// Each pass starts after some noise, so in either pairing and at any bit offset,
// and every other one is inverted. Only libfec is spared that.
func TestWeakTIMEDFramesAgainstLibfec(t *testing.T) {
	const passes, framesPerPass, ebN0 = 20, 50, 2.1
	random := rand.New(rand.NewPCG(2, 1))
	var theirs, ours int
	for pass := range passes {
		frames, soft := sendTIMED(t, random, framesPerPass)
		addNoise(random, soft, ebN0, 0.5*timedFrameSize/timedCADUSize)
		theirs += libfecRecovers(t, frames, soft)

		before := randomBytes(random, random.IntN(5000))
		addNoise(random, before, ebN0, 0.5)
		soft = slices.Concat(before, soft)
		if pass%2 == 1 {
			for i, symbol := range soft {
				soft[i] = byte(-max(int8(symbol), -127))
			}
		}
		ours += libraryRecovers(t, frames, soft)
	}
	const sent = passes * framesPerPass
	t.Logf("of %d frames libfec recovers %d, and the library %d", sent, theirs, ours)
	if theirs < sent*80/100 || theirs > sent*98/100 {
		t.Error("the channel is not at the edge of what the codes can correct")
	}
	if 100*ours < 95*theirs {
		t.Error("want at least 95% of libfec's")
	}
}
