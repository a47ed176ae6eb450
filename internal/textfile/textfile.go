// Package textfile reads text as people save it, so that a parser sees only
// UTF-8 with line feeds.
package textfile

import (
	"bufio"
	"encoding/binary"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

const byteOrderMark = "\uFEFF"

// NewReader drops a byte-order mark, converts UTF-16, and turns CR and CRLF
// into LF. UTF-16 is known by its mark, or by two ASCII characters at the start.
// Other bytes pass unchanged, so a legacy code page costs only its own letters.
func NewReader(r io.Reader) io.Reader {
	return &reader{source: bufio.NewReader(&stickyReader{r: r})}
}

type reader struct {
	source  *bufio.Reader
	sniffed bool
	utf16   binary.ByteOrder // nil for bytes
	afterCR bool
	pending []byte // the rest of a converted character
	scratch [utf8.UTFMax]byte
}

func (t *reader) Read(p []byte) (n int, err error) {
	if !t.sniffed {
		t.sniff()
	}
	// Only the first character may wait, so that a live stream is not held up.
	for n < len(p) && (n == 0 || len(t.pending) > 0 || t.source.Buffered() > 0) {
		c, err := t.next()
		if err != nil {
			return n, err
		}
		wasCR := t.afterCR
		t.afterCR = c == '\r'
		if t.afterCR {
			c = '\n'
		} else if c == '\n' && wasCR {
			continue
		}
		p[n] = c
		n++
	}
	return n, nil
}

func (t *reader) sniff() {
	t.sniffed = true
	start, _ := t.source.Peek(4) // the error comes again with the next read
	ascii := func(low, high int) bool {
		return len(start) == 4 && start[high] == 0 && start[low] != 0 && start[low] < utf8.RuneSelf
	}
	mark := 0
	switch begins := func(s string) bool { return len(start) >= len(s) && string(start[:len(s)]) == s }; {
	case begins(byteOrderMark):
		mark = len(byteOrderMark)
	case begins("\xFF\xFE"):
		t.utf16, mark = binary.LittleEndian, 2
	case begins("\xFE\xFF"):
		t.utf16, mark = binary.BigEndian, 2
	case ascii(0, 1) && ascii(2, 3):
		t.utf16 = binary.LittleEndian
	case ascii(1, 0) && ascii(3, 2):
		t.utf16 = binary.BigEndian
	}
	t.skip(mark)
}

func (t *reader) next() (byte, error) {
	if t.utf16 == nil {
		return t.source.ReadByte()
	}
	if len(t.pending) == 0 {
		r, err := t.nextUTF16()
		if err != nil {
			return 0, err
		}
		t.pending = utf8.AppendRune(t.scratch[:0], r)
	}
	c := t.pending[0]
	t.pending = t.pending[1:]
	return c, nil
}

func (t *reader) nextUTF16() (rune, error) {
	b, err := t.source.Peek(2)
	if len(b) == 0 {
		return 0, err
	}
	r := utf8.RuneError
	if len(b) == 2 {
		r = rune(t.utf16.Uint16(b))
	}
	t.skip(len(b))
	if !utf16.IsSurrogate(r) {
		return r, nil
	}
	if b, _ = t.source.Peek(2); len(b) < 2 {
		return utf8.RuneError, nil
	}
	if r = utf16.DecodeRune(r, rune(t.utf16.Uint16(b))); r != utf8.RuneError {
		t.skip(2)
	}
	return r, nil
}

// skip drops bytes that have been peeked at, which cannot fail.
func (t *reader) skip(n int) { _, _ = t.source.Discard(n) }

// stickyReader repeats its first error, which a peek would otherwise use up.
type stickyReader struct {
	r   io.Reader
	err error
}

func (s *stickyReader) Read(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.r.Read(p)
	}
	return n, s.err
}
