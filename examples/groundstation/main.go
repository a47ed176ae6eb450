// Groundstation logs the CSP packets of a live KISS stream until interrupted.
//
//	groundstation HOST:PORT
//
// Without an address it listens to a simulator of its own, on loopback.
package main

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"time"
)

func main() {
	if len(os.Args) > 2 || len(os.Args) == 2 && !isAddress(os.Args[1]) {
		fmt.Fprintln(os.Stderr, "usage: groundstation [HOST:PORT]")
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	s := station{log: slog.Default(), firstWait: time.Second, longestWait: time.Minute}
	if len(os.Args) == 2 {
		s.run(ctx, os.Args[1])
		return
	}
	modem, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		s.log.Error("cannot start the simulator", "error", err)
		os.Exit(1)
	}
	go simulate(ctx, modem, 500*time.Millisecond)
	s.run(ctx, modem.Addr().String())
}

func isAddress(s string) bool {
	_, _, err := net.SplitHostPort(s)
	return err == nil
}
