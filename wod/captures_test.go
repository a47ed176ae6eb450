package wod

import (
	"bytes"
	"encoding/hex"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/codectest"
)

func capturesLike(t *testing.T, folder, pattern string) (names []string) {
	for _, path := range must(filepath.Glob(codectest.CapturePath(t, folder+pattern))) {
		names = append(names, folder+filepath.Base(path))
	}
	if names == nil {
		t.Fatalf("no capture matches %s", pattern)
	}
	return names
}

func TestFalconSat3Passes(t *testing.T) {
	type record struct {
		Index int
		Raw   []uint16
		Time  int64 `json:"embedded_time"`
	}
	for _, name := range capturesLike(t, "wod/falconsat3/", "*_records.json") {
		want := codectest.CaptureJSON[struct {
			Number  uint32 `json:"file_id"`
			Capture string
			Have    [][2]int
			Records []record
		}](t, name)[0]
		var frames []AX25Frame
		for kiss, err := range csp.NewKISSReader(bytes.NewReader(codectest.Capture(t, "wod/falconsat3/"+want.Capture)), csp.KISSReaderOptions{}).All() {
			frames = append(frames, must(codectest.RoundTrip(t, must(kiss, err).Data, DecodeAX25, codectest.Binary)))
		}
		files, _ := assemble(new(FileAssembler), frames...)
		file := files[slices.IndexFunc(files, func(f ReceivedFile) bool { return f.Number == want.Number })]
		var have [][2]int
		for _, p := range file.Pieces {
			have = append(have, [2]int{p.Offset, p.end()})
		}
		var got []record
		for _, r := range must(ProfileFalconSat3().DecodeReceived(file)).Records {
			got = append(got, record{r.Index, r.Values, r.Time.Unix()})
		}
		equal(t, name, have, want.Have)
		equal(t, name, got, want.Records)
	}
}

func TestRealPACSATFile(t *testing.T) {
	f := must(codectest.RoundTrip(t, codectest.Capture(t, "wod/pacsat_files/373.pacsat"), DecodeFile, codectest.Binary))
	if h := f.Header; h.Number() != 883 || h.Name() != "BL110329" || h.Time(ItemCreated).Unix() != 1522284045 || len(f.Body) != 70 {
		t.Errorf("%+v", f)
	}
}

func TestRealG3RUHBits(t *testing.T) {
	for _, name := range capturesLike(t, "wod/g3ruh/", "*.bits") {
		type frame struct{ Hex string }
		var got []frame
		frames, _ := readHDLC(codectest.Capture(t, name), HDLCReaderOptions{})
		for _, b := range frames {
			must(codectest.RoundTrip(t, b, DecodeAX25, codectest.Binary))
			got = append(got, frame{hex.EncodeToString(b)})
		}
		equal(t, name, got, codectest.CaptureJSON[struct{ Frames []frame }](t, strings.TrimSuffix(name, "bits")+"json")[0].Frames)
	}
}

func TestBuiltInEquationsAreThePublishedOnes(t *testing.T) {
	for name, profile := range map[string]Profile{"ao16_partial.tsv": ProfileAO16(), "falconsat3_wod.tsv": ProfileFalconSat3()} {
		for _, want := range must(ReadCalibration(bytes.NewReader(codectest.Capture(t, "wod/calibration/"+name)))) {
			for _, raw := range []uint16{0, 100, 4095} {
				got, _ := profile.Channel(want.Number).Value(raw)
				if value, _ := want.Value(raw); got != value {
					t.Errorf("%s, channel %d: %d is %g, want %g", name, want.Number, raw, got, value)
				}
			}
		}
	}
}
