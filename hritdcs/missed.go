package hritdcs

import (
	"encoding/binary"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	missedStartAt = 11
	missedLen     = 29
)

// Missed reports a scheduled message that did not arrive (section 3.4). It has
// no ARM byte, so its fields lie elsewhere than those of a [Message]:
//
//	sequence:24  rate:3 flags:5  address:32  start:56  end:56
//	channel:10 _:2 spacecraft:4
type Missed struct {
	Sequence   uint32
	Rate       Rate
	Flags      Flags // reserved
	Address    Address
	Start, End time.Time // the window in which it was due
	Channel    uint16
	Spacecraft Spacecraft
	Reserved   uint8 // the two bits above Channel
}

func (m *Missed) parse(b []byte) (err error) {
	m.Sequence, m.Rate, m.Flags = parseSequence(b)
	m.Address = Address(binary.LittleEndian.Uint32(b[7:]))
	m.Start, m.End, err = parseSpan(b, missedStartAt, "window start", "window end")
	m.Channel, m.Reserved, m.Spacecraft = parseChannel(b[25:])
	return err
}

func (m *Missed) put(w *wire.Writer) {
	putSequence(w, m.Sequence, m.Rate, m.Flags)
	wire.PutLE(w, "address", 32, m.Address)
	putBCDTime(w, "window start", m.Start)
	putBCDTime(w, "window end", m.End)
	putChannel(w, m.Channel, m.Reserved, m.Spacecraft)
}
