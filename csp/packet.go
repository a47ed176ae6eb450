package csp

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/internal/wire"
)

const packetUnit wire.Unit = "csp: packet"

// Packet is a CSP packet of either version. Its flags say which trailers follow
// the data:
//
//	header | data | SFP 8 | RDP 5 | HMAC 4 | CRC 4 | link CRC 4
type Packet struct {
	Priority        Priority
	Source          uint16 // 5 bits in version 1, 14 in version 2
	Destination     uint16 // likewise; all ones is a broadcast
	DestinationPort uint8  // 6 bits
	SourcePort      uint8  // 6 bits
	Flags           Flags
	Data            []byte
	SFP             SFPHeader // with FlagFragment, except in RDP control packets
	RDP             RDPHeader // with FlagRDP
	HMAC            [4]byte   // with FlagHMAC; a Link with a key computes it
}

// Decode reads a version 1 packet with a big-endian header and no link CRC, as
// LUME-1 sends it. [Link] reads the others.
func Decode(b []byte) (Packet, error) { return Link{}.Decode(b) }

// Encode writes what [Decode] reads.
func Encode(p Packet) ([]byte, error) { return Link{}.Encode(p) }

// AppendBinary adds to dst what [Encode] returns.
func (p Packet) AppendBinary(dst []byte) ([]byte, error) { return Link{}.Append(dst, p) }

// Flow is one direction of a connection.
type Flow struct {
	Source, Destination         uint16
	SourcePort, DestinationPort uint8
}

// Flow returns the addresses and ports of the packet.
func (p Packet) Flow() Flow { return Flow{p.Source, p.Destination, p.SourcePort, p.DestinationPort} }

// String gives node and port at each end, as in "1:29 > 15:14".
func (f Flow) String() string {
	return fmt.Sprintf("%d:%d > %d:%d", f.Source, f.SourcePort, f.Destination, f.DestinationPort)
}

// Priority orders packets in a router's queues.
type Priority uint8

// The priorities, most urgent first.
const (
	PriorityCritical Priority = iota
	PriorityHigh
	PriorityNormal
	PriorityLow
)

func (p Priority) String() string {
	return enumName("Priority", p, "critical", "high", "normal", "low")
}

// Flags is the last field of the header: 8 bits in version 1, 6 in version 2.
type Flags uint8

// The other bits are reserved, and kept.
const (
	FlagCRC      Flags = 1 << iota // a CRC-32C follows
	FlagRDP                        // part of a reliable connection
	FlagXTEA                       // encrypted; reserved in version 2
	FlagHMAC                       // signed
	FlagFragment                   // part of an SFP message
)

// Has reports whether all the given flags are set.
func (f Flags) Has(flags Flags) bool { return f&flags == flags }

func (f Flags) String() string { return flagNames(uint8(f), "CRC", "RDP", "XTEA", "HMAC", "fragment") }

func enumName[T ~uint8](kind string, v T, names ...string) string {
	if int(v) < len(names) {
		return names[v]
	}
	return fmt.Sprintf("%s(%d)", kind, uint8(v))
}

// flagNames takes the names from the lowest bit up.
func flagNames(bits uint8, names ...string) string {
	var set []string
	for i, name := range names {
		if bits>>i&1 != 0 {
			set = append(set, name)
		}
	}
	if rest := bits >> len(names) << len(names); rest != 0 {
		set = append(set, fmt.Sprintf("%#02x", rest))
	}
	if set == nil {
		return "none"
	}
	return strings.Join(set, "|")
}
