package hexlog

import (
	"bytes"
	"errors"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
)

// Kind is what a file's start says about it.
type Kind int

// The kinds of file.
const (
	NotHex Kind = iota
	Log         // lines of hex
	Dump        // rows with offsets
)

// Sniff looks at the start of a file. Binary data has short lines that happen
// to be hex, so most of the file must be readable.
func Sniff(head []byte) Kind {
	const enough = 32 << 10
	head = head[:min(len(head), enough)]
	var lines, rows, faults, size int
	for entry, err := range Lines(bytes.NewReader(head)) {
		size += len(entry.Data)
		switch {
		case entry.Data == nil && err != nil:
			faults++
		case entry.Row:
			rows++
		default:
			lines++
		}
	}
	const leastShare = 64 // of the text that is data; comments and UTF-16 take the rest
	switch {
	case rows > lines:
		return Dump
	case lines > 0 && lines*4 >= faults && size >= 2*lines && size*leastShare >= len(head):
		return Log
	}
	return NotHex
}

// Joined reads the bytes of all lines end to end, which gives back the file
// that a dump was made of. Lines that cannot be read go to damage.
func Joined(r io.Reader, damage func(error)) io.ReadCloser {
	next, stop := iter.Pull2(Lines(r))
	return &joined{next: next, stop: stop, damage: damage}
}

type joined struct {
	next    func() (Entry, error, bool)
	stop    func()
	damage  func(error)
	pending []byte
}

func (j *joined) Read(p []byte) (int, error) {
	for len(j.pending) == 0 {
		entry, err, ok := j.next()
		var fault *satcodec.Error
		switch {
		case !ok:
			return 0, io.EOF
		case errors.As(err, &fault):
			j.damage(err)
		case err != nil:
			return 0, err
		}
		j.pending = entry.Data
	}
	n := copy(p, j.pending)
	j.pending = j.pending[n:]
	return n, nil
}

func (j *joined) Close() error {
	j.stop()
	return nil
}
