package wod

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"maps"
	"slices"
	"time"
	"unicode"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/textfile"
	"github.com/satcodec/satcodec/internal/wire"
)

const usualMaxLineSize = 512

// UO11ReaderOptions holds the limit of a [UO11Reader]. Serial numbers limit a
// survey to 65,535 lines.
type UO11ReaderOptions struct {
	MaxSize int // bytes in a line; 0 means 512
}

// UO11Stats counts what a [UO11Reader] has read.
type UO11Stats struct {
	Lines   int64 // with a right checksum
	Repeats int64 // those of them that were already held
	Damaged int64 // lines lost
	Skipped int64 // lines of bulletins, live telemetry and other text
	Surveys int64
}

// UO11Reader gathers surveys from a log of UO-11's downlink. It is provisional,
// like [UO11].
//
// Lines come interleaved and repeated, so a survey is yielded in order of serial
// number when another channel list arrives or the input ends. Lines that come
// before the first list belong to it. Case, spacing, line endings and UTF-16 do
// not matter.
type UO11Reader struct {
	in      stream.Window
	config  UO11
	maxSize int

	line     int64
	overlong bool // the rest of the line is to be dropped
	digits   []byte

	channels []uint16
	samples  map[uint16]uo11Sample // by serial number
	stats    UO11Stats
}

type uo11Sample struct {
	groups []uint16
	line   int64
}

// NewUO11Reader reads surveys from the text of r.
func NewUO11Reader(r io.Reader, config UO11, opts UO11ReaderOptions) *UO11Reader {
	if r != nil {
		r = textfile.NewReader(r)
	}
	d := defaults{unit: uo11Unit, err: config.check()}
	u := &UO11Reader{in: stream.NewWindow(r), config: config, samples: map[uint16]uo11Sample{}}
	if u.maxSize = d.of("MaxSize", opts.MaxSize, usualMaxLineSize); d.err != nil {
		u.in.Fail(d.err)
	}
	return u
}

// All yields each survey, and an error for each line that is lost. A survey may
// come with an error about some of its lines. The caller may keep it.
func (u *UO11Reader) All() iter.Seq2[Survey, error] { return stream.All(u.next) }

// Stats returns the counts so far.
func (u *UO11Reader) Stats() UO11Stats { return u.stats }

func (u *UO11Reader) next() (Survey, error) {
	for u.in.Fill(1) {
		text, whole := u.readLine()
		wasOverlong := u.overlong
		if u.overlong = !whole; wasOverlong {
			continue
		}
		if u.line++; !whole {
			return Survey{}, u.lose(u.line, satcodec.ErrLimit, "length", "is more than %d bytes", u.maxSize)
		}
		if s, err := u.take(text); s.Records != nil || err != nil {
			return s, err
		}
	}
	if len(u.samples) > 0 {
		return u.deliver()
	}
	return Survey{}, u.in.End()
}

// readLine returns the next line, or as much of it as passes the limit.
func (u *UO11Reader) readLine() (text []byte, whole bool) {
	for searched := 0; ; {
		b := u.in.Bytes()
		if len(b) > u.maxSize {
			b = b[:u.maxSize+1]
		}
		if i := bytes.IndexByte(b[searched:], '\n'); i >= 0 {
			u.in.Discard(searched + i + 1)
			return b[:searched+i], true
		}
		if searched = len(b); searched > u.maxSize || !u.in.Fill(searched+1) {
			text = u.in.Bytes()[:searched]
			u.in.Discard(searched)
			return text, searched <= u.maxSize
		}
	}
}

func (u *UO11Reader) lose(line int64, kind error, field, detail string, args ...any) error {
	u.stats.Damaged++
	return wire.At(uo11Unit.Errorf(kind, 0, field, detail, args...), satcodec.Line, line)
}

