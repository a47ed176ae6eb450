package ccsds

import (
	"cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const timedCommandPacketUnit wire.Unit = "ccsds: TIMED command packet"

const timedMaxCommandData = 4000

// TIMEDCommandPacket is a command packet (table 7): a space packet of the
// telecommand type, within TIMED's limit on length.
type TIMEDCommandPacket struct {
	SecondaryHeader bool // Data begins with one; the memo does not give its form
	APID            uint16
	Sequence        SequenceFlags
	Count           uint16 // a sequence count, or the packet's name
	Data            []byte // 1 to 4000 bytes
}

// DecodeTIMEDCommandPacket reads one packet that fills b.
func DecodeTIMEDCommandPacket(b []byte) (TIMEDCommandPacket, error) {
	p, err := Decode(b)
	command, profileErr := TIMEDCommandPacketOf(p)
	return command, cmp.Or(err, profileErr)
}

// TIMEDCommandPacketOf is DecodeTIMEDCommandPacket for what
// [TCSegment.AppendPackets] returns.
func TIMEDCommandPacketOf(p Packet) (TIMEDCommandPacket, error) {
	c := TIMEDCommandPacket{SecondaryHeader: p.SecondaryHeader, APID: p.APID, Sequence: p.Sequence, Count: p.Count, Data: p.Data}
	if p.Type != Telecommand {
		return c, timedCommandPacketUnit.Errorf(satcodec.ErrInvalid, 0, "type", "is %v, want telecommand", p.Type)
	}
	_, err := c.Packet()
	return c, err
}

// Packet is the command as a space packet, for [PackTCSegments].
func (c TIMEDCommandPacket) Packet() (Packet, error) {
	p := Packet{Type: Telecommand, SecondaryHeader: c.SecondaryHeader, APID: c.APID, Sequence: c.Sequence, Count: c.Count, Data: c.Data}
	if len(c.Data) == 0 || len(c.Data) > timedMaxCommandData {
		return p, timedCommandPacketUnit.Errorf(satcodec.ErrInvalid, packetHeaderLen, "data", "is %d bytes, want 1 to %d", len(c.Data), timedMaxCommandData)
	}
	return p, nil
}

// AppendBinary adds the packet to dst.
func (c TIMEDCommandPacket) AppendBinary(dst []byte) ([]byte, error) {
	p, err := c.Packet()
	if err != nil {
		return dst, err
	}
	return p.AppendBinary(dst)
}
