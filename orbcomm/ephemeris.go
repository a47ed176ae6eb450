package orbcomm

import (
	"math"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const ephemerisUnit wire.Unit = "orbcomm: ephemeris"

// The scales are those of the Orbcomm Serial Interface Specification, revision
// F. The paper's 16 m and 0.016 m/s a count put a satellite 9 km too high.
const (
	countBits         = 20
	zeroCount         = 1 << (countBits - 1)
	metresPerCount    = 8378155.0 / zeroCount
	speedPerCount     = 7700.0 / zeroCount
	secondsPerWeek    = 7 * 24 * 60 * 60
	weekZeroUnixEpoch = 315964800 // 1980-01-06
)

// Ephemeris is the satellite's own GPS fix, sent every four seconds.
type Ephemeris struct {
	Satellite uint8     // the same ID as in [Sync]; see [Generation.Name]
	Position  [3]uint32 // X, Y and Z as 20-bit counts, offset binary
	Velocity  [3]uint32 // likewise
	Second    uint32    // of the week
	Week      uint16    // since 1980-01-06; it does not wrap at 1024
}

// NewEphemeris rounds a state to the nearest counts, and t down to a second.
func NewEphemeris(satellite uint8, t time.Time, s State) (Ephemeris, error) {
	seconds := t.Unix() - weekZeroUnixEpoch
	if seconds < 0 || seconds/secondsPerWeek > math.MaxUint16 {
		return Ephemeris{}, ephemerisUnit.Invalid("time", "is %v, outside the 65,536 weeks from 1980-01-06", t.UTC())
	}
	position, err := toCounts("position", s.PositionM, metresPerCount)
	if err != nil {
		return Ephemeris{}, err
	}
	velocity, err := toCounts("velocity", s.VelocityMps, speedPerCount)
	if err != nil {
		return Ephemeris{}, err
	}
	return Ephemeris{
		Satellite: satellite, Position: position, Velocity: velocity,
		Second: uint32(seconds % secondsPerWeek), Week: uint16(seconds / secondsPerWeek),
	}, nil
}

func toCounts(field string, v [3]float64, scale float64) (counts [3]uint32, err error) {
	for i := range v {
		count := math.Round(v[i]/scale) + zeroCount
		if math.IsNaN(count) || count < 0 || count >= 2*zeroCount {
			return counts, ephemerisUnit.Invalid(field, "is %g, want less than %.0f either way", v[i], scale*zeroCount)
		}
		counts[i] = uint32(count)
	}
	return counts, nil
}

// Time is the time of the fix. Though counted in GPS weeks it is already UTC,
// so no leap seconds are subtracted.
func (e Ephemeris) Time() time.Time {
	return time.Unix(weekZeroUnixEpoch+int64(e.Week)*secondsPerWeek+int64(e.Second), 0).UTC()
}

// State is the fix in metres and metres a second.
func (e Ephemeris) State() (s State) {
	for i := range 3 {
		s.PositionM[i] = (float64(e.Position[i]) - zeroCount) * metresPerCount
		s.VelocityMps[i] = (float64(e.Velocity[i]) - zeroCount) * speedPerCount
	}
	return s
}

func (e *Ephemeris) read(r *wire.Reader) {
	e.Satellite = wire.LE[uint8](r, "satellite", 8)
	readArray(r, "position", countBits, e.Position[:])
	readArray(r, "velocity", countBits, e.Velocity[:])
	if e.Second = wire.LE[uint32](r, "second", 24); e.Second >= secondsPerWeek {
		r.Invalid("second", "is %d, past the end of a week", e.Second)
	}
	e.Week = wire.LE[uint16](r, "week", 16)
}

func (e *Ephemeris) write(w *wire.Writer) {
	wire.PutLE(w, "satellite", 8, e.Satellite)
	writeArray(w, "position", countBits, e.Position[:])
	writeArray(w, "velocity", countBits, e.Velocity[:])
	if e.Second >= secondsPerWeek {
		w.Invalid("second", "is %d, past the end of a week", e.Second)
	}
	wire.PutLE(w, "second", 24, e.Second)
	wire.PutLE(w, "week", 16, e.Week)
}
