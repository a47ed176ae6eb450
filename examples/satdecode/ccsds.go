package main

import (
	"errors"
	"flag"
)

type ccsdsOptions struct{}

func (*ccsdsOptions) register(*flag.FlagSet) {}
func ccsdsFormat() format {
	return format{name: "ccsds",
		open: func(*options) (decoder, error) { return nil, errors.New("-format ccsds is not built yet") },
	}
}
