package hritdcs

import (
	"cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const pseudoBinaryUnit wire.Unit = "hritdcs: pseudo-binary"

const (
	usualWidth  = 3
	maxWidth    = 10
	missingChar = '/'
)

// Count is one pseudo-binary number. Its scale is not in the message.
type Count struct {
	Value   int64
	Missing bool // sent as slashes: the sensor gave no reading
}

// PseudoBinary packs numbers into printable characters, six bits in each, the
// most significant first. The zero value is the usual form, in which @BK is 139
// and ??^ is -34. The group 63 is read from ? or DEL, and always written as ?.
type PseudoBinary struct {
	Width    int // characters in a number, up to 10; 0 means 3
	Unsigned bool
}

var _ satcodec.Codec[[]Count] = PseudoBinary{}

func (p PseudoBinary) width() (int, error) {
	if p.Width < 0 || p.Width > maxWidth {
		return 0, pseudoBinaryUnit.Invalid("Width", "is %d, want 0 to %d", p.Width, maxWidth)
	}
	return cmp.Or(p.Width, usualWidth), nil
}

// Decode reads numbers that fill b, which has no parity bits. With an error it
// returns those before the fault.
func (p PseudoBinary) Decode(b []byte) ([]Count, error) {
	width, err := p.width()
	if err != nil {
		return nil, err
	}
	counts := make([]Count, 0, len(b)/width)
	for at := 0; at < len(b); at += width {
		if len(b)-at < width {
			return counts, truncated(pseudoBinaryUnit, int64(at), "number", len(b)-at, width)
		}
		count, ok := p.parse(b[at : at+width])
		if !ok {
			return counts, pseudoBinaryUnit.Errorf(satcodec.ErrInvalid, int64(at), "number", "is %+q, want ? to DEL, or all slashes", b[at:at+width])
		}
		counts = append(counts, count)
	}
	return counts, nil
}

func isPseudoBinary(c byte) bool { return '?' <= c && c <= 0x7F }

func (p PseudoBinary) parse(chars []byte) (count Count, ok bool) {
	missing := chars[0] == missingChar
	for _, c := range chars {
		if missing && c != missingChar || !missing && !isPseudoBinary(c) {
			return Count{}, false
		}
		count.Value = count.Value<<6 | int64(c&63)
	}
	if missing {
		return Count{Missing: true}, true
	}
	return Count{Value: p.fit(count.Value, len(chars))}, true
}

// fit is what width characters make of v.
func (p PseudoBinary) fit(v int64, width int) int64 {
	spare := 64 - 6*width
	if p.Unsigned {
		return int64(uint64(v) << spare >> spare)
	}
	return v << spare >> spare
}

// Encode gives the characters of the numbers, without parity bits.
func (p PseudoBinary) Encode(counts []Count) ([]byte, error) { return p.Append(nil, counts) }

// Append adds to dst what Encode gives.
func (p PseudoBinary) Append(dst []byte, counts []Count) ([]byte, error) {
	width, err := p.width()
	if err != nil {
		return dst, err
	}
	w := wire.NewWriter(pseudoBinaryUnit, dst)
	for _, count := range counts {
		p.put(&w, "number", width, count)
	}
	return w.Done()
}

func (p PseudoBinary) put(w *wire.Writer, field string, width int, count Count) {
	if !count.Missing && p.fit(count.Value, width) != count.Value {
		w.Invalid(field, "is %d, which does not fit %d bits", count.Value, 6*width)
	}
	for shift := 6 * (width - 1); shift >= 0; shift -= 6 {
		char := byte(count.Value>>shift)&63 | '@'
		switch {
		case count.Missing:
			char = missingChar
		case char == 0x7F:
			char = '?'
		}
		w.Bytes([]byte{char})
	}
}
