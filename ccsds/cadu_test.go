package ccsds

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var smallLink = Link{Frame: FrameCodec{Length: 60, Spacecraft: 5, FECF: true}, ReedSolomon: &fec.ReedSolomon{Parity: 16}, Randomizer: fec.TM255}

const smallBits = 8 * (4 + 60 + 16)

// smallCADUs are counted from 0, as soft symbols.
func smallCADUs(n int) (cadus [][]byte) {
	random := seeded(1)
	for i := range n {
		cadus = append(cadus, unpack(must(smallLink.Encode(Frame{Count: uint64(i), Data: noise(random, 52)}))))
	}
	return cadus
}

func receive(b []byte, link Link, opts CADUReaderOptions) ([]CADU, []error, CADUStats) {
	r := NewCADUReader(bytes.NewReader(b), link, opts)
	cadus, faults := collect(r.All(), func(c CADU) CADU {
		c.Frame, c.Bytes = ownFrame(c.Frame), bytes.Clone(c.Bytes)
		return c
	})
	return cadus, faults, r.Stats()
}

func TestLinkKnownAnswer(t *testing.T) {
	link := Link{Frame: FrameCodec{Type: Opaque, Length: 8}, Randomizer: fec.TM255}
	knownAnswer(t, "1acffc1d ff480ec09a0d70bc", link.Decode, link.Encode, Frame{Type: Opaque, Data: make([]byte, 8)})
	link.Convolutional = &fec.Convolutional{}
	equal(t, "coded marker", transmit(link, false, Frame{Data: make([]byte, 8)})[:8], codectest.Hex(t, "56081c971aa73d3e"))
	equal(t, "TIMED's sizes", []int{TIMEDMode1.Size(), TIMEDMode2.Size(), TIMEDMode3.Size()}, []int{1234, 1234, 1074})
}

func TestSynchronizer(t *testing.T) {
	c := smallCADUs(10)
	negate(c[0][:2])          // two wrong marker bits in the first
	negate(c[2][200:208])     // a wrong byte
	negate(c[3][:12])         // a marker beyond recognition
	c[5] = c[5][:smallBits-1] // so that the next is early
	negate(c[8])
	negate(c[9])
	gap := unpack(noise(seeded(2), 300))[3:]
	line := slices.Concat(gap[:13], c[0], c[1], c[2], c[3], c[4], gap[:2], c[5], c[6], c[7], gap, c[8], c[9])

	for _, soft := range []bool{false, true} {
		input := line
		if !soft {
			input = pack(line)
		}
		cadus, faults, stats := receive(input, smallLink, CADUReaderOptions{Soft: soft})
		var got []string
		for _, c := range cadus {
			got = append(got, fmt.Sprintf("%d at %d %v inverted:%t wrong:%d slip:%d", c.Frame.Count, c.Offset, c.State, c.Inverted, c.MarkerErrors, c.Slip))
		}
		equal(t, "CADUs", got, []string{
			"0 at 13 search inverted:false wrong:2 slip:0",
			"1 at 653 check inverted:false wrong:0 slip:0",
			"2 at 1293 lock inverted:false wrong:0 slip:0",
			"3 at 1933 flywheel inverted:false wrong:12 slip:0",
			"4 at 2573 lock inverted:false wrong:0 slip:0",
			"5 at 3215 lock inverted:false wrong:0 slip:2",
			"6 at 3854 lock inverted:false wrong:0 slip:-1",
			"7 at 4494 lock inverted:false wrong:0 slip:0",
			"8 at 7531 search inverted:true wrong:0 slip:0",
			"9 at 8171 check inverted:true wrong:0 slip:0",
		})
		if faults != nil || cadus[2].Corrected != 1 || stats.Slips != 2 || stats.Searches != 2 || stats.Flywheels != 1 || stats.Inverted != 2 {
			t.Errorf("%+v, errors %v", stats, faults)
		}
	}
}

func TestLoneCADUAtEveryOffset(t *testing.T) {
	for offset := range 70 {
		line := slices.Concat(unpack(noise(seeded(uint64(offset)), 9))[:offset], smallCADUs(1)[0])
		if offset%2 == 1 {
			negate(line)
		}
		for c, err := range NewCADUReader(codectest.Live(t, pack(line)), smallLink, CADUReaderOptions{}).All() {
			if err != nil || c.Offset != int64(offset) || c.Inverted != (offset%2 == 1) {
				t.Errorf("at %d: %+v, error %v", offset, c, err)
			}
			break
		}
	}
}

