package csp

import (
	"cmp"

	"github.com/satcodec/satcodec/internal/wire"
)

// usualMaxPending is well above the connections that a satellite has room for.
const usualMaxPending = 64

// limit resolves an option: 0 is the default, and a negative value is an error.
func limit(unit wire.Unit, name string, value, usual int) (int, error) {
	if value < 0 {
		return 0, unit.Invalid(name, "is %d, want 0 for the default or more", value)
	}
	return cmp.Or(value, usual), nil
}

// limits are the two options that every reassembler has.
type limits struct{ maxSize, maxPending int }

func (l limits) resolve(unit wire.Unit, usualMaxSize int) (limits, error) {
	maxSize, sizeErr := limit(unit, "MaxSize", l.maxSize, usualMaxSize)
	maxPending, pendingErr := limit(unit, "MaxPending", l.maxPending, usualMaxPending)
	return limits{maxSize, maxPending}, cmp.Or(sizeErr, pendingErr)
}
