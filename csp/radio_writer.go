package csp

import (
	"io"

	"github.com/satcodec/satcodec/fec"
)

const (
	preambleByte     = 0xAA
	usualPreambleLen = 50
	maxPreambleLen   = 1 << 16
)

// RadioWriterOptions says what a [RadioWriter] writes.
type RadioWriterOptions struct {
	// Soft writes a soft symbol a byte in place of packed hard bits.
	Soft bool
	// Preamble is the number of bytes of AA before each frame, up to 65,536.
	// 0 means 50; a negative value means none.
	Preamble int
}

// RadioWriter makes the line that a modulator sends and a [RadioReader] reads:
// each frame behind its preamble, and in mode 6 all of it scrambled.
type RadioWriter struct {
	w             io.Writer
	radio         Radio
	opts          RadioWriterOptions
	scrambler     fec.G3RUH
	bits, symbols []byte
}

// NewRadioWriter writes to w. It holds nothing back, so needs no closing.
func NewRadioWriter(w io.Writer, radio Radio, opts RadioWriterOptions) *RadioWriter {
	if opts.Preamble == 0 {
		opts.Preamble = usualPreambleLen
	}
	return &RadioWriter{w: w, radio: radio, opts: opts}
}

// Write sends one frame, in one write.
func (w *RadioWriter) Write(f RadioFrame) (err error) {
	switch {
	case w.w == nil:
		return radioUnit.Invalid("writer", "is nil")
	case w.opts.Preamble > maxPreambleLen:
		return radioUnit.Invalid("Preamble", "is %d, want at most %d", w.opts.Preamble, maxPreambleLen)
	}
	w.bits = w.bits[:0]
	for range w.opts.Preamble {
		w.bits = append(w.bits, preambleByte)
	}
	if w.bits, err = w.radio.Append(w.bits, f); err != nil {
		return err
	}
	line := w.bits
	if w.radio.scrambled() {
		line = w.scrambler.Encode(line[:0], line)
	}
	if w.opts.Soft {
		w.symbols = fec.AppendSoft(w.symbols[:0], line)
		line = w.symbols
	}
	_, err = w.w.Write(line)
	return err
}
