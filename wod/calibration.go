package wod

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/textfile"
	"github.com/satcodec/satcodec/internal/wire"
)

const calibrationUnit wire.Unit = "wod: calibration table"

const (
	maxCalibrationSize = 4 << 20
	maxDegree          = 15
	maxTitleLines      = 100
)

// ReadCalibration reads a table of channels, for [Profile.With]:
//
//	channel,name,unit,c0,c1,c2
//	3,Battery voltage,V,0.373,0.007017
//	0x2E,Battery temperature,degC,150.08,-0.3872,6.31e-4
//
// Only the channel column is needed, and the order is free. A row with no
// coefficients only names its channel. The table may be as a spreadsheet saves
// it: with commas, semicolons, tabs or bars, decimal commas, a byte-order mark,
// UTF-16, titles, comments and empty rows. A row that is wrong or ambiguous is
// an error with its line, and the others come back. The limit is 4 MiB.
func ReadCalibration(r io.Reader) ([]Channel, error) {
	if r == nil {
		return nil, calibrationUnit.Invalid("reader", "is nil")
	}
	b, err := io.ReadAll(io.LimitReader(textfile.NewReader(r), maxCalibrationSize+1))
	if err != nil {
		return nil, err
	}
	if len(b) > maxCalibrationSize {
		return nil, calibrationUnit.Errorf(satcodec.ErrLimit, wire.Nowhere, "size", "is more than %d bytes", maxCalibrationSize)
	}
	t, err := findTable(string(b))
	if err != nil {
		return nil, err
	}
	t.readRows()
	return t.channels()
}

