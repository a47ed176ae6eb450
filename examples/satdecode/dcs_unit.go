package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec/hritdcs"
)

type dcsUnit struct {
	block   hritdcs.Block
	bare    bool // a DOMSAT record, held as a legacy one with no flags
	file    string
	arrival hritdcs.Arrival
	payload hritdcs.Payload
}

func (u dcsUnit) kind() string {
	switch b := &u.block; {
	case b.Kind == hritdcs.MissedBlock:
		return "missed message"
	case b.Kind == hritdcs.OtherBlock:
		return "unknown block"
	case b.Kind == hritdcs.LegacyBlock && b.Legacy.Failure != hritdcs.FailureNone && b.Legacy.Failure != hritdcs.FailureParity:
		return "status report"
	}
	return "message"
}

func (u dcsUnit) bytes() []byte {
	appendTo := u.block.AppendBinary
	if u.bare {
		appendTo = u.block.Legacy.DOMSAT.AppendBinary
	}
	b, _ := appendTo(nil) // what decodes, encodes
	return b
}

// readable is the data as text, with $ for each character of bad parity. Binary data has none.
func (u dcsUnit) readable() (text string, ok bool) {
	p := u.payload
	switch {
	case u.kind() == "status report":
		return string(u.block.Legacy.Data), true
	case u.kind() != "message", p.HasFlagWord && p.FlagWord.Format() == hritdcs.FormatBinary:
		return "", false
	}
	marked := slices.Clone(p.Data)
	for _, at := range p.BadParity {
		if p.HasFlagWord {
			at--
		}
		if at >= 0 {
			marked[at] = '$'
		}
	}
	return string(marked), true
}

// trusted is the data where nothing is known to be wrong with it. A wrong digit
// would make a reading that looks sound.
func (u dcsUnit) trusted() []byte {
	b := &u.block
	if len(u.payload.BadParity) > 0 || b.Message.Flags&hritdcs.FlagParityErrors != 0 || b.Legacy.Failure == hritdcs.FailureParity {
		return nil
	}
	return u.payload.Data
}

func (u dcsUnit) readings() []hritdcs.Reading {
	shef, _ := hritdcs.DecodeSHEF(u.trusted()) // other data has no series
	return shef.Readings(u.block.Time())
}

func (u dcsUnit) sutron() (hritdcs.SutronB, bool) {
	s, err := hritdcs.DecodeSutronB(u.trusted())
	return s, err == nil
}

func (u dcsUnit) text(t *text) {
	b := &u.block
	if n := u.arrival.Missing; n > 0 {
		t.line("-- %s missing here", counted(int64(n), "blocks"))
	}
	heading := func(s hritdcs.Spacecraft, channel uint16, rate hritdcs.Rate, rest string) {
		speed := ""
		if rate.Baud() != 0 {
			speed = rate.String()
		}
		t.line("%s  %v  %-9v channel %3d  %10s  %s%s", utc(b.Time()), b.Address(), s, channel, speed, rest, u.remarks())
	}
	switch m, l := &b.Message, &b.Legacy; b.Kind {
	case hritdcs.MessageBlock:
		heading(m.Spacecraft, m.Channel, m.Rate, fmt.Sprintf("%4.1f dBm  %+6.1f Hz  via %v  quality %v",
			m.SignalDBm(), m.FrequencyOffsetHz(), m.Source, m.Quality()))
	case hritdcs.LegacyBlock:
		heading(l.Spacecraft, l.Channel, l.Flags.Rate(), fmt.Sprintf("%4d dBm  %+6.0f Hz  via %v  quality %v",
			l.Reception.SignalDBm, l.Reception.FrequencyOffsetHz(), l.Source, l.Reception.Quality))
	case hritdcs.MissedBlock:
		heading(b.Missed.Spacecraft, b.Missed.Channel, b.Missed.Rate, "missed: it was due by "+utc(b.Missed.End))
		return
	default:
		t.line("unknown block of id %d  %s  %s", b.Other.ID, counted(int64(len(b.Other.Data)), "bytes"), preview(b.Other.Data, 32))
		return
	}
	if data, ok := u.readable(); !ok {
		t.line("  %s of binary data: %s", counted(int64(len(u.payload.Data)), "bytes"), preview(u.payload.Data, 32))
	} else if data != "" {
		t.line("  %s", data)
	}
	u.interpret(t)
}

func (u dcsUnit) remarks() string {
	b, bad := &u.block, int64(len(u.payload.BadParity))
	faults := b.Message.Flags & (hritdcs.FlagParityErrors | hritdcs.FlagNoEOT)
	return joinSet([]setFlag{
		{faults != 0, faults.String()},
		{b.Message.ARM != 0, b.Message.ARM.String()},
		{b.Kind == hritdcs.LegacyBlock && b.Legacy.Failure != hritdcs.FailureNone, b.Legacy.Failure.String()},
		{bad > 0, counted(bad, "bytes") + " of bad parity shown as $"},
		{!b.Address().Valid(), "address fails its check"},
		{u.arrival.Late, "late"},
		{u.arrival.Duplicate, "duplicate"},
	})
}

// interpret shows what the data says of itself.
func (u dcsUnit) interpret(t *text) {
	sent := u.block.Time()
	shef, _ := hritdcs.DecodeSHEF(u.trusted()) // other data has no series
	var rows [][]string
	for _, series := range shef.Series {
		if len(series.Values) == 0 {
			continue
		}
		newest := hritdcs.SHEF{Series: []hritdcs.SHEFSeries{series}}.Readings(sent)[0]
		earlier := ""
		if len(series.Values) > 1 {
			earlier = fmt.Sprintf("and back every %d min: %s", series.IntervalMinutes, strings.Join(series.Values[1:], " "))
		}
		rows = append(rows, []string{"", series.Label, series.Values[0], minuteOf(newest.Time), earlier})
	}
	t.table("llrl", rows)
	if s, ok := u.sutron(); ok {
		battery := ""
		if s.HasBattery {
			battery = fmt.Sprintf(", battery %.2f V", s.BatteryVolts())
		}
		counts := strings.ReplaceAll(string(appendJSON(nil, sutronCounts(s))), "null", "M")
		t.line("    Sutron B, %v, newest %s%s, counts %s", s.Group, minuteOf(s.Time(sent)), battery, counts)
	}
}

