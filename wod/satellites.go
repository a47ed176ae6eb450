package wod

import (
	"slices"
	"time"
)

// ProfileOf returns the built-in profile that a survey proves to be its own: by
// the name or callsign of TO-31 and AO-16, or by FalconSat-3's clock channels.
// Nothing in a survey of UO-22 names it.
func ProfileOf(s Survey) (Profile, bool) {
	switch {
	case s.Format == FormatExtended && s.Satellite == "TMSAT-1":
		return ProfileTO31(), true
	case s.Format == FormatAO16 && s.Satellite == "PACSAT":
		return ProfileAO16(), true
	case s.Format != FormatUoSAT3 || len(s.Records) == 0 || len(s.Records[0].Values) != len(s.Channels):
		return Profile{}, false
	}
	p := ProfileFalconSat3()
	if _, _, clocked := p.clockAmong(s.Channels); !clocked {
		return Profile{}, false
	}
	s.Records = slices.Clone(s.Records[:1])
	p.applyClock(&s)
	if s.Records[0].Time.Sub(s.Start).Abs() > 24*time.Hour {
		return Profile{}, false
	}
	return p, true
}

// ProfileUO22 names the channels of the survey in Laura Halliday's thesis
// (2000). No equations are known.
func ProfileUO22() Profile {
	return Profile{Name: "UO-22", Channels: []Channel{
		{0, "+X array current", "mA", nil},
		{1, "Array voltage", "V", nil},
		{3, "14 V bus current", "mA", nil},
		{6, "Battery temperature", "degC", nil},
		{8, "-X array current", "mA", nil},
		{11, "Battery current", "mA", nil},
		{16, "+Y array current", "mA", nil},
		{17, "Battery voltage", "V", nil},
		{21, "Tx 1 temperature", "degC", nil},
		{26, "-Y array current", "mA", nil},
		{33, "Tx 0 forward power", "W", nil},
		{34, "Rx 0 signal strength", "V", nil},
		{39, "Magnetometer 1 X", "V", nil},
		{42, "Rx 1 signal strength", "V", nil},
		{43, "Rx 1 discriminator", "V", nil},
		{47, "Magnetometer 1 Y", "V", nil},
		{49, "Tx 0 reverse power", "W", nil},
		{55, "Magnetometer 1 Z", "V", nil},
		{60, "OBC186 CPU current", "mA", nil},
	}}
}

// ProfileTO31 names the channels of the survey in Laura Halliday's thesis
// (2000), which gives channel 56 in both V and W. No equations are known.
func ProfileTO31() Profile {
	return Profile{Name: "TO-31", Channels: []Channel{
		{1, "Array voltage", "V", nil},
		{4, "-X panel temperature", "degC", nil},
		{7, "Navigation magnetometer 0 Z", "V", nil},
		{8, "-X array current", "mA", nil},
		{11, "Battery current", "mA", nil},
		{13, "Battery temperature", "degC", nil},
		{14, "+14 V line current", "mA", nil},
		{15, "Navigation magnetometer 0 X", "V", nil},
		{17, "Battery voltage", "V", nil},
		{19, "PCM input current", "mA", nil},
		{20, "-Y panel temperature", "degC", nil},
		{23, "Navigation magnetometer 0 Y", "V", nil},
		{26, "-Y array current", "mA", nil},
		{28, "Tx 0 temperature", "degC", nil},
		{34, "Rx 0 signal strength", "dBm", nil},
		{38, "+5 V line current", "mA", nil},
		{41, "Tx 0 forward power", "W", nil},
		{42, "Rx 1 signal strength", "dBm", nil},
		{50, "Rx 2 signal strength", "dBm", nil},
		{56, "Tx 0 reverse power", "V", nil},
	}}
}

