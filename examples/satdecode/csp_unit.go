package main

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/csp"
)

// cspUnit is a radio frame, the packet in it, or an SFP message.
type cspUnit struct {
	frame   receivedFrame
	packet  *csp.Packet // nil for a bare frame
	link    csp.Link
	message bool
}

func (u cspUnit) bytes() []byte { return u.frame.Data }

func (u cspUnit) kind() string {
	switch {
	case u.message:
		return "message"
	case u.packet == nil:
		return "frame"
	}
	return "packet"
}

func (u cspUnit) data() []byte {
	if u.packet == nil {
		return u.frame.Data
	}
	return u.packet.Data
}

func (u cspUnit) text(t *text) {
	flow, priority := "", ""
	if p := u.packet; p != nil {
		flow, priority = p.Flow().String(), p.Priority.String()
	}
	t.line("%-7s  %-13s  %-8s  %3d bytes  %s", u.kind(), flow, priority, len(u.data()), strings.Join(u.remarks(), ", "))
	if len(u.data()) > 0 {
		t.line("  %s", preview(u.data(), 48))
	}
}

func (u cspUnit) remarks() (remarks []string) {
	note := func(applies bool, format string, args ...any) {
		if applies {
			remarks = append(remarks, fmt.Sprintf(format, args...))
		}
	}
	if p := u.packet; p != nil && !u.message {
		note(u.link.ReversedHeader, "header reversed")
		note(p.Flags.Has(csp.FlagRDP), "RDP %v %d (ack %d)", p.RDP.Flags, p.RDP.Sequence, p.RDP.Ack)
		note(p.SFP.Total > 0, "fragment at %d of %d", p.SFP.Offset, p.SFP.Total)
		note(p.Flags.Has(csp.FlagHMAC) && len(u.link.HMACKey) > 0, "HMAC good")
		note(p.Flags.Has(csp.FlagHMAC) && len(u.link.HMACKey) == 0, "HMAC not checked")
		note(p.Flags.Has(csp.FlagCRC), "CRC good")
		note(u.link.LinkCRC != csp.NoLinkCRC, "link CRC good")
	}
	note(u.frame.offAir, "at symbol %d", u.frame.Offset)
	note(u.frame.Inverted, "inverted")
	note(u.frame.Corrected > 0, "%s corrected", counted(int64(u.frame.Corrected), "bytes"))
	note(u.frame.Erasures > 0, "%d erasures", u.frame.Erasures)
	return remarks
}

// row has every key, with nil where one does not apply.
func (u cspUnit) row() fields {
	var p csp.Packet
	if u.packet != nil {
		p = *u.packet
	}
	row := fields{{"type", u.kind()}}
	add := func(applies bool, group fields) {
		for _, f := range group {
			if !applies {
				f.value = nil
			}
			row = append(row, f)
		}
	}
	add(u.packet != nil, fields{
		{"priority", p.Priority}, {"source", p.Source}, {"source_port", p.SourcePort},
		{"destination", p.Destination}, {"destination_port", p.DestinationPort},
	})
	isPacket := u.packet != nil && !u.message
	add(isPacket, fields{{"flags", p.Flags}, {"link_crc", u.link.LinkCRC}})
	add(isPacket && p.Flags.Has(csp.FlagRDP), fields{{"rdp_flags", p.RDP.Flags}, {"rdp_sequence", p.RDP.Sequence}, {"rdp_ack", p.RDP.Ack}})
	add(p.SFP.Total > 0, fields{{"sfp_offset", p.SFP.Offset}, {"sfp_total", p.SFP.Total}})
	add(u.frame.offAir, fields{
		{"offset", u.frame.Offset}, {"inverted", u.frame.Inverted}, {"marker_errors", u.frame.MarkerErrors},
		{"length_errors", u.frame.LengthErrors}, {"corrected", u.frame.Corrected}, {"erasures", u.frame.Erasures},
	})
	return append(row, field{"length", len(u.data())}, field{"data", u.data()})
}

func (u cspUnit) json() (object fields) {
	for _, f := range u.row() {
		if f.value != nil {
			object = append(object, f)
		}
	}
	return object
}

func (u cspUnit) csv() []fields { return []fields{u.row()} }
