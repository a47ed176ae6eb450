package main

import (
	"context"
	"encoding/hex"
	"errors"
	"io"
	"log/slog"
	"net"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
)

type station struct {
	log  *slog.Logger
	link csp.Link // the zero value is CSP 1; set what your satellite uses
	// The wait before reconnecting doubles while no frame comes.
	firstWait, longestWait time.Duration
}

// run keeps a connection to the modem until ctx ends.
func (s station) run(ctx context.Context, address string) {
	defer s.log.Info("stopped")
	for wait := s.firstWait; ; wait = min(2*wait, s.longestWait) {
		stats, err := s.receive(ctx, address)
		if ctx.Err() != nil {
			return
		}
		if stats.Frames > 0 {
			wait = s.firstWait
		}
		s.log.Warn("no connection", "error", err, "frames", stats.Frames, "retry", wait)
		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

// receive reads one connection, and returns why it ended.
func (s station) receive(ctx context.Context, address string) (csp.KISSStats, error) {
	dialer := net.Dialer{Timeout: 10 * time.Second}
	conn, err := dialer.DialContext(ctx, "tcp", address)
	if err != nil {
		return csp.KISSStats{}, err
	}
	defer conn.Close()
	// Closing the connection ends a read that is waiting.
	defer context.AfterFunc(ctx, func() { conn.Close() })()
	s.log.Info("connected", "address", address)

	frames := csp.NewKISSReader(conn, csp.KISSReaderOptions{})
	for frame, err := range frames.All() {
		var damage *satcodec.Error
		switch {
		case errors.As(err, &damage):
			s.log.Warn("damaged frame", "error", err)
		case err != nil: // from the connection
			return frames.Stats(), err
		case frame.Command == csp.KISSData:
			s.handle(frame.Data)
		}
	}
	return frames.Stats(), io.EOF
}

// handle must copy what it keeps: the next frame overwrites this one.
func (s station) handle(frame []byte) {
	packet, err := s.link.Decode(frame)
	if err != nil {
		s.log.Warn("damaged packet", "error", err)
		return
	}
	s.log.Info("packet", "flow", packet.Flow().String(), "data", hex.EncodeToString(packet.Data))
}
