package orbcomm

import "fmt"

// Type is the first byte of a packet.
type Type uint8

// The types of Kenny's paper. Today's satellites also send 0A, 0B, 0D, 0E, 13,
// 18 and 21, whose fields nobody has published.
const (
	TypeMessage   Type = 0x1A
	TypeUplink    Type = 0x1B
	TypeDownlink  Type = 0x1C
	TypeGateway   Type = 0x1D
	TypeFill      Type = 0x1E
	TypeEphemeris Type = 0x1F
	TypeElements  Type = 0x22
	TypeSync      Type = 0x65

	// typeAfterElements follows each elements packet of FM109, and takes two slots.
	typeAfterElements Type = 0x21
)

func (t Type) String() string {
	switch t {
	case TypeMessage:
		return "message"
	case TypeUplink:
		return "uplink"
	case TypeDownlink:
		return "downlink"
	case TypeGateway:
		return "gateway"
	case TypeFill:
		return "fill"
	case TypeEphemeris:
		return "ephemeris"
	case TypeElements:
		return "elements"
	case TypeSync:
		return "sync"
	}
	return fmt.Sprintf("type %02x", uint8(t))
}

// Size is the length of a packet of this type in bytes: one slot or two.
func (t Type) Size() int {
	if t == TypeEphemeris || t == typeAfterElements {
		return maxPacketSize
	}
	return SlotSize
}

func (t Type) slots() int { return t.Size() / SlotSize }

func (t Type) hasParts() bool { return t >= TypeMessage && t <= TypeGateway }
