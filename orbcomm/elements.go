package orbcomm

import "github.com/satcodec/satcodec/internal/wire"

// Elements is two orbital elements of a satellite, not always the sender. No
// epoch is sent.
type Elements struct {
	Number      uint8  // the FM number, on both generations
	Repeat      uint8  // Number again, in every packet seen
	MeanAnomaly uint32 // 24 bits
	MeanMotion  uint32
}

// Name is the satellite's name, such as "FM109".
func (e Elements) Name() string { return flightModel(int(e.Number)) }

// MeanAnomalyDeg is the mean anomaly in degrees.
func (e Elements) MeanAnomalyDeg() float64 { return float64(e.MeanAnomaly) * 360 / (1<<24 - 1) }

// RevolutionsPerDay is the mean motion.
func (e Elements) RevolutionsPerDay() float64 { return float64(e.MeanMotion) * 15 / (1<<32 - 1) }

func (e *Elements) read(r *wire.Reader) {
	*e = Elements{
		Number:      wire.LE[uint8](r, "number", 8),
		Repeat:      wire.LE[uint8](r, "repeat", 8),
		MeanAnomaly: wire.LE[uint32](r, "mean anomaly", 24),
		MeanMotion:  wire.LE[uint32](r, "mean motion", 32),
	}
}

func (e *Elements) write(w *wire.Writer) {
	wire.PutLE(w, "number", 8, e.Number)
	wire.PutLE(w, "repeat", 8, e.Repeat)
	wire.PutLE(w, "mean anomaly", 24, e.MeanAnomaly)
	wire.PutLE(w, "mean motion", 32, e.MeanMotion)
}
