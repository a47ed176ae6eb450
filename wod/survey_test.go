package wod

import (
	"bytes"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func utc(text string) time.Time { return must(time.Parse(time.DateTime, text)) }

// published decodes a dump that stops within a record, and encodes it again.
func published(t *testing.T, digits string) Survey {
	t.Helper()
	b := codectest.Hex(t, digits)
	s, err := codectest.Decode(t, b, Decode)
	codectest.WantFault(t, err, satcodec.ErrTruncated, "record")
	equal(t, "encoded", must(Encode(s)), b)
	return s
}

func TestPublishedUO22(t *testing.T) {
	s := published(t, uo22Dump)
	equal(t, "survey", s, Survey{
		Start: utc("1999-11-26 00:00:05"), End: utc("1999-11-26 11:59:30"), Period: 30 * time.Second,
		Channels: []uint16{0, 8, 16, 26, 1, 11, 3, 6, 33, 49, 17, 60, 39, 47, 55, 21, 34, 42, 43},
		Records: []Record{
			{Time: utc("1999-11-26 00:00:05"), Values: []uint16{4, 1799, 5, 5, 2989, 1682, 682, 696, 920, 128, 3234, 1220, 1659, 2316, 1728, 727, 1653, 1872, 2448}},
			{Index: 1, Time: utc("1999-11-26 00:00:35"), Values: []uint16{4, 1788, 5, 5, 2999, 1685, 682, 695, 920, 128, 3234, 1225, 1733, 2401, 1748, 727, 1649, 1846, 2499}},
		},
		Tail: codectest.Hex(t, uo22Dump)[106:],
	})
	if _, known := ProfileUO22().Channel(17).Value(3234); known {
		t.Error("UO-22 has an equation that nobody published")
	}
}

func TestPublishedTO31(t *testing.T) {
	s := published(t, to31Dump)
	equal(t, "survey", s, Survey{
		Format: FormatExtended, Satellite: "TMSAT-1", Description: "Housekeeping WOD",
		Start: utc("1999-11-28 12:00:02"), End: utc("1999-11-28 23:59:30"), Period: 30 * time.Second,
		Channels: []uint16{17, 11, 13, 1, 19, 14, 38, 4, 20, 8, 26, 41, 56, 34, 42, 50, 28, 15, 23, 7},
		Records: []Record{{
			Time:   utc("1999-11-28 12:00:03"),
			Values: []uint16{3329, 1935, 1068, 3091, 1326, 35, 1547, 1297, 1325, 29, 404, 514, 110, 1434, 2007, 1865, 998, 2237, 1817, 1581},
		}},
		Tail: codectest.Hex(t, to31Dump)[236:], Unexplained: s.Unexplained,
	})
	s.Unexplained = nil
	equal(t, "with the usual unexplained bytes", must(Encode(s)), codectest.Hex(t, to31Dump))
	profile, _ := ProfileOf(s)
	equal(t, "channel 17", profile.Channel(17).Name, "Battery voltage")
}

func TestJunkIsRefused(t *testing.T) {
	for seed := range uint64(20000) {
		if s, err := Decode(noise(seed, 600)); len(s.Records) > 0 || err == nil {
			t.Fatalf("seed %d gives %d records, error %v", seed, len(s.Records), err)
		}
	}
	for _, b := range [][]byte{make([]byte, 600), bytes.Repeat([]byte("Plain text, and more of it.\n"), 30), bytes.Repeat([]byte{0x38}, 600)} {
		if s, err := Decode(b); len(s.Records) > 0 || !errors.Is(err, satcodec.ErrInvalid) {
			t.Errorf("%.10q gives %d records, error %v", b, len(s.Records), err)
		}
	}
}

func TestFalconSat3(t *testing.T) {
	sent := falconSurvey(3)
	b := must(Encode(sent))
	equal(t, "size", len(b), 80+23+3*24)
	plain := must(Decode(b))
	equal(t, "by the period", plain.Records[2].Time, midnight.Add(16*time.Second))
	profile, _ := ProfileOf(plain)
	equal(t, "by the clock", must(profile.Decode(b)).Records, sent.Records)

	for channel, c := range map[uint16]struct {
		raw  uint16
		want float64
	}{3: {1349, 9.84}, 46: {1315, 8.3}} {
		if got, _ := profile.Channel(channel).Value(c.raw); math.Abs(got-c.want) > 0.05 {
			t.Errorf("channel %d is %g, want %g", channel, got, c.want)
		}
	}

	b[len(b)-3]++
	damaged, err := profile.Decode(b)
	codectest.WantFault(t, err, checksum.ErrMismatch, "body checksum")
	equal(t, "damaged", damaged.Records[:2], sent.Records[:2])
	cut, err := profile.Decode(b[:len(b)-5])
	codectest.WantFault(t, err, satcodec.ErrTruncated, "file size")
	equal(t, "cut", cut.Records, sent.Records[:2])
}

func TestEncodeRefusesWhatDoesNotFit(t *testing.T) {
	one := []uint16{1}
	for field, s := range map[string]Survey{
		"channel count": {},
		"channel":       {Channels: []uint16{256}},
		"period":        {Channels: one, Period: time.Millisecond},
		"start time":    {Channels: one, Start: utc("1969-01-01 00:00:00")},
		"values":        {Channels: one, Records: []Record{{}}},
		"index":         {Channels: one, Records: []Record{{Index: 2, Values: one}}},
		"value":         {Format: FormatAO16, Channels: one, Records: []Record{{Values: []uint16{256}}}},
		"satellite":     {Format: FormatExtended, Channels: one, Satellite: "thirteen long"},
	} {
		codectest.WantFault(t, second(Encode(s)), satcodec.ErrInvalid, field)
	}
}

func FuzzSurvey(f *testing.F) {
	codectest.Seed(f, "wod", codectest.Hex(f, uo22Dump), codectest.Hex(f, to31Dump), must(Encode(falconSurvey(2))))
	header := *falconSurvey(0).Header
	f.Fuzz(func(t *testing.T, b []byte) {
		profile := ProfileFalconSat3()
		s, _ := codectest.RoundTrip(t, b, Decode, Encode)
		if s.Tail != nil && s.Header == nil {
			equal(t, "a cut file", must(Encode(s)), b)
		}
		ProfileOf(s)
		codectest.RoundTrip(t, must(File{Header: header, Body: b}.AppendBinary(nil)), profile.Decode, profile.Encode)
	})
}

func BenchmarkDecode(b *testing.B) {
	file, profile := must(Encode(falconSurvey(201))), ProfileFalconSat3()
	b.SetBytes(int64(len(file)))
	for b.Loop() {
		must(profile.Decode(file))
	}
}
