package ccsds

import (
	"encoding/binary"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	timedSCFSpacecraftAt = 12
	timedSCFLengthAt     = 18
	// A message is known by its header and that of its frame.
	timedSCFIDLen = timedSCFHeaderLen + tcHeaderLen
	// A message that lacks this many bytes can still pass: a CCD command has no check.
	timedSCFUncheckedLen = timedCCDFrameLen - tcHeaderLen
)

// TIMEDSCFReaderOptions configures a [TIMEDSCFReader]. It has no settings yet.
type TIMEDSCFReaderOptions struct{}

// TIMEDSCFStats counts what a [TIMEDSCFReader] has read.
type TIMEDSCFStats struct {
	Messages     int64 // good ones
	Damaged      int64 // messages that are cut or hold a bad frame, and places where one is missing
	SequenceGaps int64 // good messages whose number does not follow that of the last
	SkippedBytes int64
}

// TIMEDSCFReader reads SCFs that lie back to back, as on the TCP connection to
// a station. After damage it goes on at the next header that has the right type
// and spacecraft, and a length that its frame agrees with.
type TIMEDSCFReader struct {
	in stream.Window
	// doubtful is how many bytes of the last message the window still begins
	// with. If that one was cut short, the next begins among them.
	doubtful int
	lastBad  bool
	due      uint16 // sequence number
	stats    TIMEDSCFStats
}

// NewTIMEDSCFReader reads messages from r.
func NewTIMEDSCFReader(r io.Reader, _ TIMEDSCFReaderOptions) *TIMEDSCFReader {
	return &TIMEDSCFReader{in: stream.NewWindow(r)}
}

// All yields each message as soon as it is whole, valid until the next. One
// with a bad frame comes with its error.
func (r *TIMEDSCFReader) All() iter.Seq2[TIMEDSCF, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *TIMEDSCFReader) Stats() TIMEDSCFStats { return r.stats }

func (r *TIMEDSCFReader) next() (TIMEDSCF, error) {
	if err := r.seek(); err != nil {
		r.stats.Damaged++
		return TIMEDSCF{}, err
	}
	size := r.sizeAt(0)
	if size == 0 {
		return TIMEDSCF{}, r.in.End()
	}
	if !r.in.Fill(size) {
		size = r.in.Len()
	}
	s, err := DecodeTIMEDSCF(r.in.Bytes()[:size])
	err = wire.Shift(err, r.in.Offset())
	if r.lastBad = err != nil; r.lastBad {
		r.stats.Damaged++
		r.doubtful = size - 1
	} else {
		if r.stats.Messages > 0 && s.Sequence != r.due {
			r.stats.SequenceGaps++
		}
		r.stats.Messages++
		r.due, r.doubtful = s.Sequence+1, timedSCFUncheckedLen
	}
	r.in.Discard(size - r.doubtful)
	return s, err
}

// seek moves the window to the next header or to the end of the input, with an
// error if that is not where it was due.
func (r *TIMEDSCFReader) seek() error {
	due, reported := r.in.Offset()+int64(r.doubtful), r.lastBad
	if !reported && r.sizeAt(r.doubtful) != 0 {
		r.in.Discard(r.doubtful)
	}
	r.doubtful, r.lastBad = 0, false
	begunAsHeader := false
	for r.in.Fill(1) && r.sizeAt(0) == 0 {
		if r.in.Offset() == due {
			begunAsHeader = r.in.Bytes()[0] == timedSCFType
		}
		r.in.Discard(1)
	}
	skipped := r.in.Offset() - due
	r.stats.SkippedBytes += max(0, skipped)
	switch {
	case skipped == 0, skipped < 0 && reported:
		return nil
	case skipped < 0:
		return timedSCFUnit.Errorf(satcodec.ErrTruncated, r.in.Offset(), "header", "comes early: the message before it lacks %d bytes", -skipped)
	case begunAsHeader && skipped < timedSCFIDLen:
		return cutShort(timedSCFUnit, due, "header", int(skipped), timedSCFIDLen)
	}
	return timedSCFUnit.Errorf(satcodec.ErrInvalid, due, "header", "has a wrong type, spacecraft or length: skipped %d bytes", skipped)
}

// sizeAt is the length of the message that begins there in the window, or 0.
func (r *TIMEDSCFReader) sizeAt(at int) int {
	if !r.in.Fill(at + timedSCFIDLen) {
		return 0
	}
	b := r.in.Bytes()[at:]
	size := int(binary.BigEndian.Uint16(b[timedSCFLengthAt:]))
	if b[0] != timedSCFType || binary.BigEndian.Uint16(b[timedSCFSpacecraftAt:]) != TIMEDSpacecraft ||
		size != timedSCFHeaderLen+timedCommandSize(b[timedSCFHeaderLen:]) {
		return 0
	}
	return size
}
