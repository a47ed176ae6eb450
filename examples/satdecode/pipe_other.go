//go:build !unix

package main

import (
	"errors"
	"syscall"
)

// ignoreClosedPipe has nothing to do where a closed pipe raises no signal.
func ignoreClosedPipe() {}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // on Windows
	return errors.Is(err, syscall.EPIPE) || errors.Is(err, brokenPipe) || errors.Is(err, noData)
}
