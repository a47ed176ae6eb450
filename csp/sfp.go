package csp

import (
	"encoding/binary"
	"math"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	sfpHeaderLen = 8

	sfpUnit wire.Unit = "csp: SFP message"
)

// SFPHeader places a fragment of the Small Fragmentation Protocol in its
// message. Despite its name it follows the data.
type SFPHeader struct {
	Offset uint32 // of the fragment's first byte
	Total  uint32 // bytes in the message
}

// isFragment reports whether p has an SFP header. Once a connection has sent a
// fragment, libcsp sets the flag on its RDP control packets too, which have none.
func (p *Packet) isFragment() bool {
	return p.Flags.Has(FlagFragment) && !p.rdpControl(len(p.Data) == 0 && p.SFP == SFPHeader{})
}

// parseSFPHeader takes what Tail returned: nothing if the packet was cut short.
func parseSFPHeader(b []byte) SFPHeader {
	if b == nil {
		return SFPHeader{}
	}
	return SFPHeader{binary.BigEndian.Uint32(b), binary.BigEndian.Uint32(b[4:])}
}

func (h SFPHeader) write(w *wire.Writer) {
	wire.Put(w, "SFP offset", 32, h.Offset)
	wire.Put(w, "SFP total size", 32, h.Total)
}

// SplitSFP cuts the Data of p into fragments of at most size bytes, which
// borrow it and have p's other fields. Over RDP they are numbered from p's
// sequence number on.
func SplitSFP(p Packet, size int) ([]Packet, error) {
	total := len(p.Data)
	switch {
	case size <= 0:
		return nil, sfpUnit.Invalid("fragment size", "is %d, want at least 1", size)
	case total == 0 || uint64(total) > math.MaxUint32:
		return nil, sfpUnit.Invalid("data", "is %d bytes, want 1 to %d", total, uint32(math.MaxUint32))
	}
	var fragments []Packet
	p.Flags |= FlagFragment
	for rest := p.Data; len(rest) > 0; rest = rest[len(p.Data):] {
		n := min(size, len(rest))
		p.Data, p.SFP = rest[:n:n], SFPHeader{uint32(total - len(rest)), uint32(total)}
		fragments = append(fragments, p)
		if p.Flags.Has(FlagRDP) {
			p.RDP.Sequence++
		}
	}
	return fragments, nil
}
