// Plots draws what the library decodes, with gonum/plot. It is a module of its
// own, so that importers of the library never download that.
//
//	go run . [-o FOLDER] [-orbcomm BITS] [-wod FILE]
//
// It writes track.png and quality.png for a pass of Orbcomm, and wod.png for a
// whole-orbit survey. Left out, the pass is simulated, and the survey is one of AO-16.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"path/filepath"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
)

func main() {
	folder := flag.String("o", ".", "the `folder` to write to")
	bits := flag.String("orbcomm", "", "a `file` of demodulated bits")
	survey := flag.String("wod", "", "a UoSAT-3 or extended survey `file`")
	flag.Parse()
	if err := run(*folder, *bits, *survey); err != nil {
		log.Fatal(err)
	}
}

func run(folder, bitsFile, surveyFile string) error {
	pass, err := loadPass(bitsFile)
	if err != nil {
		return err
	}
	survey, err := loadSurvey(surveyFile)
	if err != nil {
		return err
	}
	track, trackErr := pass.plotTrack()
	quality, qualityErr := pass.plotQuality()
	channels, channelsErr := plotSurvey(survey)
	if err := cmp.Or(trackErr, qualityErr, channelsErr); err != nil {
		return err
	}
	for name, p := range map[string]*plot.Plot{"track.png": track, "quality.png": quality, "wod.png": channels} {
		if err := p.Save(22*vg.Centimeter, 10*vg.Centimeter, filepath.Join(folder, name)); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func newPlot(title, x, y string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = title, x, y
	p.Title.Padding, p.Legend.Top = 3*vg.Millimeter, true
	grid := plotter.NewGrid()
	grid.Horizontal.Width, grid.Vertical.Width = 0.1, 0.1
	p.Add(grid)
	return p
}