func TestDamageCostsOnlyItsCADU(t *testing.T) {
	for name, c := range map[string]struct {
		damage func([]byte) []byte
		kind   error
	}{
		"beyond correction": {func(b []byte) []byte { negate(b[100:300]); return b }, fec.ErrUncorrectable},
		"cut short":         {func(b []byte) []byte { return b[:301] }, fec.ErrUncorrectable},
		"a marker alone":    {func(b []byte) []byte { return b[:100] }, fec.ErrUncorrectable},
	} {
		cadus := smallCADUs(3)
		cadus[1] = c.damage(cadus[1])
		got, faults, _ := receive(pack(slices.Concat(cadus...)), smallLink, CADUReaderOptions{})
		if len(got) != 2 || got[1].Frame.Count != 2 || len(faults) != 1 {
			t.Fatalf("%s: %d CADUs, errors %v", name, len(got), faults)
		}
		e := codectest.WantFault(t, faults[0], c.kind, "Reed-Solomon block")
		equal(t, name, fmt.Sprint(e.Measure, e.Offset), "bit 640")
	}
	got, faults, _ := receive(pack(slices.Concat(smallCADUs(2)...)[:1000]), smallLink, CADUReaderOptions{})
	equal(t, "before the cut", len(got), 1)
	codectest.WantFault(t, errors.Join(faults...), satcodec.ErrTruncated, "block")
}

func TestNoiseGivesNoFrames(t *testing.T) {
	for _, link := range []Link{smallLink, TIMEDMode1} {
		if cadus, faults, _ := receive(noise(seeded(1), 1<<20), link, CADUReaderOptions{}); cadus != nil || faults != nil {
			t.Errorf("%d frames, errors %v", len(cadus), faults)
		}
	}
}

func TestPacketsThroughAllCodingAndNoise(t *testing.T) {
	aos := FrameCodec{Type: AOS, Length: 892, Spacecraft: 157}
	for name, c := range map[string]struct {
		link Link
		ebN0 float64 // in dB, per bit into the convolutional code
		rate float64
	}{
		"TIMED mode 1": {TIMEDMode1, 6.5, 1},
		"TIMED mode 2": {TIMEDMode2, 2.3, 0.5},
		"TIMED mode 3": {TIMEDMode3, 7, 0.5},
		"DSN order, NRZ-M": {Link{
			Frame: aos, ReedSolomon: &fec.ReedSolomon{Interleave: 4}, Randomizer: fec.TM131071, NRZM: true,
			Convolutional: &fec.Convolutional{Convention: fec.ConventionDSN},
		}, 2.8, 0.5},
		"rate 3/4, a long marker": {Link{
			Frame: aos, ReedSolomon: &fec.ReedSolomon{Interleave: 4, Basis: fec.Conventional}, Randomizer: fec.TM255,
			Marker: codectest.Hex(t, "034776c7272895b0"), Convolutional: &fec.Convolutional{Rate: fec.Rate3of4},
		}, 4, 0.75},
	} {
		random := seeded(1)
		sent := somePackets(random, 60, 700)
		line := append(make([]byte, 1001), negate(transmit(c.link, true, multiplex(c.link.Frame, sent...)...))...)
		sigma := math.Sqrt(1 / (2 * c.rate * math.Pow(10, c.ebN0/10)))
		for i, s := range line {
			line[i] = byte(int8(max(-127, min(127, math.Round(float64(int8(s))/2+32*sigma*random.NormFloat64())))))
		}
		cadus, faults, stats := receive(line, c.link, CADUReaderOptions{Soft: true})
		var frames []Frame
		for _, c := range cadus {
			frames = append(frames, c.Frame)
		}
		got, err := extract(newAssembler(), frames...)
		if err != nil || faults != nil || (stats.Corrected > 0) != (c.link.ReedSolomon != nil) {
			t.Fatalf("%s: %+v, errors %v, %v", name, stats, faults, err)
		}
		equal(t, name, got, sent)
	}
}

