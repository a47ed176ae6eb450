package main

import (
	"bytes"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
)

func timedFormat() format {
	return format{
		name:      "timed",
		title:     "TIMED telemetry",
		inputs:    []input{inputBits, inputRaw, inputSoft, inputHex},
		refines:   "ccsds",
		open:      openTIMED,
		recognize: recognizeTIMED,
		samples:   timedSamples,
	}
}

type timedDecoder struct {
	downlink
	packets ccsds.TIMEDPacketCodec
	receipt *ccsds.TIMEDReceipt // of the record that is being read
	records int64
}

func openTIMED(o *options) (decoder, error) {
	d := &timedDecoder{packets: ccsds.TIMEDPacketCodec{FineBytes: o.ccsds.fineTime}}
	if o.ccsds.fineTime < 0 || o.ccsds.fineTime > 2 {
		return nil, fmt.Errorf("-fine-time is %d, want 0, 1 or 2", o.ccsds.fineTime)
	}
	d.downlink = downlink{
		link:      o.ccsds.withCoding(ccsds.TIMEDMode1, ccsds.TIMEDMode1.ReedSolomon.Interleave),
		layer:     o.layer,
		assembler: ccsds.NewPacketAssembler(ccsds.PacketAssemblerOptions{}),
		frameUnit: func(f ccsds.Frame, from *ccsds.CADU) unit {
			return newTIMEDFrameUnit(frameUnit{f, d.link.Frame, from}, d.receipt)
		},
		packetUnit: func(p ccsds.Packet, from *ccsds.Frame) unit { return d.unitOf(p, from) },
	}
	return d, checkLink(d.link)
}

func (d *timedDecoder) decode(src *source, out *output) {
	switch src.input {
	case inputRaw:
		for record, err := range ccsds.NewTIMEDRecordReader(src, ccsds.TIMEDRecordReaderOptions{}).All() {
			if !out.damage(err) {
				d.readRecord(record, out)
			}
		}
	case inputHex:
		for b := range src.hexUnits(out) {
			d.readLine(b, out)
		}
	default:
		d.readCADUs(src, src.input == inputSoft, out)
	}
}

// readLine tells the kinds of unit apart by their lengths.
func (d *timedDecoder) readLine(b []byte, out *output) {
	switch len(b) {
	case ccsds.TIMEDPacketSize:
		d.readPacket(b, nil, out)
	case ccsds.TIMEDTypeSTF.Size(), ccsds.TIMEDTypeSTP.Size(), ccsds.TIMEDTypePTP.Size():
		for record, err := range ccsds.NewTIMEDRecordReader(bytes.NewReader(b), ccsds.TIMEDRecordReaderOptions{}).All() {
			if !out.damage(err) {
				d.readRecord(record, out)
			}
		}
	default:
		d.readUnit(b, len(b) > ccsds.TIMEDFrameSize, out)
	}
}

func (d *timedDecoder) readRecord(record ccsds.TIMEDRecord, out *output) {
	receipt := record.Receipt.In(record.Receipt.LikelyEra())
	d.receipt, d.records = &receipt, d.records+1
	defer func() { d.receipt = nil }()
	// Offsets within a record would mislead, so its faults are placed at its start.
	damage := func(field, detail string, kind error) {
		out.damage(&satcodec.Error{Format: "ccsds", Unit: "TIMED " + receipt.Type.String(), Offset: record.Offset, Field: field, Detail: detail, Err: kind})
	}
	switch {
	case receipt.Type == ccsds.TIMEDTypeSTF: // its FECF speaks for itself
		stf, _ := ccsds.DecodeTIMEDSTF(record.Bytes) // the reader has checked size and type
		if f, err := d.link.Frame.Decode(stf.Frame); err != nil {
			damage("frame", fmt.Sprintf("is damaged (%v)", err), err)
		} else {
			d.take(&f, nil, out)
		}
	case receipt.RSEnabled && !receipt.RSPassed:
		damage("R-S status", "says that the packet's frame was uncorrectable", fec.ErrUncorrectable)
	case receipt.CRCEnabled && !receipt.CRCPassed:
		damage("CRC status", "says that the packet's frame was damaged", checksum.ErrMismatch)
	case receipt.Type == ccsds.TIMEDTypeSTP:
		stp, err := ccsds.DecodeTIMEDSTP(record.Bytes)
		if err != nil {
			damage("frame excerpt", fmt.Sprintf("is damaged (%v)", err), err)
		}
		excerpt, _ := ccsds.TIMEDFrame{TIMEDFrameHeader: stp.Header}.Frame() // what decodes, encodes
		d.readPacket(stp.Packet, &excerpt, out)
	default:
		ptp, _ := ccsds.DecodeTIMEDPTP(record.Bytes) // as for an STF
		d.readPacket(ptp.Packet, nil, out)
	}
}

