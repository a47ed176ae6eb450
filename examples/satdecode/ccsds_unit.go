package main

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/ccsds"
)

// spacePacketUnit is a packet, and the frame in which it ended, if any.
type spacePacketUnit struct {
	packet ccsds.Packet
	from   *ccsds.Frame
}

func (u spacePacketUnit) text(t *text) {
	p, channel, notes := u.packet, "", ""
	if u.from != nil {
		channel = fmt.Sprintf("VC %2d  ", u.from.VirtualChannel)
	}
	if p.Type == ccsds.Telecommand {
		notes += "  telecommand"
	}
	if p.Sequence != ccsds.Unsegmented {
		notes += fmt.Sprintf("  %v segment", p.Sequence)
	}
	t.line("%sAPID %4d  count %5d  %5d bytes  %-35s%s", channel, p.APID, p.Count, p.Size(), preview(p.Data, 16), notes)
}

func (u spacePacketUnit) json() (f fields) {
	p := u.packet
	if u.from != nil {
		f = fields{{"scid", u.from.Spacecraft}, {"vc", u.from.VirtualChannel}}
	}
	return append(f, fields{
		{"type", p.Type}, {"apid", p.APID}, {"sequence", p.Sequence}, {"count", p.Count},
		{"secondary_header", p.SecondaryHeader}, {"length", p.Size()}, {"data", p.Data},
	}...)
}

func (u spacePacketUnit) csv() []fields { return []fields{u.json()} }

func (u spacePacketUnit) bytes() []byte {
	b, _ := ccsds.Encode(u.packet) // what decodes, encodes
	return b
}

type encapsulationUnit struct {
	packet  ccsds.EncapsulationPacket
	channel uint8
}

func (u encapsulationUnit) text(t *text) {
	p := u.packet
	t.line("VC %2d  encapsulated protocol %d %5d bytes  %s", u.channel, p.Protocol, p.HeaderSize+len(p.Data), preview(p.Data, 16))
}

func (u encapsulationUnit) json() fields {
	p := u.packet
	return fields{
		{"vc", u.channel}, {"type", "encapsulation"}, {"protocol", p.Protocol}, {"extension", p.Extension}, {"user", p.User},
		{"length", p.HeaderSize + len(p.Data)}, {"data", p.Data},
	}
}

func (u encapsulationUnit) csv() []fields { return []fields{u.json()} }

func (u encapsulationUnit) bytes() []byte {
	b, _ := u.packet.AppendBinary(nil) // what decodes, encodes
	return b
}

// frameUnit is a frame, and the CADU that it came in, if any.
type frameUnit struct {
	frame ccsds.Frame
	codec ccsds.FrameCodec
	from  *ccsds.CADU
}

func (u frameUnit) text(t *text) {
	f := u.frame
	if f.Type == ccsds.Opaque {
		t.line("%5d bytes  %s%s", len(f.Data), preview(f.Data, 24), u.reception())
		return
	}
	pointer := fmt.Sprintf("pointer %4d", f.Pointer)
	if f.Idle() {
		pointer = "idle"
	} else if f.Pointer == ccsds.NoPacketStart && f.Type != ccsds.USLP || f.Pointer == ccsds.USLPNoPacketStart {
		pointer = "no start"
	}
	t.line("%v  spacecraft %d  VC %2d  count %8d  %-12s%s%s", f.Type, f.Spacecraft, f.VirtualChannel, f.Count, pointer, u.control(), u.reception())
}

// control shows the OCF.
func (u frameUnit) control() string {
	if u.frame.OCF == nil {
		return ""
	}
	c, err := ccsds.DecodeCLCW(u.frame.OCF)
	if err != nil {
		return fmt.Sprintf("  OCF %x", u.frame.OCF)
	}
	return fmt.Sprintf("  uplink VC %d expects %3d", c.VirtualChannel, c.Report) + joinSet([]setFlag{
		{c.NoRF, "no RF"}, {c.NoBitLock, "no bit lock"}, {c.Lockout, "lockout"}, {c.Wait, "wait"}, {c.Retransmit, "retransmit"},
	})
}

// reception shows what the synchronizer and Reed-Solomon found.
func (u frameUnit) reception() string {
	c := u.from
	if c == nil {
		return ""
	}
	return fmt.Sprintf("  bit %9d %v", c.Offset, c.State) + joinSet([]setFlag{
		{c.Inverted, "inverted"},
		{c.Slip != 0, fmt.Sprintf("slip %+d", c.Slip)},
		{c.MarkerErrors > 0, counted(int64(c.MarkerErrors), "marker errors")},
		{c.Corrected > 0, fmt.Sprintf("%d corrected", c.Corrected)},
	})
}

type setFlag struct {
	set  bool
	name string
}

// joinSet lists the flags that are set, each after a comma.
func joinSet(flags []setFlag) string {
	var s strings.Builder
	for _, f := range flags {
		if f.set {
			s.WriteString(", " + f.name)
		}
	}
	return s.String()
}

func (u frameUnit) json() fields {
	f := u.frame
	all := fields{{"frame", f.Type}}
	if f.Type != ccsds.Opaque {
		all = append(all, fields{
			{"scid", f.Spacecraft}, {"vc", f.VirtualChannel}, {"count", f.Count}, {"pointer", f.Pointer}, {"idle", f.Idle()}, {"ocf", f.OCF},
		}...)
	}
	switch f.Type {
	case ccsds.TM:
		all = append(all, fields{{"master_count", f.TM.MasterCount}, {"secondary_header", f.SecondaryHeader}}...)
	case ccsds.AOS:
		all = append(all, fields{{"replay", f.AOS.Replay}, {"insert_zone", f.InsertZone}}...)
	case ccsds.USLP:
		all = append(all, fields{{"map", f.USLP.MAP}, {"rule", f.USLP.Rule}, {"protocol", f.USLP.Protocol}, {"insert_zone", f.InsertZone}}...)
	}
	if c := u.from; c != nil {
		all = append(all, fields{
			{"bit", c.Offset}, {"sync", c.State}, {"inverted", c.Inverted}, {"slip", c.Slip},
			{"marker_errors", c.MarkerErrors}, {"corrected", c.Corrected},
		}...)
	}
	return append(all, field{"data", f.Data})
}

func (u frameUnit) csv() []fields { return []fields{u.json()} }

func (u frameUnit) bytes() []byte {
	if u.from != nil {
		return u.from.Bytes
	}
	b, _ := u.codec.Encode(u.frame) // what decodes, encodes
	return b
}
