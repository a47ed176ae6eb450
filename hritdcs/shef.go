package hritdcs

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const shefUnit wire.Unit = "hritdcs: SHEF text"

const (
	shefMissing    = "M"
	shefSpace      = " \r\n\t"
	maxMinutesText = 4 // digits, which is most of a week
)

// SHEF is the self-describing text that loggers call SHEF, a small relative of
// the Standard Hydrometeorological Exchange Format:
//
//	:HG 3 #15 0.81 0.82 M 0.80 :BL 13.37
//
// White space between words is not kept.
type SHEF struct {
	Series []SHEFSeries
}

// SHEFSeries is what follows one label.
type SHEFSeries struct {
	Label string
	// Timed tells the form with an age and an interval from a single value of the present.
	Timed           bool
	AgeMinutes      int // of the first value
	IntervalMinutes int
	Values          []string // newest first, each a decimal number as sent, or M for missing
	Rest            string   // what is none of these, up to the next label
}

// Reading is one value of one sensor.
type Reading struct {
	Label   string
	Time    time.Time
	Value   float64
	Missing bool
}

// Readings gives each value its time, counting back from the minute in which
// the message was sent. A value that is not timed gets sent itself.
func (s SHEF) Readings(sent time.Time) (readings []Reading) {
	for _, series := range s.Series {
		for i, text := range series.Values {
			value, ok := parseNumber(text)
			reading := Reading{Label: series.Label, Time: sent, Value: value, Missing: !ok}
			if series.Timed {
				reading.Time = minutesBefore(sent, int64(series.AgeMinutes)+int64(i)*int64(series.IntervalMinutes))
			}
			readings = append(readings, reading)
		}
	}
	return readings
}

// DecodeSHEF reads the Data of a [Payload], which must begin with a label.
func DecodeSHEF(b []byte) (s SHEF, err error) {
	first, rest := cutWord(b)
	start := len(b) - len(rest) - len(first)
	if len(first) < 2 || first[0] != ':' || !isLabelChar(first[1]) {
		return s, shefUnit.Errorf(satcodec.ErrInvalid, int64(start), "label", "is %+.20q, want a colon and a name", first)
	}
	for text := string(b[start:]); text != ""; {
		end := nextLabel(text)
		s.Series, text = append(s.Series, parseSeries(text[:end])), text[end:]
	}
	return s, nil
}

func isLabelChar(c byte) bool { return c > ' ' && c <= '~' && c != ':' && c != '#' }

// cutLabel takes text that begins with a colon.
func cutLabel(text string) (label, rest string) {
	end := 1
	for end < len(text) && isLabelChar(text[end]) {
		end++
	}
	return text[1:end], text[end:]
}

// nextLabel finds the end of the first series. Some loggers put no space before
// a colon, but neither does a time of day, so there it takes an age and interval.
func nextLabel(text string) int {
	for i := 1; i+1 < len(text); i++ {
		if text[i] != ':' || !isLabelChar(text[i+1]) {
			continue
		}
		_, rest := cutLabel(text[i:])
		if _, _, _, timed := cutTiming(rest); timed || isSpace(text[i-1]) {
			return i
		}
	}
	return len(text)
}

func cutTiming(text string) (age, interval int, rest string, ok bool) {
	age, rest, ok = cutMinutes(text)
	rest, marked := strings.CutPrefix(strings.TrimLeft(rest, shefSpace), "#")
	if !ok || !marked {
		return 0, 0, text, false
	}
	if interval, rest, ok = cutMinutes(rest); !ok || rest != "" && !isSpace(rest[0]) && rest[0] != ':' {
		return 0, 0, text, false
	}
	return age, interval, rest, true
}

func cutMinutes(text string) (minutes int, rest string, ok bool) {
	text = strings.TrimLeft(text, shefSpace)
	n := 0
	for ; n < min(len(text), maxMinutesText) && isDigit(text[n]); n++ {
		minutes = 10*minutes + int(text[n]-'0')
	}
	return minutes, text[n:], n > 0
}

func parseSeries(text string) (s SHEFSeries) {
	s.Label, text = cutLabel(text)
	s.AgeMinutes, s.IntervalMinutes, text, s.Timed = cutTiming(text)
	rest := text
	for word, after := cutWord(rest); isSHEFValue(word); word, after = cutWord(rest) {
		s.Values, rest = append(s.Values, word), after
	}
	if !s.Timed && len(s.Values) > 1 { // nothing says what several bare numbers are
		s.Values, rest = nil, text
	}
	s.Rest = strings.Trim(rest, shefSpace)
	return s
}

func isSHEFValue(word string) bool {
	_, ok := parseNumber(word)
	return ok || word == shefMissing
}

// AppendBinary adds the Data of a [Payload] to dst, with one space between
// words. It refuses a series that would be read back as another.
func (s SHEF) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(shefUnit, dst)
	if len(s.Series) == 0 {
		w.Invalid("series", "are missing")
	}
	for i, series := range s.Series {
		if i > 0 {
			w.Bytes([]byte(" "))
		}
		text := series.text()
		if series.Label == "" || nextLabel(text) < len(text) || !series.equal(parseSeries(text)) {
			w.Invalid("series", "%+.40q would not be read back as it is", text)
		}
		w.Bytes([]byte(text))
	}
	return w.Done()
}

func (s SHEFSeries) text() string {
	words := []string{":" + s.Label}
	if s.Timed {
		words = append(words, strconv.Itoa(s.AgeMinutes), "#"+strconv.Itoa(s.IntervalMinutes))
	}
	words = append(words, s.Values...)
	if len(s.Values) == 0 && strings.HasPrefix(s.Rest, ":") {
		return strings.Join(words, " ") + s.Rest // after a space it would be a label
	}
	if s.Rest != "" {
		words = append(words, s.Rest)
	}
	return strings.Join(words, " ")
}

func (s SHEFSeries) equal(t SHEFSeries) bool {
	return s.Label == t.Label && s.Timed == t.Timed && s.AgeMinutes == t.AgeMinutes &&
		s.IntervalMinutes == t.IntervalMinutes && slices.Equal(s.Values, t.Values) && s.Rest == t.Rest
}
