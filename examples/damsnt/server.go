package main

import (
	"context"
	"log/slog"
	"net"
	"sync"
	"time"

	"github.com/satcodec/satcodec/hritdcs"
)

type server struct {
	log       *slog.Logger
	backlog   *backlog
	live      bool
	keepAlive time.Duration
	patience  time.Duration // for a client that takes nothing
}

// serve returns when ctx has ended and every client is gone.
func (s *server) serve(ctx context.Context, listener net.Listener) error {
	var clients sync.WaitGroup
	defer clients.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { listener.Close() })
	for {
		conn, err := listener.Accept()
		if ctx.Err() != nil && err != nil {
			return nil
		} else if err != nil {
			return err
		}
		next, newest := s.backlog.bounds()
		if s.live {
			next = newest
		}
		clients.Add(1)
		go func() {
			defer clients.Done()
			defer conn.Close()
			defer context.AfterFunc(ctx, func() { conn.Close() })()
			log := s.log.With("client", conn.RemoteAddr())
			log.Info("connected")
			log.Info("disconnected", "reason", s.send(ctx, conn, next, log))
		}()
	}
}

func (s *server) send(ctx context.Context, conn net.Conn, next int64, log *slog.Logger) error {
	none, err := hritdcs.DAMSNT{Kind: hritdcs.DAMSNTKeepAlive}.AppendBinary(nil)
	for err == nil {
		records, first, grown := s.backlog.from(next)
		if first > next {
			log.Warn("too slow", "lost", first-next)
		}
		if next = first + int64(len(records)); len(records) == 0 {
			select {
			case <-ctx.Done():
				return ctx.Err()
			case <-grown:
				continue
			case <-time.After(s.keepAlive):
				records = [][]byte{none}
			}
		}
		if err = conn.SetWriteDeadline(time.Now().Add(s.patience)); err == nil {
			_, err = (*net.Buffers)(&records).WriteTo(conn)
		}
	}
	return err
}
