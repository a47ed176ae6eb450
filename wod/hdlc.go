package wod

import (
	"fmt"
	"io"
	"math/bits"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

const hdlcUnit wire.Unit = "wod: HDLC frame"

// A frame goes between flags, low bit first, with a 0 put in after five 1s.
const (
	hdlcFlag  = 0x7E
	stuffRun  = 5
	flagRun   = 6
	abortRun  = 7
	fcsSize   = 2
	leadFlags = 8
)

func fcs() checksum.Trailer {
	return checksum.Trailer{Algorithm: checksum.CRC16X25, LittleEndian: true}
}

// LineCode is what lies between HDLC and the modulator.
type LineCode uint8

// The first two decode the same when the signal is inverted.
const (
	LineG3RUH LineCode = iota // NRZI, then the G3RUH scrambler: 9600 baud FSK
	LineNRZI                  // NRZI alone: 1200 baud AFSK, and AO-16's BPSK
	LineNone                  // the bits of HDLC as they are
)

func (c LineCode) String() string {
	if names := [...]string{"G3RUH", "NRZI", "none"}; int(c) < len(names) {
		return names[c]
	}
	return fmt.Sprintf("LineCode(%d)", uint8(c))
}

// line is the state of a line code in one direction.
type line struct {
	code      LineCode
	nrzi      fec.NRZI
	scrambler fec.G3RUH
}

func (l *line) check() error {
	if l.code > LineNone {
		return hdlcUnit.Invalid("Line", "is %v, which is unknown", l.code)
	}
	return nil
}

func (l *line) decodeInPlace(b []byte) {
	if l.code == LineG3RUH {
		l.scrambler.Decode(b[:0], b)
	}
	if l.code != LineNone {
		l.nrzi.Decode(b[:0], b)
	}
}

func (l *line) encodeInPlace(b []byte) {
	if l.code != LineNone {
		l.nrzi.Encode(b[:0], b)
	}
	if l.code == LineG3RUH {
		l.scrambler.Encode(b[:0], b)
	}
}

// HDLCWriterOptions configures an [HDLCWriter].
type HDLCWriterOptions struct {
	Line LineCode
	// Flags is how many go before each frame; 0 means 8. A G3RUH receiver that
	// is not yet in step loses the first three.
	Flags int
}

// HDLCWriter turns frames into packed bits for a modulator.
type HDLCWriter struct {
	w     io.Writer
	line  line
	flags int
	err   error

	sealed, out []byte
	held        uint32 // bits short of a byte, the first lowest
	count       uint
}

// NewHDLCWriter writes to w. A wrong option is the error of every Write.
func NewHDLCWriter(w io.Writer, opts HDLCWriterOptions) *HDLCWriter {
	h := &HDLCWriter{w: w, line: line{code: opts.Line}}
	d := defaults{unit: hdlcUnit, err: h.line.check()}
	h.flags = d.of("Flags", opts.Flags, leadFlags)
	const mostFlags = 1 << 16
	switch h.err = d.err; {
	case w == nil:
		h.err = hdlcUnit.Invalid("writer", "is nil")
	case h.flags > mostFlags:
		h.err = hdlcUnit.Invalid("Flags", "is %d, want at most %d", h.flags, mostFlags)
	}
	return h
}

// Write sends one frame with its FCS and flags, in one write. Only part of a
// spare flag is held back for the next, so the writer needs no closing. The
// first error ends the stream.
func (h *HDLCWriter) Write(frame []byte) error {
	if h.err != nil {
		return h.err
	}
	if h.sealed, h.err = fcs().Append(h.sealed[:0], frame); h.err != nil {
		return h.err
	}
	h.out = h.out[:0]
	h.putFlags(h.flags)
	ones := 0
	for _, b := range h.sealed {
		for i := range 8 {
			bit := uint32(b) >> i & 1
			h.put(bit, 1)
			if ones = (ones + 1) * int(bit); ones == stuffRun {
				h.put(0, 1)
				ones = 0
			}
		}
	}
	h.putFlags(2)
	h.line.encodeInPlace(h.out)
	_, h.err = h.w.Write(h.out)
	return h.err
}

func (h *HDLCWriter) putFlags(n int) {
	for range n {
		h.put(hdlcFlag, 8)
	}
}

func (h *HDLCWriter) put(v uint32, width uint) {
	h.held |= v << h.count
	if h.count += width; h.count >= 8 {
		h.out = append(h.out, bits.Reverse8(byte(h.held)))
		h.held, h.count = h.held>>8, h.count-8
	}
}
