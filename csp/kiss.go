package csp

import (
	"bytes"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const kissUnit wire.Unit = "csp: KISS frame"

// FEND, FESC, TFEND and TFESC in the KISS paper.
const (
	kissEnd           = 0xC0
	kissEscape        = 0xDB
	kissEscapedEnd    = 0xDC
	kissEscapedEscape = 0xDD
)

// KISSFrame is one frame between a host and its modem. KISS has no checksum;
// the one that libcsp adds stays in Data, for [Link.LinkCRC] to verify.
type KISSFrame struct {
	Port    uint8       // 4 bits
	Command KISSCommand // 4 bits
	Data    []byte      // unescaped
	Offset  int64       // of the delimiter that opens the frame; not encoded
}

// KISSCommand says what a frame holds. Only KISSData is traffic.
type KISSCommand uint8

// The commands of the KISS paper. Programs use the others as they please.
const (
	KISSData KISSCommand = iota
	KISSTxDelay
	KISSPersistence
	KISSSlotTime
	KISSTxTail
	KISSFullDuplex
	KISSSetHardware
)

func (c KISSCommand) String() string {
	return enumName("KISSCommand", c, "data", "TX delay", "persistence", "slot time", "TX tail", "full duplex", "set hardware")
}

// DecodeKISS reads exactly one frame with its two delimiters, as a datagram
// holds it. Data is a copy.
func DecodeKISS(b []byte) (KISSFrame, error) {
	const shortest = 3
	if len(b) < shortest {
		return KISSFrame{}, kissUnit.Errorf(satcodec.ErrTruncated, 0, "frame", "is cut short: %d of %d bytes", len(b), shortest)
	}
	if b[0] != kissEnd {
		return KISSFrame{}, kissUnit.Errorf(satcodec.ErrInvalid, 0, "delimiter", "is %02x, want c0", b[0])
	}
	body, rest, closed := bytes.Cut(b[1:], []byte{kissEnd})
	var u kissUnescaper
	u.add(body)
	frame, err := u.frame(closed)
	if err == nil && len(rest) > 0 {
		err = kissUnit.Errorf(satcodec.ErrInvalid, int64(len(b)-len(rest)), "length", "is %d bytes more than one frame", len(rest))
	}
	return frame, err
}

// AppendBinary adds the frame to dst, escaped and between two delimiters.
func (f KISSFrame) AppendBinary(dst []byte) ([]byte, error) {
	if f.Port > 0x0F {
		return dst, kissUnit.Invalid("port", "is %d, which does not fit 4 bits", f.Port)
	}
	if f.Command > 0x0F {
		return dst, kissUnit.Invalid("command", "is %d, which does not fit 4 bits", uint8(f.Command))
	}
	dst = appendEscaped(append(dst, kissEnd), f.Port<<4|uint8(f.Command))
	for _, c := range f.Data {
		dst = appendEscaped(dst, c)
	}
	return append(dst, kissEnd), nil
}

func appendEscaped(dst []byte, c byte) []byte {
	switch c {
	case kissEnd:
		return append(dst, kissEscape, kissEscapedEnd)
	case kissEscape:
		return append(dst, kissEscape, kissEscapedEscape)
	}
	return append(dst, c)
}

// kissUnescaper builds a frame from the pieces between two delimiters, in one
// pass: two would turn DB DD DC into C0.
type kissUnescaper struct {
	out       []byte // the command byte, then the data
	offset    int64  // of the opening delimiter
	read      int64  // bytes since it
	escaped   bool   // the last byte was an escape
	badEscape int64  // where the first one is, counted from offset; 0 for none
}

func (u *kissUnescaper) add(b []byte) {
	for len(b) > 0 {
		n := 1
		if u.escaped {
			u.unescape(b[0])
		} else {
			var plain []byte
			if plain, _, u.escaped = bytes.Cut(b, []byte{kissEscape}); !u.escaped {
				n = 0
			}
			u.out = append(u.out, plain...)
			n += len(plain)
		}
		b, u.read = b[n:], u.read+int64(n)
	}
}

func (u *kissUnescaper) unescape(c byte) {
	switch c {
	case kissEscapedEnd:
		c = kissEnd
	case kissEscapedEscape:
		c = kissEscape
	default:
		u.noteBadEscape()
	}
	u.out, u.escaped = append(u.out, c), false
}

func (u *kissUnescaper) noteBadEscape() {
	if u.badEscape == 0 {
		u.badEscape = u.read
	}
}

// frame returns what was gathered, also with an error.
func (u *kissUnescaper) frame(closed bool) (KISSFrame, error) {
	f := KISSFrame{Offset: u.offset}
	if n := len(u.out); n > 0 {
		f.Port, f.Command, f.Data = u.out[0]>>4, KISSCommand(u.out[0]&0x0F), u.out[1:n:n]
	}
	if !closed {
		return f, kissUnit.Errorf(satcodec.ErrTruncated, u.offset, "delimiter", "is missing after %d bytes", u.read)
	}
	if u.escaped {
		u.noteBadEscape()
	}
	if u.badEscape != 0 {
		return f, kissUnit.Errorf(satcodec.ErrInvalid, u.offset+u.badEscape, "escape", "is not followed by dc or dd")
	}
	return f, nil
}

// KISSWriter sends frames to a modem or a log.
type KISSWriter struct {
	w   io.Writer
	buf []byte
}

// NewKISSWriter writes to w. It holds nothing back, so needs no closing.
func NewKISSWriter(w io.Writer) *KISSWriter { return &KISSWriter{w: w} }

// Write sends one frame, in one write.
func (w *KISSWriter) Write(f KISSFrame) error {
	if w.w == nil {
		return kissUnit.Invalid("writer", "is nil")
	}
	var err error
	if w.buf, err = f.AppendBinary(w.buf[:0]); err != nil {
		return err
	}
	_, err = w.w.Write(w.buf)
	return err
}
