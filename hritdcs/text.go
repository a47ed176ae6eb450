package hritdcs

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// unknownLetter is how the text formats write the zero of an enumeration.
const unknownLetter = 'U'

// textCursor reads the fixed-width text of DOMSAT and DAMS-NT. It stops at the
// first fault and only notes it, because a search meets one at every byte.
type textCursor struct {
	b        []byte
	pos      int
	maxData  int
	fault    textFault
	field    string // the last one begun
	from, to int    // its place
	want     string // what a wrong field should have been
}

type textFault uint8

const (
	noFault textFault = iota
	fieldCut
	fieldWrong
	fieldTooLong
)

func newTextCursor(b []byte) textCursor { return textCursor{b: b, maxData: maxTextData} }

// take returns the next n bytes, or nil after a fault.
func (c *textCursor) take(field string, n int) []byte {
	if c.fault != noFault {
		return nil
	}
	c.field, c.from, c.to = field, c.pos, c.pos+n
	if c.to > len(c.b) {
		c.fault = fieldCut
		return nil
	}
	c.pos = c.to
	return c.b[c.from:c.to:c.to]
}

// require refuses the last field unless ok.
func (c *textCursor) require(ok bool, want string) {
	if !ok && c.fault == noFault {
		c.fault, c.want = fieldWrong, want
	}
}

func (c *textCursor) literal(field, text, want string) {
	c.require(string(c.take(field, len(text))) == text, want)
}

func (c *textCursor) decimal(field string, digits int) (v uint64) {
	for _, char := range c.take(field, digits) {
		if !isDigit(char) {
			c.require(false, "decimal digits")
			return 0
		}
		v = 10*v + uint64(char-'0')
	}
	return v
}

func (c *textCursor) hex(field string, digits int) (v uint32) {
	for _, char := range c.take(field, digits) {
		switch lower := char | 0x20; {
		case isDigit(char):
			v = v<<4 | uint32(char-'0')
		case 'a' <= lower && lower <= 'f':
			v = v<<4 | uint32(lower-'a'+10)
		default:
			c.require(false, "hex digits")
			return 0
		}
	}
	return v
}

func (c *textCursor) char(field string) byte {
	b := c.take(field, 1)
	if b == nil {
		return 0
	}
	c.require(isGraphic(b[0]), "a printable character")
	return b[0]
}

func (c *textCursor) letter(field string) byte {
	if char := c.char(field); char != unknownLetter {
		return char
	}
	return 0
}

func (c *textCursor) time(field string, digits int) time.Time {
	stamp := c.decimal(field, digits)
	if digits == secondsDigits {
		stamp *= 1000
	}
	t, ok := stampTime(stamp)
	c.require(ok, "a time as YYDDDHHMMSS")
	return t
}

// data reads a five-digit length and what it counts.
func (c *textCursor) data() []byte {
	n := int(c.decimal("data length", 5))
	if n > c.maxData {
		c.fault = fieldTooLong
	}
	return c.take("data", n)
}

// carrierTimes reads two times with a space between.
func (c *textCursor) carrierTimes() (start, end time.Time) {
	start = c.time("carrier start", stampDigits)
	c.literal("separator", " ", "a space")
	return start, c.time("carrier end", stampDigits)
}

func (c *textCursor) err(unit wire.Unit) error {
	at := int64(c.from)
	switch c.fault {
	case fieldCut:
		return truncated(unit, at, c.field, len(c.b)-c.from, c.to-c.from)
	case fieldWrong:
		return unit.Errorf(satcodec.ErrInvalid, at, c.field, "is %+.40q, want %s", c.b[c.from:c.to], c.want)
	case fieldTooLong:
		return unit.Errorf(satcodec.ErrLimit, at, c.field, "is %s, above the limit of %d", c.b[c.from:c.to], c.maxData)
	}
	return nil
}

// done is err for a unit that must fill its input.
func (c *textCursor) done(unit wire.Unit) error {
	if left := len(c.b) - c.pos; left > 0 && c.fault == noFault {
		return unit.Errorf(satcodec.ErrInvalid, int64(c.pos), "length", "is %d bytes more than the record holds", left)
	}
	return c.err(unit)
}

func isDigit(c byte) bool   { return c-'0' <= 9 }
func isGraphic(c byte) bool { return ' ' <= c && c <= '~' }

func putDecimal(w *wire.Writer, field string, digits int, v uint64) {
	var text [stampDigits]byte
	rest := v
	for i := digits - 1; i >= 0; i-- {
		text[i], rest = '0'+byte(rest%10), rest/10
	}
	if rest != 0 {
		w.Invalid(field, "is %d, which does not fit %d digits", v, digits)
	}
	w.Bytes(text[:digits])
}

func putHex(w *wire.Writer, field string, digits int, v uint32) {
	if v>>(4*digits) != 0 {
		w.Invalid(field, "is %d, which does not fit %d bits", v, 4*digits)
	}
	w.Bytes(appendHex(make([]byte, 0, 8), v, digits))
}

func appendHex(dst []byte, v uint32, digits int) []byte {
	for shift := 4 * (digits - 1); shift >= 0; shift -= 4 {
		dst = append(dst, "0123456789ABCDEF"[v>>shift&15])
	}
	return dst
}

func putChar(w *wire.Writer, field string, char byte) {
	if !isGraphic(char) {
		w.Invalid(field, "is %#x, want a printable character", char)
	}
	w.Bytes([]byte{char})
}

func putLetter(w *wire.Writer, field string, letter byte) {
	if letter == 0 {
		letter = unknownLetter
	}
	putChar(w, field, letter)
}

func putTime(w *wire.Writer, field string, digits int, t time.Time) {
	stamp := checkedStamp(w, field, t)
	if digits == secondsDigits {
		stamp /= 1000
	}
	putDecimal(w, field, digits, stamp)
}

func putData(w *wire.Writer, data []byte) {
	putDecimal(w, "data length", 5, uint64(len(data)))
	w.Bytes(data)
}

func putCarrierTimes(w *wire.Writer, start, end time.Time) {
	putTime(w, "carrier start", stampDigits, start)
	w.Bytes([]byte(" "))
	putTime(w, "carrier end", stampDigits, end)
}
