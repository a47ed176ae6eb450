package fec

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var _ satcodec.Codec[[]byte] = Convolutional{}

func TestConvolutionalKnownAnswers(t *testing.T) {
	// libfec decodes these symbols to this data, which ends with the tail.
	data := codectest.Hex(t, "1acffc1d000102030405060708090a0b0c0d0e0f00")
	symbols := codectest.Hex(t, "56081c971aa73d3e42255556e92ba49818de926d2e1063a3df0a49b9f5c4b87704318e8232ff7f4cc3e55555")
	if got, err := (Convolutional{}).Encode(data); err != nil || !bytes.Equal(got, symbols) {
		t.Errorf("encodes to %x, %v", got, err)
	}
	if got, err := (Convolutional{}).Decode(symbols); err != nil || !bytes.Equal(got, data) {
		t.Errorf("decodes to %x, %v", got, err)
	}
}

// A lone 1 brings out the generators, G1 = 1111001 and G2 = 1011011, less what
// CCSDS 131.0 punctures. The spaces separate periods.
func TestConvolutionalImpulseResponses(t *testing.T) {
	for code, want := range map[Convolutional]string{
		{ConventionCCSDS, Rate1of2}:   "10 11 10 10 01 00 10 01",
		{ConventionDSN, Rate1of2}:     "01 11 01 01 10 00 01 10",
		{ConventionPlain, Rate1of2}:   "11 10 11 11 00 01 11 00",
		{ConventionSwapped, Rate1of2}: "11 01 11 11 00 10 11 00",
		{ConventionCCSDS, Rate2of3}:   "110 111 001 110",
		{ConventionCCSDS, Rate3of4}:   "1101 1100 1100",
		{ConventionCCSDS, Rate5of6}:   "110110 0110",
		{ConventionCCSDS, Rate7of8}:   "11011011 00",
		{ConventionDSN, Rate5of6}:     "110110 1010",
	} {
		symbols, _ := code.Encode([]byte{0x80})
		var got strings.Builder
		for _, c := range symbols {
			fmt.Fprintf(&got, "%08b", c)
		}
		if !strings.HasPrefix(got.String(), strings.ReplaceAll(want, " ", "")) {
			t.Errorf("%v sends %s, want %s", code, &got, want)
		}
	}
}

// encodeByDefinition is the encoder a bit at a time, with soft symbols for output.
func encodeByDefinition(code Convolutional, data []byte) (soft []byte) {
	keep := punctures[code.Rate]
	var u [7]int8 // newest first
	for i := range 8 * len(data) {
		copy(u[1:], u[:])
		u[0] = int8(data[i/8] >> (7 - i%8) & 1)
		g1, g2 := u[0]^u[1]^u[2]^u[3]^u[6], u[0]^u[2]^u[3]^u[5]^u[6]
		if code.Rate == Rate1of2 && (code.Convention == ConventionCCSDS || code.Convention == ConventionDSN) {
			g2 ^= 1
		}
		var first, second []byte
		if keep.g1[i%len(keep.g1)] == '1' {
			first = []byte{byte((2*g1 - 1) * softOne)}
		}
		if keep.g2[i%len(keep.g2)] == '1' {
			second = []byte{byte((2*g2 - 1) * softOne)}
		}
		if code.Convention == ConventionDSN || code.Convention == ConventionSwapped {
			first, second = second, first
		}
		soft = append(append(soft, first...), second...)
	}
	return soft
}

func TestConvolutionalBlocksOfEveryCodeAndSize(t *testing.T) {
	c := newChannel(1)
	for _, code := range everyCode() {
		for _, size := range []int{0, 1, 2, 3, 4, 5, 6, 7, 15, 16, 17, 33, segmentBytes - 2, segmentBytes - 1, segmentBytes, 5*segmentBytes + 1} {
			data := c.data(size)
			soft := encodeByDefinition(code, append(bytes.Clone(data), 0))
			symbols, err := code.Append([]byte{0xAA}, data)
			if want := AppendHard([]byte{0xAA}, soft); err != nil || !bytes.Equal(symbols, want) {
				t.Fatalf("%v encodes %x to %x, %v; want %x", code, data, symbols, err, want)
			}
			if got, err := code.Decode(symbols[1:]); err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%v decodes %x to %x, %v", code, data, got, err)
			}
			if got, err := code.DecodeSoft(soft); err != nil || !bytes.Equal(got, data) {
				t.Fatalf("%v decodes the soft symbols of %x to %x, %v", code, data, got, err)
			}
		}
	}
}

