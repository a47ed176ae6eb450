package pus

import (
	"github.com/satcodec/satcodec/internal/wire"
)

const valuesUnit wire.Unit = "pus: parameter values"

// ParameterValue is one pair of a [ParameterValueReport].
type ParameterValue struct {
	ID    uint32
	Value []byte
}

// SplitValues separates the pairs of a report, given the size in bytes of each
// parameter that the mission has. It stops at an ID that sizes lacks, and returns
// the pairs before it along with the error.
func (p Profile) SplitValues(report ParameterValueReport, sizes map[uint32]int) (values []ParameterValue, err error) {
	bits := p.Widths.parameter()
	if err := checkID("Widths.Parameter", bits); err != nil {
		return nil, err
	}
	r := wire.NewReader(valuesUnit, report.Data)
	for range report.Count {
		id := wire.Bits[uint32](&r, "parameter ID", bits)
		size, known := sizes[id]
		if !known {
			r.Invalid("parameter ID", "is %d, whose size is not known", id)
		}
		value := r.Bytes("value", size)
		if r.Err() != nil {
			break
		}
		values = append(values, ParameterValue{id, value})
	}
	return values, r.Done()
}

// JoinValues makes the report that [Profile.SplitValues] separates.
func (p Profile) JoinValues(values []ParameterValue) (ParameterValueReport, error) {
	bits := p.Widths.parameter()
	if err := checkID("Widths.Parameter", bits); err != nil {
		return ParameterValueReport{}, err
	}
	w := wire.NewWriter(valuesUnit, nil)
	for _, v := range values {
		wire.Put(&w, "parameter ID", bits, v.ID)
		w.Bytes(v.Value)
	}
	data, err := w.Done()
	if err != nil {
		return ParameterValueReport{}, err
	}
	return ParameterValueReport{uint32(len(values)), data}, nil
}
