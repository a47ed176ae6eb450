package main

import "encoding/hex"

// uo22Sample is the header and the two whole records of figure 4.5 in Laura
// Halliday's thesis, "Communications Infrastructure for the MOST Microsatellite
// Project" (2000).
const uo22Sample = "85cd3d3822763e381e00130008101a010b03062131113c272f3715222a2b" +
	"0400070705000500ad0b9206aa02b80298038000a20cc4047b060c09c006d702750650079009" +
	"0400fc0605000500b70b9506aa02b70298038000a20cc904c5066109d406d70271063607c309"

func wodSamples() ([]sample, error) {
	data, err := hex.DecodeString(uo22Sample)
	return []sample{{
		origin: "Real: the start of a UO-22 file of 1999, from Laura Halliday's thesis. No equations are known, so these are raw counts.",
		input:  inputRaw, flags: []string{"-sat", "uo22"}, data: data,
	}}, err
}
