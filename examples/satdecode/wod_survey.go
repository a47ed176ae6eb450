package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec/wod"
)

// falconSat3Callsign identifies its files when their own headers are lost.
const falconSat3Callsign = "PFS3"

// maxRemembered bounds what a run of months keeps about the surveys it printed.
const maxRemembered = 1 << 14

type wodFileKey struct {
	source  wod.Callsign
	number  uint32
	created time.Time
}

func (d *wodDecoder) received(files []wod.ReceivedFile, err error, out *output) {
	out.damage(err)
	for _, f := range files {
		if f.Type != wod.FileTypeWOD {
			d.otherFile(f, out)
			continue
		}
		s, _ := wod.Profile{}.DecodeReceived(f) // only to choose the profile
		profile := d.options.profileFor(s)
		if profile.Name == "" && f.Source.String() == falconSat3Callsign {
			profile = wod.ProfileFalconSat3().With(d.options.calibration...)
		}
		s, err := profile.DecodeReceived(f)
		out.damage(err)
		d.dropPrinted(f, &s, out)
		d.printSurvey(surveyUnit{Survey: s, profile: profile, file: &f}, out)
	}
}

// dropPrinted leaves out the records that a shorter version of the file gave.
func (d *wodDecoder) dropPrinted(f wod.ReceivedFile, s *wod.Survey, out *output) {
	if f.Header == nil || out.emit == emitHex {
		return
	}
	key, count := wodFileKey{f.Source, f.Number, f.Header.Time(wod.ItemCreated)}, len(s.Records)
	s.Records = slices.DeleteFunc(s.Records, func(r wod.Record) bool { return r.Index < d.printed[key] })
	if len(d.printed) == maxRemembered {
		clear(d.printed)
	}
	if f.Complete {
		d.printed[key] = count
	}
}

func (d *wodDecoder) surveys(surveys []wod.Survey, err error, out *output) {
	out.damage(err)
	for _, s := range surveys {
		d.survey(s, d.options.profileFor(s), out)
	}
}

func (d *wodDecoder) survey(s wod.Survey, profile wod.Profile, out *output) {
	d.printSurvey(surveyUnit{Survey: s, profile: profile}, out)
}

func (d *wodDecoder) printSurvey(u surveyUnit, out *output) {
	if len(u.Records) == 0 {
		return
	}
	if out.emit == emitHex && u.file != nil && !u.file.Complete {
		d.unprinted++
		return
	}
	u.describeChannels()
	for _, record := range u.Records {
		if out.good("records") && (out.emit == emitCSV || out.emit == emitJSON) {
			out.print(recordUnit{&u, record})
		}
	}
	if out.emit == emitText || out.emit == emitHex {
		out.print(recordUnit{surveyUnit: &u})
	}
	if name := u.satellite(); len(u.raw) > 0 && !d.uncalibrated[name] && len(d.uncalibrated) < maxShown {
		d.uncalibrated[name] = true
		advice := "-calibration FILE supplies them"
		if u.profile.Name == "" {
			advice = "-sat NAME gives names, and " + advice
		}
		out.note("%s: no equations are known for %d of %s, which stay raw counts; %s",
			cmp.Or(name, "unknown satellite"), len(u.raw), counted(int64(len(u.Channels)), "channels"), advice)
	}
}

// surveyUnit is a survey with all that is known about it.
type surveyUnit struct {
	wod.Survey
	profile wod.Profile
	file    *wod.ReceivedFile // nil unless it was broadcast

	channels           []wod.Channel
	raw                []uint16 // measurements that have no equation
	rawKeys, valueKeys []string
}

func (u *surveyUnit) describeChannels() {
	for _, number := range u.Channels {
		c := u.profile.Channel(number)
		isClock := u.profile.ClockHigh != u.profile.ClockLow && (number == u.profile.ClockHigh || number == u.profile.ClockLow)
		if len(c.Polynomial) == 0 && !isClock {
			u.raw = append(u.raw, number)
		}
		label := strings.TrimSpace(fmt.Sprintf("ch%d %s", number, c.Name))
		u.channels = append(u.channels, c)
		u.rawKeys = append(u.rawKeys, label+" (raw)")
		u.valueKeys = append(u.valueKeys, label+" ("+cmp.Or(c.Unit, "calibrated")+")")
	}
}

func (u *surveyUnit) satellite() string { return cmp.Or(u.profile.Name, u.Satellite) }

// origin is the file's name and number, where they are known.
func (u *surveyUnit) origin() (name string, number any) {
	switch {
	case u.Header != nil:
		return u.Header.Name(), u.Header.Number()
	case u.file != nil:
		return "", u.file.Number
	}
	return "", nil
}

// recordUnit is one record in JSON and CSV, and its whole survey in text and hex.
type recordUnit struct {
	*surveyUnit
	record wod.Record
}

// calibrated is nil without an equation. Ten digits drop the noise of binary fractions.
func calibrated(c wod.Channel, raw uint16) any {
	value, known := c.Value(raw)
	if !known {
		return nil
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 10, 64), 64) // it parses what was just formatted
	return rounded
}

