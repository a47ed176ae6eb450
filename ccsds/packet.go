package ccsds

import (
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	// IdleAPID marks a packet that only fills space.
	IdleAPID = 2047
	// MaxPacketSize is the length of the longest space packet, header included.
	MaxPacketSize = packetHeaderLen + 1<<16

	packetHeaderLen           = 6
	packetCountMask           = 1<<14 - 1
	packetUnit      wire.Unit = "ccsds: packet"
)

// Packet is a space packet (CCSDS 133.0). On the wire, in bits:
//
//	version:3 (0)  type:1  secondary header:1  APID:11
//	sequence flags:2  count:14  data length minus 1:16  data
type Packet struct {
	Type            PacketType
	SecondaryHeader bool // Data begins with one; its form is the mission's
	APID            uint16
	Sequence        SequenceFlags
	Count           uint16 // runs per APID, modulo 16384
	Data            []byte // 1 to 65536 bytes
}

// PacketType is the direction of a packet.
type PacketType uint8

// The packet types.
const (
	Telemetry PacketType = iota
	Telecommand
)

func (t PacketType) String() string { return enumName("PacketType", t, "telemetry", "telecommand") }

// SequenceFlags places a segment in the unit that it is part of.
type SequenceFlags uint8

// The wire holds the complement of these, so that the zero value is a whole unit.
const (
	Unsegmented SequenceFlags = iota
	LastSegment
	FirstSegment
	MiddleSegment
)

func (f SequenceFlags) String() string {
	return enumName("SequenceFlags", f, "unsegmented", "last", "first", "middle")
}

// Decode reads one space packet that fills b. Where b is too long, the packet
// comes back with the error; to read packets back to back, use [NewReader].
func Decode(b []byte) (Packet, error) {
	var p Packet
	if len(b) < packetHeaderLen {
		return p, cutShort(packetUnit, 0, "header", len(b), packetHeaderLen)
	}
	size := packetSize(b)
	p.parse(b[:min(size, len(b))])
	switch {
	case packetVersion(b) != 0:
		return p, packetUnit.Errorf(satcodec.ErrInvalid, 0, "version", "is %d, want 0", packetVersion(b))
	case len(b) < size:
		return p, cutShort(packetUnit, packetHeaderLen, "data", len(p.Data), size-packetHeaderLen)
	case len(b) > size:
		return p, packetUnit.Errorf(satcodec.ErrInvalid, 4, "length", "gives a packet of %d bytes, but there are %d", size, len(b))
	}
	return p, nil
}

// Encode writes one space packet.
func Encode(p Packet) ([]byte, error) { return p.AppendBinary(make([]byte, 0, p.Size())) }

// AppendBinary adds the packet to dst.
func (p Packet) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(packetUnit, dst)
	p.writeHeader(&w, len(p.Data))
	w.Bytes(p.Data)
	return w.Done()
}

func (p *Packet) writeHeader(w *wire.Writer, dataLen int) {
	w.Const(3, 0)
	wire.Put(w, "type", 1, p.Type)
	w.Flag(p.SecondaryHeader)
	wire.Put(w, "APID", 11, p.APID)
	wire.Put(w, "sequence flags", 2, p.Sequence^3)
	wire.Put(w, "count", 14, p.Count)
	if dataLen == 0 || dataLen > MaxPacketSize-packetHeaderLen {
		w.Invalid("data", "is %d bytes, want 1 to 65536", dataLen)
	}
	w.Const(16, uint64(dataLen-1))
}

// Size is the length of the encoded packet in bytes.
func (p Packet) Size() int { return packetHeaderLen + len(p.Data) }

// Idle reports whether the packet only fills space.
func (p Packet) Idle() bool { return p.APID == IdleAPID }

// parse takes b as a whole packet, unchecked. It runs for every packet of a
// downlink, so it does without the cursor.
func (p *Packet) parse(b []byte) {
	p.Type = PacketType(b[0] >> 4 & 1)
	p.SecondaryHeader = b[0]&8 != 0
	p.APID = packetAPID(b)
	p.Sequence = SequenceFlags(^b[2] >> 6)
	p.Count = packetCount(b)
	p.Data = b[packetHeaderLen:len(b):len(b)]
}

func packetVersion(header []byte) uint8 { return header[0] >> 5 }
func packetAPID(header []byte) uint16   { return binary.BigEndian.Uint16(header) & IdleAPID }
func packetCount(header []byte) uint16  { return binary.BigEndian.Uint16(header[2:]) & packetCountMask }
func packetSize(header []byte) int {
	return packetHeaderLen + 1 + int(binary.BigEndian.Uint16(header[4:]))
}
