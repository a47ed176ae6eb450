package main

import (
	"bufio"
	"encoding/csv"
	"encoding/hex"
	"io"
	"slices"

	"github.com/satcodec/satcodec/examples/internal/hexlog"
)

// output takes what decoders find: units for standard output, and the rest for
// the report on standard error.
type output struct {
	report
	emit    emit
	w       *bufio.Writer
	columns []string
	scratch []byte
}

func newOutput(e emit, stdout, stderr io.Writer) *output {
	out := &output{emit: e, w: bufio.NewWriterSize(stdout, 64<<10)}
	out.stderr, out.beforeMessage = stderr, out.flush
	return out
}

// discardOutput only counts, for trials.
func discardOutput() *output { return &output{emit: emitNone, w: bufio.NewWriterSize(io.Discard, 1)} }

// good counts a sound unit under a plural noun, and reports whether to print it.
func (o *output) good(kind string) bool { return o.allGood(kind, 1) }

func (o *output) allGood(kind string, n int) bool {
	if n > 0 {
		o.count(kind, int64(n))
	}
	return o.emit != emitNone
}

func (o *output) print(u unit) {
	switch o.emit {
	case emitText:
		t := text{w: o.w}
		if !o.entry.Time.IsZero() {
			t.prefix = "[" + utc(o.entry.Time) + "] "
		}
		u.text(&t)
	case emitJSON:
		o.writeLine(appendJSON(o.scratch[:0], withReceived(u.json(), o.entry)))
	case emitCSV:
		for _, row := range u.csv() {
			o.writeRow(withReceived(row, o.entry))
		}
	case emitHex:
		o.writeLine(hex.AppendEncode(o.scratch[:0], u.bytes()))
	}
}

// withReceived keeps the time that a hex log gives.
func withReceived(f fields, entry hexlog.Entry) fields {
	if entry.Time.IsZero() {
		return f
	}
	return append(slices.Clip(f), field{"received", entry.Time})
}

// write sends bytes as they are, for the forms that are a format's own. The
// writer keeps its first error, which the end of the run reports.
func (o *output) write(b []byte) { _, _ = o.w.Write(b) }

func (o *output) writeLine(line []byte) {
	o.scratch = append(line, '\n')
	o.write(o.scratch)
}

func (o *output) writeRow(row fields) {
	w := csv.NewWriter(o.w) // uses o.w itself, which is already buffered
	cells := make([]string, len(row))
	if !slices.EqualFunc(row, o.columns, func(f field, key string) bool { return f.key == key }) {
		if o.columns != nil {
			o.writeLine(nil)
		}
		o.columns = make([]string, len(row))
		for i, f := range row {
			o.columns[i], cells[i] = f.key, csvCell(f.key)
		}
		_ = w.Write(cells)
	}
	for i, f := range row {
		cells[i] = csvCell(f.value)
	}
	_ = w.Write(cells)
}

func (o *output) flush() { _ = o.w.Flush() }
