package ccsds

import (
	"slices"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	tcSegmentUnit wire.Unit = "ccsds: TC segment"

	tcSegmentHeaderLen = 1
	maxTCSegmentData   = MaxTCFrameSize - tcHeaderLen - tcSegmentHeaderLen
)

// TCSegment is the data field of an AD or BD frame on a channel with segment
// headers. On the wire, in bits:
//
//	sequence flags:2  MAP:6  data
type TCSegment struct {
	Sequence SequenceFlags
	MAP      uint8  // multiplexer access point
	Data     []byte // whole packets, part of one, or the mission's own unit
}

// DecodeTCSegment reads the data field of a frame.
func DecodeTCSegment(b []byte) (TCSegment, error) {
	if len(b) <= tcSegmentHeaderLen {
		return TCSegment{}, cutShort(tcSegmentUnit, 0, "header and data", len(b), tcSegmentHeaderLen+1)
	}
	r := wire.NewReader(tcSegmentUnit, b)
	s := TCSegment{
		Sequence: wire.Bits[SequenceFlags](&r, "sequence flags", 2) ^ 3,
		MAP:      wire.Bits[uint8](&r, "MAP", 6),
		Data:     r.Rest(),
	}
	return s, r.Done()
}

// AppendBinary adds the segment to dst.
func (s TCSegment) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(tcSegmentUnit, dst)
	wire.Put(&w, "sequence flags", 2, s.Sequence^3)
	wire.Put(&w, "MAP", 6, s.MAP)
	if len(s.Data) == 0 {
		w.Invalid("data", "is empty")
	}
	w.Bytes(s.Data)
	return w.Done()
}

// Split cuts a whole unit of any length into segments with at most size bytes
// of data, which they share. A frame has room for 1018, or 1016 with a FECF.
func (s TCSegment) Split(size int) ([]TCSegment, error) {
	switch err := checkTCSegments(s.MAP, size); {
	case err != nil:
		return nil, err
	case s.Sequence != Unsegmented:
		return nil, tcSegmentUnit.Invalid("sequence flags", "are %v: only a whole unit can be split", s.Sequence)
	case len(s.Data) == 0:
		return nil, tcSegmentUnit.Invalid("data", "is empty")
	}
	return s.appendSplit(nil, size), nil
}

func (s TCSegment) appendSplit(dst []TCSegment, size int) []TCSegment {
	if len(s.Data) <= size {
		return append(dst, s)
	}
	place := FirstSegment
	for data := range slices.Chunk(s.Data, size) {
		dst, place = append(dst, TCSegment{Sequence: place, MAP: s.MAP, Data: data}), MiddleSegment
	}
	dst[len(dst)-1].Sequence = LastSegment
	return dst
}

// PackTCSegments puts packets, in order, into segments of one MAP with at most
// size bytes of data. Packets that fit share a segment. A longer one is split,
// and its segments hold nothing else.
func PackTCSegments(mapID uint8, size int, packets ...Packet) ([]TCSegment, error) {
	err := checkTCSegments(mapID, size)
	if err != nil {
		return nil, err
	}
	var segments []TCSegment
	for len(packets) > 0 {
		unit := TCSegment{MAP: mapID}
		for len(packets) > 0 && (unit.Data == nil || len(unit.Data)+packets[0].Size() <= size) {
			if unit.Data, err = packets[0].AppendBinary(unit.Data); err != nil {
				return nil, err
			}
			packets = packets[1:]
		}
		segments = unit.appendSplit(segments, size)
	}
	return segments, nil
}

func checkTCSegments(mapID uint8, size int) error {
	switch {
	case mapID>>6 != 0:
		return tcSegmentUnit.Invalid("MAP", "is %d, which does not fit 6 bits", mapID)
	case size < 1 || size > maxTCSegmentData:
		return tcSegmentUnit.Invalid("segment size", "is %d, want 1 to %d", size, maxTCSegmentData)
	}
	return nil
}

// AppendPackets adds to dst the packets of a whole unit, such as a
// [TCSegmentAssembler] returns. They point into Data. Those before a fault come
// back with the error, whose offset is in Data.
func (s TCSegment) AppendPackets(dst []Packet) ([]Packet, error) {
	if s.Sequence != Unsegmented {
		return dst, tcSegmentUnit.Invalid("sequence flags", "are %v: join the segments first", s.Sequence)
	}
	for at := 0; at < len(s.Data); {
		b := s.Data[at:]
		if len(b) >= packetHeaderLen {
			b = b[:min(len(b), packetSize(b))]
		}
		p, err := Decode(b)
		if err != nil {
			return dst, wire.Shift(err, int64(at))
		}
		dst, at = append(dst, p), at+len(b)
	}
	return dst, nil
}