func (d *timedDecoder) readPacket(b []byte, from *ccsds.Frame, out *output) {
	if p, err := ccsds.Decode(b); !out.damage(err) && d.layer == layerPackets && !p.Idle() && out.good("packets") {
		out.print(d.unitOf(p, from))
	}
}

// unitOf shows a packet that is not of TIMED's form as any other.
func (d *timedDecoder) unitOf(p ccsds.Packet, from *ccsds.Frame) unit {
	plain := spacePacketUnit{p, from}
	timed, err := d.packets.FromPacket(p)
	if err != nil {
		return plain
	}
	return timedPacketUnit{plain, timed, d.receipt}
}

func (d *timedDecoder) hint(src *source) string {
	switch {
	case d.frames > 0:
		return d.emptyFramesHint()
	case d.records > 0 && d.layer == layerFrames:
		return "no record holds a good frame, and STP and PTP records hold none at all: try -layer packets"
	case d.records > 0:
		return "its records are all damaged or idle"
	case src.input == inputHex:
		return "no line is a good packet (262 bytes), frame (1070), CADU (1234) or ground record (284, 310 or 1096)"
	}
	if s, found := surveyLink(src, d.link); found {
		return timedAdvice(s)
	}
	for _, err := range ccsds.NewTIMEDRecordReader(bytes.NewReader(src.head), ccsds.TIMEDRecordReaderOptions{}).All() {
		if err == nil {
			return "it holds ground records: try -input raw"
		}
	}
	if codec, found := surveyFrames(src.head); found {
		return "it holds bare frames: try -format ccsds -input raw " + frameFlags(codec)
	}
	return noMarkerHint(d.link) + "; nor is there an STF, STP or PTP record"
}

func timedAdvice(s survey) string {
	stf := 8 * ccsds.TIMEDTypeSTF.Size()
	switch frames := s.link.Frame; {
	case s.spacing == stf || s.spacing == 8*ccsds.TIMEDTypeSTP.Size():
		return "it holds ground records: try -input raw"
	case frames.Length != ccsds.TIMEDFrameSize || frames.Spacecraft != ccsds.TIMEDSpacecraft:
		return "TIMED's frame length is 1070 and its spacecraft 483; " + s.advice()
	}
	flags := codingFlags(ccsds.Link{Convolutional: s.link.Convolutional, NRZM: s.link.NRZM})
	if s.link.Randomizer != fec.TM255 {
		flags += " -randomizer " + randomizerWords[s.link.Randomizer]
	}
	if s.link.ReedSolomon == nil {
		flags += " -rs 0"
	} else if s.link.ReedSolomon.Basis != fec.Dual {
		flags += " -rs 16 -basis conventional"
	}
	return fmt.Sprintf("%s: try -input %s%s", s.seen(), s.input, flags)
}

func recognizeTIMED(t trial) certainty {
	if t.good == 0 {
		return unlikely
	}
	switch t.input {
	case inputHex: // a bare packet has nothing to prove it
		for b := range (&source{Reader: bytes.NewReader(t.head)}).hexUnits(discardOutput()) {
			if len(b) > ccsds.TIMEDPacketSize {
				return certain
			}
		}
		return possible
	case inputRaw:
		for record, err := range ccsds.NewTIMEDRecordReader(bytes.NewReader(t.head), ccsds.TIMEDRecordReaderOptions{}).All() {
			if err == nil && record.Receipt.Spacecraft == ccsds.TIMEDSpacecraft {
				return certain
			}
		}
		return possible
	default:
		return certain
	}
}