func minuteOf(t time.Time) string { return t.Format("at 15:04 UTC") }

func sutronCounts(s hritdcs.SutronB) []any {
	counts := make([]any, len(s.Values))
	for i, count := range s.Values {
		counts[i] = unless(count.Missing, count.Value)
	}
	return counts
}

// unless is a field's value, or nil where it is absent.
func unless[T any](absent bool, v T) any {
	if absent {
		return nil
	}
	return v
}

// facts holds the keys that apply to the block.
func (u dcsUnit) facts() fields {
	b := &u.block
	all := fields{{"type", u.kind()}, {"file", unless(u.file == "", u.file)}}
	platform := func(end time.Time, s hritdcs.Spacecraft, channel uint16, rate hritdcs.Rate) fields {
		return append(all, fields{
			{"time", b.Time()}, {"end", unless(end.IsZero(), end)}, {"address", b.Address()}, {"address_valid", b.Address().Valid()},
			{"spacecraft", s}, {"channel", channel}, {"baud", unless(rate.Baud() == 0, rate.Baud())}, {"duplicate", u.arrival.Duplicate},
		}...)
	}
	order := func(sequence uint32) fields {
		return fields{{"sequence", sequence}, {"missing_before", u.arrival.Missing}}
	}
	station := func(s hritdcs.Source) fields {
		return fields{{"source", s}, {"source_name", unless(s.Name() == "", s.Name())}}
	}
	switch m, l := &b.Message, &b.Legacy; b.Kind {
	case hritdcs.MessageBlock:
		return slices.Concat(platform(m.End, m.Spacecraft, m.Channel, m.Rate), order(m.Sequence), fields{
			{"flags", m.Flags}, {"arm", m.ARM}, {"signal_dbm", m.SignalDBm()}, {"frequency_offset_hz", m.FrequencyOffsetHz()},
			{"phase_noise_deg", m.PhaseNoiseDegrees()}, {"good_phase_percent", m.GoodPhasePercent()},
			{"modulation", m.Modulation}, {"quality", m.Quality()},
		}, station(m.Source), u.content(m.Data))
	case hritdcs.LegacyBlock:
		return slices.Concat(platform(l.End, l.Spacecraft, l.Channel, l.Flags.Rate()), fields{
			{"flags", unless(u.bare, l.Flags)}, {"failure", l.Failure},
			{"signal_dbm", l.Reception.SignalDBm}, {"frequency_offset_hz", l.Reception.FrequencyOffsetHz()},
			{"modulation", l.Reception.Modulation}, {"quality", l.Reception.Quality},
		}, station(l.Source), u.content(l.Data))
	case hritdcs.MissedBlock:
		return append(platform(b.Missed.End, b.Missed.Spacecraft, b.Missed.Channel, b.Missed.Rate), order(b.Missed.Sequence)...)
	}
	return append(all, fields{{"id", b.Other.ID}, {"length", len(b.Other.Data)}, {"data", b.Other.Data}}...)
}

func (u dcsUnit) content(data []byte) fields {
	p := u.payload
	text, isText := u.readable()
	return fields{
		{"flag_word", unless(!p.HasFlagWord, p.FlagWord)}, {"bad_parity", unless(p.BadParity == nil, p.BadParity)},
		{"length", len(data)}, {"text", unless(!isText, text)}, {"data", data},
	}
}

func readingFields(r hritdcs.Reading) fields {
	return fields{{"label", r.Label}, {"time", r.Time}, {"value", unless(r.Missing, r.Value)}}
}

func (u dcsUnit) json() fields {
	object := slices.DeleteFunc(u.facts(), func(f field) bool { return f.value == nil })
	var readings []fields
	for _, r := range u.readings() {
		readings = append(readings, readingFields(r))
	}
	if readings != nil {
		object = append(object, field{"readings", readings})
	}
	if s, ok := u.sutron(); ok {
		object = append(object, field{"sutron_b", fields{
			{"group", s.Group}, {"time", s.Time(u.block.Time())}, {"counts", sutronCounts(s)},
			{"battery_v", unless(!s.HasBattery, s.BatteryVolts())},
		}})
	}
	return object
}

// csv has a row for the block, and then one of the type "reading" for each reading.
func (u dcsUnit) csv() []fields {
	rows := []fields{dcsRow(u.facts())}
	for _, r := range u.readings() {
		rows = append(rows, dcsRow(append(readingFields(r), field{"type", "reading"}, field{"address", u.block.Address()})))
	}
	return rows
}

func dcsRow(values fields) fields {
	columns := [...]string{
		"type", "time", "address", "label", "value", "end", "address_valid", "spacecraft", "channel", "baud",
		"sequence", "missing_before", "duplicate", "flags", "arm", "failure", "signal_dbm", "frequency_offset_hz",
		"phase_noise_deg", "good_phase_percent", "modulation", "quality", "source", "source_name", "file", "id",
		"flag_word", "bad_parity", "length", "text", "data",
	}
	row := make(fields, len(columns))
	for i, key := range columns {
		row[i].key = key
	}
	for _, f := range values {
		row[slices.Index(columns[:], f.key)].value = f.value
	}
	return row
}
