package main

import (
	"bytes"
	"errors"
	"os"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"

	"github.com/satcodec/satcodec/orbcomm"
)

// pass is what one recording of an Orbcomm satellite held.
type pass struct {
	name      string
	fixes     []orbcomm.Ephemeris
	goodSlots []int // in each second of the recording
}

func loadPass(file string) (*pass, error) {
	if file == "" {
		bits, err := simulatePass()
		p := readPass(bits)
		p.name += ", simulated"
		return p, err
	}
	bits, err := os.ReadFile(file)
	return readPass(bits), err
}

func readPass(bits []byte) *pass {
	p := &pass{goodSlots: make([]int, 8*len(bits)/orbcomm.BitRate)}
	for packet, err := range orbcomm.NewReader(bytes.NewReader(bits), orbcomm.ReaderOptions{}).All() {
		if err != nil {
			continue // shows as a dip in the quality
		}
		for slot := range packet.Type.Size() / orbcomm.SlotSize {
			if second := (int(packet.Offset) + slot*8*orbcomm.SlotSize) / orbcomm.BitRate; second < len(p.goodSlots) {
				p.goodSlots[second]++
			}
		}
		switch packet.Type {
		case orbcomm.TypeSync:
			p.name = "Orbcomm " + packet.Sync.Name()
		case orbcomm.TypeEphemeris:
			p.fixes = append(p.fixes, packet.Ephemeris)
		}
	}
	return p
}

func (p *pass) plotTrack() (*plot.Plot, error) {
	if len(p.fixes) == 0 {
		return nil, errors.New("the pass has no ephemeris")
	}
	var track plotter.XYs
	var marks plotter.XYLabels
	for i, fix := range p.fixes {
		below := fix.State().Location()
		track = append(track, plotter.XY{X: below.LongitudeDeg, Y: below.LatitudeDeg})
		if i%(1+len(p.fixes)/5) == 0 {
			marks.XYs, marks.Labels = append(marks.XYs, track[i]), append(marks.Labels, fix.Time().Format(time.TimeOnly))
		}
	}
	picture := newPlot(p.name+": ground track on "+p.fixes[0].Time().Format(time.DateOnly)+", times in UTC", "longitude (degrees east)", "latitude (degrees north)")
	labels, err := plotter.NewLabels(marks)
	if err != nil {
		return nil, err
	}
	labels.Offset.X, labels.Offset.Y = 4, -11
	picture.Add(labels)
	return picture, plotutil.AddScatters(picture, track)
}

func (p *pass) plotQuality() (*plot.Plot, error) {
	var shares plotter.XYs
	for second, slots := range p.goodSlots {
		shares = append(shares, plotter.XY{X: float64(second), Y: 100 * float64(slots) / orbcomm.SlotsPerFrame})
	}
	picture := newPlot(p.name+": link quality", "time into the recording (s)", "slots received (%)")
	picture.Y.Min, picture.Y.Max = 0, 104
	return picture, plotutil.AddLines(picture, shares)
}
