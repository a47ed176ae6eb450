package ccsds

import (
	"cmp"
	"io"
)

const (
	usualAcquisitionBits = 128
	usualIdleBits        = 8
	maxAlternatingBits   = 1 << 24
)

// CLTUWriterOptions configures a [CLTUWriter]. For each number, 0 means the
// default and -1 means none.
type CLTUWriterOptions struct {
	Soft            bool // write a soft symbol for each bit: the int8 64 for 1, and -64 for 0
	AcquisitionBits int  // before the first CLTU; by default 128
	IdleBits        int  // after each CLTU; by default 8
}

// CLTUWriter sends an uplink as packed bits: an acquisition sequence, then CLTUs
// with an idle sequence after each. Both sequences are 0101…, of any number of
// bits. Up to seven bits wait for the next Write or for Close; with seven idle
// bits or more, none of them is a CLTU's.
type CLTUWriter struct {
	w                 io.Writer
	codec             CLTUCodec
	acquisition, idle int // bits; the first is 0 once it is sent
	cltu              []byte
	out               []byte // between calls, the byte that is not full, if any
	free              int    // bits of its last byte not yet written
	err               error
}

// NewCLTUWriter writes to w. A wrong configuration is the error of every call.
func NewCLTUWriter(w io.Writer, codec CLTUCodec, opts CLTUWriterOptions) *CLTUWriter {
	c := &CLTUWriter{w: w, codec: codec, err: codec.check()}
	length := func(name string, bits, usual int) int {
		if bits < -1 || bits > maxAlternatingBits {
			c.err = cltuUnit.Invalid(name, "is %d, want -1 to %d", bits, maxAlternatingBits)
		}
		return max(0, cmp.Or(bits, usual))
	}
	c.acquisition = length("AcquisitionBits", opts.AcquisitionBits, usualAcquisitionBits)
	c.idle = length("IdleBits", opts.IdleBits, usualIdleBits)
	if opts.Soft && w != nil {
		c.w = &softWriter{w: w}
	}
	return c
}

// Write sends one or more encoded frames as one CLTU, in one write. Data that
// is refused costs nothing; an I/O error ends the stream.
func (c *CLTUWriter) Write(data []byte) error {
	if err := c.queue(data); err != nil {
		return err
	}
	return c.send()
}

// Close fills the last byte with idle bits and sends it. It leaves the
// underlying writer open.
func (c *CLTUWriter) Close() error {
	if err := c.ready(); err != nil || c.free == 0 {
		return err
	}
	// An odd idle sequence has ended in 0, so its continuation begins with 1.
	c.put(cltuFill<<(c.idle%2), c.free)
	return c.send()
}

func (c *CLTUWriter) ready() error {
	if c.err == nil && c.w == nil {
		c.err = cltuUnit.Invalid("writer", "is nil")
	}
	return c.err
}

func (c *CLTUWriter) queue(data []byte) (err error) {
	if err = c.ready(); err != nil {
		return err
	}
	if c.cltu, err = c.codec.Append(c.cltu[:0], data); err != nil {
		return err
	}
	c.alternate(c.acquisition)
	c.acquisition = 0
	for _, b := range c.cltu {
		c.put(b, 8)
	}
	c.alternate(c.idle)
	return nil
}

func (c *CLTUWriter) send() error {
	whole := len(c.out) - (c.free+7)/8
	_, c.err = c.w.Write(c.out[:whole])
	c.out = append(c.out[:0], c.out[whole:]...)
	return c.err
}

func (c *CLTUWriter) alternate(bits int) {
	for ; bits > 0; bits -= 8 {
		c.put(cltuFill, min(bits, 8))
	}
}

// put queues the first n bits of b.
func (c *CLTUWriter) put(b byte, n int) {
	b &^= 0xFF >> n
	if c.free > 0 {
		c.out[len(c.out)-1] |= b >> (8 - c.free)
	}
	if n > c.free {
		c.out = append(c.out, b<<c.free)
	}
	c.free = (c.free - n) & 7
}
