package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/satcodec/satcodec/wod"
)

const satUO11 = "uo11"

var wodProfiles = map[string]func() wod.Profile{
	"uo22":       wod.ProfileUO22,
	"to31":       wod.ProfileTO31,
	"ao16":       wod.ProfileAO16,
	"falconsat3": wod.ProfileFalconSat3,
	satUO11:      func() wod.Profile { return wod.Profile{Name: "UO-11"} },
}

type wodOptions struct {
	sat         string
	line        string
	calibration []wod.Channel
	uo11        wod.UO11
}

func (o *wodOptions) register(flags *flag.FlagSet) {
	const sats = "uo22|to31|ao16|falconsat3|uo11"
	flags.Func("sat", "`"+sats+"`: wod: the satellite, for channel names, units and times", func(name string) error {
		if o.sat = strings.ToLower(strings.ReplaceAll(name, "-", "")); wodProfiles[o.sat] == nil {
			return errors.New("want one of " + strings.ReplaceAll(sats, "|", ", "))
		}
		return nil
	})
	flags.Func("calibration", "`FILE`: wod: a table with the columns channel, name, unit, c0, c1 and so on", o.loadCalibration)
	o.line = "g3ruh"
	choice(flags, &o.line, "line", "wod: the line code of bits and soft symbols", "g3ruh", "nrzi", "none")
	flags.Func("uo11-sum", "`HEX`: wod: what the bytes of a UO-11 line add up to (default aa)", func(digits string) error {
		sum, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(digits), "0x"), 16, 8)
		if err != nil {
			return errors.New("want two hex digits")
		}
		if o.uo11.Sum = uint16(sum); sum == 0 {
			o.uo11.Sum = 0x100
		}
		return nil
	})
	flags.Func("uo11-period", "`DURATION`: wod: the time between UO-11 lines, such as 4.84s", func(text string) (err error) {
		if o.uo11.Period, err = time.ParseDuration(text); err != nil || o.uo11.Period <= 0 {
			return errors.New("want a time with its unit, such as 4.84s")
		}
		return nil
	})
	flags.Func("uo11-start", "`TIME`: wod: the time of UO-11 line 0001, in RFC 3339", func(text string) (err error) {
		if o.uo11.Start, err = time.Parse(time.RFC3339, text); err != nil {
			return errors.New("want a time such as 1999-11-28T12:00:00Z")
		}
		return nil
	})
}

func (o *wodOptions) loadCalibration(name string) error {
	file, err := os.Open(name)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	channels, err := wod.ReadCalibration(file)
	if err != nil {
		first, rest, more := strings.Cut(err.Error(), "\n")
		if more {
			return fmt.Errorf("%s (and %s)", first, counted(int64(1+strings.Count(rest, "\n")), "more faults"))
		}
		return err
	}
	o.calibration = append(o.calibration, channels...)
	return nil
}

func (o *wodOptions) check(all *options) error {
	given := func(name string) bool { return all.given[name] }
	switch {
	case o.sat != satUO11 && slices.ContainsFunc([]string{"uo11-sum", "uo11-period", "uo11-start"}, given):
		return errors.New("the -uo11 flags need -sat uo11")
	case given("uo11-start") && !given("uo11-period"):
		return errors.New("-uo11-start needs -uo11-period")
	}
	_, err := o.uo11.Encode(wod.UO11Line{Groups: []uint16{0}})
	return err
}

func (o *wodOptions) lineCode() wod.LineCode {
	return map[string]wod.LineCode{"nrzi": wod.LineNRZI, "none": wod.LineNone}[o.line]
}

// profileFor follows -sat, or else what the survey proves.
func (o *wodOptions) profileFor(s wod.Survey) wod.Profile {
	profile, _ := wod.ProfileOf(s)
	if named := wodProfiles[o.sat]; named != nil {
		profile = named()
	}
	return profile.With(o.calibration...)
}
