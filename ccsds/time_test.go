package ccsds

import (
	"errors"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func utc(text string) time.Time { return must(time.Parse(time.RFC3339, text)) }

func TestCUC(t *testing.T) {
	half := CUC{Seconds: 2042668325, Fraction: 1 << 63, Layout: CUCCodec{CoarseBytes: 4, FineBytes: 2}}
	knownAnswer(t, "1e 79c0a525 8000", DecodeCUC, codectest.Binary, half)
	knownAnswer(t, "79c0a525 8000", half.Layout.Decode, half.Layout.Encode, half)
	equal(t, "time", half.Time(Epoch{}), utc("2022-09-23T23:51:28.5Z"))
	equal(t, "code", must(half.Layout.At(utc("2022-09-23T23:51:28.500001Z"), Epoch{})), half)

	longest := CUC{Seconds: 0x01020304050607, Fraction: 0x1112131415161718, Residue: 0x191A, Layout: CUCCodec{7, 10}, AgencyEpoch: true}
	got := must(codectest.RoundTrip(t, codectest.Hex(t, "af7c 01020304050607 1112131415161718191a"), DecodeCUC, codectest.Binary))
	got.Extension = 0
	equal(t, "ten fine bytes", got, longest)
	equal(t, "the last nanosecond", CUC{Fraction: 1<<64 - 1, Residue: 0xFFFF}.Nanosecond(), 999999999)

	for name, err := range map[string]error{
		"too fine":         second(CUCCodec{FineBytes: 1}.Encode(CUC{Fraction: 1 << 55})),
		"too late":         second(CUCCodec{CoarseBytes: 1}.Encode(CUC{Seconds: 256})),
		"before the epoch": second(CUCCodec{}.At(utc("1979-01-01T00:00:00Z"), GPSEpoch)),
		"no such layout":   second(CUCCodec{FineBytes: 11}.Decode(make([]byte, 15))),
	} {
		if !errors.Is(err, satcodec.ErrInvalid) {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestCDS(t *testing.T) {
	code := CDS{Day: 21224, Millisecond: 58414924, Picosecond: 259e6, Layout: CDSCodec{Resolution: Microseconds}}
	knownAnswer(t, "41 52e8 037b574c 0103", DecodeCDS, codectest.Binary, code)
	knownAnswer(t, "52e8 037b574c 0103", code.Layout.Decode, code.Layout.Encode, code)
	instant := utc("2016-02-10T16:13:34.924259Z")
	equal(t, "time", code.Time(Epoch{}), instant)
	equal(t, "the time of day is kept", must(code.Layout.At(instant.In(time.FixedZone("", 9*3600)), Epoch{})), code)
	equal(t, "another epoch", must(CDSCodec{}.At(instant, UnixEpoch)).Day, 21224-4383)

	leap := must(DecodeCDS(codectest.Hex(t, "40 542d 05265df4")))
	if !leap.InLeapSecond() || code.InLeapSecond() || !leap.Time(Epoch{}).Equal(utc("2016-12-31T23:59:59.5Z")) {
		t.Errorf("in a leap second: %+v is %v", leap, leap.Time(Epoch{}))
	}
	for _, digits := range []string{"40 0000 05265fe8", "41 0000 00000000 03e8", "43 0000 00000000"} {
		if _, err := DecodeCDS(codectest.Hex(t, digits)); !errors.Is(err, satcodec.ErrInvalid) {
			t.Errorf("%s: the error is %v", digits, err)
		}
	}
}

func TestLeapSeconds(t *testing.T) {
	for seconds, want := range map[uint64]string{
		0: "1980-01-06T00:00:00Z", 700000000: "2002-03-12T20:26:27Z",
		1167264016: "2016-12-31T23:59:59Z", 1167264017: "2016-12-31T23:59:59Z", 1167264018: "2017-01-01T00:00:00Z",
	} {
		equal(t, "GPS", CUC{Seconds: seconds}.Time(GPSEpoch), utc(want))
		equal(t, "inside", LeapSeconds{}.Inside(GPSEpoch.Start.Add(time.Duration(seconds)*time.Second), GPS), seconds == 1167264017)
	}
	later := append(KnownLeapSeconds(), LeapSecond{From: utc("2030-01-01T00:00:00Z"), TAIMinusUTC: 38})
	noon := utc("2030-06-01T12:00:00Z")
	equal(t, "built in", LeapSeconds{}.Convert(noon, UTC, TAI).Sub(noon), 37*time.Second)
	equal(t, "replaced", later.Convert(noon, UTC, GPS).Sub(noon), 19*time.Second)
	equal(t, "Unix time", CUC{Seconds: uint64(noon.Unix())}.Time(UnixEpoch), noon)
}

func FuzzTimeCodes(f *testing.F) {
	for _, digits := range []string{"1e79c0a5258000", "9f280079c0a5254000000000", "46005a0002932e003b9ac9ff", "40542d05265df4"} {
		f.Add(codectest.Hex(f, digits))
	}
	codectest.Seed(f, "ccsds")
	f.Fuzz(func(t *testing.T, b []byte) {
		if code, err := codectest.RoundTrip(t, b, DecodeCUC, codectest.Binary); err == nil {
			codectest.RoundTrip(t, b[len(b)-code.Layout.Size():], code.Layout.Decode, code.Layout.Encode)
			equal(t, "nanoseconds", code.Time(GPSEpoch).Nanosecond(), code.Nanosecond())
		}
		if code, err := codectest.RoundTrip(t, b, DecodeCDS, codectest.Binary); err == nil && !code.InLeapSecond() {
			codectest.RoundTrip(t, b[1:], code.Layout.Decode, code.Layout.Encode)
			again := must(code.Layout.At(code.Time(Epoch{}), Epoch{}))
			equal(t, "day and millisecond", [2]uint32{again.Day, again.Millisecond}, [2]uint32{code.Day, code.Millisecond})
		}
	})
}
