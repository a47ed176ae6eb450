package ccsds

import (
	"github.com/satcodec/satcodec/internal/wire"
)

const encapsulationUnit wire.Unit = "ccsds: encapsulation packet"

const encapsulationVersion = 7

// EncapsulationPacket carries another protocol's unit among space packets
// (CCSDS 133.1). Its header is 1, 2, 4 or 8 bytes; in bits:
//
//	version:3 (7)  protocol:3  size code:2
//	user field:4  protocol extension:4     (from 4 bytes)
//	reserved:16                            (8 bytes)
//	total length:0, 8, 16 or 32
type EncapsulationPacket struct {
	Protocol  uint8 // 0 is idle, 2 IP, 6 says see Extension, 7 the mission's own
	User      uint8
	Extension uint8
	Reserved  uint16
	// HeaderSize is 1, 2, 4 or 8. In encoding, 0 picks the shortest that fits.
	HeaderSize int
	Data       []byte
}

// DecodeEncapsulationPacket reads one packet that fills b.
func DecodeEncapsulationPacket(b []byte) (EncapsulationPacket, error) {
	r := wire.NewReader(encapsulationUnit, b)
	r.Expect("version", 3, encapsulationVersion)
	p := EncapsulationPacket{
		Protocol:   wire.Bits[uint8](&r, "protocol", 3),
		HeaderSize: 1 << wire.Bits[uint8](&r, "size code", 2),
	}
	if p.HeaderSize >= 4 {
		p.User = wire.Bits[uint8](&r, "user field", 4)
		p.Extension = wire.Bits[uint8](&r, "protocol extension", 4)
	}
	if p.HeaderSize == 8 {
		p.Reserved = wire.Bits[uint16](&r, "reserved", 16)
	}
	if p.HeaderSize > 1 {
		total := wire.Bits[uint32](&r, "length", 4*p.HeaderSize)
		if total < uint32(p.HeaderSize) {
			r.Invalid("length", "is %d, less than the header's %d", total, p.HeaderSize)
		}
		p.Data = r.Bytes("data", clampSize(total)-p.HeaderSize)
	}
	return p, r.Done()
}

// AppendBinary adds the packet to dst.
func (p EncapsulationPacket) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(encapsulationUnit, dst)
	size, least := p.HeaderSize, p.shortestHeader()
	if size == 0 {
		size = least
	}
	code := 0
	for code < 3 && 1<<code < size {
		code++
	}
	if size != 1<<code || size < least {
		w.Invalid("header size", "is %d, want 1, 2, 4 or 8, and for this packet at least %d", size, least)
		return w.Done()
	}
	w.Const(3, encapsulationVersion)
	wire.Put(&w, "protocol", 3, p.Protocol)
	w.Const(2, uint64(code))
	if size >= 4 {
		wire.Put(&w, "user field", 4, p.User)
		wire.Put(&w, "protocol extension", 4, p.Extension)
	}
	if size == 8 {
		w.Const(16, uint64(p.Reserved))
	}
	if size > 1 {
		wire.Put(&w, "length", 4*size, uint64(size)+uint64(len(p.Data)))
	}
	w.Bytes(p.Data)
	return w.Done()
}

// Idle reports whether the packet only fills space.
func (p EncapsulationPacket) Idle() bool { return p.Protocol == 0 }

func (p *EncapsulationPacket) shortestHeader() int {
	switch {
	case p.Reserved != 0 || len(p.Data) > 0xFFFF-4:
		return 8
	case p.User != 0 || p.Extension != 0 || len(p.Data) > 0xFF-2:
		return 4
	case len(p.Data) > 0 || p.Protocol != 0 && p.HeaderSize == 0: // the standard keeps one byte for idle
		return 2
	}
	return 1
}

// encapsulationSize is the length of the packet that b begins, or 0 while its
// header is not whole. A length below the header's own counts as the header's.
func encapsulationSize(b []byte) int {
	header := 1 << (b[0] & 3)
	if len(b) < header {
		return 0
	}
	var total uint32
	for _, c := range b[header-header/2 : header] {
		total = total<<8 | uint32(c)
	}
	return max(header, clampSize(total))
}

// clampSize keeps a 32-bit length within any int.
func clampSize(size uint32) int { return int(min(size, 1<<31-1)) }
