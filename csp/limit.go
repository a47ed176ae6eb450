package csp

import (
	"cmp"

	"github.com/satcodec/satcodec/internal/wire"
)

// limit resolves an option: 0 is the default, and a negative value is an error.
func limit(unit wire.Unit, name string, value, usual int) (int, error) {
	if value < 0 {
		return 0, unit.Invalid(name, "is %d, want 0 for the default or more", value)
	}
	return cmp.Or(value, usual), nil
}
