package wod

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestPublishedAO16(t *testing.T) {
	data := codectest.Hex(t, ao16Dump)
	s := must(DecodeAO16([]byte(ao16List+"\r\n"), data))
	equal(t, "channels", s.Channels, []uint16{38, 39, 40, 41, 43, 45})
	equal(t, "first", s.Records[0], Record{Time: utc("1999-10-12 03:44:44"), Values: []uint16{1, 108, 1, 0, 21, 102}})
	if len(s.Records) != 25 || s.Period != 10*time.Second || !s.End.Equal(utc("1999-10-12 03:48:44")) {
		t.Errorf("%d records, %v apart, until %v", len(s.Records), s.Period, s.End)
	}
	var sent []string
	for _, f := range must(SplitAO16(s, satellite)) {
		sent = append(sent, f.Destination.String(), string(f.Info))
	}
	equal(t, "frames", sent, []string{"WODCH", ao16List, "WOD", string(data)})
	codectest.WantFault(t, second(DecodeAO16([]byte("WOD: 2"), data)), satcodec.ErrInvalid, "channels")
}

func ao16Frame(to string, info []byte) AX25Frame { return uiFrame(to, 0, satellite, PIDNone, info) }

func TestAO16Assembler(t *testing.T) {
	data := codectest.Hex(t, ao16Dump)
	list, early, late := ao16Frame("WODCH", []byte(ao16List)), ao16Frame("WOD", data[:150]), ao16Frame("WOD", data[100:])
	newList, newData := ao16Frame("WODCH", []byte("WOD: 0A")), ao16Frame("WOD", codectest.Hex(t, "00b00238 a4 0ab00238 a5 14b00238 a6"))

	a := NewAO16Assembler(AO16AssemblerOptions{})
	surveys := must(assemble(a, late, ao16Frame("BBSTAT", nil), list, early, list, late, newData, newList))
	equal(t, "surveys", len(surveys), 2)
	equal(t, "in order, once each", must(Encode(surveys[0])), data)
	equal(t, "after a new list", must(Encode(surveys[1])), newData.Info)
	equal(t, "stats", a.Stats(), AO16AssemblerStats{Lists: 3, Records: 28, Repeats: 20, Ignored: 1, Surveys: 2})

	surveys, err := assemble(NewAO16Assembler(AO16AssemblerOptions{MaxPending: 1}), early, late, list)
	codectest.WantFault(t, err, satcodec.ErrLimit, "channel list")
	equal(t, "within the limit", must(Encode(surveys[0])), late.Info)

	codectest.WantFault(t, second(assemble(new(AO16Assembler), early)), satcodec.ErrTruncated, "channel list")

	// Flow control ate the 0x11 in record 19, which shifts all that follows.
	surveys, err = assemble(new(AO16Assembler), list, ao16Frame("WOD", bytes.ReplaceAll(data, []byte{0x11}, nil)))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "record")
	equal(t, "before the lost byte", must(Encode(surveys[0])), data[:190])
}

// Each line of the input is a frame.
func FuzzAO16(f *testing.F) {
	codectest.Seed(f, "wod", slices.Concat([]byte(ao16List+"\n"), codectest.Hex(f, ao16Dump)[:50], []byte("\nWOD: 01\n")))
	f.Fuzz(func(t *testing.T, b []byte) {
		list, data, _ := bytes.Cut(b, []byte("\n"))
		codectest.RoundTrip(t, data, func(data []byte) (Survey, error) { return DecodeAO16(list, data) }, Encode)
		var frames []AX25Frame
		for info := range bytes.SplitSeq(b, []byte("\n")) {
			frames = append(frames, ao16Frame(map[bool]string{true: "WODCH", false: "WOD"}[bytes.HasPrefix(info, []byte("W"))], info))
		}
		a := NewAO16Assembler(AO16AssemblerOptions{MaxSize: 100, MaxPending: 2})
		var records int64
		tally := func(surveys []Survey, err error) {
			if err != nil {
				codectest.Fault(t, err)
			}
			for _, s := range surveys {
				records += int64(len(s.Records))
				if !slices.IsSortedFunc(s.Records, func(a, b Record) int { return a.Time.Compare(b.Time) }) {
					t.Fatalf("out of order: %+v", s)
				}
			}
		}
		for _, frame := range frames {
			tally(a.Push(frame))
		}
		tally(a.Flush())
		equal(t, "records", records, a.Stats().Records)
	})
}
