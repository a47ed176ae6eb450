// Package wav reads WAV files as recorders write them, from a file or a pipe.
package wav

import (
	"encoding/binary"
	"io"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const unit wire.Unit = "wav: file"

const (
	tagInteger    = 1
	tagFloat      = 3
	tagExtensible = 0xFFFE

	maxChannels = 64
	// A recorder that cannot seek back leaves the length at 0, or at its own idea
	// of the largest: sox 7FFFF000, arecord 80000000, ffmpeg FFFFFFFF.
	leastOpenLength = 0x7FFF0000
)

// Reader gives the samples of a WAV file.
type Reader struct {
	SampleRate int
	Channels   int

	window stream.Window
	float  bool
	width  int   // bytes a sample
	left   int64 // bytes of samples
}

// NewReader reads the header, up to the first sample.
func NewReader(r io.Reader) (*Reader, error) {
	w := &Reader{window: stream.NewWindow(r)}
	riff, err := w.take("RIFF header", 12)
	if err != nil {
		return nil, err
	}
	if id := string(riff[:4]); id != "RIFF" && id != "RF64" && id != "BW64" || string(riff[8:]) != "WAVE" {
		return nil, unit.Errorf(satcodec.ErrInvalid, 0, "signature", "is %q, want RIFF and WAVE", riff)
	}
	for {
		header, err := w.take("data chunk", 8)
		if err != nil {
			return nil, err
		}
		id, size := string(header[:4]), int64(binary.LittleEndian.Uint32(header[4:]))
		switch id {
		case "data":
			return w.startData(size)
		case "fmt ":
			if err := w.readFormat(size); err != nil {
				return nil, err
			}
		}
		w.skip(size + size&1)
	}
}

func (w *Reader) take(field string, n int) ([]byte, error) {
	b, err := w.peek(field, n)
	w.window.Discard(len(b))
	return b, err
}

func (w *Reader) peek(field string, n int) ([]byte, error) {
	if w.window.Fill(n) {
		return w.window.Bytes()[:n], nil
	}
	if err := w.window.End(); err != io.EOF { //nolint:errorlint // End gives the bare value.
		return nil, err
	}
	return nil, unit.Errorf(satcodec.ErrTruncated, w.window.Offset(), field, "is missing: the file ends")
}

func (w *Reader) skip(size int64) {
	for size > 0 && w.window.Fill(1) {
		n := min(size, int64(w.window.Len()))
		w.window.Discard(int(n))
		size -= n
	}
}

func (w *Reader) readFormat(size int64) error {
	const longest = 40
	b, err := w.peek("format chunk", int(min(size, longest)))
	if err != nil {
		return err
	}
	r := wire.NewReader(unit, b)
	tag := wire.LE[uint16](&r, "encoding", 16)
	if w.Channels = int(wire.LE[uint16](&r, "channels", 16)); w.Channels < 1 || w.Channels > maxChannels {
		r.Invalid("channels", "is %d, want 1 to %d", w.Channels, maxChannels)
	}
	if w.SampleRate = wire.LE[int](&r, "sample rate", 32); w.SampleRate < 1 {
		r.Invalid("sample rate", "is %d", w.SampleRate)
	}
	r.Bytes("byte rate and block size", 6) // derived, and often wrong
	bits := wire.LE[uint16](&r, "sample size", 16)
	if tag == tagExtensible {
		r.Bytes("extension", 8)
		tag = wire.LE[uint16](&r, "encoding", 16)
	}
	w.float, w.width = tag == tagFloat, (int(bits)+7)/8
	switch {
	case tag != tagInteger && tag != tagFloat:
		r.Invalid("encoding", "is %#x, a compressed one: convert the file to PCM", tag)
	case w.float && bits != 32 && bits != 64, !w.float && (w.width < 1 || w.width > 4):
		r.Invalid("sample size", "is %d bits", bits)
	}
	return wire.Shift(r.Err(), w.window.Offset())
}

func (w *Reader) startData(size int64) (*Reader, error) {
	if w.Channels == 0 {
		return nil, unit.Errorf(satcodec.ErrInvalid, w.window.Offset(), "format chunk", "is missing before the data")
	}
	if w.left = size; size == 0 || size >= leastOpenLength {
		w.left = math.MaxInt64
	}
	return w, nil
}

// Read fills dst with samples from -1 to 1, the channels in turn, and always as
// many of each. It waits only for the first. A cut file simply ends early.
func (w *Reader) Read(dst []float32) (int, error) {
	frameSize := w.Channels * w.width
	switch {
	case len(dst) < w.Channels:
		return 0, io.ErrShortBuffer
	case w.left < int64(frameSize):
		return 0, io.EOF
	case !w.window.Fill(frameSize):
		return 0, w.window.End()
	}
	frames := min(len(dst)/w.Channels, int(min(w.left, int64(w.window.Len())))/frameSize)
	dst = dst[:frames*w.Channels]
	w.convert(dst, w.window.Bytes())
	w.window.Discard(frames * frameSize)
	w.left -= int64(frames * frameSize)
	return len(dst), nil
}

func (w *Reader) convert(dst []float32, b []byte) {
	le := binary.LittleEndian
	for i := range dst {
		switch s := b[i*w.width:]; {
		case w.width == 2:
			dst[i] = float32(int16(le.Uint16(s))) / (1 << 15)
		case w.width == 1: // the only unsigned size
			dst[i] = float32(int(s[0])-128) / (1 << 7)
		case w.width == 3:
			dst[i] = float32(int32(int8(s[2]))<<16|int32(le.Uint16(s))) / (1 << 23)
		case w.width == 8:
			dst[i] = float32(math.Float64frombits(le.Uint64(s)))
		case w.float:
			dst[i] = math.Float32frombits(le.Uint32(s))
		default:
			dst[i] = float32(int32(le.Uint32(s))) / (1 << 31)
		}
	}
}
