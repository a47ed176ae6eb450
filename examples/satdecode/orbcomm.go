package main

import (
	"errors"
	"flag"
)

type orbcommOptions struct{}

func (*orbcommOptions) register(*flag.FlagSet) {}
func orbcommFormat() format {
	return format{name: "orbcomm",
		open: func(*options) (decoder, error) { return nil, errors.New("-format orbcomm is not built yet") },
	}
}
