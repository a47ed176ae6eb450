package main

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"errors"
	"fmt"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/pus"
)

// lume1Port is where LUME-1 sends its frames. Other ports carry CSP's own services.
const lume1Port = 14

func lume1Format() format {
	return format{
		name:      "lume1",
		title:     "LUME-1 telemetry",
		inputs:    radioInputs(),
		refines:   "csp",
		open:      func(o *options) (decoder, error) { return newLUME1Decoder(o, o.layer), nil },
		recognize: recognizeLUME1,
		samples:   lume1Samples,
	}
}

// recognizeLUME1 takes a packet as proof: its length fits and its checksum holds.
// A frame has only a 16-bit sum, which a long log of anything would pass somewhere.
func recognizeLUME1(t trial) certainty {
	if t.good > 0 && t.options.layer == layerFrames {
		out := discardOutput()
		d := newLUME1Decoder(t.options, layerPackets)
		d.decode(&source{Reader: bytes.NewReader(t.head), input: t.input, head: t.head}, out)
		d.finish(out)
		t.good = out.units
	}
	if t.good > 0 {
		return certain
	}
	return unlikely
}

// lume1RealBeacon is a radio frame from the test recording of jradio, by
// dernasherbrezon (Apache-2.0).
const lume1RealBeacon = "82f39d000411d9000e0801ffff006c100319896b03e8461302376e3d0005416000004100000041500000437f0000" +
	"4250000000000000413c0000416c000041894000414a00004208e000416e00000000000000000000000000004136bd2400610067" +
	"000d000e000c000c0008000800920096417bae1400ad00da5ede0000000b5f98"

func lume1Samples() ([]sample, error) {
	data, err := hex.DecodeString(lume1RealBeacon)
	if err != nil {
		return nil, err
	}
	air, err := csp.Radio{}.Encode(csp.RadioFrame{Data: data})
	origin := "Real: a beacon from jradio's recording of LUME-1, put back into AX100 framing by the encoder."
	return []sample{{origin: origin, input: inputBits, data: air}}, err
}

type lume1Decoder struct {
	layer     layer
	receiver  radioReceiver
	link      csp.Link
	rdp       *csp.RDPAssembler
	assembler *pus.LUME1Assembler

	radioFrames, frames int64 // in the last file
	otherPorts          int64
}

func newLUME1Decoder(o *options, l layer) *lume1Decoder {
	return &lume1Decoder{
		layer:     l,
		receiver:  radioReceiver{options: o},
		link:      o.csp.link(),
		rdp:       csp.NewRDPAssembler(csp.RDPAssemblerOptions{}),
		assembler: pus.NewLUME1Assembler(pus.LUME1AssemblerOptions{}),
	}
}

func (d *lume1Decoder) decode(src *source, out *output) {
	d.radioFrames, d.frames = 0, 0
	for frame := range d.receiver.frames(src, out) {
		d.radioFrames++
		packet, err := d.link.Decode(frame.Data)
		if d.damage(err, out) {
			continue
		}
		ordered, err := d.rdp.Push(packet)
		d.decodeFrames(ordered, err, out)
	}
	// A connection does not outlast its pass.
	ordered, err := d.rdp.Flush()
	d.decodeFrames(ordered, err, out)
}

func (d *lume1Decoder) decodeFrames(ordered []csp.Packet, gaps error, out *output) {
	out.damage(gaps)
	for _, packet := range ordered {
		d.decodeFrame(packet, out)
	}
}

func (d *lume1Decoder) decodeFrame(packet csp.Packet, out *output) {
	frame, err := pus.DecodeLUME1Frame(packet.Data)
	// Zeros pass the checksum, and name no spacecraft.
	if packet.DestinationPort != lume1Port && (err != nil || frame.Spacecraft == 0) {
		d.otherPorts++
		return
	}
	if d.damage(err, out) {
		d.salvage(frame, err, out)
		return
	}
	d.frames++
	if d.layer == layerFrames {
		if out.good("frames") {
			out.print(lume1FrameUnit{frame, packet.Data})
		}
		return
	}
	packets, err := d.assembler.Push(frame)
	out.damage(err)
	for _, b := range packets {
		d.decodePacket(frame, b, out)
	}
}

// salvage delivers the packet of a damaged frame, if its own checksum holds.
func (d *lume1Decoder) salvage(frame pus.LUME1Frame, fault error, out *output) {
	if d.layer == layerPackets && errors.Is(fault, checksum.ErrMismatch) {
		if report, err := pus.LUME1.Decode(frame.Data); err == nil && report.Name != "" && out.good("packets") {
			out.print(lume1PacketUnit{frame, report, frame.Data})
		}
	}
}

func (d *lume1Decoder) decodePacket(frame pus.LUME1Frame, b []byte, out *output) {
	report, err := pus.LUME1.Decode(b)
	// A report of the wrong size is sound but for its layout, so its bytes are shown.
	if d.damage(err, out) && (report.Name == "" || errors.Is(err, checksum.ErrMismatch)) {
		return
	}
	// PUS has no segments, but a run of zeros reads as one.
	if report.Sequence == ccsds.Unsegmented && out.good("packets") {
		out.print(lume1PacketUnit{frame, report, b})
	}
}

func (d *lume1Decoder) damage(err error, out *output) bool {
	return err != nil && out.damage(inFrame(err, d.radioFrames, out.entry))
}

func (d *lume1Decoder) finish(out *output) {
	_, err := d.assembler.Flush()
	out.damage(err)
	d.receiver.finish(out)
	if d.otherPorts > 0 {
		out.note("passed over %s to other ports, which -format csp shows", counted(d.otherPorts, "CSP packets"))
	}
}

func (d *lume1Decoder) hint(src *source) string {
	if d.frames > 0 {
		return fmt.Sprintf("%s of LUME-1, but no whole packet in them; try -layer frames", counted(d.frames, "frames"))
	}
	return cmp.Or(d.receiver.hint(src), fmt.Sprintf("%s, and none holds a frame of LUME-1; for another satellite try -format csp",
		counted(d.radioFrames, "radio frames")))
}