// take returns a survey if the line ends one.
func (u *UO11Reader) take(text []byte) (Survey, error) {
	u.digits = u.digits[:0]
	for _, char := range string(text) {
		if unicode.IsGraphic(char) && !unicode.IsSpace(char) {
			u.digits = append(u.digits, byte(min(unicode.ToUpper(char), unicode.MaxLatin1)))
		}
	}
	if len(u.digits) == 0 {
		return Survey{}, nil
	}
	if !resemblesLine(u.digits) || isLiveTelemetry(u.digits) {
		u.stats.Skipped++
		return Survey{}, nil
	}
	l, err := u.config.Decode(u.digits)
	if err != nil {
		u.stats.Damaged++
		return Survey{}, wire.At(err, satcodec.Line, u.line)
	}
	u.stats.Lines++
	if l.Serial == 0 {
		return u.takeList(l.Groups)
	}
	switch held, repeated := u.samples[l.Serial]; {
	case !repeated:
		u.samples[l.Serial] = uo11Sample{l.Groups, u.line}
	case slices.Equal(held.groups, l.Groups):
		u.stats.Repeats++
	default:
		return Survey{}, u.lose(u.line, satcodec.ErrInvalid, "serial", "%04X has other values in line %d, which are kept", l.Serial, held.line)
	}
	return Survey{}, nil
}

// resemblesLine tells a line, perhaps damaged, from prose.
func resemblesLine(text []byte) bool {
	digits := 0
	for _, char := range text {
		if isHexDigit(char) {
			digits++
		}
	}
	return len(text) > serialDigits && 8*digits >= 7*len(text)
}

// isLiveTelemetry knows the ten groups of six digits that each XOR to zero.
func isLiveTelemetry(text []byte) bool {
	const groups, size = 10, 6
	if len(text) != groups*size {
		return false
	}
	for group := range slices.Chunk(text, size) {
		var check uint16
		for i := range group {
			check ^= readHex(group[i : i+1])
		}
		if check != 0 {
			return false
		}
	}
	return true
}

func (u *UO11Reader) takeList(channels []uint16) (s Survey, err error) {
	for i, group := range channels {
		var decimal bool
		if channels[i], decimal = fromDecimalDigits(group); !decimal {
			return s, u.lose(u.line, satcodec.ErrInvalid, "channel", "is %03X, want decimal digits", group)
		}
	}
	if slices.Equal(channels, u.channels) {
		u.stats.Repeats++
	} else if u.channels != nil && len(u.samples) > 0 {
		s, err = u.deliver()
	}
	u.channels = channels
	return s, err
}

func (u *UO11Reader) deliver() (Survey, error) {
	samples := u.samples
	u.samples = map[uint16]uo11Sample{}
	if u.channels == nil {
		u.stats.Damaged += int64(len(samples) - 1)
		return Survey{}, u.lose(u.line, satcodec.ErrTruncated, "channel list", "(serial 0000) never came for %d lines", len(samples))
	}
	s := Survey{Format: FormatUO11, Start: u.config.Start.UTC(), Period: u.config.Period, Channels: slices.Clone(u.channels)}
	var faults []error
	for _, serial := range slices.Sorted(maps.Keys(samples)) {
		if err := u.toValues(samples[serial]); err != nil {
			faults = append(faults, err)
			continue
		}
		record := Record{Index: int(serial) - 1, Values: samples[serial].groups}
		if !s.Start.IsZero() && s.Period > 0 {
			record.Time = s.Start.Add(time.Duration(record.Index) * s.Period)
		}
		s.Records, s.End = append(s.Records, record), record.Time
	}
	if s.Records != nil {
		u.stats.Surveys++
	}
	return s, errors.Join(faults...)
}

// toValues turns the digits of a sample into numbers, in place.
func (u *UO11Reader) toValues(sample uo11Sample) error {
	if len(sample.groups) != len(u.channels) {
		return u.lose(sample.line, satcodec.ErrInvalid, "values", "are %d, for %d channels", len(sample.groups), len(u.channels))
	}
	for i, group := range sample.groups {
		if isStatusChannel(u.channels[i]) {
			continue
		}
		var decimal bool
		if sample.groups[i], decimal = fromDecimalDigits(group); !decimal {
			return u.lose(sample.line, satcodec.ErrInvalid, "value", "of channel %d is %03X, want decimal digits", u.channels[i], group)
		}
	}
	return nil
}
