package main

import (
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"

	"github.com/satcodec/satcodec/wod"
)

// The AO-16 packet in Laura Halliday's thesis (2000), section 4.3.4.
const (
	ao16List = "WOD: 262728292B2D"
	ao16Data = "acae0238016c01001566b6ae0238006414001872c0ae0238045b3400167bcaae0238054150011484d4ae0238030d6b04156e" +
		"deae02381f016b021680e8ae023855015101168bf2ae02386c002604167bfcae02386d000100197706af02386e04001b1781" +
		"10af02385e030550198b1aaf023830030278188524af0238010001841c732eaf02380236046e1d8c38af0238005a02471c89" +
		"42af0238036d04211e854caf0238027b06001c7556af0238077236001c9060af023806465e021c906aaf0238011173021d75" +
		"74af0238110074001e777eaf0238490160011d8c88af02386a014102198e92af0238810116011c7e9caf0238840201151a7b"
)

func loadSurvey(file string) (wod.Survey, error) {
	if file == "" {
		data, notHex := hex.DecodeString(ao16Data)
		survey, err := wod.DecodeAO16([]byte(ao16List), data)
		survey.Satellite = "PACSAT"
		return survey, cmp.Or(notHex, err)
	}
	b, err := os.ReadFile(file)
	if err != nil {
		return wod.Survey{}, err
	}
	survey, _ := wod.Decode(b) // only to find the profile, which has the true times
	profile, _ := wod.ProfileOf(survey)
	if survey, err = profile.Decode(b); err != nil && len(survey.Records) > 0 {
		log.Print(err)
		return survey, nil
	}
	return survey, err
}

// plotSurvey draws the channels of the commonest unit, since a picture has one axis.
func plotSurvey(s wod.Survey) (*plot.Plot, error) {
	if len(s.Records) == 0 {
		return nil, errors.New("the survey has no records")
	}
	profile, _ := wod.ProfileOf(s)
	byUnit, unit := map[string][]int{}, ""
	for i, number := range s.Channels {
		own := "raw counts"
		if c := profile.Channel(number); len(c.Polynomial) > 0 {
			own = c.Unit
		}
		if byUnit[own] = append(byUnit[own], i); len(byUnit[own]) > len(byUnit[unit]) {
			unit = own
		}
	}
	title := fmt.Sprintf("%s whole-orbit data, %s", profile.Name, s.Records[0].Time.Format(time.DateOnly))
	picture := newPlot(title, "time (UTC)", "reading ("+unit+")")
	picture.X.Tick.Marker = plot.TickerFunc(wholeMinutes)
	for n, i := range byUnit[unit] {
		channel := profile.Channel(s.Channels[i])
		line, err := plotter.NewLine(readings(s, i, channel))
		if err != nil {
			return nil, err
		}
		line.Color, line.Width = plotutil.Color(n), 1.5
		picture.Add(line)
		picture.Legend.Add(cmp.Or(channel.Name, fmt.Sprint("channel ", channel.Number)), line)
	}
	picture.Legend.Padding = 3
	picture.X.Max += (picture.X.Max - picture.X.Min) / 4 // room for the legend
	return picture, nil
}

func wholeMinutes(from, to float64) (ticks []plot.Tick) {
	step := 60.0
	for _, factor := range []float64{5, 2, 3, 2, 3, 2, 4, 7} { // up to a week
		if (to-from)/step > 10 {
			step *= factor
		}
	}
	for at := math.Ceil(from/step) * step; at <= to; at += step {
		ticks = append(ticks, plot.Tick{Value: at, Label: time.Unix(int64(at), 0).UTC().Format("15:04")})
	}
	return ticks
}

func readings(s wod.Survey, i int, channel wod.Channel) (points plotter.XYs) {
	for _, record := range s.Records {
		value, known := channel.Value(record.Values[i])
		if !known {
			value = float64(record.Values[i])
		}
		points = append(points, plotter.XY{X: float64(record.Time.Unix()), Y: value})
	}
	return points
}
