// Package hexlog reads bytes that were written down as hex: logs with a unit a
// line, SatNOGS exports, C arrays, and the dumps of xxd and hexdump -C.
package hexlog

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/textfile"
)

const (
	// maxLine is above the largest space packet written as "0x00, ".
	maxLine = 1 << 20
	// maxUnit bounds a dump taken as one unit, and what one * stands for.
	maxUnit = 1 << 20
)

// Entry is the bytes of one line, valid until the next.
type Entry struct {
	Data []byte
	Line int64
	Time time.Time // zero where the log gives none
	// Row marks a line of a dump, and Continues one that is not its first.
	Row, Continues bool
}

// Lines yields each line that holds bytes. A line that cannot be read is a
// [satcodec.Error] with its number; one with only a bad time also has its Data.
// Blank lines, comments, and titles before the first data are passed over.
func Lines(r io.Reader) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		text := bufio.NewReaderSize(textfile.NewReader(r), maxLine)
		var p parser
		for {
			line, err := text.ReadSlice('\n')
			p.line++
			var entry Entry
			var fault error
			if errors.Is(err, bufio.ErrBufferFull) {
				fault = p.fault(satcodec.ErrLimit, "length", fmt.Errorf("is over %d bytes", maxLine))
				for errors.Is(err, bufio.ErrBufferFull) {
					_, err = text.ReadSlice('\n')
				}
			} else {
				entry, fault = p.parse(string(line))
			}
			if (len(entry.Data) > 0 || fault != nil) && !yield(entry, fault) {
				return
			}
			if err != nil {
				if err != io.EOF {
					yield(Entry{}, err)
				}
				return
			}
		}
	}
}

// Units is [Lines] with the rows of each dump joined into one entry.
func Units(r io.Reader) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		var whole Entry
		flush := func() bool {
			done := whole
			whole = Entry{}
			if len(done.Data) > maxUnit {
				return yield(Entry{}, lineFault(done.Line, satcodec.ErrLimit, "dump", fmt.Errorf("is over %d bytes", maxUnit)))
			}
			return done.Data == nil || yield(done, nil)
		}
		for entry, err := range Lines(r) {
			if !entry.Continues && !flush() {
				return
			}
			if entry.Row {
				if whole.Data == nil {
					whole = Entry{Line: entry.Line, Row: true}
				}
				if len(whole.Data) <= maxUnit {
					whole.Data = append(whole.Data, entry.Data...)
				}
				entry = Entry{}
			}
			if (entry.Data != nil || err != nil) && !yield(entry, err) {
				return
			}
		}
		flush()
	}
}

type parser struct {
	line    int64
	started bool
	dump    dump
	data    []byte
}

func (p *parser) parse(line string) (Entry, error) {
	// Before comments are cut, since a dump's text column may hold a #.
	if row, ok := p.dump.cutRow(line); ok {
		p.started = true
		return p.parseRow(row)
	}
	if line = stripComment(line); line == "" {
		return Entry{}, nil
	}
	if p.dump.open && line == "*" {
		p.dump.repeats = true
		return Entry{}, nil
	}
	stamp, digits := cutTime(line)
	var err error
	if p.data, err = appendHex(p.data[:0], digits); err != nil {
		if !p.started && isProse(digits) || strings.HasSuffix(line, "{") {
			return Entry{}, nil
		}
		return Entry{}, p.fault(satcodec.ErrInvalid, "text", err)
	}
	if len(p.data) == 0 {
		return Entry{}, nil
	}
	p.started, p.dump.open = true, false
	entry := Entry{Data: p.data, Line: p.line}
	if stamp != "" {
		if entry.Time, err = parseTime(stamp); err != nil {
			return entry, p.fault(satcodec.ErrInvalid, "time", err)
		}
	}
	return entry, nil
}

func (p *parser) parseRow(row dumpRow) (entry Entry, fault error) {
	d := &p.dump
	entry = Entry{Line: p.line, Row: true, Continues: d.open && row.offset > 0}
	p.data = p.data[:0]
	gap := row.offset - d.next
	switch {
	case !entry.Continues || gap == 0:
	case d.repeats && gap > maxUnit:
		fault = p.fault(satcodec.ErrLimit, "offset", fmt.Errorf("repeats a row for over %d bytes", maxUnit))
	case d.repeats && gap > 0 && len(d.last) > 0 && int(gap)%len(d.last) == 0:
		p.data = append(p.data, bytes.Repeat(d.last, int(gap)/len(d.last))...)
	default:
		fault = p.fault(satcodec.ErrTruncated, "offset", fmt.Errorf("is %x, want %x", row.offset, d.next))
	}
	repeated := len(p.data)
	var err error
	if p.data, err = appendHex(p.data, row.digits); err != nil {
		p.data, fault = p.data[:repeated], p.fault(satcodec.ErrInvalid, "text", err)
	}
	last := p.data[repeated:]
	*d = dump{open: row.digits != "", next: row.offset + int64(len(last)), last: append(d.last[:0], last...)}
	entry.Data = p.data
	return entry, fault
}

func (p *parser) fault(kind error, field string, detail error) error {
	return lineFault(p.line, kind, field, detail)
}

func lineFault(line int64, kind error, field string, detail error) error {
	return &satcodec.Error{Format: "hex log", Field: field, Offset: line, Measure: satcodec.Line, Detail: detail.Error(), Err: kind}
}
