package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/pus"
)

type lume1FrameUnit struct {
	frame pus.LUME1Frame
	wire  []byte
}

func (u lume1FrameUnit) bytes() []byte { return u.wire }

func (u lume1FrameUnit) text(t *text) {
	f := u.frame
	t.line("%s  channel %d  frame %3d  %-11v  first packet at %4d  %3d bytes  errors: %d packet, %d frame",
		lume1Spacecraft(f), f.Channel, f.Counter, f.Sequence, f.FirstHeader, len(f.Data), f.PacketErrors, f.FrameErrors)
}

func (u lume1FrameUnit) json() fields {
	f := u.frame
	return fields{
		{"spacecraft", f.Spacecraft}, {"channel", f.Channel}, {"frame", f.Counter}, {"first_header", f.FirstHeader},
		{"empty", f.Empty}, {"sequence", f.Sequence}, {"fixed_length", f.FixedLength},
		{"packet_errors", f.PacketErrors}, {"frame_errors", f.FrameErrors}, {"data", f.Data},
	}
}

func (u lume1FrameUnit) csv() []fields { return []fields{u.json()} }

func lume1Spacecraft(f pus.LUME1Frame) string {
	if f.Spacecraft == pus.LUME1Spacecraft {
		return "LUME-1"
	}
	return fmt.Sprintf("spacecraft %d", f.Spacecraft)
}

type lume1PacketUnit struct {
	frame  pus.LUME1Frame // the one in which it ends
	report pus.Report
	wire   []byte
}

func (u lume1PacketUnit) bytes() []byte { return u.wire }

func (u lume1PacketUnit) parameters() []pus.Parameter {
	parameters, _ := pus.LUME1.Parameters(u.report) // the same mission decoded it
	return parameters
}

// structure is nil for the kinds of packet that have none.
func (u lume1PacketUnit) structure() any {
	if r := u.report; r.Type == ccsds.Telemetry && r.Service == 3 && (r.Subtype == 25 || r.Subtype == 26) {
		return r.Structure
	}
	return nil
}

func (u lume1PacketUnit) text(t *text) {
	r := u.report
	when, name := "no time", cmp.Or(r.Name, "unknown packet")
	if !r.Time.IsZero() {
		when = utc(r.Time)
	}
	if id := u.structure(); id != nil {
		name += fmt.Sprintf(" (structure %d)", id)
	}
	t.line("%-27s  %s  %s  %s", when, lume1Spacecraft(u.frame), r.Kind(), name)
	if r.Value == nil && len(r.Data) > 0 {
		t.line("  %s, not decoded: %s", counted(int64(len(r.Data)), "bytes"), preview(r.Data, 32))
	}
	var rows [][]string
	for _, p := range u.parameters() {
		// Text goes after the column of numbers, so as not to widen it.
		row := []string{p.Name, "", ""}
		switch _, value := parameterValues(p); value := value.(type) {
		case string:
			row[2] = `"` + value + `"`
		case []byte:
			row[2] = preview(value, 32)
		case nil:
			row[2] = "unknown"
		default:
			row[1], row[2] = fmt.Sprint(value), p.Unit
			if stamp, isTime := p.Raw.(pus.Timestamp); isTime {
				row[1] = utc(stamp.Time)
			}
		}
		rows = append(rows, row)
	}
	t.table("lrl", rows)
}

// parameterValues gives a parameter as sent and as meant.
func parameterValues(p pus.Parameter) (raw, value any) {
	if calibrated, ok := p.Value(); ok && p.Calibrated() {
		return p.Raw, calibrated
	}
	switch v := p.Raw.(type) {
	case string:
		text, _, _ := strings.Cut(v, "\x00") // what follows the end of a C string is left over
		return v, text
	case pus.Timestamp:
		if v.Time.IsZero() {
			return v.TimeCode, nil
		}
		return v.TimeCode, v.Time
	case ccsds.Packet:
		b, _ := ccsds.Encode(v) // it was decoded, so it fits
		return b, b
	}
	return p.Raw, p.Raw
}

func (u lume1PacketUnit) header() fields {
	r := u.report
	return fields{
		{"time", r.Time}, {"spacecraft", u.frame.Spacecraft}, {"channel", u.frame.Channel}, {"frame", u.frame.Counter},
		{"apid", r.APID}, {"service", r.Service}, {"subtype", r.Subtype}, {"structure", u.structure()},
		{"counter", r.Counter}, {"name", r.Name},
	}
}

func parameterFields(p pus.Parameter) fields {
	raw, value := parameterValues(p)
	return fields{{"raw", raw}, {"value", value}, {"unit", p.Unit}}
}

func (u lume1PacketUnit) json() fields {
	if u.report.Value == nil {
		return append(u.header(), field{"data", u.report.Data})
	}
	params := fields{}
	for _, p := range u.parameters() {
		params = append(params, field{p.Name, parameterFields(p)})
	}
	return append(u.header(), field{"params", params})
}

// csv has a row for each parameter, so that all kinds of packet share the columns.
func (u lume1PacketUnit) csv() (rows []fields) {
	parameters := u.parameters()
	if len(parameters) == 0 {
		parameters = []pus.Parameter{{Name: "data", Raw: u.report.Data}}
	}
	for _, p := range parameters {
		rows = append(rows, append(append(u.header(), field{"parameter", p.Name}), parameterFields(p)...))
	}
	return rows
}
