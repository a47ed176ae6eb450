package pus

import (
	"slices"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/wire"
)

// SplitLUME1Packets lays encoded packets end to end in frames of size bytes of
// data, as on the reliable channel, and fills the last with an idle packet. The
// frames take their IDs, first counter and counts of errors from the model.
func SplitLUME1Packets(model LUME1Frame, size int, packets ...[]byte) ([]LUME1Frame, error) {
	if size < 1 || size > LUME1NoFirstHeader {
		return nil, frameUnit.Invalid("size", "is %d bytes, want 1 to %d", size, LUME1NoFirstHeader)
	}
	var stream []byte
	var starts []int
	for _, packet := range packets {
		if _, err := ccsds.Decode(packet); err != nil {
			return nil, wire.Shift(err, int64(len(stream)))
		}
		starts, stream = append(starts, len(stream)), append(stream, packet...)
	}
	if room := (size - len(stream)%size) % size; room > 0 {
		for room <= primaryHeaderLen {
			room += size
		}
		starts = append(starts, len(stream))
		var err error
		if stream, err = (ccsds.Packet{APID: ccsds.IdleAPID, Data: make([]byte, room-primaryHeaderLen)}).AppendBinary(stream); err != nil {
			return nil, err
		}
	}
	starts = append(starts, len(stream))

	frames := make([]LUME1Frame, len(stream)/size)
	for i := range frames {
		f, from, to := model, i*size, (i+1)*size
		f.Counter, f.Empty, f.FixedLength, f.Data = model.Counter+uint8(i), false, true, stream[from:to:to]
		next, opens := slices.BinarySearch(starts, from)
		_, closes := slices.BinarySearch(starts, to)
		if f.FirstHeader = LUME1NoFirstHeader; starts[next] < to {
			f.FirstHeader = uint16(starts[next] - from)
		}
		f.Sequence = segment(opens, closes)
		frames[i] = f
	}
	return frames, nil
}

// segment flags a frame by whether it opens and closes at the edge of a packet.
func segment(opens, closes bool) ccsds.SequenceFlags {
	switch {
	case opens && closes:
		return ccsds.Unsegmented
	case opens:
		return ccsds.FirstSegment
	case closes:
		return ccsds.LastSegment
	default:
		return ccsds.MiddleSegment
	}
}