// ProfileAO16 calibrates channels 0 to 34 by Jan King's table (W3GEY, 1990),
// which no real value has checked. The six of Laura Halliday's thesis have only names.
func ProfileAO16() Profile {
	return Profile{Name: "AO-16", Channels: []Channel{
		{0, "Rx D discriminator", "kHz", []float64{9.202, -0.08990}},
		{1, "Rx D signal", "count", []float64{0, 1}},
		{2, "Rx C discriminator", "kHz", []float64{9.179, -0.09277}},
		{3, "Rx C signal", "count", []float64{0, 1}},
		{4, "Rx B discriminator", "kHz", []float64{9.837, -0.08838}},
		{5, "Rx B signal", "count", []float64{0, 1}},
		{6, "Rx A discriminator", "kHz", []float64{9.779, -0.09144}},
		{7, "Rx A signal", "count", []float64{0, 1}},
		{8, "Rx E/F discriminator", "kHz", []float64{10.817, -0.09911}},
		{9, "Rx E/F signal", "count", []float64{0, 1}},
		{10, "+5 V bus", "V", []float64{0, 0.0305}},
		{11, "+5 V Rx current", "A", []float64{0, 0.000250}},
		{12, "+2.5 V reference", "V", []float64{0, 0.0108}},
		{13, "8.5 V bus", "V", []float64{0, 0.0391}},
		{14, "IR detector", "count", []float64{0, 1}},
		{15, "LO monitor current", "A", []float64{0, 0.000037}},
		{16, "+10 V bus", "V", []float64{0, 0.0500}},
		{17, "GaAsFET bias current", "A", []float64{0, 0.000026}},
		{18, "Ground reference", "V", []float64{0, 0.0100}},
		{19, "+Z array voltage", "V", []float64{0, 0.1023}},
		{20, "Rx temperature", "degC", []float64{101.05, -0.6051}},
		{21, "+X (Rx) temperature", "degC", []float64{101.05, -0.6051}},
		{22, "Cell 1", "V", []float64{1.8225, -0.0038046}},
		{23, "Cell 2", "V", []float64{1.9418, -0.0046890}},
		{24, "Cell 3", "V", []float64{1.8699, -0.0041641}},
		{25, "Cell 4", "V", []float64{1.7403, -0.0032880}},
		{26, "Cell 5", "V", []float64{1.8792, -0.0042492}},
		{27, "Cell 6", "V", []float64{2.0499, -0.0054532}},
		{28, "Cell 7", "V", []float64{1.9062, -0.0045331}},
		{29, "Cell 8", "V", []float64{1.7536, -0.0033192}},
		{30, "Array voltage", "V", []float64{8.055, 0.06790}},
		{31, "+5 V bus", "V", []float64{2.035, 0.0312}},
		{32, "+8.5 V bus", "V", []float64{5.464, 0.0184}},
		{33, "+10 V bus", "V", []float64{7.650, 0.0250}},
		{34, "BCR set point", "count", []float64{-6.1130, 1.1270}},
		{38, "-X array current", "mA", nil},
		{39, "+X array current", "mA", nil},
		{40, "-Y array current", "mA", nil},
		{41, "+Y array current", "mA", nil},
		{43, "+Z array current", "mA", nil},
		{45, "BCR input current", "mA", nil},
	}}
}

// ProfileFalconSat3 calibrates all ten measured channels, by the coefficients in
// PacSat Ground Station (AC2CZ). It times records by channels 135 and 136: they
// are about 41 s apart, whatever the header says.
func ProfileFalconSat3() Profile {
	channels := []Channel{
		{3, "Battery voltage", "V", []float64{0.37321091, 0.007016996}},
		{13, "Total array current", "A", []float64{-0.006469561, 0.001801648}},
		{15, "+X array current", "A", []float64{-0.026971886, 0.000983831}},
		{16, "-X array current", "A", []float64{-0.011933274, 0.000975418}},
		{17, "+Y array current", "A", []float64{-0.01619759, 0.000994348}},
		{18, "-Y array current", "A", []float64{-0.014887783, 0.000987575}},
		{46, "Battery temperature", "degC", []float64{150.08461, -0.38715711, 0.00063101, -6.09e-7, 2.96e-10, -5.70e-14}},
		{72, "Magnetometer X", "V", []float64{0.001908, 0.001011}},
		{73, "Magnetometer Y", "V", []float64{0.001908, 0.001011}},
		{74, "Magnetometer Z", "V", []float64{0.002072, 0.001011}},
		{135, "Clock, high half", "", nil},
		{136, "Clock, low half", "", nil},
	}
	return Profile{
		Name: "FalconSat-3", Channels: channels, ClockHigh: 135, ClockLow: 136,
		Layout: []uint16{3, 13, 15, 16, 17, 18, 46, 72, 73, 74, 135, 136}, HeaderSize: 80,
	}
}
