package hritdcs

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// nameOf looks v up among names. Without one it prints as kind(v).
func nameOf[T ~uint8](kind string, v T, names ...string) string {
	if int(v) >= len(names) {
		return fmt.Sprintf("%s(%d)", kind, uint8(v))
	}
	return names[v]
}

// bitNames lists the set bits of v, whose names run from the lowest bit up.
// Bits without a name print in hex.
func bitNames[T ~uint8 | ~uint16](v T, names ...string) string {
	var set []string
	for i, name := range names {
		if bit := T(1) << i; v&bit != 0 && name != "" {
			set, v = append(set, name), v&^bit
		}
	}
	if v != 0 {
		set = append(set, fmt.Sprintf("%#x", uint16(v)))
	}
	return cmp.Or(strings.Join(set, ", "), "none")
}

func truncated(unit wire.Unit, offset int64, field string, got, want int) error {
	return unit.Errorf(satcodec.ErrTruncated, offset, field, "is cut short: %d of %d bytes", got, want)
}

// resolveLimit turns an option of 0 into its default, and refuses a negative one.
func resolveLimit(unit wire.Unit, name string, option *int, usual int) error {
	if *option < 0 {
		return unit.Invalid(name, "is %d, want 0 for the default or more", *option)
	}
	*option = cmp.Or(*option, usual)
	return nil
}