func TestWrongLinks(t *testing.T) {
	frame := FrameCodec{Length: 60}
	for _, l := range []Link{
		{}, {Frame: frame, Marker: []byte{1}}, {Frame: frame, Randomizer: 9}, {Frame: frame, ReedSolomon: &fec.ReedSolomon{Interleave: 7}},
		{Frame: frame, ReedSolomon: &fec.ReedSolomon{Interleave: 8}}, {Frame: frame, Convolutional: &fec.Convolutional{Rate: 9}},
	} {
		for _, err := range []error{
			second(l.Decode(nil)), second(l.Encode(Frame{})), NewCADUWriter(io.Discard, l, CADUWriterOptions{}).Write(Frame{}),
			onlyFault(t, NewCADUReader(bytes.NewReader(nil), l, CADUReaderOptions{}).All()),
		} {
			if !errors.Is(err, satcodec.ErrInvalid) {
				t.Errorf("%+v: the error is %v", l, err)
			}
		}
	}
	codectest.WantFault(t, onlyFault(t, NewCADUReader(nil, smallLink, CADUReaderOptions{MaxSlip: 8}).All()), satcodec.ErrInvalid, "MaxSlip")
}

// endlessDownlink returns a function that takes the next frame to packets.
func endlessDownlink(tb testing.TB, link Link, soft bool) (next func()) {
	const cycle = 256 // so that the frame counts run on
	var frames []Frame
	for i := range cycle {
		frames = append(frames, must(timedFrame(i).Frame()))
	}
	r := NewCADUReader(codectest.Repeat(transmit(link, soft, frames...), math.MaxInt64), link, CADUReaderOptions{Soft: soft})
	a := newAssembler()
	return func() {
		r.All()(func(c CADU, err error) bool {
			if packets, lost := a.Push(c.Frame); err != nil || lost != nil || len(packets) != 4 {
				tb.Fatalf("%d packets, errors %v, %v", len(packets), err, lost)
			}
			return false
		})
	}
}

func TestDownlinkAllocatesNothingPerFrame(t *testing.T) {
	for name, next := range map[string]func(){"bits": endlessDownlink(t, TIMEDMode1, false), "soft": endlessDownlink(t, TIMEDMode2, true)} {
		for range 300 {
			next()
		}
		codectest.NoAllocs(t, name, next)
	}
}

func BenchmarkDownlink(b *testing.B) {
	for name, link := range map[string]Link{"CADUs": TIMEDMode1, "soft": TIMEDMode2} {
		b.Run(name, func(b *testing.B) {
			next := endlessDownlink(b, link, link.Convolutional != nil)
			b.SetBytes(TIMEDFrameSize)
			for b.Loop() {
				next()
			}
		})
	}
}

func FuzzCADUReader(f *testing.F) {
	for shape := range uint8(8) {
		link, opts := fuzzedLink(shape)
		f.Add(transmit(link, opts.Soft, multiplex(link.Frame, somePackets(seeded(1), 4, 90)...)...), shape)
	}
	for i, b := range codectest.CaptureSeeds(f, "ccsds") {
		f.Add(b[:min(len(b), 2048)], uint8(i))
	}
	f.Fuzz(func(t *testing.T, b []byte, shape uint8) {
		link, opts := fuzzedLink(shape)
		codectest.Stream(t, b, func(r io.Reader) *CADUReader { return NewCADUReader(r, link, opts) })
		cadus, _, _ := receive(b, link, opts)
		for i, c := range cadus {
			equal(t, "frame", must(link.Frame.Encode(c.Frame)), c.Bytes)
			if i > 0 && c.Offset <= cadus[i-1].Offset {
				t.Fatalf("offset %d follows %d", c.Offset, cadus[i-1].Offset)
			}
		}
		if frame, err := codectest.Decode(t, b[:min(len(b), link.Size())], link.Decode); err == nil {
			equal(t, "again", must(link.Decode(must(link.Encode(frame)))), frame)
		}
	})
}

// fuzzedLink includes links without any check, which a fuzzer need not get past.
func fuzzedLink(shape uint8) (Link, CADUReaderOptions) {
	link, opts := smallLink, CADUReaderOptions{Soft: shape&1 != 0}
	if shape&2 != 0 {
		link = Link{Frame: FrameCodec{Length: 12}, Marker: []byte{0xEB, 0x90}}
	}
	if shape&4 != 0 {
		link.Convolutional = &fec.Convolutional{Rate: fec.Rate(shape >> 6)}
	}
	if link.NRZM = shape&8 != 0; shape&16 != 0 {
		opts.MaxSlip, opts.Flywheel, opts.MarkerErrors = 7, 20, 5
	}
	if shape&32 != 0 {
		opts.MaxSlip, opts.Flywheel, opts.Check = -1, -1, -1
	}
	return link, opts
}
