// Package stream holds what all stream readers share: a window onto an
// [io.Reader], and the iterator over their units.
package stream

import (
	"io"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	firstSize = 4 << 10
	// Large enough that system calls are rare, small enough to stay in cache.
	usualSize     = 128 << 10
	maxEmptyReads = 100
)

// Window holds the bytes of a stream that a reader has not finished with. It
// grows only as bytes arrive, so a length field cannot make it allocate.
type Window struct {
	r          io.Reader
	buf        []byte
	start, end int
	offset     int64
	ended      bool
	err        error
}

// NewWindow starts with no bytes. It reads nothing before the first Fill.
func NewWindow(r io.Reader) Window {
	if r == nil {
		return Window{ended: true, err: wire.Unit("satcodec: stream").Invalid("reader", "is nil")}
	}
	return Window{r: r}
}

// Over is a window onto a stream that is all at hand. It borrows b, so that a
// Decode function can share a reader's code without copying.
func Over(b []byte) Window { return Window{buf: b, end: len(b), ended: true} }

// Bytes returns the window, valid until the next Fill. How much it holds beyond
// what Fill asked for depends on how reads were split, so no result may.
func (w *Window) Bytes() []byte { return w.buf[w.start:w.end:w.end] }

// Len is the number of bytes in the window.
func (w *Window) Len() int { return w.end - w.start }

// Offset is the place in the stream of the window's first byte.
func (w *Window) Offset() int64 { return w.offset }

// Discard drops up to n bytes from the front. They stay valid until the next Fill.
func (w *Window) Discard(n int) {
	n = min(n, w.Len())
	w.start += n
	w.offset += int64(n)
}

// Fill reads until the window holds n bytes, and never waits for more than
// that. It returns false if the stream ends first.
func (w *Window) Fill(n int) bool {
	return w.Len() >= n || w.read(n)
}

func (w *Window) read(n int) bool {
	if w.r == nil { // a reader's zero value is an empty stream
		return false
	}
	for empty := 0; w.Len() < n && !w.ended; {
		w.makeRoom()
		got, err := w.r.Read(w.buf[w.end:])
		w.end += got
		if empty++; got > 0 {
			empty = 0
		}
		switch {
		case err == io.EOF:
			w.ended = true
		case err != nil:
			w.ended, w.err = true, err
		case empty == maxEmptyReads:
			w.ended, w.err = true, io.ErrNoProgress
		}
	}
	return w.Len() >= n
}

// makeRoom moves bytes only when that frees half the buffer, which keeps the
// copying linear in the length of the stream.
func (w *Window) makeRoom() {
	if w.end < len(w.buf) {
		return
	}
	held := w.Bytes()
	if len(w.buf) < usualSize || len(held) > len(w.buf)/2 {
		w.buf = make([]byte, max(firstSize, 2*len(w.buf)))
	}
	w.start, w.end = 0, copy(w.buf, held)
}

// End returns the I/O error that ended the stream, once, and [io.EOF] otherwise.
// A reader returns it from next when it has no more units.
func (w *Window) End() error {
	err := w.err
	w.err = nil
	if err == nil {
		return io.EOF
	}
	return err
}

// Fail ends the stream unread, with err as its End: for a wrong configuration.
func (w *Window) Fail(err error) { *w = Window{ended: true, err: err} }