func (u recordUnit) json() fields {
	channels := make([]fields, len(u.channels))
	for i, c := range u.channels {
		raw := u.record.Values[i]
		channels[i] = fields{{"channel", c.Number}, {"name", c.Name}, {"raw", raw}, {"value", calibrated(c, raw)}, {"unit", c.Unit}}
	}
	name, number := u.origin()
	return fields{
		{"type", "record"}, {"time", u.record.Time}, {"index", u.record.Index}, {"satellite", u.satellite()},
		{"format", u.Format}, {"file", name}, {"file_number", number}, {"channels", channels},
	}
}

func (u recordUnit) csv() []fields {
	row := append(make(fields, 0, 2*len(u.channels)+3), field{"time", u.record.Time})
	for i, raw := range u.record.Values {
		row = append(row, field{u.rawKeys[i], raw})
	}
	for i, raw := range u.record.Values {
		if value := calibrated(u.channels[i], raw); value != nil {
			row = append(row, field{u.valueKeys[i], value})
		}
	}
	_, number := u.origin()
	return []fields{append(row, field{"index", u.record.Index}, field{"file_number", number})}
}

func (u recordUnit) bytes() []byte {
	if u.file != nil {
		return u.file.Pieces[0].Data
	}
	b, _ := wod.Encode(u.Survey) // what decoded encodes
	return b
}

func (u recordUnit) text(t *text) {
	title := strings.TrimSpace(u.satellite() + " survey")
	if u.Description != "" {
		title += fmt.Sprintf(" %q", u.Description)
	}
	if name, number := u.origin(); number != nil {
		title += strings.TrimRight(fmt.Sprintf(", file %#x %s", number, name), " ")
	}
	t.line("%s: %v format, %s, %s", title, u.Format, counted(int64(len(u.Channels)), "channels"), counted(int64(len(u.Records)), "records"))
	if terms := u.terms(); terms != "" {
		t.line("  %s", terms)
	}
	// A few records read best side by side.
	if len(u.Records) <= 3 {
		u.textByChannel(t)
	} else {
		u.textByRecord(t)
	}
}

func (u *surveyUnit) terms() string {
	var terms []string
	if !u.Start.IsZero() {
		terms = append(terms, "starts "+utc(u.Start))
	} else if u.file != nil && u.Format == wod.FormatUoSAT3 {
		terms = append(terms, "its channel list was lost: the usual one is assumed")
	}
	if !u.End.IsZero() {
		terms = append(terms, "ends "+utc(u.End))
	}
	if u.Period > 0 {
		terms = append(terms, fmt.Sprintf("nominal period %g s", u.Period.Seconds()))
	}
	if u.Format == wod.FormatUO11 {
		terms = append(terms, "the layout is provisional")
	}
	return strings.Join(terms, ", ")
}

func (u *surveyUnit) textByChannel(t *text) {
	rows := [][]string{{"channel", "name", "unit"}}
	for _, record := range u.Records {
		rows[0] = append(rows[0], recordLabel(record))
	}
	for i, c := range u.channels {
		row := []string{strconv.Itoa(int(c.Number)), c.Name, shownUnit(c)}
		for _, record := range u.Records {
			row = append(row, shownValue(c, record.Values[i]))
		}
		rows = append(rows, row)
	}
	t.table("rll"+strings.Repeat("r", len(u.Records)), rows)
}

func (u *surveyUnit) textByRecord(t *text) {
	var legend [][]string
	rows := [][]string{{"time"}, {""}}
	for _, c := range u.channels {
		label := fmt.Sprintf("ch%d", c.Number)
		if c.Name != "" {
			legend = append(legend, []string{label, c.Name})
		}
		rows[0], rows[1] = append(rows[0], label), append(rows[1], shownUnit(c))
	}
	for _, record := range u.Records {
		row := []string{recordLabel(record)}
		for i, c := range u.channels {
			row = append(row, shownValue(c, record.Values[i]))
		}
		rows = append(rows, row)
	}
	t.table("ll", legend)
	t.table("l"+strings.Repeat("r", len(u.channels)), rows)
}

func recordLabel(r wod.Record) string {
	if r.Time.IsZero() {
		return fmt.Sprintf("record %d", r.Index)
	}
	return utc(r.Time)
}

func shownUnit(c wod.Channel) string {
	if len(c.Polynomial) == 0 {
		return "raw"
	}
	return c.Unit
}

// shownValue has the decimals that one count is worth, so that a column lines up.
func shownValue(c wod.Channel, raw uint16) string {
	value, known := c.Value(raw)
	if !known {
		return strconv.Itoa(int(raw))
	}
	decimals := 3
	if len(c.Polynomial) > 1 && c.Polynomial[1] != 0 {
		decimals = int(min(max(math.Ceil(-math.Log10(math.Abs(c.Polynomial[1]))), 0), 9))
	}
	return strconv.FormatFloat(value, 'f', decimals, 64)
}
