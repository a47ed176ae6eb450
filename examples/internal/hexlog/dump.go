package hexlog

import (
	"strconv"
	"strings"
)

// dumpRow is a line of xxd, hexdump -C or the like: an offset, then bytes.
type dumpRow struct {
	offset int64
	digits string
}

// dump is the state between the rows of one dump.
type dump struct {
	open    bool
	next    int64  // the offset that the next row should have
	last    []byte // the row that a * repeats
	repeats bool
}

// cutRow recognizes a row. Short offsets look like data, so they count only
// at 0 or within a dump.
func (d *dump) cutRow(line string) (row dumpRow, ok bool) {
	const shortest, unmistakable = 4, 7
	line = strings.TrimSpace(line)
	width := strings.IndexAny(line+" ", ": ")
	offset, err := strconv.ParseUint(line[:width], 16, 48)
	if err != nil || width < shortest {
		return row, false
	}
	row.offset = int64(offset)
	rest := line[width:]
	switch {
	case rest == "": // hexdump closes with the length
		return row, d.open && width <= 8 && (row.offset == d.next || d.repeats)
	case strings.HasPrefix(rest, ": "):
		row.digits, _, _ = strings.Cut(strings.TrimSpace(rest[1:]), "  ")
		return row, width >= unmistakable || offset == 0 || d.open
	case strings.HasPrefix(rest, "  ") && strings.HasSuffix(rest, "|"):
		row.digits, _, ok = strings.Cut(rest, " |")
	}
	return row, ok
}
