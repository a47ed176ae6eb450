package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/hritdcs"
)

func dcsFormat() format {
	var tried *dcsDecoder // the last one opened, which is that of a trial
	return format{
		name:    "dcs",
		title:   "GOES DCS messages",
		inputs:  []input{inputRaw, inputVCDU, inputBits, inputSoft, inputHex},
		emits:   []emit{emitDOMSAT, emitDAMSNT},
		refines: "ccsds",
		open: func(o *options) (decoder, error) {
			tried = &dcsDecoder{options: o, files: hritdcs.NewFileAssembler(hritdcs.FileAssemblerOptions{})}
			if o.layer == layerFrames && (o.emit == emitDOMSAT || o.emit == emitDAMSNT) {
				return nil, fmt.Errorf("-emit %s writes messages, so it does not go with -layer frames", o.emit)
			}
			return tried, nil
		},
		recognize: func(t trial) certainty { return tried.recognize(t) },
		samples:   dcsSamples,
	}
}

// dcsDecoder keeps its assembler and tracker from file to file, since receivers
// cut their recordings anywhere.
type dcsDecoder struct {
	options *options
	files   *hritdcs.FileAssembler
	tracker hritdcs.Tracker
	record  []byte

	headers, corrected, uncorrectable int64
	last                              dcsSeen
}

// dcsSeen is what one input held.
type dcsSeen struct {
	opensWithHeader         bool
	headers, blocks, frames int64
}

func (d *dcsDecoder) decode(src *source, out *output) {
	d.last = dcsSeen{}
	switch src.input {
	case inputRaw:
		d.readRaw(src, out)
	case inputVCDU:
		for f, err := range ccsds.NewFrameReader(src, hritdcs.VCDU, ccsds.FrameReaderOptions{}).All() {
			if !out.damage(err) {
				d.takeFrame(f, nil, out)
			}
		}
	case inputHex:
		for b := range src.hexUnits(out) {
			d.readLine(b, out)
		}
	default:
		d.readCADUs(src, out)
	}
}

func (d *dcsDecoder) readRaw(src *source, out *output) {
	// The longest start that tells a dump from a file: a line end and a header.
	const telling = 48
	in := bufio.NewReader(src)
	start, err := in.Peek(telling)
	if err != nil && !errors.Is(err, io.EOF) {
		out.damage(err)
		return
	}
	if !opensWithDOMSAT(start) {
		d.readFiles(in, "", out)
		return
	}
	for record, err := range hritdcs.NewDOMSATReader(in, hritdcs.DOMSATReaderOptions{}).All() {
		if !out.damage(err) {
			d.takeBlock(dcsUnit{block: hritdcs.Block{Kind: hritdcs.LegacyBlock, Legacy: hritdcs.Legacy{DOMSAT: record}}, bare: true}, out)
		}
	}
}

// opensWithDOMSAT reports a whole DOMSAT header, whether or not its data follows.
func opensWithDOMSAT(start []byte) bool {
	for _, err := range hritdcs.NewDOMSATReader(bytes.NewReader(start), hritdcs.DOMSATReaderOptions{}).All() {
		var fault *satcodec.Error
		return err == nil || errors.As(err, &fault) && fault.Field == "data"
	}
	return false
}

// readFiles reads DCS files end to end. The offsets of their faults count from
// the start of r, so where that is not the input, place says what it is.
func (d *dcsDecoder) readFiles(r io.Reader, place string, out *output) {
	files := hritdcs.NewReader(r, hritdcs.ReaderOptions{})
	var name string
	var named int64
	first := true
	for block, err := range files.All() {
		if n := files.Stats().Files; n != named || err != nil {
			name, named = files.Header().Name, n
		}
		if first {
			d.last.opensWithHeader, first = name != "", false
		}
		if err != nil && place != "" {
			err = fmt.Errorf("%s: %w", place, err)
		}
		if !out.damage(err) {
			d.takeBlock(dcsUnit{block: block, file: name}, out)
		}
	}
	d.headers += files.Stats().Files
	d.last.headers += files.Stats().Files
}

// readLine reads back what -emit hex writes.
func (d *dcsDecoder) readLine(b []byte, out *output) {
	block, err := hritdcs.DecodeBlock(b)
	if err == nil {
		d.takeBlock(dcsUnit{block: block}, out)
	} else if record, notLegacy := hritdcs.DecodeLegacy(b); notLegacy == nil {
		d.takeBlock(dcsUnit{block: hritdcs.Block{Kind: hritdcs.LegacyBlock, Legacy: record}}, out)
	} else if len(b) != hritdcs.VCDU.Length {
		out.damage(err)
	} else if f, err := hritdcs.VCDU.Decode(b); !out.damage(err) {
		d.takeFrame(f, nil, out)
	}
}

func (d *dcsDecoder) readCADUs(src *source, out *output) {
	r, link, found := findBroadcast(src, d.options, out)
	if !found {
		return
	}
	reader := ccsds.NewCADUReader(r, link, ccsds.CADUReaderOptions{Soft: src.input == inputSoft})
	var cadu ccsds.CADU // outside the loop, since its address is passed on
	var err error
	for cadu, err = range reader.All() {
		if !out.damage(err) {
			d.takeFrame(cadu.Frame, &cadu, out)
		}
	}
	d.corrected += reader.Stats().Corrected
	d.uncorrectable += reader.Stats().Uncorrectable
}

