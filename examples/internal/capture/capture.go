// Package capture opens a file or a pipe for decoding. It undoes gzip, lets
// the start be looked at before it is read, and ends the input on cancellation,
// so that decoders finish as they do at the end of a file.
package capture

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"
)

// patience is how long Head waits on a live stream that has sent something.
const patience = 500 * time.Millisecond

// Options are the caller's hooks. Both run on the goroutine that reads.
type Options struct {
	// Progress is told the bytes read so far, and the file's size or 0.
	Progress func(done, total int64)
	// Idle is called before waiting on a pipe: the time to flush output.
	Idle func()
}

// File is an opened capture.
type File struct {
	lookahead
	closer io.Closer
}

// Open opens the named file.
func Open(ctx context.Context, name string, opts Options) (*File, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	f, err := New(ctx, file, opts)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	f.closer = file
	return f, nil
}

// New reads from r, which stays the caller's to close.
func New(ctx context.Context, r io.Reader, opts Options) (*File, error) {
	size, regular := regularSize(r)
	var pipe *pump
	if !regular {
		pipe = newPump(ctx, r, opts.Idle)
		r = pipe
	}
	f := &File{lookahead: lookahead{r: &meter{ctx: ctx, r: r, total: size, progress: opts.Progress}, pipe: pipe}}
	const gzipMagic = "\x1F\x8B\x08"
	head, _ := f.Head(len(gzipMagic))
	if !bytes.HasPrefix(head, []byte(gzipMagic)) {
		if len(head) == 0 && !errors.Is(f.err, io.EOF) {
			return nil, f.err
		}
		return f, nil
	}
	packed := f.lookahead
	unpacked, err := gzip.NewReader(&packed)
	if err != nil {
		return nil, fmt.Errorf("gzip: %w", err)
	}
	f.lookahead = lookahead{r: gunzipped{ctx, unpacked}}
	return f, nil
}

func regularSize(r io.Reader) (size int64, regular bool) {
	file, ok := r.(*os.File)
	if !ok {
		return 0, false
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return 0, false
	}
	return info.Size(), true
}

// Close closes what [Open] opened.
func (f *File) Close() error {
	if f.closer == nil {
		return nil
	}
	return f.closer.Close()
}

// lookahead is a reader whose start can be looked at.
type lookahead struct {
	r    io.Reader
	pipe *pump // set where reading r may wait
	head []byte
	err  error
}

// Head returns the first n bytes without consuming them, and whether they are
// the whole input. On a live stream it returns early with what has come, but
// always with more than the call before.
func (l *lookahead) Head(n int) (head []byte, whole bool) {
	var deadline time.Time
	for len(l.head) < n && l.err == nil {
		if l.pipe != nil && !deadline.IsZero() && !l.pipe.wait(time.Until(deadline)) {
			break
		}
		l.head = append(l.head, make([]byte, min(n-len(l.head), pieceSize))...)[:len(l.head)]
		var got int
		got, l.err = l.r.Read(l.head[len(l.head):min(n, cap(l.head))])
		l.head = l.head[:len(l.head)+got]
		if deadline.IsZero() {
			deadline = time.Now().Add(patience)
		}
	}
	return l.head[:min(n, len(l.head))], l.err != nil && len(l.head) <= n
}

func (l *lookahead) Read(p []byte) (int, error) {
	if len(l.head) > 0 {
		n := copy(p, l.head)
		l.head = l.head[n:]
		return n, nil
	}
	if l.err != nil {
		return 0, l.err
	}
	return l.r.Read(p)
}

// meter reports progress, and ends the input on cancellation.
type meter struct {
	ctx         context.Context
	r           io.Reader
	done, total int64
	progress    func(done, total int64)
}

func (m *meter) Read(p []byte) (int, error) {
	if m.ctx.Err() != nil {
		return 0, io.EOF
	}
	n, err := m.r.Read(p)
	if m.done += int64(n); m.progress != nil {
		m.progress(m.done, m.total)
	}
	return n, err
}

// gunzipped names gzip in its errors. A cancelled input is not a cut one.
type gunzipped struct {
	ctx context.Context
	r   io.Reader
}

func (g gunzipped) Read(p []byte) (int, error) {
	n, err := g.r.Read(p)
	switch {
	case g.ctx.Err() != nil:
		return n, io.EOF
	case errors.Is(err, io.ErrUnexpectedEOF):
		return n, errors.New("gzip: the file is cut short")
	}
	return n, err
}
