package pus_test

import (
	"bytes"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

type stamped struct{ At pus.Timestamp }

func stampLayout(f pus.TimeFormat) pus.Layout[stamped] {
	return must(pus.NewLayout[stamped](pus.Profile{Time: f}))
}

func checkTime(t *testing.T, f pus.TimeFormat, utc, digits string) {
	t.Helper()
	l, at, code := stampLayout(f), must(time.Parse(time.RFC3339, utc)), codectest.Hex(t, digits)
	bothWays(t, l, stamped{pus.Timestamp{Time: at, TimeCode: code}}, code)
	same(t, code, must(l.Encode(stamped{pus.Timestamp{Time: at}})))
}

func TestTimeFormats(t *testing.T) {
	cuc := func(coarse, fine int, epoch ccsds.Epoch) pus.TimeFormat {
		return pus.TimeFormat{Kind: pus.TimeCUC, CUC: ccsds.CUCCodec{CoarseBytes: coarse, FineBytes: fine}, Epoch: epoch}
	}
	checkTime(t, pus.TimeFormat{}, "1970-01-01T00:00:01Z", "40 111f 000003e8")
	checkTime(t, pus.LUME1.Profile().Time, "2019-02-12T10:19:46.814Z", "4613 02376cfe")
	checkTime(t, cuc(4, 2, ccsds.UnixEpoch), "2019-02-12T10:19:45.5Z", "2e 5c629dc1 8000")
	checkTime(t, cuc(5, 0, ccsds.UnixEpoch), "1970-01-01T00:00:02Z", "ac20 0000000002")
	// GPS time was 18 s ahead of UTC.
	checkTime(t, cuc(0, 0, ccsds.GPSEpoch), "2019-02-12T10:19:45Z", "2c 498d6053")
}

func TestSpacepacketsTimes(t *testing.T) {
	for _, v := range codectest.CaptureJSON[struct{ UTC, Hex string }](t, "lume1/pus/cds_time.jsonl") {
		checkTime(t, pus.TimeFormat{}, v.UTC, v.Hex)
	}
}

func TestWhichHalfOfATimestampIsWritten(t *testing.T) {
	l := stampLayout(pus.LUME1.Profile().Time)
	leapSecond := codectest.Hex(t, "430d 05265c01")
	v := must(l.Decode(leapSecond))
	same(t, leapSecond, must(l.Encode(v)))

	v.At.Time = time.Unix(1, 0)
	same(t, codectest.Hex(t, "0000 000003e8"), must(l.Encode(v)))
	same(t, make([]byte, 6), must(l.Encode(stamped{})))
	same(t, []byte{0x1C, 0, 0, 0, 0}, must(stampLayout(pus.TimeFormat{Kind: pus.TimeCUC}).Encode(stamped{})))

	_, err := stampLayout(opaque(6)).Encode(stamped{pus.Timestamp{Time: v.At.Time}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "time")
}

func TestTimeBeyondJSON(t *testing.T) {
	l := stampLayout(pus.TimeFormat{Kind: pus.TimeCUC, CUC: ccsds.CUCCodec{CoarseBytes: 7}, NoPField: true})
	code := bytes.Repeat([]byte{0xFF}, 7)
	v, err := codectest.Decode(t, code, l.Decode)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "time")
	same(t, pus.Timestamp{TimeCode: code}, v.At)
}
