package main

import (
	"image/png"
	"math"
	"os"
	"path/filepath"
	"testing"
)

func TestPicturesAreWritten(t *testing.T) {
	folder := t.TempDir()
	if err := run(folder, "", ""); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"track.png", "quality.png", "wod.png"} {
		file, err := os.Open(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		if size, err := png.DecodeConfig(file); err != nil || size.Width < 800 || file.Close() != nil {
			t.Errorf("%s is %d pixels wide, error %v", name, size.Width, err)
		}
	}
}

func TestSimulatedPassIsBestOverhead(t *testing.T) {
	p, err := loadPass("")
	if err != nil {
		t.Fatal(err)
	}
	overhead := p.fixes[len(p.fixes)/2].State().Location()
	if low, high := p.goodSlots[5], p.goodSlots[360]; low > 35 || high != 50 || math.Abs(overhead.LatitudeDeg) > 2 {
		t.Errorf("%d good slots at the horizon, and %d at %+v", low, high, overhead)
	}
}

func TestAxesCoverTheSurvey(t *testing.T) {
	survey, err := loadSurvey("")
	if err != nil {
		t.Fatal(err)
	}
	p, err := plotSurvey(survey)
	if err != nil || p.X.Min != 939699884 || p.Y.Min != 0 || p.Y.Max != 144 || p.Y.Label.Text != "reading (raw counts)" {
		t.Errorf("%q runs from %g to %g, after %.0f; error %v", p.Y.Label.Text, p.Y.Min, p.Y.Max, p.X.Min, err)
	}
}
