package fec

import (
	"fmt"
	"io"
)

// convolver is the running state of the convolutional encoder.
type convolver struct {
	schedule
	history uint32 // the latest bits, newest lowest
	next    int    // the slot to send next
	pending uint32 // symbols short of a byte, newest lowest
	count   int    // how many of those
}

// append encodes data and appends the whole bytes of symbols.
func (e *convolver) append(dst, data []byte) []byte {
	for _, c := range data {
		h := e.history<<8 | uint32(c)
		e.history = h
		g := [2]uint8{uint8(h ^ h>>1 ^ h>>2 ^ h>>3 ^ h>>6), uint8(h ^ h>>2 ^ h>>3 ^ h>>5 ^ h>>6)}
		if e.bits == 1 {
			a, b := e.slots[0], e.slots[1]
			pairs := spread(g[a.g2&1]^-a.inverted)<<1 | spread(g[b.g2&1]^-b.inverted)
			dst = append(dst, byte(pairs>>8), byte(pairs))
			continue
		}
		for e.puncture(g); e.count >= 8; e.count -= 8 {
			dst = append(dst, byte(e.pending>>(e.count-8)))
		}
	}
	return dst
}

// spread moves bit i to bit 2i.
func spread(c uint8) uint16 {
	v := uint16(c)
	v = (v | v<<4) & 0x0F0F
	v = (v | v<<2) & 0x3333
	return (v | v<<1) & 0x5555
}

// puncture queues those of eight bits' G1 and G2 symbols that are sent.
func (e *convolver) puncture(g [2]uint8) {
	for bit := 7; bit >= 0; {
		e.pending = e.pending<<1 | uint32(g[e.slots[e.next].g2&1]>>bit&1)
		e.count++
		if e.next > 0 { // a period's first bit sends two symbols
			bit--
		}
		if e.next++; e.next == e.symbols {
			e.next = 0
		}
	}
}

// terminate appends the symbols of a zero byte, and fills the last byte.
func (e *convolver) terminate(dst []byte) []byte {
	dst = e.append(dst, []byte{0})
	if e.count > 0 {
		dst = append(dst, byte(e.pending<<(8-e.count)))
	}
	return dst
}

// ConvolutionalWriter encodes a stream of packed bits into packed symbols.
type ConvolutionalWriter struct {
	w       io.Writer
	encoder convolver
	symbols []byte
	closed  bool
	err     error
}

// NewConvolutionalWriter returns an encoder that starts with a register of
// zeros. A wrong code is the error of every call.
func NewConvolutionalWriter(w io.Writer, code Convolutional) *ConvolutionalWriter {
	if err := code.check(); err != nil {
		return &ConvolutionalWriter{err: err}
	}
	return &ConvolutionalWriter{w: w, encoder: convolver{schedule: code.schedule()}}
}

// Write encodes p and passes its symbols on at once, except that a punctured
// rate holds back those short of a byte. The first error ends the stream.
func (w *ConvolutionalWriter) Write(p []byte) (int, error) {
	const chunk = 16 << 10
	if err := w.check(); err != nil {
		return 0, err
	}
	for n := 0; n < len(p); n += chunk {
		w.symbols = w.encoder.append(w.symbols[:0], p[n:min(n+chunk, len(p))])
		if _, w.err = w.w.Write(w.symbols); w.err != nil {
			return n, w.err
		}
	}
	return len(p), nil
}

// Close ends the stream as [Convolutional.Encode] ends a block, with a zero
// byte that protects the last bits. It leaves the underlying writer open.
func (w *ConvolutionalWriter) Close() error {
	if w.closed {
		return w.err
	}
	if err := w.check(); err != nil {
		return err
	}
	w.closed = true
	_, w.err = w.w.Write(w.encoder.terminate(w.symbols[:0]))
	return w.err
}

func (w *ConvolutionalWriter) check() error {
	switch {
	case w.err != nil:
		return w.err
	case w.w == nil:
		return fmt.Errorf("%w: convolutional writer: no destination", ErrInvalid)
	case w.closed:
		return fmt.Errorf("%w: convolutional writer: write after Close", ErrInvalid)
	}
	return nil
}
