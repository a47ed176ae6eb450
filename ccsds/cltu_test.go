package ccsds

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestCLTUKnownAnswers(t *testing.T) {
	frame := codectest.Hex(t, "21e30006001234")
	for digits, codec := range map[string]CLTUCodec{
		"eb90 21e30006001234 02 c5c5c5c5c5c5c579": {},
		"eb90 deda9e5c68fb32 5a c5c5c5c5c5c5c579": TIMEDCLTU,
		"eb90 21e30006001234 02 5555555555555555": {Tail: CLTUOldTail},
	} {
		knownAnswer(t, digits, codec.Decode, codec.Encode, frame)
	}
	equal(t, "fill", must(CLTUCodec{}.Encode([]byte{0x55})), codectest.Hex(t, "eb90 55555555555555 d6 c5c5c5c5c5c5c579"))
}

func TestFramesComeBackWithoutFill(t *testing.T) {
	random := seeded(1)
	for _, coding := range []CLTUCodec{{}, TIMEDCLTU, {Randomizer: fec.TC, RandomizeFill: true}} {
		for _, framing := range []TCFrameCodec{{}, {FECF: true}} {
			for size := 1; size < 30; size++ {
				sent := []TCFrame{{Data: noise(random, size)}, {Type: TCTypeBD, Data: noise(random, 1+size/8)}}
				data := must(framing.Append(must(framing.Encode(sent[0])), sent[1]))
				cltu := must(coding.Encode(data))
				equal(t, "length", len(cltu), 10+8*((len(data)+6)/7))
				equal(t, "frames", must(framing.AppendFrames(nil, must(coding.Decode(cltu)))), sent)
			}
		}
	}
}

func readCLTUs(b []byte, codec CLTUCodec, opts CLTUReaderOptions) ([]CLTU, []error) {
	return collect(NewCLTUReader(bytes.NewReader(b), codec, opts).All(), func(c CLTU) CLTU {
		c.Data = bytes.Clone(c.Data)
		return c
	})
}

func TestCLTUReader(t *testing.T) {
	data := noise(seeded(1), 21)
	cltu := func() []byte { return unpack(must(TIMEDCLTU.Encode(data))) }
	damaged := cltu()
	negate(damaged[100:101])
	idle := unpack([]byte{0x55, 0x55})
	line := slices.Concat(idle[:3], cltu(), damaged, idle[:5], negate(cltu()), cltu()[:90], cltu())

	got, faults := readCLTUs(pack(line), TIMEDCLTU, CLTUReaderOptions{})
	equal(t, "detecting", got, []CLTU{{Data: data, Offset: 3}, {Data: data, Offset: 552, Inverted: true}, {Data: data, Offset: 914}})
	equal(t, "errors", len(faults), 2)
	equal(t, "offset", codectest.WantFault(t, faults[0], fec.ErrUncorrectable, "codeblock").Offset, 275+80)

	got, _ = readCLTUs(line, CLTUCodec{Randomizer: fec.TC, BCH: fec.BCH{Correcting: true}}, CLTUReaderOptions{Soft: true})
	equal(t, "correcting", got[1], CLTU{Data: data, Offset: 275, Corrected: 1})

	got, faults = readCLTUs(slices.Concat(pack(cltu()), must(TIMEDCLTU.Encode(data[:7]))), TIMEDCLTU, CLTUReaderOptions{MaxSize: 14})
	equal(t, "after the limit", got, []CLTU{{Data: data[:7], Offset: 272}})
	codectest.WantFault(t, errors.Join(faults...), satcodec.ErrLimit, "data")

	check(t, firstError(NewCLTUReader(codectest.Live(t, pack(cltu())), TIMEDCLTU, CLTUReaderOptions{}).All()))
	if got, _ := readCLTUs(noise(seeded(2), 1<<20), TIMEDCLTU, CLTUReaderOptions{}); got != nil {
		t.Errorf("%d CLTUs in noise", len(got))
	}
}

func TestCLTUWriter(t *testing.T) {
	var line bytes.Buffer
	w := NewCLTUWriter(&line, CLTUCodec{}, CLTUWriterOptions{AcquisitionBits: 12, IdleBits: 3})
	check(t, w.Write(make([]byte, 7)))
	codectest.WantFault(t, w.Write(nil), satcodec.ErrInvalid, "data")
	check(t, w.Close())
	equal(t, "bits", line.Bytes(), codectest.Hex(t, "555 eb90 00000000000000fe c5c5c5c5c5c5c579 5"))
}

func FuzzCLTU(f *testing.F) {
	for shape := range uint8(4) {
		f.Add(must(fuzzedCLTU(shape).Encode([]byte("fourteen bytes"))), shape)
	}
	for i, b := range codectest.CaptureSeeds(f, "ccsds") {
		f.Add(b[:min(len(b), 1024)], uint8(i))
	}
	f.Fuzz(func(t *testing.T, b []byte, shape uint8) {
		codec := fuzzedCLTU(shape)
		if data, err := codectest.Decode(t, b, codec.Decode); err == nil {
			equal(t, "again", must(codec.Decode(must(codec.Encode(data)))), data)
		}
		opts := CLTUReaderOptions{Soft: shape&8 != 0, MaxSize: 100}
		codectest.Stream(t, b, func(r io.Reader) *CLTUReader { return NewCLTUReader(r, codec, opts) })
		if cltu, err := codec.Encode(b); err == nil {
			got, faults := readCLTUs(cltu, codec, CLTUReaderOptions{MaxSize: len(b) + 6})
			if len(got) != 1 || faults != nil || !bytes.HasPrefix(got[0].Data, b) {
				t.Fatalf("sent %x, received %+v, errors %v", b, got, faults)
			}
		}
	})
}

func fuzzedCLTU(shape uint8) CLTUCodec {
	c := CLTUCodec{BCH: fec.BCH{Correcting: shape&1 != 0}}
	if shape&2 != 0 {
		c.Randomizer, c.Tail, c.RandomizeFill = fec.TC, CLTUOldTail, shape&4 != 0
	}
	return c
}
