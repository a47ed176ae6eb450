package main

import "errors"

func timedFormat() format {
	return format{name: "timed",
		open: func(*options) (decoder, error) { return nil, errors.New("-format timed is not built yet") },
	}
}
