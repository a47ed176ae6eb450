package csp

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	rdpHeaderLen = 5

	rdpOptionsUnit wire.Unit = "csp: RDP options"
	rdpAcksUnit    wire.Unit = "csp: RDP extended acknowledgement"
)

// RDPHeader numbers a packet of the Reliable Datagram Protocol. Despite its
// name it follows the data.
type RDPHeader struct {
	Flags    RDPFlags
	Sequence uint16
	Ack      uint16 // the last sequence number received in order
}

// RDPFlags says what an RDP packet does. libcsp 2 keeps a rolling counter in
// the upper four bits, so test it with Has and not with ==.
type RDPFlags uint8

// A packet of data has RDPAck alone.
const (
	RDPReset       RDPFlags = 1 << iota
	RDPExtendedAck          // the data is an RDPAcks
	RDPAck
	RDPSyn // without RDPAck, the data is an RDPOptions
)

// Has reports whether all the given flags are set.
func (f RDPFlags) Has(flags RDPFlags) bool { return f&flags == flags }

// String leaves out the counter.
func (f RDPFlags) String() string { return flagNames(uint8(f&0x0F), "RST", "EACK", "ACK", "SYN") }

// rdpControl reports whether p only manages its connection, given whether it
// holds nothing before its RDP header.
func (p *Packet) rdpControl(empty bool) bool {
	return p.Flags.Has(FlagRDP) && (empty || p.RDP.Flags&(RDPSyn|RDPExtendedAck|RDPReset) != 0)
}

// parseRDPHeader takes what Tail returned: nothing if the packet was cut short.
func parseRDPHeader(b []byte) RDPHeader {
	if b == nil {
		return RDPHeader{}
	}
	return RDPHeader{RDPFlags(b[0]), binary.BigEndian.Uint16(b[1:]), binary.BigEndian.Uint16(b[3:])}
}

func (h RDPHeader) write(w *wire.Writer) {
	wire.Put(w, "RDP flags", 8, h.Flags)
	wire.Put(w, "sequence number", 16, h.Sequence)
	wire.Put(w, "acknowledgement", 16, h.Ack)
}

// RDPOptions is the data of the packet that opens a connection.
type RDPOptions struct {
	Window              uint32 // packets
	ConnectionTimeoutMs uint32
	PacketTimeoutMs     uint32
	DelayedAcks         uint32 // 0 for no
	AckTimeoutMs        uint32
	AckDelayCount       uint32 // packets
}

// DecodeRDPOptions reads the Data of a packet with RDPSyn.
func DecodeRDPOptions(b []byte) (RDPOptions, error) {
	r := wire.NewReader(rdpOptionsUnit, b)
	o := RDPOptions{
		Window:              wire.Bits[uint32](&r, "window", 32),
		ConnectionTimeoutMs: wire.Bits[uint32](&r, "connection timeout", 32),
		PacketTimeoutMs:     wire.Bits[uint32](&r, "packet timeout", 32),
		DelayedAcks:         wire.Bits[uint32](&r, "delayed acknowledgements", 32),
		AckTimeoutMs:        wire.Bits[uint32](&r, "acknowledgement timeout", 32),
		AckDelayCount:       wire.Bits[uint32](&r, "acknowledgement delay count", 32),
	}
	return o, r.Done()
}

// AppendBinary adds to dst what [DecodeRDPOptions] reads.
func (o RDPOptions) AppendBinary(dst []byte) ([]byte, error) {
	return binary.Append(dst, binary.BigEndian, o)
}

// RDPAcks lists the sequence numbers that arrived out of order. No real packet
// confirms its layout.
type RDPAcks []uint16

// DecodeRDPAcks reads the Data of a packet with RDPExtendedAck.
func DecodeRDPAcks(b []byte) (RDPAcks, error) {
	var acks RDPAcks
	r := wire.NewReader(rdpAcksUnit, b)
	for r.Len() >= 2 {
		acks = append(acks, wire.Bits[uint16](&r, "sequence number", 16))
	}
	return acks, r.Done()
}

// AppendBinary adds to dst what [DecodeRDPAcks] reads.
func (a RDPAcks) AppendBinary(dst []byte) ([]byte, error) {
	for _, sequence := range a {
		dst = binary.BigEndian.AppendUint16(dst, sequence)
	}
	return dst, nil
}
