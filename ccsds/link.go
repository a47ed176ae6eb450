package ccsds

import (
	"cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	linkUnit wire.Unit = "ccsds: link"
	caduUnit wire.Unit = "ccsds: CADU"

	// ASM is the attached sync marker of most links.
	ASM = 0x1ACFFC1D
)

// Link is the coding of a downlink (CCSDS 131.0). A sender applies its fields
// in this order. The result up to the marker is a CADU, a channel access data unit.
type Link struct {
	Frame         FrameCodec         // needs a Length
	ReedSolomon   *fec.ReedSolomon   // nil for none; shortening follows from the Length
	Randomizer    fec.Randomizer     // covers frame and parity
	Marker        []byte             // 2 to 8 bytes; nil means ASM
	NRZM          bool               // runs on across CADUs
	Convolutional *fec.Convolutional // nil for none; runs on across CADUs
}

var _ satcodec.Codec[Frame] = Link{}

// Size is the length of a CADU in bytes, or 0 for a wrong configuration.
func (l Link) Size() int {
	c, _ := l.coder()
	return c.size
}

// Decode reads one CADU that fills b, in either polarity. The frame is a
// corrected copy. NRZ-M and the convolutional code are left to a [CADUReader].
func (l Link) Decode(b []byte) (Frame, error) {
	c, err := l.coder()
	if err != nil {
		return Frame{}, err
	}
	if len(b) != c.size {
		return Frame{}, wrongLength(caduUnit, len(b), c.size)
	}
	match, _ := c.marker.At(b, 0)
	var cadu CADU
	err = c.decode(&cadu, fec.AppendBits(nil, b, c.marker.Bits, c.blockLen(), match.Inverted))
	if allowed := usualLockErrors(c.marker.Bits); match.Errors > allowed {
		return cadu.Frame, caduUnit.Errorf(satcodec.ErrInvalid, 0, "marker", "has %d wrong bits, at most %d allowed", match.Errors, allowed)
	}
	return cadu.Frame, wire.Shift(err, int64(c.marker.Bits/8))
}

// Encode writes one CADU. NRZ-M and the convolutional code are left to a [CADUWriter].
func (l Link) Encode(f Frame) ([]byte, error) { return l.Append(nil, f) }

// Append is Encode onto dst.
func (l Link) Append(dst []byte, f Frame) ([]byte, error) {
	c, err := l.coder()
	if err != nil {
		return dst, err
	}
	return c.append(dst, &f)
}

// caduCoder is a Link that has been checked.
type caduCoder struct {
	frame      FrameCodec
	code       fec.ReedSolomon
	parity     int // bytes a block; 0 without the code
	randomizer fec.Randomizer
	marker     fec.Marker // matches anything, so that it counts the wrong bits
	size       int
}

func (l *Link) coder() (caduCoder, error) {
	c := caduCoder{frame: l.Frame, randomizer: l.Randomizer, marker: fec.Marker{Pattern: ASM, Bits: 32, EitherPolarity: true}}
	if len(l.Marker) > 0 {
		c.marker.Pattern, c.marker.Bits = 0, 8*len(l.Marker)
		for _, b := range l.Marker {
			c.marker.Pattern = c.marker.Pattern<<8 | uint64(b)
		}
	}
	c.marker.MaxErrors = c.marker.Bits
	if err := cmp.Or(l.Frame.check(), l.check()); err != nil {
		return caduCoder{}, err
	}
	if l.ReedSolomon != nil {
		c.code = *l.ReedSolomon
		block, err := c.code.BlockSize(l.Frame.Length)
		if err != nil {
			return caduCoder{}, c.unfitLength(err)
		}
		c.parity = block - l.Frame.Length
	}
	c.size = c.marker.Bits/8 + c.blockLen()
	return c, nil
}

func (l *Link) check() error {
	if l.Convolutional != nil {
		if _, err := l.Convolutional.Encode(nil); err != nil {
			return linkUnit.Invalid("convolutional code", "is refused: %v", err)
		}
	}
	switch n := len(l.Marker); {
	case l.Frame.Length == 0:
		return linkUnit.Invalid("frame length", "is 0, but a link's frames have a fixed one")
	case l.Frame.TruncatedLength != 0:
		return linkUnit.Invalid("truncated length", "is set, but a link's frames have a fixed length")
	case n == 1 || n > 8:
		return linkUnit.Invalid("marker", "is %d bytes, want 2 to 8", n)
	case l.Randomizer.Apply(nil) != nil:
		return linkUnit.Invalid("randomizer", "is unknown: %v", l.Randomizer)
	}
	return nil
}

// unfitLength explains why the Reed-Solomon code cannot carry the frames.
func (c *caduCoder) unfitLength(cause error) error {
	const codewordLen = 255
	length, depth := c.frame.Length, cmp.Or(c.code.Interleave, 1)
	smallest, err := c.code.BlockSize(depth)
	if err != nil {
		return linkUnit.Invalid("Reed-Solomon code", "is refused: %v", cause)
	}
	parity, marker := smallest-depth, c.marker.Bits/8
	fits := func(n int) bool { return n%depth == 0 && n > 0 && n+parity <= codewordLen*depth }
	switch tooLong := length+parity > codewordLen*depth; {
	case tooLong && fits(length-parity):
		return linkUnit.Invalid("frame length", "is %d, which seems to include the %d bytes of Reed-Solomon parity: want %d",
			length, parity, length-parity)
	case tooLong && fits(length-parity-marker):
		return linkUnit.Invalid("frame length", "is %d, which seems to include the marker and the %d bytes of Reed-Solomon parity: want %d",
			length, parity, length-parity-marker)
	}
	return linkUnit.Invalid("frame length", "is %d, but at interleave %d the Reed-Solomon code takes a multiple of %d up to %d",
		length, depth, depth, codewordLen*depth-parity)
}

// blockLen is the length of what follows the marker.
func (c *caduCoder) blockLen() int { return c.frame.Length + c.parity }

// decode derandomizes and corrects a block in place, and reads its frame into
// a CADU that has none yet.
func (c *caduCoder) decode(cadu *CADU, block []byte) error {
	_ = c.randomizer.Apply(block) // it has been checked
	return c.correct(cadu, block)
}

func (c *caduCoder) correct(cadu *CADU, block []byte) error {
	cadu.Bytes = block[:c.frame.Length:c.frame.Length]
	if c.parity > 0 {
		var err error
		if cadu.Corrected, err = c.code.Correct(block); err != nil {
			cadu.Corrected = 0
			_ = c.frame.decode(&cadu.Frame, cadu.Bytes) // for what it is worth
			return caduUnit.Errorf(fec.ErrUncorrectable, 0, "Reed-Solomon block", "has too many errors to correct")
		}
	} else if c.frame.HeaderCheck {
		_, _ = CorrectAOSHeader(block) // what it cannot correct, decoding reports
	}
	return c.frame.decode(&cadu.Frame, cadu.Bytes)
}

func (c *caduCoder) append(dst []byte, f *Frame) ([]byte, error) {
	out := dst
	for shift := c.marker.Bits - 8; shift >= 0; shift -= 8 {
		out = append(out, byte(c.marker.Pattern>>shift))
	}
	start := len(out)
	out, err := c.frame.Append(out, *f)
	if err == nil && c.parity > 0 {
		out, err = c.code.Append(out[:start], out[start:])
	}
	if err != nil {
		return dst, err
	}
	_ = c.randomizer.Apply(out[start:]) // it has been checked
	return out, nil
}
