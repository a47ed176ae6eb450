package pus_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

type (
	oneByte  struct{ A uint8 }
	twoBytes struct{ B uint16 }
)

// carry puts data in a packet of the given kind, and decodes that.
func carry(t *testing.T, m *pus.Mission, p pus.Packet, data []byte) (pus.Report, error) {
	t.Helper()
	p.Data = data
	return codectest.RoundTrip(t, must(m.Profile().Encode(p)), m.Decode, m.Encode)
}

func TestMapping(t *testing.T) {
	m := must(pus.NewMission(pus.Profile{Widths: pus.Widths{Structure: 8}},
		pus.Definition{Service: 3, Subtype: 25, Name: "zero", Value: oneByte{}},
		pus.Definition{Service: 3, Subtype: 25, APID: 9, Name: "payload", Value: (*twoBytes)(nil)},
		pus.Definition{Service: 3, Subtype: 26, Structure: 4, Name: "diagnostic", Value: oneByte{}},
		pus.Definition{Service: 3, Subtype: 25, Type: ccsds.Telecommand, Name: "command", Value: twoBytes{}},
		pus.Definition{Service: 5, Subtype: 1, Name: "replaced", Value: oneByte{}},
		pus.Definition{Service: 200, Subtype: 1, Name: "only named"},
	))
	for _, c := range []struct {
		p          pus.Packet
		data, name string
		value      any
	}{
		{pus.Packet{Service: 3, Subtype: 25, APID: 1}, "00 07", "zero", &oneByte{7}},
		{pus.Packet{Service: 3, Subtype: 25, APID: 9}, "00 0102", "payload", &twoBytes{258}},
		{pus.Packet{Service: 3, Subtype: 26, APID: 9}, "04 07", "diagnostic", &oneByte{7}},
		{pus.Packet{Service: 3, Subtype: 25}, "04 07", "housekeeping parameter report", nil},
		{pus.Packet{Service: 3, Subtype: 25, Type: ccsds.Telecommand}, "0102", "command", &twoBytes{258}},
		{pus.Packet{Service: 5, Subtype: 1}, "07", "replaced", &oneByte{7}},
		{pus.Packet{Service: 5, Subtype: 1, Sequence: ccsds.FirstSegment}, "07", "", nil},
		{pus.Packet{Service: 5, Subtype: 1, Type: ccsds.Telecommand}, "07", "", nil},
		{pus.Packet{Service: 200, Subtype: 1}, "07", "only named", nil},
		{pus.Packet{Service: 201, Subtype: 1}, "07", "", nil},
		{pus.Packet{APID: 3, NoHeader: true}, "07", "", nil},
	} {
		data := codectest.Hex(t, c.data)
		r, err := carry(t, m, c.p, data)
		same(t, []any{nil, c.name, c.value, data}, []any{err, r.Name, r.Value, r.Data})
	}
}