// WriteCalibration writes what [ReadCalibration] reads, with commas. A built-in
// profile written out is a start for one's own table.
func WriteCalibration(w io.Writer, channels []Channel) error {
	if w == nil {
		return calibrationUnit.Invalid("writer", "is nil")
	}
	rows := [][]string{{"channel", "name", "unit"}}
	for _, c := range channels {
		if len(c.Polynomial) > maxDegree+1 || slices.ContainsFunc(c.Polynomial, notFinite) {
			return calibrationUnit.Invalid("polynomial", "of channel %d is not up to %d finite numbers", c.Number, maxDegree+1)
		}
		row := []string{strconv.Itoa(int(c.Number)), c.Name, c.Unit}
		for degree, coefficient := range c.Polynomial {
			if row = append(row, strconv.FormatFloat(coefficient, 'g', -1, 64)); len(row) > len(rows[0]) {
				rows[0] = append(rows[0], "c"+strconv.Itoa(degree))
			}
		}
		rows = append(rows, row)
	}
	for i, row := range rows {
		rows[i] = append(row, make([]string, len(rows[0])-len(row))...)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// column is the degree of a coefficient, or one of the constants.
type column int

const (
	columnChannel column = -1 - iota
	columnName
	columnUnit
	columnUnnamed
	columnUnknown
)

func columnOf(title string) column {
	key := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, title)
	switch key {
	case "channel", "ch", "channelnumber":
		return columnChannel
	case "name", "channelname":
		return columnName
	case "unit", "units":
		return columnUnit
	case "":
		return columnUnnamed
	}
	if digits, found := strings.CutPrefix(key, "c"); found {
		if degree, err := strconv.Atoi(digits); err == nil && degree <= maxDegree {
			return column(degree)
		}
	}
	return columnUnknown
}

// table is a calibration table that is being read.
type table struct {
	separator  rune
	titles     []string
	columns    []column
	headerLine int
	body       string

	rows   []tableRow
	marks  decimalMarks
	faults []error
}

type tableRow struct {
	line  int
	cells []string
}

func lineFault(line int, field, detail string, args ...any) error {
	return wire.At(calibrationUnit.Errorf(satcodec.ErrInvalid, 0, field, detail, args...), satcodec.Line, int64(line))
}

func newCSVReader(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.Comment, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, '#', -1, true, separator != '\t'
	return r
}

// findTable looks for the header row, which also shows the separator.
func findTable(text string) (*table, error) {
	for line := 1; line <= maxTitleLines && text != ""; line++ {
		var header string
		header, text, _ = strings.Cut(text, "\n")
		for _, separator := range ",;\t|" {
			titles, _ := newCSVReader(header, separator).Read() // a line that is not a row has no titles
			t := &table{separator: separator, titles: titles, headerLine: line, body: text}
			known := 0
			for _, title := range titles {
				c := columnOf(title)
				if t.columns = append(t.columns, c); c > columnUnnamed {
					known++
				}
			}
			if known >= 2 && slices.Contains(t.columns, columnChannel) {
				return t, t.checkColumns()
			}
		}
	}
	return nil, lineFault(1, "header", "is missing: want a row such as channel,name,unit,c0,c1")
}

func (t *table) checkColumns() error {
	seen := map[column]bool{}
	for i, c := range t.columns {
		if seen[c] && c > columnUnnamed {
			return lineFault(t.headerLine, "header", "has the column %+q twice", t.titles[i])
		}
		seen[c] = true
	}
	return nil
}

func (t *table) readRows() {
	r := newCSVReader(t.body, t.separator)
	for {
		cells, err := r.Read()
		if err != nil { // with lazy quotes, only the end
			return
		}
		for i := range cells {
			cells[i] = strings.TrimFunc(cells[i], func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
		}
		// Tables that were joined repeat their header.
		isHeader := slices.EqualFunc(cells, t.columns, func(cell string, c column) bool { return columnOf(cell) == c })
		if isHeader || strings.Join(cells, "") == "" || strings.HasPrefix(cells[0], "#") {
			continue
		}
		line, _ := r.FieldPos(0)
		t.rows = append(t.rows, tableRow{t.headerLine + line, cells})
		for i, cell := range cells[:min(len(cells), len(t.columns))] {
			if t.columns[i] >= 0 {
				t.marks.observe(cell)
			}
		}
	}
}

func (t *table) channels() ([]Channel, error) {
	if len(t.rows) == 0 {
		return nil, lineFault(t.headerLine, "header", "has no rows below it")
	}
	var channels []Channel
	lines := map[uint16]int{}
	for _, row := range t.rows {
		c, err := t.channel(row)
		if first, repeated := lines[c.Number]; err == nil && repeated {
			err = lineFault(row.line, "channel", "%d is already in line %d", c.Number, first)
		}
		if err != nil {
			t.faults = append(t.faults, err)
			continue
		}
		channels, lines[c.Number] = append(channels, c), row.line
	}
	return channels, errors.Join(t.faults...)
}

func (t *table) channel(row tableRow) (c Channel, err error) {
	numbered := false
	for i, cell := range row.cells {
		if cell == "" {
			continue
		}
		// An unnamed first column is the index that pandas and R write.
		if i >= len(t.columns) || t.columns[i] == columnUnnamed && i > 0 {
			return c, lineFault(row.line, "row", "has %+.40q under no title: quote a cell that holds %q", cell, t.separator)
		}
		field := strings.ToLower(strings.TrimSpace(t.titles[i]))
		switch column := t.columns[i]; column {
		case columnChannel:
			field, numbered = "channel", true
			c.Number, err = parseChannelNumber(cell)
		case columnName:
			field = "name"
			c.Name, err = cellText(cell)
		case columnUnit:
			field = "unit"
			c.Unit, err = cellText(cell)
		case columnUnnamed:
		case columnUnknown:
			// Notes are harmless, but a coefficient that was passed over would not be.
			if _, notNumber := t.marks.parse(cell, t.separator); notNumber == nil && !strings.HasPrefix(field, "unnamed") {
				return c, lineFault(row.line, "row", "has a number under the unknown title %+.40q: coefficients go under c0, c1 and so on", t.titles[i])
			}
		default:
			field = "c" + strconv.Itoa(int(column))
			c.Polynomial = append(c.Polynomial, make([]float64, max(0, int(column)+1-len(c.Polynomial)))...)
			c.Polynomial[column], err = t.marks.parse(cell, t.separator)
		}
		if err != nil {
			return c, lineFault(row.line, field, "is %+.40q, %v", cell, err)
		}
	}
	if !numbered {
		return c, lineFault(row.line, "channel", "is missing")
	}
	return c, nil
}

func parseChannelNumber(cell string) (uint16, error) {
	digits, base := strings.ToLower(cell), 10
	if rest, isHex := strings.CutPrefix(digits, "0x"); isHex {
		digits, base = rest, 16
	} else if i := strings.IndexAny(digits, ".,"); i > 0 && (digits[i+1:] == "0" || digits[i+1:] == "00") {
		digits = digits[:i] // a spreadsheet took it for a fraction
	}
	number, err := strconv.ParseUint(digits, base, 16)
	if err != nil {
		return 0, errors.New("want 0 to 65535, or hex after 0x")
	}
	return uint16(number), nil
}

// cellText takes from a legacy code page only the signs for degree, micro and
// plus-minus, on which those of Windows agree.
func cellText(cell string) (string, error) {
	if strings.Contains(cell, "\n") {
		return "", errors.New("which runs over several lines: is a quotation mark missing?")
	}
	if utf8.ValidString(cell) {
		return cell, nil
	}
	if cell = strings.NewReplacer("\xB0", "°", "\xB5", "µ", "\xB1", "±").Replace(cell); !utf8.ValidString(cell) {
		return "", errors.New("which is not UTF-8: save the table as CSV UTF-8")
	}
	return cell, nil
}
