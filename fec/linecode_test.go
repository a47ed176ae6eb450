package fec

import (
	"bytes"
	"testing"
)

type lineCode interface {
	Encode(dst, src []byte) []byte
	Decode(dst, src []byte) []byte
}

// lineCodes gives each code with its definition: the next bit on the line is the
// data bit plus feedback from the line so far, newest bit lowest.
var lineCodes = map[string]struct {
	fresh    func() lineCode
	feedback func(line uint32) uint32
	impulse  string // what 80 00 00 00 becomes
}{
	"NRZ-M": {func() lineCode { return new(NRZM) }, func(line uint32) uint32 { return line }, "\xff\xff\xff\xff"},
	"NRZI":  {func() lineCode { return new(NRZI) }, func(line uint32) uint32 { return ^line }, "\x55\x55\x55\x55"},
	"G3RUH": {func() lineCode { return new(G3RUH) }, func(line uint32) uint32 { return line>>11 ^ line>>16 }, "\x80\x08\x40\x80"},
}

func TestLineCodesKnownAnswers(t *testing.T) {
	for name, code := range lineCodes {
		if got := code.fresh().Encode([]byte("x"), []byte{0x80, 0, 0, 0}); string(got) != "x"+code.impulse {
			t.Errorf("%s sends %x, want %x", name, got[1:], code.impulse)
		}
	}
}

func FuzzLineCodes(f *testing.F) {
	for size := range 40 {
		f.Add(newChannel(size).data(size), uint(size*size/7))
	}
	f.Fuzz(func(t *testing.T, data []byte, cut uint) {
		cut %= uint(len(data) + 1)
		for name, code := range lineCodes {
			want := make([]byte, len(data))
			var line uint32
			for i := range 8 * len(data) {
				line = line<<1 | (uint32(bitOf(data, i))^code.feedback(line))&1
				want[i/8] = byte(line)
			}
			// In two pieces, and in place.
			b, encoder, decoder := bytes.Clone(data), code.fresh(), code.fresh()
			if got := encoder.Encode(encoder.Encode(b[:0], b[:cut]), b[cut:]); !bytes.Equal(got, want) {
				t.Errorf("%s encodes to %x, want %x", name, got, want)
			}
			if got := decoder.Decode(decoder.Decode(b[:0], b[:cut]), b[cut:]); !bytes.Equal(got, data) {
				t.Errorf("%s decodes to %x", name, got)
			}
		}
		// As a 9600 baud receiver chains them, an inverted line spoils only the first 18 bits.
		receive := func(line []byte) []byte { return new(NRZI).Decode(nil, new(G3RUH).Decode(nil, line)) }
		inverted, settled := AppendBits(nil, data, 0, len(data), true), min(len(data), 3)
		if !bytes.Equal(receive(data)[settled:], receive(inverted)[settled:]) ||
			!bytes.Equal(new(NRZM).Decode(nil, data)[settled:], new(NRZM).Decode(nil, inverted)[settled:]) {
			t.Errorf("%x decodes otherwise when inverted", data)
		}
	})
}
