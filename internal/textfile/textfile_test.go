package textfile

import (
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestEveryFormGivesUTF8WithLineFeeds(t *testing.T) {
	for name, c := range map[string]struct{ saved, want string }{
		"empty":             {"", ""},
		"mark":              {"\xEF\xBB\xBFa\n", "a\n"},
		"line ends":         {"a\r\nb\rc\n\r\n\r\r", "a\nb\nc\n\n\n\n"},
		"code page":         {"\xB0C", "\xB0C"},
		"UTF-16LE":          {"\xFF\xFE\xB0\x00C\x00\r\x00\n\x00", "°C\n"},
		"UTF-16BE":          {"\xFE\xFF\xD8\x3D\xDE\xF0\x00a", "🛰a"},
		"UTF-16LE, no mark": {"a\x00b\x00", "ab"},
		"UTF-16BE, no mark": {"\x00a\x00b", "ab"},
		"lone surrogate":    {"\xFE\xFF\xD8\x3D\x00a", "\uFFFDa"},
		"half a character":  {"\xFF\xFEa\x00b", "a\uFFFD"},
	} {
		for _, source := range []io.Reader{strings.NewReader(c.saved), iotest.OneByteReader(strings.NewReader(c.saved))} {
			if err := iotest.TestReader(NewReader(source), []byte(c.want)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestErrorFollowsTheText(t *testing.T) {
	got, err := io.ReadAll(NewReader(iotest.TimeoutReader(strings.NewReader("ab"))))
	if string(got) != "ab" || !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("got %q, %v", got, err)
	}
}
