package orbcomm

import "math"

const (
	wgs84RadiusM       = 6378137.0
	wgs84Flattening    = 1 / 298.257223563
	wgs84Eccentricity2 = wgs84Flattening * (2 - wgs84Flattening)
	speedOfLightMps    = 299792458.0
	degree             = math.Pi / 180
)

// State is a position and a velocity, both Earth-fixed: X points to longitude
// 0, Y to 90 degrees east and Z to the north pole.
type State struct {
	PositionM   [3]float64
	VelocityMps [3]float64
}

// Location is a place given on the WGS84 ellipsoid.
type Location struct {
	LatitudeDeg  float64 // north is positive
	LongitudeDeg float64 // east is positive
	HeightM      float64
}

// Look is how a satellite appears from a [Location], without refraction.
type Look struct {
	AzimuthDeg   float64 // from north through east, 0 to 360
	ElevationDeg float64 // negative below the horizon
	RangeM       float64
	RangeRateMps float64 // positive while it recedes
}

// Location is the point beneath the satellite, and its height.
func (s State) Location() Location {
	x, y, z := s.PositionM[0], s.PositionM[1], s.PositionM[2]
	fromAxis := math.Hypot(x, y)
	latitude := math.Atan2(z, fromAxis*(1-wgs84Eccentricity2))
	for range 4 { // each round divides the error by 150 or more
		sin := math.Sin(latitude)
		latitude = math.Atan2(z+wgs84Eccentricity2*normalRadius(sin)*sin, fromAxis)
	}
	sin, cos := math.Sincos(latitude)
	return Location{
		LatitudeDeg:  latitude / degree,
		LongitudeDeg: math.Atan2(y, x) / degree,
		// This form holds at the poles too.
		HeightM: fromAxis*cos + z*sin - wgs84RadiusM*wgs84RadiusM/normalRadius(sin),
	}
}

// normalRadius is the distance from the ellipsoid to the Earth's axis, along the vertical.
func normalRadius(sinLatitude float64) float64 {
	return wgs84RadiusM / math.Sqrt(1-wgs84Eccentricity2*sinLatitude*sinLatitude)
}

// Look is how an observer at rest here sees a satellite.
func (l Location) Look(s State) Look {
	sinLat, cosLat := math.Sincos(l.LatitudeDeg * degree)
	sinLon, cosLon := math.Sincos(l.LongitudeDeg * degree)
	east := [3]float64{-sinLon, cosLon, 0}
	north := [3]float64{-sinLat * cosLon, -sinLat * sinLon, cosLat}
	up := [3]float64{cosLat * cosLon, cosLat * sinLon, sinLat}

	normal := normalRadius(sinLat)
	sight := s.PositionM
	for i := range sight {
		sight[i] -= (normal + l.HeightM) * up[i]
	}
	sight[2] += wgs84Eccentricity2 * normal * sinLat

	e, n, u := dot(sight, east), dot(sight, north), dot(sight, up)
	look := Look{
		AzimuthDeg:   math.Mod(math.Atan2(e, n)/degree+360, 360),
		ElevationDeg: math.Atan2(u, math.Hypot(e, n)) / degree,
		RangeM:       math.Sqrt(dot(sight, sight)),
	}
	if look.RangeM > 0 {
		look.RangeRateMps = dot(sight, s.VelocityMps) / look.RangeM
	}
	return look
}

// DopplerHz is what to add to a frequency sent by the satellite, to tune to it.
func (l Look) DopplerHz(frequencyHz float64) float64 {
	return -frequencyHz * l.RangeRateMps / speedOfLightMps
}

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
