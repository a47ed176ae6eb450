package capture

import (
	"context"
	"io"
	"time"
)

const pieceSize = 128 << 10

// pump reads a pipe on a goroutine of its own, since a read that is waiting
// cannot otherwise be given up.
type pump struct {
	ctx     context.Context
	idle    func()
	pieces  chan piece
	current piece
}

type piece struct {
	data []byte
	err  error
}

func newPump(ctx context.Context, r io.Reader, idle func()) *pump {
	p := &pump{ctx: ctx, idle: idle, pieces: make(chan piece)}
	go func() {
		// The channel has no buffer, so when one piece is taken the other is used up.
		filling, lent := make([]byte, pieceSize), make([]byte, pieceSize)
		for err := error(nil); err == nil; {
			var n int
			if n, err = r.Read(filling); n == 0 && err == nil {
				continue
			}
			select {
			case p.pieces <- piece{filling[:n], err}:
				filling, lent = lent, filling
			case <-ctx.Done():
				return
			}
		}
	}()
	return p
}

func (p *pump) ready() bool { return len(p.current.data) > 0 || p.current.err != nil }

// wait reports whether a read would return within the given time.
func (p *pump) wait(limit time.Duration) bool {
	return p.ready() || limit > 0 && p.receive(time.After(limit))
}

func (p *pump) receive(timeout <-chan time.Time) bool {
	select {
	case p.current = <-p.pieces:
	case <-p.ctx.Done():
		p.current = piece{err: io.EOF}
	case <-timeout:
		return false
	}
	return true
}

func (p *pump) Read(b []byte) (int, error) {
	if !p.ready() {
		if p.idle != nil {
			p.idle()
		}
		p.receive(nil)
	}
	if len(p.current.data) == 0 {
		return 0, p.current.err
	}
	n := copy(b, p.current.data)
	p.current.data = p.current.data[n:]
	return n, nil
}