func (d *dcsDecoder) takeFrame(f ccsds.Frame, from *ccsds.CADU, out *output) {
	d.last.frames++
	files, err := d.files.PushFrame(f) // for -layer frames too: the packets prove the format
	if d.options.layer == layerPackets {
		d.takeFiles(files, err, out)
	} else if out.good("frames") {
		out.print(frameUnit{f, hritdcs.VCDU, from})
	}
}

func (d *dcsDecoder) takeFiles(files []hritdcs.TransportFile, lost error, out *output) {
	out.damage(lost)
	for _, f := range files {
		d.readFiles(bytes.NewReader(f.Data), fmt.Sprintf("file of APID %d", f.APID), out)
	}
}

func (d *dcsDecoder) takeBlock(u dcsUnit, out *output) {
	if d.last.blocks++; d.options.layer == layerFrames {
		return
	}
	u.arrival, _ = d.tracker.Push(u.block) // only wrong options fail
	var parity error
	if u.payload, parity = u.block.Payload(); parity != nil {
		out.damage(fmt.Errorf("message of %v at %s: %w", u.block.Address(), utc(u.block.Time()), parity))
	}
	if !out.good(u.kind() + "s") {
		return
	}
	switch out.emit {
	case emitDOMSAT:
		if record, ok := u.block.DOMSAT(hritdcs.ConvertOptions{}); ok {
			d.writeRecord(record.AppendBinary, out)
		}
	case emitDAMSNT:
		if record, ok := u.block.DAMSNT(hritdcs.ConvertOptions{}); ok {
			d.writeRecord(record.AppendBinary, out)
		}
	default:
		out.print(u)
	}
}

// writeRecord can fail: a block holds channels up to 1023, and text only three digits.
func (d *dcsDecoder) writeRecord(appendTo func([]byte) ([]byte, error), out *output) {
	var err error
	if d.record, err = appendTo(d.record[:0]); !out.damage(err) {
		out.write(d.record)
	}
}

func (d *dcsDecoder) finish(out *output) {
	if files, err := d.files.Flush(); d.options.layer == layerPackets {
		d.takeFiles(files, err, out)
	}
	s, order := d.files.Stats(), d.tracker.Stats()
	noteCounts(out, "frames", []kindCount{
		{"good", s.Frames.Frames}, {"idle", s.Frames.IdleFrames}, {"lost", s.Frames.LostFrames}, {"repeated", s.Repeated},
		{"uncorrectable", d.uncorrectable}, {"bytes corrected", d.corrected},
	})
	noteCounts(out, "files", []kindCount{{"DCS", d.headers}, {"DCS in part", s.Damaged}, {"of other types", s.OtherFiles}})
	noteCounts(out, "sequence", []kindCount{
		{"gaps", order.Gaps}, {"blocks missing", order.Missing}, {"late", order.Late},
		{"restarts", order.Restarts}, {"duplicates", order.Duplicates},
	})
}

func (d *dcsDecoder) recognize(t trial) certainty {
	const provingBlocks = 3
	seen, s := d.last, d.files.Stats()
	// Other missions have frames of this length, but no CRC in their packets.
	soundFiles := s.Files + s.Damaged + s.OtherFiles
	switch {
	case t.options.format == "" && t.options.given["frame"]:
		return unlikely
	case seen.frames > 0 && (seen.blocks > 0 || soundFiles > s.BadCRC),
		seen.opensWithHeader,
		t.input == inputHex && seen.blocks > t.damaged,
		// Frames read as a file give blocks too, with a fault at the end of each frame.
		seen.blocks > 10*t.damaged && (seen.blocks >= provingBlocks || t.whole):
		return certain
	case seen.blocks > 0, seen.frames > 2*t.damaged && t.options.format != "":
		return possible
	}
	return unlikely
}

func (d *dcsDecoder) hint(src *source) string {
	switch s := d.files.Stats(); {
	case d.options.layer == layerFrames && d.last.frames == 0 && d.last.blocks > 0:
		return "it holds messages and no frames: try -layer packets"
	case d.last.frames > 0:
		return fmt.Sprintf("%s and %s of other types, but no whole DCS packet (HRIT sends them on virtual channel 32): try -layer frames",
			counted(d.last.frames, "good frames"), counted(s.OtherFiles, "files"))
	case d.last.headers > 0:
		return counted(d.last.headers, "DCS files") + " with no sound block"
	case src.input == inputHex:
		return "no line is a block, a legacy record or a frame of 892 bytes"
	case src.input == inputVCDU:
		return "it does not begin with an AOS frame of 892 bytes; for CADUs of 1024 try -input bits"
	case src.input == inputRaw:
		if f, _ := hritdcs.DecodeLRIT(src.head); f.Name() != "" && f.Type != hritdcs.LRITTypeDCS {
			return fmt.Sprintf("it is the LRIT file %q, whose type is %v", f.Name(), f.Type)
		}
		return "there is no DCSH or DCSD header, and no block; for frames try -input vcdu, bits or soft"
	}
	if s, found := surveyLink(src, hritdcs.HRITLink); found {
		return "GOES has frames of 892 bytes under Reed-Solomon at interleave 4 (without check bytes, pass -rs 0); " + s.advice()
	}
	return noMarkerHint(hritdcs.HRITLink)
}
