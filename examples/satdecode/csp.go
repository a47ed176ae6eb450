package main

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"fmt"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/examples/internal/hexlog"
)

func cspFormat() format {
	return format{
		name:   "csp",
		title:  "CubeSat Space Protocol",
		inputs: radioInputs(),
		open: func(o *options) (decoder, error) {
			return &cspDecoder{
				options:  o,
				receiver: radioReceiver{options: o},
				rdp:      csp.NewRDPAssembler(csp.RDPAssemblerOptions{}),
				sfp:      csp.NewSFPAssembler(csp.SFPAssemblerOptions{}),
			}, nil
		},
		recognize: recognizeCSP,
		samples:   cspSamples,
	}
}

func cspSamples() ([]sample, error) {
	air, err := hex.DecodeString("930b51de3ef0467ddaabc08abfe9251649f4cbc1b045ce5f64157e22a2bf5b6f1ac1889494e9b2fc927b" +
		"3f3d39dc9258b57c9050c6f49f4103143079469eb5014f60123d89a2776a77a291fe35")
	return []sample{{
		origin: "Real: a radio frame of 1KUNS-PF, from Daniel Estévez's satellite-recordings.",
		input:  inputBits,
		data:   air,
	}}, err
}

// recognizeCSP takes Reed-Solomon or a CRC as proof: any four bytes are a header.
func recognizeCSP(t trial) certainty {
	switch logged := t.input == inputHex || t.input == inputKISS; {
	case t.good == 0:
		return unlikely
	case !logged && !t.options.csp.noReedSolomon, logged && holdsCSPCRC(t):
		return certain
	case t.good > t.damaged && (t.input != inputKISS || t.head[0] == 0xC0):
		return possible
	}
	return unlikely
}

func holdsCSPCRC(t trial) bool {
	const enough = 100 // frames; each passes by chance less than once in 2^29
	receiver, link, tried := radioReceiver{options: t.options}, t.options.csp.link(), 0
	for frame := range receiver.frames(&source{Reader: bytes.NewReader(t.head), input: t.input}, discardOutput()) {
		if _, holds := link.Detect(frame.Data); holds {
			return true
		}
		if tried++; tried == enough {
			break
		}
	}
	return false
}

type cspDecoder struct {
	options  *options
	receiver radioReceiver
	link     csp.Link
	rdp      *csp.RDPAssembler
	sfp      *csp.SFPAssembler
	frames   int64 // in the last file
}

func (d *cspDecoder) decode(src *source, out *output) {
	d.link, d.frames = d.options.csp.link(), 0
	for frame := range d.receiver.frames(src, out) {
		d.frames++
		if d.options.layer == layerPackets && d.decodePacket(frame, out) {
			continue
		}
		// A frame that passed Reed-Solomon is good, whatever it holds.
		proven := frame.offAir && !d.options.csp.noReedSolomon
		if (d.options.layer == layerFrames || proven) && out.good("frames") {
			out.print(cspUnit{frame: frame})
		}
	}
}

func (d *cspDecoder) decodePacket(frame receivedFrame, out *output) (good bool) {
	// The link keeps what the last CRC showed, so that a damaged one is noticed.
	if link, holds := d.link.Detect(frame.Data); holds && d.flagsAllow(link) {
		d.link = link
	}
	packet, err := d.link.Decode(frame.Data)
	if err != nil {
		out.damage(inFrame(err, d.frames, out.entry))
		return false
	}
	if out.good("packets") {
		out.print(cspUnit{frame: frame, packet: &packet, link: d.link})
	}
	if packet.Flags.Has(csp.FlagFragment) || packet.Flags.Has(csp.FlagRDP) {
		ordered, err := d.rdp.Push(packet)
		d.join(ordered, err, out)
	}
	return true
}

func (d *cspDecoder) flagsAllow(link csp.Link) bool {
	o := &d.options.csp
	return (o.linkCRC == "" || link.LinkCRC == o.link().LinkCRC) && (!o.reversed || link.ReversedHeader)
}

// inFrame says which frame an error is about, where no line number does.
func inFrame(err error, frame int64, entry hexlog.Entry) error {
	if entry.Line > 0 {
		return err
	}
	return fmt.Errorf("frame %d: %w", frame, err)
}

// join prints the SFP messages that the packets complete.
func (d *cspDecoder) join(ordered []csp.Packet, gaps error, out *output) {
	out.damage(gaps)
	for _, packet := range ordered {
		if !packet.Flags.Has(csp.FlagFragment) {
			continue
		}
		messages, err := d.sfp.Push(packet)
		out.damage(err)
		for _, message := range messages {
			// Hex is a radio frame a line, which a message is not.
			if out.good("SFP messages") && out.emit != emitHex {
				out.print(cspUnit{packet: &message, message: true})
			}
		}
	}
}

func (d *cspDecoder) finish(out *output) {
	ordered, err := d.rdp.Flush()
	d.join(ordered, err, out)
	_, err = d.sfp.Flush()
	out.damage(err)
	d.receiver.finish(out)
}

func (d *cspDecoder) hint(src *source) string {
	return cmp.Or(d.receiver.hint(src), fmt.Sprintf("%s, and no good packet of %v; try -csp-version, -csp-reversed, "+
		"-csp-link-crc or -layer frames", counted(d.frames, "frames"), d.link.Version))
}
