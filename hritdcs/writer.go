package hritdcs

import (
	"cmp"
	"io"
	"time"
)

// usualFileLen makes a wrapped file fill one packet at most, as NOAA's do.
const usualFileLen = maxPacketData - transportHeaderLen - 54

// WriterOptions describes the files of a [Writer].
type WriterOptions struct {
	Source  string // of the header; "" means NSOF
	Wrap    bool   // as [File.Wrap] does
	MaxSize int    // bytes in a bare file, unless one block needs more; 0 means 8,126
}

// Writer gathers blocks into files. A header holds its file's size, so nothing
// is written until a file is full or flushed; then it goes in one Write.
//
// A file is named for the time of its first block that has one, or for the
// next free name after the file before. Legacy records go in DCSD files.
type Writer struct {
	w        io.Writer
	opts     WriterOptions
	err      error // of the options or of w
	file     []byte
	block    []byte
	wrapped  []byte
	fileType FileType
	time     time.Time
	lastName FileName
}

// NewWriter writes files to w.
func NewWriter(w io.Writer, opts WriterOptions) *Writer {
	opts.Source = cmp.Or(opts.Source, "NSOF")
	_, badSource := Header{Source: opts.Source}.appendTo(nil)
	err := cmp.Or(resolveLimit(fileUnit, "MaxSize", &opts.MaxSize, usualFileLen), badSource)
	if w == nil {
		err = fileUnit.Invalid("writer", "is nil")
	}
	opts.MaxSize = min(opts.MaxSize, maxFileLen)
	return &Writer{w: w, opts: opts, err: err}
}

// Write adds a block. One that cannot be encoded is refused and does no harm;
// an error from the underlying writer is final.
func (w *Writer) Write(b Block) (err error) {
	if w.w == nil && w.err == nil {
		w.err = fileUnit.Invalid("writer", "is nil")
	}
	if w.block, err = b.AppendBinary(w.block[:0]); w.err != nil || err != nil {
		return cmp.Or(w.err, err)
	}
	if b.fileType() != w.fileType || len(w.file)+len(w.block)+crc32Len > w.opts.MaxSize {
		if err := w.Flush(); err != nil {
			return err
		}
	}
	if len(w.file) == 0 {
		w.file, w.fileType, w.time = append(w.file, make([]byte, headerLen)...), b.fileType(), time.Time{}
	}
	if w.time.IsZero() {
		w.time = b.Time()
	}
	w.file = append(w.file, w.block...)
	return nil
}

// Flush writes the blocks so far as a file, if there are any.
func (w *Writer) Flush() error {
	if w.err != nil || len(w.file) == 0 {
		return w.err
	}
	w.lastName = w.nextName()
	name := w.lastName.String()
	out, err := sealFile(w.file, 0, Header{Name: name, Source: w.opts.Source, Type: w.fileType})
	w.file = out[:0]
	if err == nil && w.opts.Wrap {
		out, err = LRITFile{Type: LRITTypeDCS, Headers: dcsHeaders(name), Data: out}.AppendBinary(w.wrapped[:0])
		w.wrapped = out
	}
	if err == nil {
		_, err = w.w.Write(out)
	}
	w.err = err
	return err
}

func (w *Writer) nextName() FileName {
	name, last := FileName{Priority: 'H', Time: wholeSecond(w.time), Letter: 'A'}, w.lastName
	switch {
	case name.Time.IsZero() && last.Letter == 0:
		name.Time = time.Unix(firstYearUnix, 0)
	case name.Time.After(last.Time):
	case last.Letter < 'Z':
		name.Time, name.Letter = last.Time, last.Letter+1
	default:
		name.Time = last.Time.Add(time.Second)
	}
	return name
}