func TestWrongDefinitions(t *testing.T) {
	type wrong struct{ N int }
	for want, definitions := range map[string][]pus.Definition{
		"TM[200,1]: wrong.N has the type int":      {{Service: 200, Subtype: 1, Value: wrong{}}},
		"declaration is a string, want a struct":   {{Value: ""}},
		"structure 2: definition is given twice":   {{Service: 3, Subtype: 25, Structure: 2}, {Service: 3, Subtype: 25, Structure: 2}},
		"Structure does not fit 16 bits":           {{Service: 3, Subtype: 25, Structure: 1 << 16}},
		"only TM[3,25] and TM[3,26] have one":      {{Service: 5, Subtype: 1, Structure: 1}},
		"APID is 2048, which does not fit 11 bits": {{APID: 2048}},
		"Type is unknown":                          {{Type: 2}},
	} {
		if m, err := pus.NewMission(pus.Profile{}, definitions...); m != nil || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for field, widths := range map[string]pus.Widths{"Widths.Structure": {Structure: 12}, "ProgressReport.Step": {Step: 33}, "EventReport.Event": {Event: -1}} {
		_, err := pus.NewMission(pus.Profile{Widths: widths})
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
}

func TestWrongValues(t *testing.T) {
	for field, r := range map[string]pus.Report{
		"Value":  {Packet: pus.Packet{Service: 3, Subtype: 25}, Structure: 11, Value: oneByte{}},
		"report": {Packet: pus.Packet{Service: 3, Subtype: 25}, Structure: 1, Value: oneByte{}},
	} {
		_, err := pus.LUME1.Encode(r)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
		_, err = pus.LUME1.Parameters(r)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
	r, err := carry(t, pus.LUME1, pus.Packet{Service: 3, Subtype: 25}, []byte{1})
	codectest.WantFault(t, err, satcodec.ErrTruncated, "structure ID")
	same(t, []byte{1}, r.Data)
}

func TestValueComesBackWithAWrongCheck(t *testing.T) {
	b := must(pus.Encode(samplePacket()))
	b[len(b)-1]++
	r, err := new(pus.Mission).Decode(b)
	codectest.WantFault(t, err, checksum.ErrMismatch, "PEC")
	same(t, &pus.EventReport{Event: 258, Data: []byte{3}}, r.Value)

	// An event's data has no length of its own, so a cut would pass unseen.
	r, err = new(pus.Mission).Decode(b[:len(b)-1])
	codectest.WantFault(t, err, satcodec.ErrTruncated, "data")
	same(t, nil, r.Value)
}

func TestZeroValues(t *testing.T) {
	var none *pus.Mission
	_, err := none.Decode(nil)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "mission")

	var l pus.Layout[oneByte]
	_, decoding := l.Decode(nil)
	_, encoding := l.Encode(oneByte{})
	_, listing := l.Parameters(oneByte{})
	for _, err := range []error{decoding, encoding, listing} {
		codectest.WantFault(t, err, satcodec.ErrInvalid, "layout")
	}
}

func TestFirstUseFromManyGoroutines(t *testing.T) {
	m, b := new(pus.Mission), must(pus.Encode(samplePacket()))
	var all sync.WaitGroup
	for range 4 {
		all.Add(1)
		go func() {
			defer all.Done()
			if r, err := m.Decode(b); err != nil || r.Value == nil {
				t.Errorf("got %+v, error %v", r, err)
			}
		}()
	}
	all.Wait()
}

func TestParameterValues(t *testing.T) {
	for want, p := range map[string]pus.Parameter{
		"t = 14.6 degC":            {Name: "t", Raw: int64(146), Scale: 0.1, Unit: "degC"},
		"t = -25.4":                {Name: "t", Raw: uint64(146), Scale: 0.1, Offset: -40},
		"t = 7":                    {Name: "t", Raw: pus.Float32(2), Scale: 3, Offset: 1},
		"t = 3":                    {Name: "t", Raw: uint64(2), Offset: 1},
		"t = 15.73":                {Name: "t", Raw: pus.Float32(15.73), Scale: 1},
		"t = 18446744073709551615": {Name: "t", Raw: uint64(math.MaxUint64), Scale: 1},
		`t = "\x1b"`:               {Name: "t", Raw: "\x1b"},
		"t = 01ff":                 {Name: "t", Raw: pus.Timestamp{TimeCode: []byte{1, 255}}},
	} {
		same(t, want, p.String())
	}
	if _, ok := (pus.Parameter{Raw: "7"}).Value(); ok {
		t.Error("a string has a numeric value")
	}
}

func TestFloatsSurviveJSON(t *testing.T) {
	type floats struct {
		A [3]pus.Float32
		B [2]pus.Float64
	}
	nan, inf := math.NaN(), math.Inf(1)
	text := must(json.Marshal(floats{[3]pus.Float32{15.73, pus.Float32(nan), pus.Float32(-inf)}, [2]pus.Float64{1e300, pus.Float64(inf)}}))
	same(t, `{"A":[15.73,"NaN","-Inf"],"B":[1e+300,"+Inf"]}`, string(text))
	var back floats
	same(t, nil, json.Unmarshal(text, &back))
	same(t, "{[15.73 NaN -Inf] [1e+300 +Inf]}", fmt.Sprint(back))
	codectest.WantFault(t, json.Unmarshal([]byte(`{"A":["x"]}`), &back), satcodec.ErrInvalid, "float")
}
