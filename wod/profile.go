package wod

import (
	"cmp"
	"slices"

	"github.com/satcodec/satcodec"
)

// Channel says what a channel measures.
type Channel struct {
	Number uint16
	Name   string
	Unit   string // of the calibrated value
	// Polynomial is c0, c1, ... of c0 + c1*N + c2*N^2 + ..., for the raw count N.
	// It is empty where no equation is known.
	Polynomial []float64
}

// Value calibrates a raw count, if an equation is known.
func (c Channel) Value(raw uint16) (value float64, known bool) {
	for _, coefficient := range slices.Backward(c.Polynomial) {
		// The conversion forbids a fused multiply-add, so that all processors agree.
		value = float64(value*float64(raw)) + coefficient
	}
	return value, len(c.Polynomial) > 0
}

// Profile is what a survey does not say about its satellite. The zero value
// knows nothing, and decodes as [Decode] does.
type Profile struct {
	Name     string
	Channels []Channel
	// ClockHigh and ClockLow are channels that hold the halves of each record's
	// Unix time. Where they are equal, there are none.
	ClockHigh, ClockLow uint16
	// Layout is the channel list of the satellite's usual UoSAT-3 survey, and
	// HeaderSize the length of the PACSAT header above it. They stand in for a
	// first piece that was lost. Layout must include the clock, which proves it.
	Layout     []uint16
	HeaderSize int
}

var _ satcodec.Codec[Survey] = Profile{}

// Channel returns what is known of a channel, which may be only its number.
func (p Profile) Channel(number uint16) Channel {
	for _, c := range p.Channels {
		if c.Number == number {
			return c
		}
	}
	return Channel{Number: number}
}

// With returns the profile with more channels, such as those of
// [ReadCalibration]. One that is already known keeps its name where the new
// has none, and its unit and equation where the new has no equation.
func (p Profile) With(channels ...Channel) Profile {
	p.Channels = slices.Clone(p.Channels)
	places := make(map[uint16]int, len(p.Channels))
	for i, c := range slices.Backward(p.Channels) {
		places[c.Number] = i
	}
	for _, c := range channels {
		i, known := places[c.Number]
		if !known {
			places[c.Number], p.Channels = len(p.Channels), append(p.Channels, c)
			continue
		}
		old := p.Channels[i]
		if c.Name = cmp.Or(c.Name, old.Name); len(c.Polynomial) == 0 {
			c.Unit, c.Polynomial = old.Unit, old.Polynomial
		}
		p.Channels[i] = c
	}
	return p
}

// Decode is the package's [Decode], with records timed by the clock channels
// where the survey has them.
func (p Profile) Decode(b []byte) (Survey, error) {
	s, err := decodeSurvey(b)
	p.applyClock(&s)
	return s, err
}

// Encode is the package's [Encode]. The clock channels are written as they are.
func (p Profile) Encode(s Survey) ([]byte, error) { return Encode(s) }

// Append adds what Encode returns to dst.
func (p Profile) Append(dst []byte, s Survey) ([]byte, error) { return s.AppendBinary(dst) }

func (p Profile) clockAmong(channels []uint16) (high, low int, found bool) {
	high, low = slices.Index(channels, p.ClockHigh), slices.Index(channels, p.ClockLow)
	return high, low, high >= 0 && low >= 0 && high != low
}

func (p Profile) applyClock(s *Survey) {
	high, low, found := p.clockAmong(s.Channels)
	if !found || s.Format != FormatUoSAT3 {
		return
	}
	for i := range s.Records {
		r := &s.Records[i]
		r.Time = unixTime(uint32(r.Values[high])<<16 | uint32(r.Values[low]))
	}
}
