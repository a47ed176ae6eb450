package main

import (
	"bytes"
	"math"
	"math/rand/v2"
	"time"

	"github.com/satcodec/satcodec/orbcomm"
)

// simulatePass returns the bits that a station at 0° north, 0° east gets from a
// satellite that passes overhead. The farther it is, the more of them are wrong.
func simulatePass() ([]byte, error) {
	const seconds = 720
	start := time.Date(2025, 1, 1, 12, 0, 0, 0, time.UTC)
	orbit := func(t time.Time) orbcomm.State { return circularOrbit(t.Sub(start).Seconds() - seconds/2) }
	var bits bytes.Buffer
	downlink := orbcomm.NewDownlinkWriter(&bits, orbcomm.Downlink{Satellite: 39, Start: start, Orbit: orbit}, orbcomm.DownlinkWriterOptions{})
	random := rand.New(rand.NewPCG(1, 1))
	for second := range seconds {
		if err := downlink.WriteFrame(); err != nil {
			return nil, err
		}
		// Differential detection, at an Eb/N0 of 4 at 2,600 km.
		gain := 2600e3 / orbcomm.Location{}.Look(orbit(start.Add(time.Duration(second)*time.Second))).RangeM
		errorRate := math.Exp(-4*gain*gain) / 2
		frame := bits.Bytes()[bits.Len()-orbcomm.MinorFrameSize:]
		for bit := range 8 * len(frame) {
			if random.Float64() < errorRate {
				frame[bit/8] ^= 1 << (bit % 8)
			}
		}
	}
	return bits.Bytes(), nil
}

// circularOrbit leaves out the Earth's rotation. Its time counts from the equator.
func circularOrbit(seconds float64) orbcomm.State {
	const radius, speed, inclination = 7090e3, 7100, 47 * math.Pi / 180
	sin, cos := math.Sincos(seconds * speed / radius)
	north, east := math.Sincos(inclination)
	return orbcomm.State{
		PositionM:   [3]float64{radius * cos, radius * sin * east, radius * sin * north},
		VelocityMps: [3]float64{-speed * sin, speed * cos * east, speed * cos * north},
	}
}
