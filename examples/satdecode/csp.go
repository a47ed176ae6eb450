package main

import (
	"errors"
	"flag"
)

type cspOptions struct{}

func (*cspOptions) register(*flag.FlagSet) {}
func cspFormat() format {
	return format{name: "csp",
		open: func(*options) (decoder, error) { return nil, errors.New("-format csp is not built yet") },
	}
}
