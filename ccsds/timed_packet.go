package ccsds

import (
	"encoding/binary"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const timedPacketUnit wire.Unit = "ccsds: TIMED packet"

const timedCoarseLen = 4

// TIMEDPacket is a telemetry packet of 262 bytes (table 1): a space packet
// whose secondary header is the spacecraft's time.
type TIMEDPacket struct {
	APID     uint16
	Sequence SequenceFlags
	Count    uint16
	Untimed  bool   // the secondary header flag is clear, and Data is all 256 bytes
	Seconds  uint32 // GPS time
	Fraction uint16 // in 2^-16 s, however many fine bytes there are
	Data     []byte // 252 bytes less the fine time
}

// Time is the spacecraft's time in UTC, or the zero time if the packet has none.
func (p TIMEDPacket) Time() time.Time {
	if p.Untimed {
		return time.Time{}
	}
	return timedTime(p.Seconds, int64(p.Fraction)*1e9>>16)
}

// timedTime converts with the built-in leap seconds. For another table, see [Epoch].
func timedTime(seconds uint32, nanoseconds int64) time.Time {
	return GPSEpoch.utc(int64(seconds), nanoseconds)
}

// TIMEDPacketCodec reads and writes telemetry packets. Nothing in a packet says
// how many bytes of fine time it has; with too few, the rest lead its Data.
type TIMEDPacketCodec struct {
	FineBytes int // 0, 1 or 2
}

var _ satcodec.Codec[TIMEDPacket] = TIMEDPacketCodec{}

// Decode reads one packet that fills b.
func (c TIMEDPacketCodec) Decode(b []byte) (TIMEDPacket, error) {
	p, err := Decode(b)
	if err != nil {
		return TIMEDPacket{}, err
	}
	return c.FromPacket(p)
}

// FromPacket is Decode for what a [PacketAssembler] returns.
func (c TIMEDPacketCodec) FromPacket(p Packet) (TIMEDPacket, error) {
	t := TIMEDPacket{APID: p.APID, Sequence: p.Sequence, Count: p.Count, Untimed: true, Data: p.Data}
	switch err := c.check(); {
	case err != nil:
		return t, err
	case p.Type != Telemetry:
		return t, timedPacketUnit.Errorf(satcodec.ErrInvalid, 0, "type", "is %v, want telemetry", p.Type)
	case p.Size() != TIMEDPacketSize:
		return t, timedPacketUnit.Errorf(satcodec.ErrInvalid, 4, "length", "gives %d bytes, want %d", p.Size(), TIMEDPacketSize)
	case p.SecondaryHeader:
		t.Untimed, t.Seconds = false, binary.BigEndian.Uint32(p.Data)
		t.Fraction = binary.BigEndian.Uint16(p.Data[timedCoarseLen:]) &^ (0xFFFF >> (8 * c.FineBytes))
		t.Data = p.Data[timedCoarseLen+c.FineBytes:]
	}
	return t, nil
}

// Encode writes one packet. It refuses a Fraction that is finer than FineBytes.
func (c TIMEDPacketCodec) Encode(p TIMEDPacket) ([]byte, error) {
	return c.Append(make([]byte, 0, TIMEDPacketSize), p)
}

// Append is Encode onto dst.
func (c TIMEDPacketCodec) Append(dst []byte, p TIMEDPacket) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	w := wire.NewWriter(timedPacketUnit, dst)
	header := Packet{SecondaryHeader: !p.Untimed, APID: p.APID, Sequence: p.Sequence, Count: p.Count}
	header.writeHeader(&w, TIMEDPacketSize-packetHeaderLen)
	if fineBits := 8 * c.FineBytes; !p.Untimed {
		w.Const(32, uint64(p.Seconds))
		if p.Fraction<<fineBits != 0 {
			w.Invalid("fine time", "has more bits than %d bytes hold", c.FineBytes)
		}
		w.Const(fineBits, uint64(p.Fraction>>(16-fineBits)))
	}
	w.Exact("data", TIMEDPacketSize-w.Len(), p.Data)
	return w.Done()
}

func (c TIMEDPacketCodec) check() error {
	if c.FineBytes < 0 || c.FineBytes > 2 {
		return timedPacketUnit.Invalid("fine bytes", "is %d, want 0, 1 or 2", c.FineBytes)
	}
	return nil
}
