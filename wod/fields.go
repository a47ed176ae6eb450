package wod

import (
	"cmp"
	"math"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

func unixTime(seconds uint32) time.Time {
	if seconds == 0 {
		return time.Time{}
	}
	return time.Unix(int64(seconds), 0).UTC()
}

func readTime(r *wire.Reader, field string) time.Time {
	return unixTime(wire.LE[uint32](r, field, 32))
}

// fitsUnix reports whether 32 bits of Unix seconds reach t.
func fitsUnix(t time.Time) bool { return t.IsZero() || t.Unix() >= 0 && t.Unix() <= math.MaxUint32 }

// putTime drops any fraction of a second.
func putTime(w *wire.Writer, field string, t time.Time) {
	var seconds uint32
	if !fitsUnix(t) {
		w.Invalid(field, "is in the year %d, want 1970 to 2106", t.Year())
	} else if !t.IsZero() {
		seconds = uint32(t.Unix())
	}
	wire.PutLE(w, field, 32, seconds)
}

func readPeriod(r *wire.Reader) time.Duration {
	return time.Duration(wire.LE[uint16](r, "period", 16)) * time.Second
}

func putPeriod(w *wire.Writer, period time.Duration) {
	if period < 0 || period%time.Second != 0 {
		w.Invalid("period", "is %v, want whole seconds", period)
	}
	wire.PutLE(w, "period", 16, uint64(period/time.Second))
}

// flag is the mask where set is true.
func flag(set bool, mask uint8) uint8 {
	if set {
		return mask
	}
	return 0
}

// defaults resolves options, and keeps the first that is wrong.
type defaults struct {
	unit wire.Unit
	err  error
}

func (d *defaults) of(name string, value, usual int) int {
	if value < 0 && d.err == nil {
		d.err = d.unit.Invalid(name, "is %d, want 0 for the default or more", value)
	}
	return cmp.Or(value, usual)
}
