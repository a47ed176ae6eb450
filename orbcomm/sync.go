package orbcomm

import (
	"fmt"

	"github.com/satcodec/satcodec/internal/wire"
)

// syncCode follows the type byte.
const syncCode = 0xA8F9

// A sync packet has only the low byte of its channel. Bytes up to 0x40 stand
// for channels from 256.
const (
	lowestSyncChannel  DownlinkChannel = 0x41
	highestSyncChannel DownlinkChannel = 0x140
)

// Sync is the first packet of each minor frame.
type Sync struct {
	Satellite  uint8 // its ID, which is not its FM number on OG2: see Name
	Generation Generation
	Carrier    uint8           // 0 or 1; it seems to tell the two carriers of an OG2 satellite apart
	Channel    DownlinkChannel // 65 to 320
	Frame      uint8           // the place in the major frame, 0 to 15
	Flag       uint8           // four bits of unknown meaning
	Reserved   [3]byte
}

// Name is the satellite's name, such as "FM109".
func (s Sync) Name() string { return s.Generation.Name(s.Satellite) }

func (s *Sync) read(r *wire.Reader) {
	r.Expect("sync code", 16, syncCode)
	*s = Sync{
		Satellite:  wire.Bits[uint8](r, "satellite", 8),
		Generation: wire.Bits[Generation](r, "generation", 4),
		Carrier:    wire.Bits[uint8](r, "carrier", 4),
		Channel:    wire.Bits[DownlinkChannel](r, "channel", 8),
		Frame:      wire.Bits[uint8](r, "frame", 4),
		Flag:       wire.Bits[uint8](r, "flag", 4),
	}
	r.Fill("reserved", s.Reserved[:])
	if s.Channel < lowestSyncChannel {
		s.Channel += 256
	}
}

func (s *Sync) write(w *wire.Writer) {
	w.Const(16, syncCode)
	wire.Put(w, "satellite", 8, s.Satellite)
	wire.Put(w, "generation", 4, s.Generation)
	wire.Put(w, "carrier", 4, s.Carrier)
	if s.Channel < lowestSyncChannel || s.Channel > highestSyncChannel {
		w.Invalid("channel", "is %d, want %d to %d", s.Channel, lowestSyncChannel, highestSyncChannel)
	}
	wire.Put(w, "channel", 8, uint8(s.Channel))
	wire.Put(w, "frame", 4, s.Frame)
	wire.Put(w, "flag", 4, s.Flag)
	w.Bytes(s.Reserved[:])
}

// Generation is the family that a satellite belongs to.
type Generation uint8

// The zero Generation is an unknown one.
const (
	OG1 Generation = 1 // launched from 1995: the satellites of Kenny's paper
	OG2 Generation = 2 // launched in 2014 and 2015
)

func (g Generation) String() string {
	if g == OG1 || g == OG2 {
		return fmt.Sprintf("OG%d", uint8(g))
	}
	return fmt.Sprintf("Generation(%d)", uint8(g))
}

// Name is the name of the satellite that has this ID in its sync and ephemeris
// packets. Without a known generation the ID decides, except that 33 to 36 exist
// in both; what cannot be named is given as "ID 33".
func (g Generation) Name(id uint8) string {
	const lastOG1, firstOG2, lastOG2, og2Numbering = 36, 33, 49, 70
	unknown := g != OG1 && g != OG2
	switch {
	case g == OG1, unknown && id > 0 && id < firstOG2:
		return flightModel(int(id))
	case g == OG2, unknown && id > lastOG1 && id <= lastOG2:
		return flightModel(int(id) + og2Numbering)
	}
	return fmt.Sprintf("ID %d", id)
}

func flightModel(number int) string { return fmt.Sprintf("FM%02d", number) }
