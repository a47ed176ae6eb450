package wod

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

// No real line is known. These were worked out from UoSAT Bulletin 8.
const uo11Log = "** UoSAT BULLETIN **\r\n0002 513 301 8c\r\n0000001002A7\r\n00015123008F\r\n00015123008F\r\n000351430288\r\n0000060 4A\r\n00010AFFA\r\n"

func TestUO11Lines(t *testing.T) {
	for text, want := range map[string]UO11Line{"0000001002A7": {Groups: []uint16{1, 2}}, "00015123008F": {Serial: 1, Groups: []uint16{0x512, 0x300}}} {
		equal(t, text, must(codectest.RoundTrip(t, []byte(text), UO11{}.Decode, UO11{}.Encode)), want)
		codectest.WantFault(t, second(UO11{Sum: 0xBB}.Decode([]byte(text))), checksum.ErrMismatch, "checksum")
	}
	equal(t, "another sum", string(must(UO11{Sum: 0xBB}.Encode(UO11Line{Groups: []uint16{1, 2}}))), "0000001002B8")
}

func TestUO11Reader(t *testing.T) {
	var surveys []Survey
	var faults error
	r := NewUO11Reader(strings.NewReader(uo11Log), UO11{Start: midnight, Period: 5 * time.Second}, UO11ReaderOptions{})
	for s, err := range r.All() {
		if faults = errors.Join(faults, err); err == nil {
			surveys = append(surveys, s)
		}
	}
	equal(t, "line", codectest.WantFault(t, faults, checksum.ErrMismatch, "checksum").Offset, 6)
	equal(t, "stats", r.Stats(), UO11Stats{Lines: 6, Repeats: 1, Damaged: 1, Skipped: 1, Surveys: 2})
	equal(t, "in order", surveys[0].Records, []Record{
		{Time: midnight, Values: []uint16{512, 300}}, {Index: 1, Time: midnight.Add(5 * time.Second), Values: []uint16{513, 301}},
	})
	equal(t, "status bits", surveys[1].Records[0].Values, []uint16{0xAF})
	equal(t, "text", string(must(Encode(surveys[0]))), "0000001002A7\r\n00015123008F\r\n00025133018C\r\n")

	for _, err := range NewUO11Reader(strings.NewReader("00015123008F"), UO11{}, UO11ReaderOptions{}).All() {
		faults = err
	}
	codectest.WantFault(t, faults, satcodec.ErrTruncated, "channel list")
}

func FuzzUO11(f *testing.F) {
	codectest.Seed(f, "wod", []byte(uo11Log), []byte("00015123008F"))
	f.Fuzz(func(t *testing.T, b []byte) {
		line, _ := codectest.RoundTrip(t, b, UO11{}.Decode, UO11{}.Encode)
		sealed, _ := UO11{}.Encode(line)
		for _, log := range [][]byte{b, append([]byte(uo11Log), sealed...)} {
			codectest.Stream(t, log, func(r io.Reader) *UO11Reader { return NewUO11Reader(r, UO11{}, UO11ReaderOptions{MaxSize: 40}) })
		}
	})
}
