package fec

import "errors"

// The kinds of fault, for [errors.Is].
var (
	// ErrUncorrectable is more damage than a code can correct. The block codes
	// return it unwrapped, so that trying a candidate block allocates nothing.
	ErrUncorrectable = errors.New("fec: uncorrectable")
	// ErrInvalid is a configuration or a length that a code does not allow.
	ErrInvalid = errors.New("fec: invalid")
)
