package pus

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/layout"
)

// Parameter is one named value of a report.
type Parameter struct {
	Name string
	// Raw is the value as sent: a uint64, int64, bool, Float32, Float64, string,
	// []byte, Timestamp or ccsds.Packet.
	Raw           any
	Scale, Offset float64 // of a number; a Scale of 0 counts as 1
	Unit          string  // of the calibrated value
}

// Value is a number calibrated, as Raw*Scale + Offset. For anything else ok is false.
func (p Parameter) Value() (value float64, ok bool) {
	switch raw := p.Raw.(type) {
	case uint64:
		value = float64(raw)
	case int64:
		value = float64(raw)
	case Float32:
		value = float64(raw)
	case Float64:
		value = float64(raw)
	default:
		return 0, false
	}
	// Dividing makes 14.6 of 146 tenths, where multiplying makes 14.600000000000001.
	if parts := math.Round(1 / p.Scale); 1/parts == p.Scale && p.Scale != 0 {
		return (value + p.Offset*parts) / parts, true
	}
	if p.Scale != 0 {
		value *= p.Scale
	}
	return value + p.Offset, true
}

// Calibrated reports whether [Parameter.Value] differs from Raw by a scale or an offset.
func (p Parameter) Calibrated() bool { return p.Scale != 0 && p.Scale != 1 || p.Offset != 0 }

// String is the name, the calibrated value and the unit, as in "temp = 14.6 degC".
func (p Parameter) String() string {
	shown := p.Raw
	switch raw := p.Raw.(type) {
	case string:
		shown = fmt.Sprintf("%q", raw)
	case []byte:
		shown = fmt.Sprintf("%x", raw)
	case ccsds.Packet:
		shown = fmt.Sprintf("APID %d, %x", raw.APID, raw.Data)
	case Timestamp:
		if shown = raw.Time.Format(time.RFC3339Nano); raw.Time.IsZero() {
			shown = fmt.Sprintf("%x", raw.TimeCode)
		}
	}
	if value, ok := p.Value(); ok && p.Calibrated() {
		shown = value
	}
	return strings.TrimSpace(fmt.Sprintf("%s = %v %s", p.Name, shown, p.Unit))
}

func parameters(l *layout.Layout, v any) ([]Parameter, error) {
	list := make([]Parameter, 0, l.Fields())
	err := l.Walk(v, func(name string, m layout.Meaning, raw any) {
		switch f := raw.(type) {
		case float32:
			raw = Float32(f)
		case float64:
			raw = Float64(f)
		}
		list = append(list, Parameter{name, raw, m.Scale, m.Offset, m.Unit})
	})
	if err != nil {
		return nil, err
	}
	return list, nil
}
