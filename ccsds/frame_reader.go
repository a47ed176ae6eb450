package ccsds

import (
	"encoding/binary"
	"errors"
	"io"
	"iter"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

// FrameReaderOptions configures a [FrameReader]. It has no settings yet.
type FrameReaderOptions struct{}

// FrameStats counts the frames that a reader has read.
type FrameStats struct {
	Frames      int64 // good ones
	BadChecksum int64 // a wrong FECF or header check
	Invalid     int64 // of another version or spacecraft, or with parts that do not fit
	Truncated   int64 // cut by the end of the input
}

func (s *FrameStats) count(err error) {
	switch {
	case err == nil:
		s.Frames++
	case errors.Is(err, checksum.ErrMismatch):
		s.BadChecksum++
	default:
		s.Invalid++
	}
}

// FrameReader reads frames that lie back to back, without markers or coding.
// The codec needs a Length, except for USLP, whose frames state their own.
type FrameReader struct {
	in        stream.Window
	codec     FrameCodec
	firstID   uint16 // the first frame's version and spacecraft
	corrected []byte
	stats     FrameStats
}

// NewFrameReader reads frames from r.
func NewFrameReader(r io.Reader, codec FrameCodec, _ FrameReaderOptions) *FrameReader {
	f := &FrameReader{in: stream.NewWindow(r), codec: codec}
	if err := codec.check(); err != nil {
		f.in.Fail(err)
	} else if codec.Length == 0 && codec.Type != USLP {
		f.in.Fail(frameUnit.Invalid("length", "is 0, but %v frames do not state their own", codec.Type))
	}
	return f
}

// All yields each frame as soon as it is whole, valid until the next. A header
// with a check is corrected where that is possible.
func (r *FrameReader) All() iter.Seq2[Frame, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *FrameReader) Stats() FrameStats { return r.stats }

func (r *FrameReader) next() (f Frame, err error) {
	if !r.in.Fill(1) {
		return f, r.in.End()
	}
	offset, size := r.in.Offset(), r.nextSize()
	if !r.in.Fill(size) {
		r.stats.Truncated++
		err = cutShort(frameUnit, offset, "data", r.in.Len(), size)
		r.in.Discard(size)
		return f, err
	}
	if offset == 0 {
		r.firstID = r.codec.id(r.in.Bytes()[:size])
	}
	err = r.decode(&f, size)
	// A wrong length shows by the second frame.
	if err != nil && offset <= int64(size) && r.codec.Length != 0 {
		period := r.headerPeriod()
		f = Frame{} // looking ahead has moved the window
		if err = r.decode(&f, size); period != 0 {
			err = errors.Join(err, wrongLength(frameUnit, period, size))
		}
	}
	r.in.Discard(size)
	r.stats.count(err)
	return f, wire.Shift(err, offset)
}

func (r *FrameReader) decode(f *Frame, size int) error {
	b := r.in.Bytes()[:size]
	if r.codec.HeaderCheck {
		r.corrected = append(r.corrected[:0], b...)
		b = r.corrected
		_, _ = CorrectAOSHeader(b) // what it cannot correct, decoding reports
	}
	return r.codec.decode(f, b)
}

func (r *FrameReader) nextSize() int {
	c := &r.codec
	switch {
	case c.Type == USLP && c.TruncatedLength != 0 && r.in.Fill(uslpTruncatedHeaderLen) && uslpTruncatedFlag(r.in.Bytes()):
		return c.TruncatedLength
	case c.Length != 0:
		return c.Length
	case !r.in.Fill(uslpHeaderLen):
		return uslpHeaderLen
	}
	return max(uslpHeaderLen, 1+int(binary.BigEndian.Uint16(r.in.Bytes()[4:])))
}

// headerPeriod returns the distance at which the first frame's header recurs,
// if that differs from the codec's Length by a Reed-Solomon parity.
func (r *FrameReader) headerPeriod() int {
	recurs := func(period int) bool {
		for n := 2; n <= 4; n++ {
			at := n*period - int(r.in.Offset())
			if at < 0 || !r.in.Fill(at+2) || r.codec.id(r.in.Bytes()[at:]) != r.firstID {
				return false
			}
		}
		return true
	}
	if r.codec.Type == Opaque || recurs(r.codec.Length) {
		return 0
	}
	for _, parity := range paritySizes {
		for _, period := range [...]int{r.codec.Length - parity, r.codec.Length + parity} {
			if period > 0 && recurs(period) {
				return period
			}
		}
	}
	return 0
}

// id is what the first two bytes of a link's frames have in common.
func (c *FrameCodec) id(frame []byte) uint16 {
	if c.Type == Opaque {
		return 0
	}
	return binary.BigEndian.Uint16(frame) & [...]uint16{TM: 0xFFF0, AOS: 0xFFC0, USLP: 0xFFFF}[c.Type]
}
