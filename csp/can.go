package csp

import (
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	canUnit wire.Unit = "csp: CAN packet"

	canDataLen = 8
	canIDBits  = 29

	// Version 1 sends a length after the header, and counts frames in 8 bits.
	canLengthLen   = 2
	maxCANFramesV1 = 256
	// Version 2 sends the first two bytes of the header in the identifier.
	canIDHeaderLen = 2
)

// The places in an identifier, counted from its lowest bit.
const (
	canSourceV1      = 24
	canDestinationV1 = 19
	canLaterV1       = 18
	canRemainingV1   = 10

	canHeaderV2   = 13
	canSenderV2   = 7
	canCounterV2  = 5
	canFragmentV2 = 2
	canBeginV2    = 1
	canEndV2      = 0
)

// CANFrame is an extended frame of a CAN bus, which carries a piece of a packet.
// The widths of the fields of its identifier are:
//
//	version 1: source 5, next hop 5, not first 1, frames remaining 8, packet counter 10
//	version 2: priority 2, destination 14, sender 6, packet counter 2, fragment counter 3, begin 1, end 1
type CANFrame struct {
	ID   uint32 // 29 bits, without SocketCAN's flags
	Data []byte // at most 8 bytes
}

// CANOptions is what [SplitCAN] needs besides the packet.
type CANOptions struct {
	Version Version
	// Counter tells a sender's packets apart; add 1 for each. Its lowest 10 bits
	// are sent, or 2 in version 2.
	Counter uint16
	// Routed says that the packet is not going straight from its source to its
	// destination. Via is then the next hop in version 1, and the address of the
	// sending interface in version 2.
	Routed bool
	Via    uint16
}

// SplitCAN cuts an encoded packet, with a big-endian header, into CAN frames.
// They do not borrow it.
func SplitCAN(packet []byte, opts CANOptions) ([]CANFrame, error) {
	if err := opts.Version.check(canUnit); err != nil {
		return nil, err
	}
	var p Packet
	r := wire.NewReader(canUnit, packet)
	if (Link{Version: opts.Version}).readHeader(&r, &p); r.Err() != nil {
		return nil, r.Err()
	}
	if opts.Version == V2 {
		return splitCANV2(packet, p.Source, opts), nil
	}
	return splitCANV1(packet, p, opts)
}

func splitCANV1(packet []byte, p Packet, opts CANOptions) ([]CANFrame, error) {
	if opts.Routed {
		p.Destination = opts.Via
	}
	if p.Destination >= 1<<5 {
		return nil, canUnit.Invalid("next hop", "is %d, which does not fit 5 bits", p.Destination)
	}
	if most := maxCANFramesV1*canDataLen - canLengthLen; len(packet) > most {
		return nil, canUnit.Errorf(satcodec.ErrInvalid, int64(most), "length", "is %d bytes, want at most %d", len(packet), most)
	}
	length := binary.BigEndian.AppendUint16(nil, uint16(len(packet)-headerLenV1))
	frames := canPieces(slices.Concat(packet[:headerLenV1], length, packet[headerLenV1:]))
	id := uint32(p.Source)<<canSourceV1 | uint32(p.Destination)<<canDestinationV1 | uint32(opts.Counter&0x3FF)
	for i := range frames {
		frames[i].ID = id | uint32(min(i, 1))<<canLaterV1 | uint32(len(frames)-1-i)<<canRemainingV1
	}
	return frames, nil
}

func splitCANV2(packet []byte, sender uint16, opts CANOptions) []CANFrame {
	if opts.Routed {
		sender = opts.Via
	}
	frames := canPieces(slices.Clone(packet[canIDHeaderLen:]))
	id := uint32(binary.BigEndian.Uint16(packet))<<canHeaderV2 | uint32(sender&0x3F)<<canSenderV2 | uint32(opts.Counter&3)<<canCounterV2
	for i := range frames {
		frames[i].ID = id | uint32(i&7)<<canFragmentV2
	}
	frames[0].ID |= 1 << canBeginV2
	frames[len(frames)-1].ID |= 1 << canEndV2
	return frames
}

func canPieces(b []byte) []CANFrame {
	frames := make([]CANFrame, 0, (len(b)+canDataLen-1)/canDataLen)
	for piece := range slices.Chunk(b, canDataLen) {
		frames = append(frames, CANFrame{Data: piece})
	}
	return frames
}

// canPlace is what an identifier says of a frame's place in its packet.
type canPlace struct {
	packet      uint32 // the identifier, less what changes from frame to frame
	first, last bool
	count, next uint8 // this frame's counter, and the following one's
}

func (v Version) canPlace(id uint32) canPlace {
	if v == V2 {
		count := uint8(id >> canFragmentV2 & 7)
		return canPlace{id >> canCounterV2 << canCounterV2, id>>canBeginV2&1 != 0, id>>canEndV2&1 != 0, count, (count + 1) & 7}
	}
	remaining := uint8(id >> canRemainingV1)
	return canPlace{id &^ (1<<canLaterV1 | 0xFF<<canRemainingV1), id>>canLaterV1&1 == 0, remaining == 0, remaining, remaining - 1}
}
