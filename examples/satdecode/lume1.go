package main

import "errors"

func lume1Format() format {
	return format{name: "lume1",
		open: func(*options) (decoder, error) { return nil, errors.New("-format lume1 is not built yet") },
	}
}
