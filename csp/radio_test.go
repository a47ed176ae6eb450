package csp

import (
	"bytes"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

// airFrames were received without error. They are from Daniel Estévez's
// satellite-recordings (public domain).
var airFrames = []struct {
	satellite string
	radio     Radio
	flags     RadioFlags
	data, air string
}{
	{"1KUNS-PF", Radio{}, 0, packet1KUNS, `930b51de 3ef046
		7ddaabc08abfe9251649f4cbc1b045ce5f64157e22a2bf5b6f1ac1889494e9b2fc927b3f3d39
		dc9258b57c9050c6f49f4103143079469eb5014f60123d89a2776a77a291fe35`},
	{"GOMX-3", Radio{Mode: Mode6}, 0, packetGOMX3, "930b51de b1" + packetGOMX3 +
		"950b368c08b12d990048d00e5d13942f3e98af4069b0d3302244452d530a20e3"},
	{"D-SAT", Radio{Mode: ModeU482C}, RadioRandomizer | RadioReedSolomon, "88a4a310" + zeroDigits(66) + "0000019e000001e0", `c3aa6655 7db66e
		77ecadd09a0d70bc8e2c93ada7b746ce5a977dcc32a2bf3e0a10f18894cdeab1fe901d81341ae1791c59275b4f6e8d9cb52efb9865457e
		7c1421e311299bd563fd203b026835c2f2392c4eb69f3d9bfa97997631e78298d77af49772abe89d2a11f8c0737f957daa70fa47363a1c`},
	{"AU02", Radio{Mode: ModeU482C}, RadioConvolutional | RadioRandomizer | RadioReedSolomon,
		"c2aa3a007c746f1e4f4e3032415556f16c0e0a090a0b0b", `c3aa6655 56c770
		0e650ea83c7953e7e52fc059232a0ba3da244684e01092c63c5f1cd831bcbe6817c4954cd9ccdda3b9e18e02412569e93f5c2675e3e49940
		db4018f17181a351ee6a7e14090af3ec2b8a0da89fa3a5ad970e5180643e105c88501e1f212def483ef6dd1f5dd548b5d7b8850cc1079bb0`},
}

const packetGOMX3 = `82a7800100572f0ea22d5f2d6c1e1d3b4300ae004400000044004b0008007b007b019900bb01cc00b2fffbfffdfffbff
	fafff9fff903572f0ea2ffc4ffcaff9efd67ff91572f0ea2000000040000ffbbffbb572f0ea20006000500010001000d
	00bfffb3ffb5572f0ea200ca002d0001000a00160020001f00406ae04218976c43b2d1dc0000701c572f0ea1f19374a4`

func zeroDigits(n int) string { return string(bytes.Repeat([]byte("00"), n)) }

func TestRealFramesBitForBit(t *testing.T) {
	for _, c := range airFrames {
		air, want := codectest.Hex(t, c.air), RadioFrame{Data: codectest.Hex(t, c.data), Flags: c.flags}
		same(t, c.satellite, must(codectest.Decode(t, air, c.radio.Decode)), want)
		sameBytes(t, c.satellite, must(c.radio.Encode(want)), air)
	}
	first, dsat := airFrames[0], airFrames[2]
	sameBytes(t, "AppendBinary", must(codectest.Binary(RadioFrame{Data: codectest.Hex(t, first.data)})), codectest.Hex(t, first.air))
	sameBytes(t, "U482C without flags", must(dsat.radio.Encode(RadioFrame{Data: codectest.Hex(t, dsat.data)})), codectest.Hex(t, dsat.air))
}

func everyRadio() (radios []Radio) {
	for i := range 12 {
		radios = append(radios, Radio{Mode: RadioMode(i >> 2), NoRandomizer: i&1 != 0, NoReedSolomon: i&2 != 0})
	}
	return radios
}

// Reed-Solomon would hide an encoder's mistakes, so none may be needed.
func TestRoundTripNeedsNoCorrections(t *testing.T) {
	random := seeded(1)
	check := func(radio Radio, flags RadioFlags, most int) {
		for n := 1; n <= most; n++ {
			data := randomData(random, n)
			got := must(codectest.RoundTrip(t, must(radio.Encode(RadioFrame{Data: data, Flags: flags})), radio.Decode, radio.Encode))
			if !bytes.Equal(got.Data, data) || got.MarkerErrors+got.LengthErrors+got.Corrected != 0 {
				t.Fatalf("%+v: %x came back as %+v", radio, data, got)
			}
		}
		for _, n := range []int{0, most + 1} {
			codectest.WantFault(t, errorOf(radio.Encode(RadioFrame{Data: make([]byte, n), Flags: flags})), satcodec.ErrInvalid, "data")
		}
	}
	for i, most := range []int{223, 223, 255, 255, 222, 222, 254, 254, 223, 223, 255, 255} {
		check(everyRadio()[i], 0, most)
	}
	check(Radio{Mode: ModeU482C}, RadioConvolutional, 94)
	check(Radio{Mode: ModeU482C, NoReedSolomon: true}, RadioConvolutional|RadioRandomizer, 126)
	check(Radio{Marker: 0x1ACFFC1D}, 0x0F, 223)
}

func TestCorrectsUpToTheDesignDistance(t *testing.T) {
	random := seeded(2)
	for i := range rounds(3000) {
		radio := Radio{Mode: RadioMode(i % 3)}
		want := RadioFrame{
			Data: randomData(random, 1+random.IntN(222)), Inverted: random.IntN(2) == 0,
			MarkerErrors: random.IntN(7), Corrected: random.IntN(17),
		}
		air := must(radio.Encode(want))
		flipBits(air, random.Perm(32)[:want.MarkerErrors]...)
		if radio.Mode != Mode6 {
			want.LengthErrors = random.IntN(4)
			flipBits(air[markerLen:], random.Perm(24)[:want.LengthErrors]...)
		}
		block := air[radio.headLen():]
		for _, at := range random.Perm(len(block))[:want.Corrected] {
			block[at] ^= byte(1 + random.IntN(255))
		}
		air = fec.AppendBits(nil, air, 0, len(air), want.Inverted)
		got := must(radio.Decode(air))
		want.Flags = got.Flags
		same(t, "frame", got, want)
	}
}

func flipBits(b []byte, bits ...int) {
	for _, bit := range bits {
		b[bit/8] ^= 0x80 >> (bit % 8)
	}
}

// radioHead is a clean marker and length field.
func radioHead(radio Radio, word uint16) []byte {
	head := must(radio.Encode(RadioFrame{Data: []byte{1}}))[:markerLen]
	if radio.Mode == Mode6 {
		return append(head, byte(word))
	}
	coded := fec.EncodeGolay(word)
	return append(head, byte(coded>>16), byte(coded>>8), byte(coded))
}

func TestRadioFaults(t *testing.T) {
	good := codectest.Hex(t, airFrames[0].air)
	damaged := func(bits ...int) []byte {
		b := slices.Clone(good)
		flipBits(b, bits...)
		return b
	}
	u482c, mode6 := Radio{Mode: ModeU482C}, Radio{Mode: Mode6}
	for name, c := range map[string]struct {
		radio Radio
		b     []byte
		kind  error
		field string
	}{
		"no length":           {Radio{}, good[:6], satcodec.ErrTruncated, "header"},
		"cut":                 {Radio{}, good[:len(good)-1], satcodec.ErrTruncated, "block"},
		"too long":            {Radio{}, append(slices.Clone(good), 0), satcodec.ErrInvalid, "length"},
		"7 marker errors":     {Radio{}, damaged(0, 1, 2, 3, 4, 5, 6), satcodec.ErrInvalid, "marker"},
		"4 length errors":     {Radio{}, damaged(32, 33, 40, 50), fec.ErrUncorrectable, "length"},
		"length 0":            {Radio{}, radioHead(Radio{}, 0), satcodec.ErrInvalid, "length"},
		"length 1":            {Radio{}, append(radioHead(Radio{}, 1), 0), satcodec.ErrInvalid, "length"},
		"only parity":         {Radio{}, append(radioHead(Radio{}, 32), make([]byte, 32)...), satcodec.ErrInvalid, "length"},
		"length byte 0":       {mode6, radioHead(mode6, 0), satcodec.ErrInvalid, "length"},
		"odd convolved block": {u482c, radioHead(u482c, 0x771), satcodec.ErrInvalid, "length"},
		"uncoded U482C":       {u482c, append(radioHead(u482c, 1), 0), satcodec.ErrInvalid, "flags"},
		"wrong randomizer":    {Radio{NoRandomizer: true}, good, fec.ErrUncorrectable, "block"},
		"unknown mode":        {Radio{Mode: 3}, good, satcodec.ErrInvalid, "mode"},
	} {
		t.Run(name, func(t *testing.T) { codectest.WantFault(t, errorOf(c.radio.Decode(c.b)), c.kind, c.field) })
	}
	codectest.WantFault(t, errorOf(mode6.Encode(RadioFrame{Data: good, Flags: 1})), satcodec.ErrInvalid, "flags")
	codectest.WantFault(t, errorOf(Radio{}.Encode(RadioFrame{Data: good, Flags: 16})), satcodec.ErrInvalid, "flags")
}

func TestUncorrectableBlockComesBackAsReceived(t *testing.T) {
	air, want := codectest.Hex(t, airFrames[0].air), codectest.Hex(t, packet1KUNS)
	for i := range 17 {
		air[7+i] ^= 0xFF
		want[i] ^= 0xFF
	}
	got, err := Radio{}.Decode(air)
	same(t, "offset", codectest.WantFault(t, err, fec.ErrUncorrectable, "block").Offset, 7)
	sameBytes(t, "data", got.Data, want)
}

func FuzzRadioFrame(f *testing.F) {
	var seeds [][]byte
	for _, c := range airFrames {
		seeds = append(seeds, codectest.Hex(f, c.air))
	}
	codectest.Seed(f, "lume1", seeds...)
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, radio := range everyRadio() {
			got, err := codectest.Decode(t, b, radio.Decode)
			exact := !got.Inverted && got.MarkerErrors+got.LengthErrors+got.Corrected == 0 &&
				!radio.coding(got.Flags).Has(RadioConvolutional) // whose corrections are not counted
			if err == nil && exact {
				sameBytes(t, "encoding", must(radio.Encode(got)), b)
			}
			if air, err := radio.Encode(RadioFrame{Data: b, Flags: RadioFlags(checksumOf(b) >> 4)}); err == nil {
				sameBytes(t, "data", must(codectest.RoundTrip(t, air, radio.Decode, radio.Encode)).Data, b)
			}
		}
	})
}

func BenchmarkRadioEncode(b *testing.B) {
	frame := RadioFrame{Data: randomData(seeded(1), 223)}
	var air []byte
	b.SetBytes(int64(len(frame.Data)))
	for b.Loop() {
		air = must(Radio{}.Append(air[:0], frame))
	}
}
