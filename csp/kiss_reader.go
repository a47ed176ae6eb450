package csp

import (
	"bytes"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
)

const usualMaxKISSSize = 64 << 10

// KISSReaderOptions holds the limit of a [KISSReader].
type KISSReaderOptions struct {
	MaxSize int // bytes of Data in a frame; 0 means 65,536
}

// KISSStats counts what a [KISSReader] has read.
type KISSStats struct {
	Frames       int64 // good ones, of any command
	Damaged      int64 // frames cut short, wrongly escaped or too long
	SkippedBytes int64 // before the first delimiter
}

// KISSReader reads the frames of a serial line, a socket or a log.
//
// Repeated delimiters are passed over. Text before the first delimiter is one
// error. A frame that is cut short or wrongly escaped comes with an error.
// Frames of every command are yielded, and text between frames looks like one,
// so check Command.
type KISSReader struct {
	in      stream.Window
	maxSize int
	state   kissState
	body    kissUnescaper
	stats   KISSStats
}

type kissState uint8

const (
	kissBeforeFirst kissState = iota
	kissInFrame
	kissTooLong
)

// NewKISSReader reads frames from r.
func NewKISSReader(r io.Reader, opts KISSReaderOptions) *KISSReader {
	k := &KISSReader{in: stream.NewWindow(r)}
	var err error
	if k.maxSize, err = limit(kissUnit, "MaxSize", opts.MaxSize, usualMaxKISSSize); err != nil {
		k.in.Fail(err)
	}
	return k
}

// All yields each frame as soon as it is whole. Its Data is valid until the next.
func (k *KISSReader) All() iter.Seq2[KISSFrame, error] { return stream.All(k.next) }

// Stats returns the counts so far.
func (k *KISSReader) Stats() KISSStats { return k.stats }

func (k *KISSReader) next() (KISSFrame, error) {
	for {
		if k.state != kissInFrame {
			if err := k.skipToFrame(); err != nil {
				return KISSFrame{}, err
			}
		}
		closed := k.gather()
		if k.state == kissTooLong {
			k.stats.Damaged++
			return KISSFrame{Offset: k.body.offset},
				kissUnit.Errorf(satcodec.ErrLimit, k.body.offset, "data", "is more than %d bytes", k.maxSize)
		}
		if k.body.read > 0 {
			return k.finish(closed)
		}
		if !closed {
			return KISSFrame{}, k.in.End()
		}
		k.open()
	}
}

// skipToFrame passes the next delimiter, and reports what came before the first.
func (k *KISSReader) skipToFrame() error {
	found := false
	for !found && k.in.Fill(1) {
		var junk []byte
		junk, _, found = bytes.Cut(k.in.Bytes(), []byte{kissEnd})
		k.in.Discard(len(junk))
	}
	first, skipped := k.state == kissBeforeFirst, k.in.Offset()
	k.state = kissInFrame
	k.open()
	if !first || skipped == 0 {
		return nil
	}
	k.stats.SkippedBytes = skipped
	return kissUnit.Errorf(satcodec.ErrInvalid, 0, "delimiter", "is missing: skipped %d bytes", skipped)
}

// open starts a frame at the delimiter that the window begins with.
func (k *KISSReader) open() {
	k.body = kissUnescaper{out: k.body.out[:0], offset: k.in.Offset()}
	k.in.Discard(1)
}

// gather reads up to the closing delimiter, and reports whether it came.
func (k *KISSReader) gather() (closed bool) {
	for k.in.Fill(1) {
		piece := k.in.Bytes()
		if piece[0] == kissEnd {
			return true
		}
		// Out holds the command byte too. Stop at the first byte past the limit.
		if room := k.maxSize - len(k.body.out); room < len(piece)-2 {
			piece = piece[:room+2]
		}
		piece, _, _ = bytes.Cut(piece, []byte{kissEnd})
		k.body.add(piece)
		k.in.Discard(len(piece))
		if len(k.body.out)-1 > k.maxSize {
			k.state = kissTooLong
			break
		}
	}
	return false
}

func (k *KISSReader) finish(closed bool) (KISSFrame, error) {
	frame, err := k.body.frame(closed)
	k.open()
	if err != nil {
		k.stats.Damaged++
	} else {
		k.stats.Frames++
	}
	return frame, err
}
