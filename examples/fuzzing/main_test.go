package main

import (
	"bytes"
	"io/fs"
	"os"
	"path"
	"regexp"
	"testing"
	"time"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/pus"
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// wrap puts a PUS packet into a radio frame, with both checksums right. Without
// that, nearly every mutation would stop at a checksum and never reach the handler.
func wrap(tb testing.TB, unsealed []byte) []byte {
	sealed, err := checksum.Encode(checksum.ISO255, unsealed)
	check(tb, err)
	frame, err := pus.LUME1Frame{Spacecraft: 65, Channel: 1, Data: sealed}.AppendBinary(nil)
	check(tb, err)
	radioFrame, err := csp.Encode(csp.Packet{Data: frame})
	check(tb, err)
	return radioFrame
}

func unsealed(packet []byte) []byte { return packet[:max(0, len(packet)-2)] }

func powerBeacon(tb testing.TB, millivolts uint16) []byte {
	report := pus.Report{Structure: 2, Value: &pus.LUME1PowerBeacon{BatteryVoltage: millivolts}}
	report.APID, report.Service, report.Subtype, report.Time = 1, 3, 25, time.Date(2019, 2, 12, 10, 0, 0, 0, time.UTC)
	packet, err := pus.LUME1.Encode(report)
	check(tb, err)
	return unsealed(packet)
}

func TestHandler(t *testing.T) {
	for millivolts, want := range map[uint16]string{7000: "2019-02-12T10:00:00Z battery at 7000 mV\n", 8000: ""} {
		if got, err := handle(wrap(t, powerBeacon(t, millivolts))); got != want || err != nil {
			t.Errorf("at %d mV: %q, error %v", millivolts, got, err)
		}
	}
}

// seedFromCaptures adds the packet in each LUME-1 frame of the folder's KISS logs.
func seedFromCaptures(f *testing.F, folder fs.FS) {
	check(f, fs.WalkDir(folder, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".kiss" {
			return err
		}
		log, err := fs.ReadFile(folder, name)
		for kiss, damage := range csp.NewKISSReader(bytes.NewReader(log), csp.KISSReaderOptions{}).All() {
			packet, _ := csp.Decode(kiss.Data)
			if frame, err := pus.DecodeLUME1Frame(packet.Data); damage == nil && err == nil {
				f.Add(bytes.Clone(unsealed(frame.Data)))
			}
		}
		return err
	}))
}

func FuzzHandler(f *testing.F) {
	f.Add(powerBeacon(f, 7000))
	if folder := os.Getenv("SATCODEC_CAPTURES"); folder != "" {
		seedFromCaptures(f, os.DirFS(folder))
	}
	oneLine := regexp.MustCompile(`^(\S+Z battery at \d{1,4} mV\n)?$`)
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, radioFrame := range [][]byte{b, wrap(t, b)} {
			if warning, err := handle(radioFrame); !oneLine.MatchString(warning) || warning != "" && err != nil {
				t.Fatalf("%x gives %q, error %v", radioFrame, warning, err)
			}
		}
	})
}
