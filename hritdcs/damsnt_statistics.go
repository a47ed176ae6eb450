package hritdcs

import (
	"bytes"
	"math"
	"strconv"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	maxStatisticsLine = 128
	maxStatistic      = 99999
)

// SignalStatistics is the last line of a [DAMSNT] message: these values with
// spaces between, the first four to one decimal.
type SignalStatistics struct {
	SignalDBm         float64
	PhaseNoiseDegrees float64
	GoodPhasePercent  float64
	FrequencyOffsetHz float64
	Standard          uint8 // of certification: 1 or 2, or 0 for a 100 bit/s platform
	HasARM            bool
	ARM               ARM
}

func (s *SignalStatistics) measures() [4]*float64 {
	return [...]*float64{&s.SignalDBm, &s.PhaseNoiseDegrees, &s.GoodPhasePercent, &s.FrequencyOffsetHz}
}

// parse reads up to the line end. Values after the ARM flags are passed over.
func (s *SignalStatistics) parse(c *textCursor) {
	if c.fault != noFault {
		return
	}
	ahead := c.b[c.pos:min(len(c.b), c.pos+maxStatisticsLine)]
	n := bytes.IndexByte(ahead, '\r')
	if n < 0 {
		n = min(len(ahead)+1, maxStatisticsLine)
	}
	word, rest := cutWord(c.take("statistics", n))
	ok := true
	for _, measure := range s.measures() {
		v, isNumber := parseNumber(word)
		*measure, ok = v, ok && isNumber && math.Abs(v) <= maxStatistic
		word, rest = cutWord(rest)
	}
	standard := newTextCursor(word)
	s.Standard = uint8(standard.decimal("", 1))
	ok = ok && standard.fault == noFault && len(word) == 1
	if word, _ = cutWord(rest); len(word) > 0 {
		arm := newTextCursor(word)
		s.HasARM, s.ARM = true, ARM(arm.hex("", 2))
		ok = ok && arm.fault == noFault && len(word) == 2
	}
	c.require(ok, "four numbers, a digit and perhaps two hex digits")
}

func (s *SignalStatistics) put(w *wire.Writer) {
	var text [12]byte
	for _, measure := range s.measures() {
		if !(math.Abs(*measure) <= maxStatistic) {
			w.Invalid("statistics", "hold %v, want at most %d either side of 0", *measure, maxStatistic)
			return
		}
		number, tenths := text[:0], int64(math.Round(10*math.Abs(*measure)))
		switch {
		case math.Signbit(*measure):
			number = append(number, '-')
		case measure == &s.FrequencyOffsetHz:
			number = append(number, '+')
		}
		w.Bytes(append(strconv.AppendInt(number, tenths/10, 10), '.', '0'+byte(tenths%10), ' '))
	}
	putDecimal(w, "standard", 1, uint64(s.Standard))
	if s.HasARM {
		w.Bytes([]byte(" "))
		putHex(w, "ARM", 2, uint32(s.ARM))
	}
}

func isSpace(c byte) bool { return c == ' ' || c == '\r' || c == '\n' || c == '\t' }

// cutWord returns the first run of characters that are not white space, and what follows it.
func cutWord[Text string | []byte](s Text) (word, rest Text) {
	start := 0
	for start < len(s) && isSpace(s[start]) {
		start++
	}
	end := start
	for end < len(s) && !isSpace(s[end]) {
		end++
	}
	return s[start:end], s[end:]
}

// parseNumber takes a plain decimal: no exponent, no infinity and no NaN.
func parseNumber[Text string | []byte](word Text) (v float64, ok bool) {
	const longest = 24
	if len(word) == 0 || len(word) > longest {
		return 0, false
	}
	for i := range len(word) {
		if c := word[i]; !isDigit(c) && c != '.' && c != '+' && c != '-' {
			return 0, false
		}
	}
	v, err := strconv.ParseFloat(string(word), 64)
	return v, err == nil
}
