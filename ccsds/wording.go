package ccsds

import (
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// enumName looks v up among names. Without one it prints as kind(v).
func enumName[T ~uint8](kind string, v T, names ...string) string {
	if int(v) < len(names) && names[v] != "" {
		return names[v]
	}
	return fmt.Sprintf("%s(%d)", kind, uint8(v))
}

func cutShort(unit wire.Unit, offset int64, field string, got, want int) error {
	return unit.Errorf(satcodec.ErrTruncated, offset, field, "is cut short: %d of %d bytes", got, want)
}

// notNegative checks a limit among the options.
func notNegative(unit wire.Unit, field string, limit int) error {
	if limit < 0 {
		return unit.Invalid(field, "is %d, want 0 or more", limit)
	}
	return nil
}
