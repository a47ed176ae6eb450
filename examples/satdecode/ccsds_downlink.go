package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/satcodec/satcodec/ccsds"
)

// downlink takes a link from bits to packets, for both ccsds and timed.
type downlink struct {
	link      ccsds.Link
	layer     layer
	assembler *ccsds.PacketAssembler
	// The format's own forms of what is found. A frame has no CADU if it came bare.
	frameUnit  func(f ccsds.Frame, from *ccsds.CADU) unit
	packetUnit func(p ccsds.Packet, from *ccsds.Frame) unit

	frames int64 // good ones
	sync   []ccsds.CADUStats
}

func (d *downlink) readCADUs(r io.Reader, soft bool, out *output) {
	reader := ccsds.NewCADUReader(r, d.link, ccsds.CADUReaderOptions{Soft: soft})
	var cadu ccsds.CADU // outside the loop, since its address is passed on
	var err error
	for cadu, err = range reader.All() {
		if !out.damage(err) {
			d.take(&cadu.Frame, &cadu, out)
		}
	}
	d.sync = append(d.sync, reader.Stats())
}

// readUnit reads a frame, or a CADU with or without its marker.
func (d *downlink) readUnit(b []byte, coded bool, out *output) {
	decode := d.link.Frame.Decode
	if coded {
		decode = d.link.Decode
		if marker := markerOf(d.link); len(b) == d.link.Size()-len(marker) {
			b = append(marker, b...)
		}
	}
	if f, err := decode(b); !out.damage(err) {
		d.take(&f, nil, out)
	}
}

// markerOf returns a copy of the link's marker.
func markerOf(link ccsds.Link) []byte {
	if len(link.Marker) > 0 {
		return append([]byte(nil), link.Marker...)
	}
	return []byte{ccsds.ASM >> 24, ccsds.ASM >> 16 & 0xFF, ccsds.ASM >> 8 & 0xFF, ccsds.ASM & 0xFF}
}

func (d *downlink) take(f *ccsds.Frame, from *ccsds.CADU, out *output) {
	d.frames++
	if d.layer == layerFrames {
		if out.good("frames") {
			out.print(d.frameUnit(*f, from))
		}
		return
	}
	packets, err := d.assembler.Push(*f)
	out.damage(err)
	if out.allGood("packets", len(packets)) {
		for i := range packets {
			out.print(d.packetUnit(packets[i], f))
		}
	}
	for _, p := range d.assembler.Encapsulated() {
		if out.good("encapsulation packets") {
			out.print(encapsulationUnit{p, f.VirtualChannel})
		}
	}
}

func (d *downlink) finish(out *output) {
	_, err := d.assembler.Flush()
	out.damage(err)
	var s ccsds.CADUStats
	for _, file := range d.sync {
		s.Searches += file.Searches
		s.Inverted += file.Inverted
		s.Slips += file.Slips
		s.Flywheels += file.Flywheels
		s.Corrected += file.Corrected
		s.Uncorrectable += file.Uncorrectable
		s.BadChecksum += file.BadChecksum
	}
	noteCounts(out, "link", []kindCount{
		{"acquired by search", s.Searches}, {"inverted", s.Inverted}, {"slipped", s.Slips}, {"without marker", s.Flywheels},
		{"uncorrectable", s.Uncorrectable}, {"wrong FECF", s.BadChecksum}, {"bytes corrected", s.Corrected},
	})
	a := d.assembler.Stats()
	noteCounts(out, "frames", []kindCount{
		{"good", a.Frames}, {"idle", a.IdleFrames}, {"lost", a.LostFrames}, {"idle packets", a.IdlePackets},
		{"bytes in no whole packet", a.SkippedBytes},
	})
}

// noteCounts adds a line of the counts that are not zero.
func noteCounts(out *output, title string, counts []kindCount) {
	var parts []string
	for _, c := range counts {
		if c.count != 0 {
			parts = append(parts, fmt.Sprintf("%s %d", c.kind, c.count))
		}
	}
	if parts != nil {
		out.note("%s: %s", title, strings.Join(parts, ", "))
	}
}

// emptyFramesHint is for good frames that gave no packet.
func (d *downlink) emptyFramesHint() string {
	s := d.assembler.Stats()
	hint := fmt.Sprintf("its frames are good (%d, of which %d idle) but hold no whole packet: try -layer frames", d.frames, s.IdleFrames)
	if d.link.Frame.Type == ccsds.AOS && s.IdleFrames < s.Frames {
		hint += ", or check -insert-zone, -ocf and -fecf"
	}
	return hint
}
