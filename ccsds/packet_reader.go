package ccsds

import (
	"cmp"
	"fmt"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
)

// ReaderOptions configures a [Reader]. The more it says, the better garbage is
// told from packets.
type ReaderOptions struct {
	MaxSize int      // bytes of a packet; 0 means MaxPacketSize
	APIDs   []uint16 // all that the stream can hold, besides IdleAPID; nil means any
}

// Stats counts what a [Reader] has read.
type Stats struct {
	Packets      int64 // idle ones included
	Damaged      int64 // stretches that hold no packet
	SkippedBytes int64 // in them
	SequenceStats
}

// Reader reads space packets that lie back to back.
//
// Packets have no marker and no checksum, so after garbage it goes on at a
// header whose count continues that of an earlier packet or is continued by a
// later one, or whose length leads to such a header. Six zero bytes are fill,
// not a header. A packet that lost bytes cannot be told from a whole one, and
// costs the next as well.
type Reader struct {
	in       stream.Window
	maxSize  int
	refused  [IdleAPID + 1]bool
	sequence SequenceChecker
	trusted  bool // the window begins where a hunt ended
	stats    Stats
}

// NewReader reads packets from r.
func NewReader(r io.Reader, opts ReaderOptions) *Reader {
	p := &Reader{in: stream.NewWindow(r), maxSize: cmp.Or(opts.MaxSize, MaxPacketSize)}
	for apid := range IdleAPID {
		p.refused[apid] = len(opts.APIDs) > 0
	}
	err := notNegative(packetUnit, "MaxSize", opts.MaxSize)
	for _, apid := range opts.APIDs {
		if apid > IdleAPID {
			err = packetUnit.Invalid("APIDs", "holds %d, which does not fit 11 bits", apid)
			break
		}
		p.refused[apid] = false
	}
	if err != nil {
		p.in.Fail(err)
	}
	return p
}

// All yields each packet as soon as it is whole, valid until the next. A
// stretch of garbage is one error. Gaps in the counts are in Stats, and are no error.
func (r *Reader) All() iter.Seq2[Packet, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *Reader) Stats() Stats {
	s := r.stats
	s.SequenceStats = r.sequence.Stats()
	return s
}

func (r *Reader) next() (p Packet, err error) {
	if !r.in.Fill(1) {
		return p, r.in.End()
	}
	size, fault := r.judge()
	if fault != nil {
		r.hunt()
		skipped := r.in.Offset() - fault.Offset
		r.stats.Damaged++
		r.stats.SkippedBytes += skipped
		fault.Detail += fmt.Sprintf(": skipped %d bytes", skipped)
		return p, fault
	}
	p.parse(r.in.Bytes()[:size])
	r.in.Discard(size)
	r.trusted = false
	r.sequence.Check(p)
	r.stats.Packets++
	return p, nil
}

// judge returns the size of the packet that the window begins with, or why there is none.
func (r *Reader) judge() (int, *satcodec.Error) {
	offset := r.in.Offset()
	if !r.in.Fill(packetHeaderLen) {
		return 0, packetUnit.Errorf(satcodec.ErrTruncated, offset, "header", "is cut short")
	}
	header := r.in.Bytes()
	size := packetSize(header)
	_, seen := r.ahead(header)
	switch {
	case packetVersion(header) != 0:
		return 0, packetUnit.Errorf(satcodec.ErrInvalid, offset, "version", "is %d, want 0", packetVersion(header))
	case isZeroHeader(header):
		return 0, packetUnit.Errorf(satcodec.ErrInvalid, offset, "header", "is all zeros")
	case r.refused[packetAPID(header)]:
		return 0, packetUnit.Errorf(satcodec.ErrInvalid, offset, "APID", "is %d, which is not among those given", packetAPID(header))
	case size > r.maxSize:
		return 0, packetUnit.Errorf(satcodec.ErrLimit, offset, "length", "gives %d bytes, more than %d", size, r.maxSize)
	case !r.in.Fill(size):
		return 0, packetUnit.Errorf(satcodec.ErrTruncated, offset, "data", "is cut short, of a packet of %d bytes", size)
	case !seen && !r.trusted && r.swallowsPackets(size):
		return 0, packetUnit.Errorf(satcodec.ErrInvalid, offset, "length", "gives %d bytes, which end in no header and hold others", size)
	}
	return size, nil
}
