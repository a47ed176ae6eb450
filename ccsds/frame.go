package ccsds

// FrameType is the protocol of a downlink's transfer frames.
type FrameType uint8

// The frame types.
const (
	TM     FrameType = iota // CCSDS 132.0
	AOS                     // CCSDS 732.0
	USLP                    // CCSDS 732.1
	Opaque                  // a mission's own: all Data, but for any FECF
)

func (t FrameType) String() string { return enumName("FrameType", t, "TM", "AOS", "USLP", "opaque") }

// The values of [Frame.Pointer] that are not offsets.
const (
	IdleData          = 0x7FE  // TM and AOS: the data field only fills space
	NoPacketStart     = 0x7FF  // TM and AOS: one packet covers the whole data field
	USLPNoPacketStart = 0xFFFF // the same in USLP
	BitstreamIdle     = 0x3FFE // AOS bitstream: no bit is valid
	BitstreamFull     = 0x3FFF // AOS bitstream: every bit is valid
)

// IdleChannel is the virtual channel of AOS and USLP frames that only fill space.
const IdleChannel = 63

// Frame is a transfer frame of any [FrameType]. A [FrameCodec] reads and writes it.
type Frame struct {
	Type           FrameType // a FrameCodec sets it and does not read it
	VirtualChannel uint8
	Spacecraft     uint16 // in encoding, 0 stands for the codec's
	// Pointer is where in Data the first packet starts. In a bitstream it is the
	// last valid bit, and under USLP rules 1 and 2 the last valid byte.
	Pointer uint16
	Count   uint64 // of the virtual channel's frames: 8 bits in TM, 24 in AOS, 0 to 56 in USLP

	SecondaryHeader []byte // TM: what follows its length byte; nil for none
	InsertZone      []byte // AOS and USLP
	Data            []byte // what follows any pointer
	OCF             []byte // four bytes, usually a CLCW; nil for none

	// What only one type has.
	TM   TMHeader   `json:",omitzero"`
	AOS  AOSHeader  `json:",omitzero"`
	USLP USLPHeader `json:",omitzero"`
}

// Idle reports whether the frame says that its data field only fills space.
func (f Frame) Idle() bool { return f.idle() }

func (f *Frame) idle() bool {
	switch f.Type {
	case TM:
		return !f.TM.Sync && f.Pointer == IdleData
	case AOS:
		return f.VirtualChannel == IdleChannel ||
			f.AOS.Service == PacketService && f.Pointer == IdleData ||
			f.AOS.Service == BitstreamService && f.Pointer == BitstreamIdle
	case USLP:
		return f.VirtualChannel == IdleChannel || f.USLP.Protocol == USLPIdle
	default:
		return false
	}
}

// ValidBits is how many bits of Data, from the first, are the user's.
func (f Frame) ValidBits() int {
	all := 8 * len(f.Data)
	switch {
	case f.idle():
		return 0
	case f.Type == AOS && f.AOS.Service == BitstreamService && f.Pointer != BitstreamFull:
		return min(all, int(f.Pointer)+1)
	case f.Type == USLP && (f.USLP.Rule == USLPUnitStart || f.USLP.Rule == USLPUnitContinues):
		return min(all, 8*(int(f.Pointer)+1))
	}
	return all
}

// countBits is the width of Count on the wire.
func (f *Frame) countBits() int {
	switch f.Type {
	case TM:
		return 8
	case AOS:
		return 24
	case USLP:
		return 8 * int(f.USLP.CountBytes&7)
	default:
		return 0
	}
}

// noStart is the packetStart of a data field in which no packet starts.
const noStart = -1

// packetStart says whether Data holds packets, and where the first begins.
func (f *Frame) packetStart() (start int, packets bool) {
	none := uint16(NoPacketStart)
	switch f.Type {
	case TM:
		packets = !f.TM.Sync
	case AOS:
		packets = f.AOS.Service == PacketService
	case USLP:
		none, packets = USLPNoPacketStart, f.USLP.Protocol == USLPPackets
		switch f.USLP.Rule {
		case USLPSpanningPackets:
		case USLPFirstSegment, USLPWhole:
			return 0, packets
		case USLPMiddleSegment, USLPLastSegment:
			return noStart, packets
		default:
			return 0, false
		}
	}
	if f.Pointer == none {
		return noStart, packets
	}
	return int(f.Pointer), packets
}
