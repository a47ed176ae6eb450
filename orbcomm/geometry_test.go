package orbcomm_test

import (
	"math"
	"testing"

	"github.com/satcodec/satcodec/orbcomm"
)

const equatorM, poleM = 6378137, 6356752.3142

func TestLocation(t *testing.T) {
	for state, want := range map[orbcomm.State][3]float64{
		decode(t, paperEphemeris).Ephemeris.State():  {-27.081701, 134.123832, 821379.3},
		decode(t, fm109Ephemeris).Ephemeris.State():  {-26.149601, 150.886713, 718416.3},
		{PositionM: [3]float64{0, -equatorM - 5, 0}}: {0, -90, 5},
		{PositionM: [3]float64{0, 0, -poleM - 7e5}}:  {-90, 0, 7e5},
		{}: {0, 0, -equatorM},
	} {
		got := state.Location()
		near(t, "latitude", got.LatitudeDeg, want[0], 1e-6)
		near(t, "longitude", got.LongitudeDeg, want[1], 1e-6)
		near(t, "height", got.HeightM, want[2], 0.06)
	}
}

// At latitude and longitude 0, X is up, Y east and Z north.
func TestLook(t *testing.T) {
	for offset, want := range map[[3]float64]orbcomm.Look{
		{0, 0, 1e6}:     {AzimuthDeg: 0, ElevationDeg: 0, RangeM: 1e6},
		{1e6, 1e6, 0}:   {AzimuthDeg: 90, ElevationDeg: 45, RangeM: math.Sqrt2 * 1e6, RangeRateMps: 7000 / math.Sqrt2},
		{0, -1e6, -1e6}: {AzimuthDeg: 225, ElevationDeg: 0, RangeM: math.Sqrt2 * 1e6, RangeRateMps: -7000 / math.Sqrt2},
		{-1e6, -1e6, 0}: {AzimuthDeg: 270, ElevationDeg: -45, RangeM: math.Sqrt2 * 1e6, RangeRateMps: -7000 / math.Sqrt2},
		{}:              {},
	} {
		offset[0] += equatorM
		got := orbcomm.Location{}.Look(orbcomm.State{PositionM: offset, VelocityMps: [3]float64{0, 7000, 0}})
		near(t, "azimuth", got.AzimuthDeg, want.AzimuthDeg, 1e-9)
		near(t, "elevation", got.ElevationDeg, want.ElevationDeg, 1e-9)
		near(t, "range", got.RangeM, want.RangeM, 1e-6)
		near(t, "range rate", got.RangeRateMps, want.RangeRateMps, 1e-6)
	}
	near(t, "Doppler while nearing", orbcomm.Look{RangeRateMps: -2997.92458}.DopplerHz(137e6), 1370, 1e-6)
}

func TestLookFromBeneath(t *testing.T) {
	state := decode(t, fm109Ephemeris).Ephemeris.State()
	observer := state.Location()
	height := observer.HeightM
	observer.HeightM = 1000
	look := observer.Look(state)
	near(t, "elevation", look.ElevationDeg, 90, 1e-6)
	near(t, "range", look.RangeM, height-1000, 1e-3)
	observer.LatitudeDeg += 5
	near(t, "azimuth from the north", observer.Look(state).AzimuthDeg, 180, 1e-6)
}
