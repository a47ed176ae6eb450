package main

import "errors"

func dcsFormat() format {
	return format{name: "dcs",
		open: func(*options) (decoder, error) { return nil, errors.New("-format dcs is not built yet") },
	}
}
