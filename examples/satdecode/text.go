package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// text writes for people. Everything passes through printable, so a capture
// cannot move the cursor, or forge a line.
type text struct {
	w io.Writer
	// prefix goes before the next line only.
	prefix string
}

// line writes one line.
func (t *text) line(format string, args ...any) {
	fmt.Fprintln(t.w, strings.TrimRight(t.prefix+printable(fmt.Sprintf(format, args...)), " "))
	t.prefix = ""
}

// table writes indented rows in columns. Each letter of align is l or r for its column.
func (t *text) table(align string, rows [][]string) {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row[:min(len(row), len(align))] {
			widths[i] = max(widths[i], utf8.RuneCountInString(printable(cell)))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			width := 0
			if i < len(align) {
				if width = widths[i]; align[i] == 'l' {
					width = -width
				}
			}
			fmt.Fprintf(&line, "  %*s", width, printable(cell))
		}
		t.line("%s", line.String())
	}
}

// utc is how text shows a time.
func utc(t time.Time) string { return t.UTC().Format("2006-01-02 15:04:05.000 UTC") }

// preview shows the first bytes of b, and marks that there are more.
func preview(b []byte, limit int) string {
	if len(b) > limit {
		return fmt.Sprintf("%x...", b[:limit])
	}
	return fmt.Sprintf("%x", b)
}

// printable writes control characters and stray bytes as Go escapes.
func printable(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		char := s[:size]
		if r == utf8.RuneError || !strconv.IsPrint(r) {
			char = strings.Trim(strconv.QuoteToASCII(char), `"`)
		}
		out.WriteString(char)
		s = s[size:]
	}
	return out.String()
}