func TestConvolutionalCorrectsUpToHalfItsFreeDistance(t *testing.T) {
	c := newChannel(2)
	for rate, distance := range [...]int{Rate1of2: 10, Rate2of3: 6, Rate3of4: 5, Rate5of6: 4, Rate7of8: 3} {
		code := Convolutional{Rate: Rate(rate)}
		for range 1000 {
			data := c.data(1 + c.IntN(4))
			soft := encodeByDefinition(code, append(bytes.Clone(data), 0))
			for _, at := range c.Perm(len(soft))[:(distance-1)/2] {
				soft[at] = -soft[at]
			}
			if got, _ := code.DecodeSoft(soft); !bytes.Equal(got, data) {
				t.Fatalf("%v decodes %x to %x, want %x", code, soft, got, data)
			}
		}
	}
}

func TestConvolutionalRefusals(t *testing.T) {
	for _, size := range []int{0, 1, 3} {
		if _, err := (Convolutional{}).Decode(make([]byte, size)); !errors.Is(err, ErrInvalid) {
			t.Errorf("%d bytes of symbols: %v", size, err)
		}
	}
	for name, code := range map[string]Convolutional{"Convention(4)": {Convention: 4}, "Rate(5)": {Rate: 5}} {
		_, encoding := code.Encode(nil)
		_, decoding := code.Decode(make([]byte, 4))
		_, reading := NewViterbiReader(strings.NewReader(""), code, ViterbiReaderOptions{}).Read(make([]byte, 1))
		_, writing := NewConvolutionalWriter(io.Discard, code).Write(nil)
		for i, err := range []error{encoding, decoding, reading, writing} {
			if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), name) {
				t.Errorf("call %d with %s: %v", i, name, err)
			}
		}
	}
}

func TestConvolutionalWriterErrors(t *testing.T) {
	closed := NewConvolutionalWriter(io.Discard, Convolutional{})
	if err := errors.Join(closed.Close(), closed.Close()); err != nil {
		t.Error(err)
	}
	for _, w := range []*ConvolutionalWriter{closed, {}, NewConvolutionalWriter(nil, Convolutional{})} {
		if _, err := w.Write([]byte{1}); !errors.Is(err, ErrInvalid) {
			t.Errorf("write to a closed or empty writer: %v", err)
		}
	}
	r, pipe := io.Pipe()
	_ = r.Close()
	w := NewConvolutionalWriter(pipe, Convolutional{})
	if n, err := w.Write([]byte{1}); n != 0 || !errors.Is(err, io.ErrClosedPipe) || !errors.Is(w.Close(), err) {
		t.Errorf("write to a closed pipe: %d, %v", n, err)
	}
}

func FuzzConvolutional(f *testing.F) {
	for i := range uint8(20) {
		f.Add(newChannel(int(i)).data(16*int(i)), i%4, i/4)
	}
	for _, b := range codectest.CaptureSeeds(f, "lume1") {
		f.Add(b[:len(b)&^15], uint8(ConventionSwapped), uint8(Rate1of2))
	}
	f.Fuzz(func(t *testing.T, b []byte, convention, rate uint8) {
		code, before := Convolutional{Convention(convention % 4), Rate(rate % 5)}, bytes.Clone(b)
		best, err := code.DecodeSoft(b)
		if err != nil && !errors.Is(err, ErrInvalid) {
			t.Fatal(err)
		}
		withTier(tierGo, func() {
			if plain, _ := code.DecodeSoft(b); !bytes.Equal(plain, best) || !bytes.Equal(b, before) {
				t.Errorf("plain Go gives %x and the best kernels %x, or the input changed", plain, best)
			}
		})

		var written bytes.Buffer
		w := NewConvolutionalWriter(&written, code)
		_, err = io.Copy(w, codectest.Chunks(b, uint64(rate)))
		if symbols, _ := code.Encode(b); errors.Join(err, w.Close()) != nil || !bytes.Equal(written.Bytes(), symbols) {
			t.Errorf("the writer sends %x, %v; want %x", &written, err, symbols)
		}
		if got, err := code.Decode(written.Bytes()); err != nil || !bytes.Equal(got, b) {
			t.Errorf("round trip gives %x, %v", got, err)
		}
	})
}

func BenchmarkConvolutionalEncode(b *testing.B) {
	data, symbols := newChannel(1).data(4096), make([]byte, 0, 8200)
	for _, rate := range []Rate{Rate1of2, Rate3of4} {
		b.Run(rate.String(), func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			for b.Loop() {
				_, _ = Convolutional{Rate: rate}.Append(symbols, data)
			}
		})
	}
}
