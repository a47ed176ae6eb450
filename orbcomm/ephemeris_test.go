package orbcomm_test

import (
	"math"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

// The paper's own scale gives this, its example, a radius of 7,200 km and 7,715 m/s.
func TestEphemerisScale(t *testing.T) {
	s := orbcomm.Ephemeris{
		Position: [3]uint32{0x2C676, 0xAC267, 0x48083}, Velocity: [3]uint32{0x73C8D, 0x1BE46, 0x43460},
	}.State()
	for i, want := range []float64{-5471733, 2889819, -3663349} {
		near(t, "position", s.PositionM[i], want, 0.5)
	}
	near(t, "speed", math.Hypot(s.VelocityMps[0], math.Hypot(s.VelocityMps[1], s.VelocityMps[2])), 7081.7, 0.05)
}

// GPS time was 13 s ahead of UTC in 2000 and 18 s in 2019, and both weeks are past 1024.
func TestTimeIsAlreadyUTC(t *testing.T) {
	for want, e := range map[string]orbcomm.Ephemeris{
		"2000-03-08T05:07:43Z": {Week: 1052, Second: 277663},
		"2019-12-16T13:46:31Z": decode(t, fm109Ephemeris).Ephemeris,
	} {
		if got := e.Time().Format(time.RFC3339); got != want {
			t.Errorf("time is %s, want %s", got, want)
		}
	}
}

func TestNewEphemeris(t *testing.T) {
	want := decode(t, fm109Ephemeris).Ephemeris
	state := want.State()
	state.PositionM[0] -= 7
	state.PositionM[1] += 7
	got, err := orbcomm.NewEphemeris(39, want.Time().Add(900*time.Millisecond), state)
	if err != nil || got != want {
		t.Errorf("got %+v and %v, want %+v", got, err, want)
	}
	_, err = orbcomm.NewEphemeris(39, time.Time{}, state)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "time")
	_, err = orbcomm.NewEphemeris(39, want.Time(), orbcomm.State{PositionM: [3]float64{0, 8378155, 0}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "position")
	_, err = orbcomm.NewEphemeris(39, want.Time(), orbcomm.State{VelocityMps: [3]float64{math.NaN()}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "velocity")
}
