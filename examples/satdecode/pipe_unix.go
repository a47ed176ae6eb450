//go:build unix

package main

import (
	"errors"
	"os/signal"
	"syscall"
)

// ignoreClosedPipe turns the signal into a write error, so that the summary is
// still printed after "| head".
func ignoreClosedPipe() { signal.Ignore(syscall.SIGPIPE) }

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
