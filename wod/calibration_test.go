package wod

import (
	"bytes"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var calibrationTables = map[string]string{
	"plain":          "channel,name,unit,c0,c1\n3,Bat V,V,0.5,0.007\n46,Temp,°C,-1500,2\n",
	"a European one": "\uFEFFChannel;Name;Unit;C0;C1\r\n;;;;\r\n3;Bat V;V;0,5;7,0E-03\r\n\r\n46;Temp;°C;−1.500,0;2\r\n",
	"Windows-1252":   "channel\tname\tunit\tc0\tc1\r3\tBat V\tV\t0.5\t0.007\r0x2E\tTemp\t\xB0C\t-1500\t2",
	"reordered":      "My satellite\n# from the manual\n C1 , c0,UNIT,Channel,name,notes\n0.007,.5,V,3,\"Bat V\",see page two\n2,-1500,°C,46.0,Temp,\n",
	"from pandas":    ",channel,name,unit,c0,c1\n0,3,Bat V,V,0.5,0.007\n1,46,Temp,°C,-1500.0,2.0\n",
}

func TestCalibrationAsPeopleSaveIt(t *testing.T) {
	want := []Channel{{3, "Bat V", "V", []float64{0.5, 0.007}}, {46, "Temp", "°C", []float64{-1500, 2}}}
	for name, table := range calibrationTables {
		equal(t, name, must(ReadCalibration(strings.NewReader(table))), want)
	}
	var written bytes.Buffer
	must(0, WriteCalibration(&written, want))
	equal(t, "written", written.String(), calibrationTables["plain"])
}

func TestWrongCalibrationRowCostsOnlyItself(t *testing.T) {
	for row, field := range map[string]string{
		"2,b,V,x": "c0", "2,b,V,NaN": "c0", `2,b,V,"1,234"`: "c0", "2,b,V,0,5": "row", "1,b,V,1": "channel", "70000,b,V,1": "channel", ",b,V,1": "channel",
	} {
		channels, err := ReadCalibration(strings.NewReader("channel,name,unit,c0\n1,a,V,0.5\n" + row + "\n3,c,V,1\n"))
		if e := codectest.WantFault(t, err, satcodec.ErrInvalid, field); e.Measure != satcodec.Line || e.Offset != 3 || len(channels) != 2 {
			t.Errorf("%s: %d channels, error %v", row, len(channels), err)
		}
	}
	codectest.WantFault(t, second(ReadCalibration(strings.NewReader("1,a,V,0.5\n"))), satcodec.ErrInvalid, "header")
}

func TestProfileWith(t *testing.T) {
	p := ProfileUO22().With(Channel{Number: 17, Unit: "mV", Polynomial: []float64{1, 2, 3}}, Channel{Number: 99, Name: "new"})
	value, _ := p.Channel(17).Value(10)
	equal(t, "value", value, 321)
	equal(t, "names", []string{p.Channel(17).Name, p.Channel(17).Unit, p.Channel(99).Name}, []string{"Battery voltage", "mV", "new"})
}

func FuzzCalibration(f *testing.F) {
	for _, table := range calibrationTables {
		f.Add([]byte(table))
	}
	codectest.Seed(f, "wod")
	f.Fuzz(func(t *testing.T, b []byte) {
		channels, _ := codectest.Decode(t, b, func(b []byte) ([]Channel, error) { return ReadCalibration(bytes.NewReader(b)) })
		split, _ := ReadCalibration(codectest.Chunks(b, 1))
		equal(t, "in chunks", split, channels)
		if len(channels) > 0 {
			var written bytes.Buffer
			must(0, WriteCalibration(&written, channels))
			equal(t, "written and read", must(ReadCalibration(&written)), channels)
		}
	})
}
