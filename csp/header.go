package csp

import (
	"slices"

	"github.com/satcodec/satcodec/internal/wire"
)

// Version is the layout of the header. Nothing in a packet tells it.
type Version uint8

// The widths are in bits.
const (
	V1 Version = iota // priority 2, source 5, destination 5, ports 6 and 6, flags 8
	V2                // priority 2, destination 14, source 14, ports 6 and 6, flags 6
)

func (v Version) String() string { return enumName("Version", v, "CSP 1", "CSP 2") }

const (
	headerLenV1 = 4
	headerLenV2 = 6
)

func (v Version) headerLen() int {
	if v == V2 {
		return headerLenV2
	}
	return headerLenV1
}

func (v Version) check(unit wire.Unit) error {
	if v > V2 {
		return unit.Invalid("version", "is %d, want V1 or V2", uint8(v))
	}
	return nil
}

// readHeader takes the header as one word, since either byte order occurs.
func (l Link) readHeader(r *wire.Reader, p *Packet) {
	var word uint64
	if width := 8 * l.Version.headerLen(); l.ReversedHeader {
		word = wire.LE[uint64](r, "header", width)
	} else {
		word = wire.Bits[uint64](r, "header", width)
	}
	last := func(width uint) uint16 {
		field := uint16(word & (1<<width - 1))
		word >>= width
		return field
	}
	if l.Version == V2 {
		p.Flags, p.SourcePort, p.DestinationPort = Flags(last(6)), uint8(last(6)), uint8(last(6))
		p.Source, p.Destination = last(14), last(14)
	} else {
		p.Flags, p.SourcePort, p.DestinationPort = Flags(last(8)), uint8(last(6)), uint8(last(6))
		p.Destination, p.Source = last(5), last(5)
	}
	p.Priority = Priority(last(2))
}

func (l Link) writeHeader(w *wire.Writer, p *Packet) {
	flagBits := 8
	wire.Put(w, "priority", 2, p.Priority)
	if l.Version == V2 {
		flagBits = 6
		wire.Put(w, "destination", 14, p.Destination)
		wire.Put(w, "source", 14, p.Source)
	} else {
		wire.Put(w, "source", 5, p.Source)
		wire.Put(w, "destination", 5, p.Destination)
	}
	wire.Put(w, "destination port", 6, p.DestinationPort)
	wire.Put(w, "source port", 6, p.SourcePort)
	wire.Put(w, "flags", flagBits, p.Flags)
	if l.ReversedHeader {
		slices.Reverse(w.Written())
	}
}
