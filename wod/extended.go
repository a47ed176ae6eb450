package wod

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec/internal/wire"
)

// An extended file is as follows, where ? is unexplained.
//
//	magic:5 ?:2 satellite:12 ?:1 description:30 start:4 ?:2 end:4 ?:2 period:2 ?:4 n:2
//	n channels of ?:2 number:2 ?:2
//	records of time:4 spare:2 and n 16-bit values
const (
	extendedMagic     = "\x81\x34\x01\x00\x01"
	extendedFixedSize = 70
	extendedEntrySize = 6
	satelliteSize     = 12
	descriptionSize   = 30
)

// Unexplained holds the bytes of an extended header whose meaning is not known.
// The comments give what TO-31 sends.
type Unexplained struct {
	AfterMagic     uint16 // the offset of the first record, in the one known file
	AfterSatellite uint8  // 1
	AfterStart     uint16 // 0
	AfterEnd       uint16 // 0
	AfterPeriod    uint32 // 0
	// AroundChannels is the word before and the word after each channel's
	// number: 0x0002 and 0x0200.
	AroundChannels [][2]uint16
}

func usualUnexplained(channels int) *Unexplained {
	return &Unexplained{
		AfterMagic:     uint16(extendedFixedSize + extendedEntrySize*channels),
		AfterSatellite: 1,
		AroundChannels: slices.Repeat([][2]uint16{{0x0002, 0x0200}}, channels),
	}
}

func readExtendedHeader(r *wire.Reader) Survey {
	u := new(Unexplained)
	s := Survey{Format: FormatExtended, Unexplained: u}
	r.Bytes("magic", len(extendedMagic))
	u.AfterMagic = wire.LE[uint16](r, "header", 16)
	s.Satellite = string(bytes.TrimRight(r.Bytes("satellite", satelliteSize), "\x00"))
	u.AfterSatellite = wire.LE[uint8](r, "header", 8)
	s.Description = string(bytes.TrimRight(r.Bytes("description", descriptionSize), "\x00"))
	s.Start = readTime(r, "start time")
	u.AfterStart = wire.LE[uint16](r, "header", 16)
	s.End = readTime(r, "end time")
	u.AfterEnd = wire.LE[uint16](r, "header", 16)
	s.Period = readPeriod(r)
	u.AfterPeriod = wire.LE[uint32](r, "header", 32)
	count := int(wire.LE[uint16](r, "channel count", 16))
	if count == 0 {
		r.Invalid("channel count", "is 0")
	}
	for entry := range slices.Chunk(r.Bytes("channel list", count*extendedEntrySize), extendedEntrySize) {
		var words [3]uint16
		readWords(words[:], entry)
		s.Channels = append(s.Channels, words[1])
		u.AroundChannels = append(u.AroundChannels, [2]uint16{words[0], words[2]})
	}
	return s
}

func (s *Survey) putExtendedHeader(w *wire.Writer) {
	u := s.Unexplained
	if u == nil {
		u = usualUnexplained(len(s.Channels))
	}
	w.Bytes([]byte(extendedMagic))
	wire.PutLE(w, "header", 16, u.AfterMagic)
	w.Text("satellite", satelliteSize, s.Satellite, 0)
	wire.PutLE(w, "header", 8, u.AfterSatellite)
	w.Text("description", descriptionSize, s.Description, 0)
	putTime(w, "start time", s.Start)
	wire.PutLE(w, "header", 16, u.AfterStart)
	putTime(w, "end time", s.End)
	wire.PutLE(w, "header", 16, u.AfterEnd)
	putPeriod(w, s.Period)
	wire.PutLE(w, "header", 32, u.AfterPeriod)
	wire.PutLE(w, "channel count", 16, uint(len(s.Channels)))
	if len(u.AroundChannels) != len(s.Channels) {
		w.Invalid("channel list", "has %d channels, and unexplained words for %d", len(s.Channels), len(u.AroundChannels))
		return
	}
	for i, channel := range s.Channels {
		wire.PutLE(w, "channel", 16, u.AroundChannels[i][0])
		wire.PutLE(w, "channel", 16, channel)
		wire.PutLE(w, "channel", 16, u.AroundChannels[i][1])
	}
}
