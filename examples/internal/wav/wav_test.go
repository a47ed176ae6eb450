package wav

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var le = binary.LittleEndian

func chunk(id string, size uint32, body string) string {
	return string(le.AppendUint32([]byte(id), size)) + body
}

func formatBody(tag, channels, bits uint16) string {
	b := le.AppendUint32(le.AppendUint16(le.AppendUint16(nil, tag), channels), 48000)
	return string(le.AppendUint16(append(b, make([]byte, 6)...), bits))
}

func formatChunk(tag, channels, bits uint16) string {
	return chunk("fmt ", 16, formatBody(tag, channels, bits))
}

func data(samples string) string { return chunk("data", uint32(len(samples)), samples) }

const riff = "RIFF\x00\x00\x00\x00WAVE"

func readAll(r io.Reader) (samples []float32, err error) {
	w, err := NewReader(r)
	for buffer := make([]float32, maxChannels); err == nil; {
		var n int
		n, err = w.Read(buffer)
		samples = append(samples, buffer[:n]...)
	}
	return samples, err
}

func TestEveryFormGivesTheSameSamples(t *testing.T) {
	const pcm16 = "\x00\x40\x00\x80"
	mono16 := formatChunk(1, 1, 16)
	extensible := formatBody(0xFFFE, 2, 32) + "\x16\x00\x20\x00\x03\x00\x00\x00\x03\x00" + string(make([]byte, 14))
	for name, file := range map[string]string{
		"8 bit":           formatChunk(1, 1, 8) + data("\xC0\x00"),
		"16 bit":          mono16 + data(pcm16),
		"24 bit stereo":   formatChunk(1, 2, 24) + data("\x00\x00\x40\x00\x00\x80"),
		"32 bit":          formatChunk(1, 1, 32) + data("\x00\x00\x00\x40\x00\x00\x00\x80"),
		"float":           formatChunk(3, 1, 32) + data("\x00\x00\x00\x3F\x00\x00\x80\xBF"),
		"double":          formatChunk(3, 1, 64) + data("\x00\x00\x00\x00\x00\x00\xE0\x3F\x00\x00\x00\x00\x00\x00\xF0\xBF"),
		"extensible":      chunk("fmt ", 40, extensible) + data("\x00\x00\x00\x3F\x00\x00\x80\xBF"),
		"extra chunks":    chunk("JUNK", 3, "odd\x00") + mono16 + chunk("fact", 4, "1234") + data(pcm16) + chunk("LIST", 4, "INFO"),
		"length zero":     mono16 + chunk("data", 0, pcm16),
		"length at most":  mono16 + chunk("data", math.MaxUint32, pcm16),
		"cut in a sample": mono16 + chunk("data", 100, pcm16+"\x01"),
	} {
		got, err := readAll(iotest.OneByteReader(bytes.NewReader([]byte(riff + file))))
		if want := []float32{0.5, -1}; !errors.Is(err, io.EOF) || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
		}
	}
}

func TestBadHeaderNamesItsField(t *testing.T) {
	for _, c := range []struct {
		file  string
		kind  error
		field string
	}{
		{"OggS and more bytes", satcodec.ErrInvalid, "signature"},
		{riff + formatChunk(1, 1, 16), satcodec.ErrTruncated, "data chunk"},
		{riff + chunk("JUNK", math.MaxUint32, ""), satcodec.ErrTruncated, "data chunk"},
		{riff + data("ab"), satcodec.ErrInvalid, "format chunk"},
		{riff + formatChunk(0x55, 1, 0), satcodec.ErrInvalid, "encoding"},
		{riff + formatChunk(1, 0, 16), satcodec.ErrInvalid, "channels"},
		{riff + formatChunk(3, 1, 16), satcodec.ErrInvalid, "sample size"},
	} {
		_, err := NewReader(bytes.NewReader([]byte(c.file)))
		codectest.WantFault(t, err, c.kind, c.field)
	}
}

func FuzzWAV(f *testing.F) {
	codectest.Seed(f, "lume1", []byte(riff+formatChunk(1, 2, 24)+data("123456789012")))
	f.Fuzz(func(t *testing.T, b []byte) {
		whole, err := readAll(bytes.NewReader(b))
		if !errors.Is(err, io.EOF) {
			codectest.Fault(t, err)
		}
		split, _ := readAll(codectest.Chunks(b, 1))
		if !slices.EqualFunc(whole, split, func(a, b float32) bool { return math.Float32bits(a) == math.Float32bits(b) }) {
			t.Errorf("split reads give %v, want %v", split, whole)
		}
	})
}

func TestChannelPicksItsSamples(t *testing.T) {
	// Three channels, and a last frame that is cut short.
	floats := iotest.OneByteReader(bytes.NewBufferString("AAAABBBBCCCCaaaabbbbccccAAAABB"))
	if err := iotest.TestReader(Channel(floats, 1, 3), []byte("BBBBbbbb")); err != nil {
		t.Error(err)
	}
}
