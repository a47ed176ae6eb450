package main

import (
	"errors"
	"flag"
)

type wodOptions struct{}

func (*wodOptions) register(*flag.FlagSet) {}
func wodFormat() format {
	return format{name: "wod",
		open: func(*options) (decoder, error) { return nil, errors.New("-format wod is not built yet") },
	}
}
