package wod

import (
	"cmp"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const uo11Unit wire.Unit = "wod: UO-11 text"

// A line is hex digits:
//
//	serial:4, 3 a channel, checksum:2
const (
	serialDigits   = 4
	groupDigits    = 3
	checksumDigits = 2
	shortestLine   = serialDigits + groupDigits + checksumDigits
	usualUO11Sum   = 0xAA
	hexDigits      = "0123456789ABCDEF"
)

// UO11 is the text in which UO-11 sent its surveys.
//
// It is provisional. The layout is that of its predecessor UO-9, and no real
// line from UO-11 confirms it.
type UO11 struct {
	// Sum is what the bytes of a line add up to, modulo 256. 0 means 0xAA, so
	// write 0x100 for a sum of zero.
	Sum uint16
	// Lines carry no time. Where Start and Period are both given, line 0001 is
	// taken to be at Start, and each serial number to be one Period later.
	Start  time.Time
	Period time.Duration
}

var _ satcodec.Codec[UO11Line] = UO11{}

// UO11Line is one line, without its ending. It is provisional, like [UO11].
type UO11Line struct {
	// Serial numbers the samples from 1. Line 0 lists the channels.
	Serial uint16
	// Groups holds three digits for each channel, read as hex. They are in fact
	// decimal, except for the status channels 60 to 67: a [Survey] has the numbers.
	Groups []uint16
}

func (c UO11) check() error {
	const longestStep = 24 * time.Hour
	switch {
	case c.Sum > 0x100:
		return uo11Unit.Invalid("Sum", "is %#x, want at most 0x100", c.Sum)
	case c.Period < 0 || c.Period > longestStep:
		return uo11Unit.Invalid("Period", "is %v, want 0 to %v", c.Period, longestStep)
	case !fitsUnix(c.Start):
		return uo11Unit.Invalid("Start", "is in the year %d, want 1970 to 2106", c.Start.Year())
	}
	return nil
}

// checksumOf is the byte that brings the sum of a line to its target.
func (c UO11) checksumOf(l UO11Line) uint8 {
	sum := l.Serial>>8 + l.Serial
	for _, group := range l.Groups {
		sum += group>>8 + group
	}
	return uint8(cmp.Or(c.Sum, usualUO11Sum) - sum)
}

// Decode reads one line of capital hex digits. [UO11Reader] is more forgiving.
func (c UO11) Decode(b []byte) (UO11Line, error) {
	if err := c.check(); err != nil {
		return UO11Line{}, err
	}
	for i, char := range b {
		if !isHexDigit(char) {
			return UO11Line{}, uo11Unit.Errorf(satcodec.ErrInvalid, int64(i), "digit", "is %+q, want 0 to 9 or A to F", b[i:i+1])
		}
	}
	end := len(b) - checksumDigits
	if len(b) < shortestLine || (end-serialDigits)%groupDigits != 0 {
		return UO11Line{}, uo11Unit.Errorf(satcodec.ErrTruncated, 0, "length", "is %d digits, want 6 and 3 for each channel", len(b))
	}
	l := UO11Line{Serial: readHex(b[:serialDigits]), Groups: make([]uint16, (end-serialDigits)/groupDigits)}
	for i := range l.Groups {
		l.Groups[i] = readHex(b[serialDigits+i*groupDigits:][:groupDigits])
	}
	if got, want := uint8(readHex(b[end:])), c.checksumOf(l); got != want {
		mismatch := &checksum.MismatchError{Algorithm: checksum.Sum8, Got: uint32(got), Want: uint32(want)}
		fault := uo11Unit.Mismatch(mismatch, int64(end), "checksum")
		fault.Detail += fmt.Sprintf(": the line sums to %02x", uint8(cmp.Or(c.Sum, usualUO11Sum))+got-want)
		return l, fault
	}
	return l, nil
}

func isHexDigit(char byte) bool { return char >= '0' && char <= '9' || char >= 'A' && char <= 'F' }

func readHex(digits []byte) (v uint16) {
	for _, char := range digits {
		v = v<<4 | uint16(strings.IndexByte(hexDigits, char))
	}
	return v
}

// Encode writes what Decode reads.
func (c UO11) Encode(l UO11Line) ([]byte, error) { return c.Append(nil, l) }

// Append adds the line to dst, without an ending.
func (c UO11) Append(dst []byte, l UO11Line) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	if len(l.Groups) == 0 {
		return dst, uo11Unit.Invalid("channel count", "is 0")
	}
	b := fmt.Appendf(dst, "%04X", l.Serial)
	for _, group := range l.Groups {
		if group > 0xFFF {
			return dst, uo11Unit.Invalid("group", "is %#x, which does not fit 3 digits", group)
		}
		b = fmt.Appendf(b, "%03X", group)
	}
	return fmt.Appendf(b, "%02X", c.checksumOf(l)), nil
}

func isStatusChannel(channel uint16) bool { return channel >= 60 && channel <= 67 }

func fromDecimalDigits(group uint16) (uint16, bool) {
	hundreds, tens, units := group>>8, group>>4&0xF, group&0xF
	return 100*hundreds + 10*tens + units, max(hundreds, tens, units) <= 9
}

func toDecimalDigits(v uint16) (uint16, bool) { return v/100<<8 | v/10%10<<4 | v%10, v <= 999 }

// SplitUO11 returns the lines of a survey: the channel list, then a line for
// each record. The serial number is Index+1, or counts on where Index is 0.
func SplitUO11(s Survey) ([]UO11Line, error) {
	list := UO11Line{Groups: make([]uint16, len(s.Channels))}
	var fits bool
	for i, channel := range s.Channels {
		if list.Groups[i], fits = toDecimalDigits(channel); !fits {
			return nil, uo11Unit.Invalid("channel", "is %d, which does not fit 3 digits", channel)
		}
	}
	lines := []UO11Line{list}
	for i, record := range s.Records {
		index := cmp.Or(record.Index, i)
		if index < 0 || index >= math.MaxUint16 {
			return nil, uo11Unit.Invalid("index", "is %d, which no serial number stands for", index)
		}
		if len(record.Values) != len(s.Channels) {
			return nil, uo11Unit.Invalid("values", "are %d in record %d, for %d channels", len(record.Values), i, len(s.Channels))
		}
		l := UO11Line{Serial: uint16(index + 1), Groups: make([]uint16, len(s.Channels))}
		for j, v := range record.Values {
			if l.Groups[j], fits = toDecimalDigits(v); isStatusChannel(s.Channels[j]) {
				l.Groups[j], fits = v, v <= 0xFFF
			}
			if !fits {
				return nil, uo11Unit.Invalid("value", "is %d in record %d, which does not fit 3 digits", v, i)
			}
		}
		lines = append(lines, l)
	}
	return lines, nil
}

func (s Survey) appendUO11(dst []byte) ([]byte, error) {
	lines, err := SplitUO11(s)
	b := dst
	for i := 0; i < len(lines) && err == nil; i++ {
		if b, err = (UO11{}).Append(b, lines[i]); err == nil {
			b = append(b, "\r\n"...)
		}
	}
	if err != nil {
		return dst, err
	}
	return b, nil
}
