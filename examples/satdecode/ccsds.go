package main

import (
	"bytes"
	"errors"
	"io"

	"github.com/satcodec/satcodec/ccsds"
)

func ccsdsFormat() format {
	return format{
		name:      "ccsds",
		title:     "CCSDS packets and frames",
		inputs:    []input{inputRaw, inputBits, inputSoft, inputHex},
		open:      openCCSDS,
		recognize: recognizeCCSDS,
	}
}

type ccsdsDecoder struct {
	downlink
	framed   bool
	sequence ccsds.SequenceChecker // of bare packets
}

func openCCSDS(o *options) (decoder, error) {
	link, err := o.ccsds.link(o.given)
	if err != nil {
		return nil, err
	}
	d := &ccsdsDecoder{framed: o.ccsds.frame != "", downlink: downlink{
		link: link, layer: o.layer,
		assembler:  ccsds.NewPacketAssembler(ccsds.PacketAssemblerOptions{Encapsulation: o.ccsds.encapsulation}),
		frameUnit:  func(f ccsds.Frame, from *ccsds.CADU) unit { return frameUnit{f, link.Frame, from} },
		packetUnit: func(p ccsds.Packet, from *ccsds.Frame) unit { return spacePacketUnit{p, from} },
	}}
	if d.framed && link.Frame.Type == ccsds.Opaque && o.layer == layerPackets {
		if o.given["layer"] {
			return nil, errors.New("-frame opaque holds no packets: pass -layer frames")
		}
		d.layer = layerFrames
	}
	if !d.framed || link.Frame.Length == 0 {
		return d, nil // hex lines and USLP give their own lengths; for the rest there is a hint
	}
	return d, checkLink(link)
}

// checkLink returns what a reader would say of a wrong configuration.
func checkLink(link ccsds.Link) error {
	for _, err := range ccsds.NewCADUReader(bytes.NewReader(nil), link, ccsds.CADUReaderOptions{}).All() {
		return err
	}
	return nil
}

func (d *ccsdsDecoder) decode(src *source, out *output) {
	codec, coded := d.link.Frame, isCoded(d.link)
	switch {
	case !d.framed && (coded || d.layer == layerFrames):
	case src.input == inputHex:
		for b := range src.hexUnits(out) {
			if d.framed {
				d.readUnit(b, coded || len(b) == d.link.Size(), out)
			} else if p, err := ccsds.Decode(b); !out.damage(err) {
				d.takePacket(p, out)
			}
		}
	case !d.framed && src.input == inputRaw:
		d.readPackets(src, out)
	case src.input == inputRaw && !coded && (codec.Length != 0 || codec.Type == ccsds.USLP):
		d.readFrames(src, out)
	case codec.Length != 0:
		d.readCADUs(src, src.input == inputSoft, out)
	}
}

func (d *ccsdsDecoder) readPackets(src *source, out *output) {
	reader := ccsds.NewReader(src, ccsds.ReaderOptions{})
	for p, err := range reader.All() {
		if !out.damage(err) {
			d.takePacket(p, out)
		}
	}
	// Frames read as bare packets give some, and much garbage.
	if s := reader.Stats(); s.Packets > 0 && s.SkippedBytes > 0 && out.stderr != nil && consecutivePackets(src.head) < provingPackets {
		if advice := framesAdvice(src.head); advice != "" {
			out.note("%s may not be bare packets: %s", out.file, advice)
		}
	}
}

func (d *ccsdsDecoder) readFrames(r io.Reader, out *output) {
	var f ccsds.Frame // outside the loop, since its address is passed on
	var err error
	for f, err = range ccsds.NewFrameReader(r, d.link.Frame, ccsds.FrameReaderOptions{}).All() {
		if !out.damage(err) {
			d.take(&f, nil, out)
		}
	}
}

func (d *ccsdsDecoder) takePacket(p ccsds.Packet, out *output) {
	d.sequence.Check(p)
	if !p.Idle() && out.good("packets") {
		out.print(spacePacketUnit{packet: p})
	}
}

func (d *ccsdsDecoder) finish(out *output) {
	d.downlink.finish(out)
	s := d.sequence.Stats()
	noteCounts(out, "packet counts", []kindCount{{"gaps", s.Gaps}, {"packets missing", s.Lost}})
}

func (d *ccsdsDecoder) hint(src *source) string {
	if d.frames > 0 {
		return d.emptyFramesHint()
	}
	if s, found := surveyLink(src, d.link); found {
		return s.advice()
	}
	if src.input == inputHex {
		return "no line is a whole unit: for frames pass -frame, and for coded ones also -frame-length, -randomizer and -rs"
	}
	if advice := framesAdvice(src.head); advice != "" {
		return advice
	}
	if consecutivePackets(src.head) >= provingPackets {
		return "it looks like bare packets: try -input raw, with no other flag"
	}
	return noMarkerHint(d.link) + "; no frame header recurs, and no packets follow one another"
}

// provingPackets is how many counts in step prove a file of bare packets.
const provingPackets = 16

// consecutivePackets counts the packets that continue their APID's count,
// before the first damage.
func consecutivePackets(head []byte) (n int) {
	var sequence ccsds.SequenceChecker
	seen := map[uint16]bool{}
	for p, err := range ccsds.NewReader(bytes.NewReader(head), ccsds.ReaderOptions{}).All() {
		if err != nil || n == provingPackets {
			break
		}
		if sequence.Check(p) == 0 && seen[p.APID] && !p.Idle() {
			n++
		}
		seen[p.APID] = true
	}
	return n
}

func recognizeCCSDS(t trial) certainty {
	link, _ := t.options.ccsds.link(t.options.given) // wrong flags have no trial
	framed := t.options.ccsds.frame != ""
	mostlyGood := t.good > 2*t.damaged
	switch {
	case t.input == inputBits || t.input == inputSoft:
		if t.good > 0 {
			return certain
		}
		if hasMarkers(t.head, t.input, link) {
			return possible
		}
	case framed && t.good > 0 && (link.Frame.FECF || link.ReedSolomon != nil):
		return certain
	case !framed && t.input == inputRaw && mostlyGood && t.damaged <= 1 && consecutivePackets(t.head) >= provingPackets:
		return certain
	case mostlyGood:
		return possible
	}
	return unlikely
}
