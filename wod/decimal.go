package wod

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// decimalMarks records which of point and comma a table is seen to use for
// fractions. That settles a cell such as 1,234, which could be either.
type decimalMarks struct{ point, comma bool }

// tidyNumber undoes typesetting: minus signs, and spaces or apostrophes between thousands.
func tidyNumber(cell string) string {
	return strings.Map(func(r rune) rune {
		switch r {
		case '\u2212', '\u2013':
			return '-'
		case '\u00A0', '\u202F', '\u2009', '\u2019', '\'':
			return ' '
		}
		return r
	}, cell)
}

// isGrouped reports whether s is a whole number with mark between its thousands.
func isGrouped(s, mark string) bool {
	groups := strings.Split(strings.TrimLeft(s, "+-"), mark)
	for i, group := range groups {
		if strings.Trim(group, "0123456789") != "" || len(group) > 3 || len(group) < 3 && i > 0 {
			return false
		}
	}
	return len(groups) > 1 && groups[0] != "" && groups[0][0] != '0'
}

// lastMark splits a number at its last point or comma.
func lastMark(s string) (whole, mark, fraction string) {
	if i := strings.LastIndexAny(s, ".,"); i >= 0 {
		return s[:i], s[i : i+1], s[i+1:]
	}
	return s, "", ""
}

func (m *decimalMarks) observe(cell string) {
	s := tidyNumber(cell)
	if _, mark, _ := lastMark(s); mark != "" && !isGrouped(s, mark) {
		m.point, m.comma = m.point || mark == ".", m.comma || mark == ","
	}
}

// parse reads a number from a table with the given separator.
func (m decimalMarks) parse(cell string, separator rune) (float64, error) {
	s := tidyNumber(cell)
	whole, mark, fraction := lastMark(s)
	if mark != "" && isGrouped(s, mark) {
		doubtful := m.comma
		if mark == "," {
			doubtful = m.point || !m.comma && separator != ';'
		}
		if doubtful {
			return 0, errors.New("which may be thousands or a fraction: use one decimal mark in the table, and none for thousands")
		}
	}
	for _, between := range []string{" ", ".", ","} {
		if between != mark && isGrouped(whole, between) {
			whole = strings.ReplaceAll(whole, between, "")
		}
	}
	if mark != "" {
		whole += "." + fraction
	}
	v, err := strconv.ParseFloat(whole, 64)
	if err != nil || notFinite(v) || strings.ContainsAny(whole, "xX_") {
		return 0, errors.New("want a number")
	}
	return v, nil
}

func notFinite(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
