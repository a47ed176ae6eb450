package dsp

import (
	"io"
	"io/fs"

	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

// Counts is what a [Source] has done.
type Counts struct{ Numbers, BadNumbers, Symbols int64 }

// Source reads the soft symbols that a demodulator makes of a stream of
// samples. It hands the samples over in blocks of one size, so the symbols do
// not depend on how reads were split.
type Source struct {
	Counts

	in         stream.Window
	encoding   Encoding
	block      int // bytes
	demodulate func(dst []byte, numbers []float64, last bool) []byte
	numbers    []float64
	symbols    []byte
	unread     []byte
	err        error
}

// NewSource calls demodulate with block numbers at a time, and last with fewer.
func NewSource(r io.Reader, e Encoding, block int, demodulate func(dst []byte, numbers []float64, last bool) []byte) Source {
	return Source{in: stream.NewWindow(r), encoding: e, block: block * e.Size(), demodulate: demodulate}
}

// FailedSource gives only err: for a wrong configuration.
func FailedSource(err error) Source { return Source{err: err} }

func (s *Source) Read(p []byte) (int, error) {
	for len(s.unread) == 0 && len(p) > 0 {
		if s.err != nil {
			return 0, s.err
		}
		if s.demodulate == nil {
			return 0, io.EOF
		}
		s.step()
	}
	n := copy(p, s.unread)
	s.unread = s.unread[n:]
	return n, nil
}

func (s *Source) step() {
	last := !s.in.Fill(s.block)
	b := s.in.Bytes()[:min(s.block, s.in.Len())]
	s.in.Discard(len(b))
	var bad int
	s.numbers, bad = s.encoding.Decode(s.numbers[:0], b)
	s.symbols = s.demodulate(s.symbols[:0], s.numbers, last)
	s.unread = s.symbols
	s.Numbers += int64(len(s.numbers))
	s.BadNumbers += int64(bad)
	s.Symbols += int64(len(s.symbols))
	if last {
		s.err = s.in.End()
	}
}

// Sink writes the samples that a modulator makes of a stream of packed bits.
type Sink struct {
	w        io.Writer
	modulate func(dst []byte, levels []float64, last bool) []byte
	levels   []float64
	samples  []byte
	err      error
}

// NewSink calls modulate with a level of 1 or -1 for each bit, a few at a time.
// If err is not nil, it is the result of every call.
func NewSink(w io.Writer, modulate func(dst []byte, levels []float64, last bool) []byte, err error) Sink {
	return Sink{w: w, modulate: modulate, err: err}
}

func (s *Sink) Write(p []byte) (n int, err error) {
	const piece = 4 // bytes, which at the highest rates already make megabytes
	for n < len(p) && s.usable() {
		bits := p[n:min(n+piece, len(p))]
		s.levels = s.levels[:0]
		for i := range 8 * len(bits) {
			s.levels = append(s.levels, float64(bits[i/8]>>(7-i%8)&1)*2-1)
		}
		if s.send(s.levels, false); s.err == nil {
			n += len(bits)
		}
	}
	return n, s.err
}

// Close writes the samples that were held back.
func (s *Sink) Close() error {
	if s.usable() {
		s.send(nil, true)
	}
	err := s.err
	if err == nil {
		s.err = fs.ErrClosed
	}
	return err
}

func (s *Sink) usable() bool {
	if s.err == nil && s.w == nil {
		s.err = wire.Unit("satcodec: stream").Invalid("writer", "is nil")
	}
	return s.err == nil
}

func (s *Sink) send(levels []float64, last bool) {
	s.samples = s.modulate(s.samples[:0], levels, last)
	_, s.err = s.w.Write(s.samples)
}
