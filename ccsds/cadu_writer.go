package ccsds

import (
	"io"

	"github.com/satcodec/satcodec/fec"
)

// CADUWriterOptions configures a [CADUWriter].
type CADUWriterOptions struct {
	Soft bool // write a soft symbol for each bit: the int8 64 for 1, and -64 for 0
}

// CADUWriter sends frames with all the coding of a [Link], as packed bits.
type CADUWriter struct {
	w         io.Writer
	convolver *fec.ConvolutionalWriter
	coder     caduCoder
	nrzm      *fec.NRZM
	cadu      []byte
	err       error
}

// NewCADUWriter writes to w. A wrong configuration is the error of every call.
func NewCADUWriter(w io.Writer, link Link, opts CADUWriterOptions) *CADUWriter {
	c := &CADUWriter{w: w}
	if c.coder, c.err = link.coder(); c.err != nil || w == nil {
		return c
	}
	if opts.Soft {
		c.w = &softWriter{w: w}
	}
	if link.Convolutional != nil {
		c.convolver = fec.NewConvolutionalWriter(c.w, *link.Convolutional)
		c.w = c.convolver
	}
	if link.NRZM {
		c.nrzm = new(fec.NRZM)
	}
	return c
}

// Write sends one frame. A frame that is refused costs nothing; an I/O error
// ends the stream.
func (c *CADUWriter) Write(f Frame) error {
	err := c.ready()
	if err != nil {
		return err
	}
	if c.cadu, err = c.coder.append(c.cadu[:0], &f); err != nil {
		return err
	}
	if c.nrzm != nil {
		c.cadu = c.nrzm.Encode(c.cadu[:0], c.cadu)
	}
	_, c.err = c.w.Write(c.cadu)
	return c.err
}

// Close ends a convolutional code with the byte that protects its last bits.
// It leaves the underlying writer open.
func (c *CADUWriter) Close() error {
	if err := c.ready(); err != nil || c.convolver == nil {
		return err
	}
	return c.convolver.Close()
}

func (c *CADUWriter) ready() error {
	if c.err == nil && c.w == nil {
		return linkUnit.Invalid("writer", "is nil")
	}
	return c.err
}

// softWriter turns packed bits into soft symbols.
type softWriter struct {
	w       io.Writer
	symbols []byte
}

func (s *softWriter) Write(p []byte) (int, error) {
	s.symbols = fec.AppendSoft(s.symbols[:0], p)
	n, err := s.w.Write(s.symbols)
	return n / 8, err
}
