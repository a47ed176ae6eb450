package hritdcs

import (
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const fileNameUnit wire.Unit = "hritdcs: file name"

// FileName is the name of a DCS file, pH-YYDDDHHMMSS-A.dcs.
type FileName struct {
	// Priority is H, or in legacy files also M or L. It does not tell the type.
	Priority byte
	// Time is when the file was begun; its messages may end later.
	Time time.Time
	// Letter, from A to Z, parts files of the same second.
	Letter byte
}

// ParseFileName reads a name with no folder. It may end in .lrit, as receivers
// save it, but is always written with .dcs.
func ParseFileName(name string) (n FileName, err error) {
	c := newTextCursor([]byte(name))
	c.literal("prefix", "p", "p")
	n.Priority = c.char("priority")
	c.require(isCapital(n.Priority), "a capital letter")
	c.literal("separator", "-", "-")
	n.Time = c.time("time", secondsDigits)
	c.literal("separator", "-", "-")
	n.Letter = c.char("letter")
	c.require(isCapital(n.Letter), "a capital letter")
	extension := string(c.take("extension", len(name)-c.pos))
	c.require(extension == ".dcs" || extension == ".lrit", ".dcs or .lrit")
	return n, c.err(fileNameUnit)
}

func isCapital(c byte) bool { return 'A' <= c && c <= 'Z' }

// AppendBinary adds the name to dst.
func (n FileName) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(fileNameUnit, dst)
	if !isCapital(n.Priority) || !isCapital(n.Letter) {
		w.Invalid("priority and letter", "are %+q and %+q, want capitals", n.Priority, n.Letter)
	}
	w.Bytes([]byte{'p', n.Priority, '-'})
	putTime(&w, "time", secondsDigits, n.Time)
	w.Bytes([]byte{'-', n.Letter})
	w.Bytes([]byte(".dcs"))
	return w.Done()
}

// String gives the name, or "" where AppendBinary gives an error.
func (n FileName) String() string {
	name, _ := n.AppendBinary(nil)
	return string(name)
}
