package hexlog

import (
	"encoding/hex"
	"fmt"
	"strings"
	"time"
	"unicode"
)

// stripComment also drops the byte-order marks that joining files leaves inside.
func stripComment(line string) string {
	line, _, _ = strings.Cut(line, "#")
	line, _, _ = strings.Cut(line, "//")
	line = strings.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == 0x1A })
	if strings.HasPrefix(line, ";") {
		return ""
	}
	return line
}

func isSeparator(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune(`:,;-{}[]"'`, r)
}

func isHexDigit(r rune) bool { return r < 0x80 && unicode.Is(unicode.ASCII_Hex_Digit, r) }

func isHex(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return !isHexDigit(r) })
}

// appendHex reads groups of hex digits. A group with an odd count is refused,
// since nothing says which digit is missing; only C's 0x5 is clear.
func appendHex(dst []byte, text string) ([]byte, error) {
	for group := range strings.FieldsFuncSeq(text, isSeparator) {
		digits := group
		if len(group) > 2 && strings.EqualFold(group[:2], "0x") {
			if digits = group[2:]; len(digits) == 1 {
				digits = "0" + digits
			}
		}
		if !isHex(digits) {
			return dst, fmt.Errorf("%.40q is not hex", group)
		}
		var err error
		if dst, err = hex.AppendDecode(dst, []byte(digits)); err != nil {
			return dst, fmt.Errorf("%.40q has an odd number of digits", group)
		}
	}
	return dst, nil
}

// isProse tells a title from a damaged line of hex.
func isProse(line string) bool {
	digits, others := 0, 0
	for _, r := range strings.ReplaceAll(line, "0x", "") {
		if isHexDigit(r) {
			digits++
		} else if !isSeparator(r) {
			others++
		}
	}
	return others*5 > digits
}

// cutTime splits off the time that SatNOGS and other loggers put first.
func cutTime(line string) (stamp, rest string) {
	if stamp, rest, found := strings.Cut(line, "|"); found {
		rest, _, _ = strings.Cut(rest, "|") // SatNOGS may add the observation and the station
		return strings.Trim(stamp, `" `), rest
	}
	// Without this a date would pass for hex digits.
	const date, dateAndMinute = len("2006-01-02"), len("2006-01-02 15:04")
	line = strings.TrimLeft(line, `"[`)
	if len(line) < date {
		return "", line
	}
	if _, err := time.Parse(time.DateOnly, line[:date]); err != nil {
		return "", line
	}
	from := date
	if len(line) >= dateAndMinute && line[dateAndMinute-3] == ':' {
		from = dateAndMinute
	}
	end := strings.IndexAny(line[from:]+" ", " \t,;\"]") + from
	return strings.TrimSuffix(line[:end], ":"), strings.TrimPrefix(line[end:], " UTC")
}

// parseTime takes a time without a zone as UTC. It refuses dates that do not
// begin with the year, whose day and month could be either way round.
func parseTime(stamp string) (time.Time, error) {
	iso := strings.Replace(strings.TrimSuffix(stamp, " UTC"), " ", "T", 1)
	iso = strings.Replace(iso, "/", "-", 2)
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05Z0700", "2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		if t, err := time.Parse(layout, iso); err == nil {
			return t.UTC(), nil
		}
	}
	return time.Time{}, fmt.Errorf("%.40q is not of the form 2006-01-02 15:04:05", stamp)
}
