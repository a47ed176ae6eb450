package main

import (
	"bytes"
	"fmt"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/wod"
)

// maxWODFile is twice what a PACSAT broadcast can carry.
const maxWODFile = 32 << 20

func wodFormat() format {
	return format{
		name: "wod", title: "Whole-orbit data",
		inputs:    []input{inputRaw, inputKISS, inputHex, inputBits, inputSoft},
		open:      openWOD,
		recognize: recognizeWOD,
		samples:   wodSamples,
	}
}

type wodDecoder struct {
	options *wodOptions
	layer   layer
	files   *wod.FileAssembler
	ao16    *wod.AO16Assembler

	// printed is how many records of each survey file are out, since a file
	// that grows is delivered again.
	printed      map[wodFileKey]int
	uncalibrated map[string]bool
	unprinted    int64 // frames and files that -emit has no form for
	seen         wodSeen
}

// wodSeen is what the present input held, for hints.
type wodSeen struct {
	frames, broadcasts, refused int64
	flowControl                 bool // a byte 0x11 or 0x13
}

func openWOD(o *options) (decoder, error) {
	if err := o.wod.check(o); err != nil {
		return nil, err
	}
	return &wodDecoder{
		options: &o.wod, layer: o.layer,
		files:   wod.NewFileAssembler(wod.FileAssemblerOptions{}),
		ao16:    wod.NewAO16Assembler(wod.AO16AssemblerOptions{}),
		printed: map[wodFileKey]int{}, uncalibrated: map[string]bool{},
	}, nil
}

func (d *wodDecoder) decode(src *source, out *output) {
	d.seen = wodSeen{}
	switch {
	case d.options.sat == satUO11 && (src.input == inputRaw || src.input == inputHex):
		for s, err := range wod.NewUO11Reader(src, d.options.uo11, wod.UO11ReaderOptions{}).All() {
			out.damage(err)
			d.survey(s, d.options.profileFor(s), out)
		}
	case src.input == inputRaw:
		d.decodeRaw(src, out)
	case src.input == inputHex:
		for b := range src.hexUnits(out) {
			if _, err := wod.DecodeAX25(b); err == nil || d.layer == layerFrames || !beginsWODFile(b) {
				d.frame(b, false, out)
			} else {
				d.wholeFile(b, out)
			}
		}
	default:
		for b, err := range d.options.frames(src, src.input) {
			if !out.damage(err) {
				d.frame(b, src.input != inputKISS, out)
			}
		}
	}
	// In a sound log about one byte in 128 is one of the two.
	if d.seen.refused >= 2 && !d.seen.flowControl {
		out.say("%s fail, and none holds a byte 0x11 or 0x13: turn off XON/XOFF flow control on the serial port",
			counted(d.seen.refused, "broadcasts"))
	}
}

// frames yields the frames of a KISS log, or of a demodulator's output.
func (o *wodOptions) frames(r io.Reader, in input) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		if in == inputKISS {
			for frame, err := range csp.NewKISSReader(r, csp.KISSReaderOptions{}).All() {
				if (err != nil || frame.Command == csp.KISSData) && !yield(frame.Data, err) {
					return
				}
			}
			return
		}
		for frame, err := range wod.NewHDLCReader(r, wod.HDLCReaderOptions{Line: o.lineCode(), Soft: in == inputSoft}).All() {
			if !yield(frame.Data, err) {
				return
			}
		}
	}
}

// decodeRaw reads one survey, or PACSAT files back to back.
func (d *wodDecoder) decodeRaw(src *source, out *output) {
	b, err := io.ReadAll(io.LimitReader(src, maxWODFile+1))
	defer out.damage(err)
	if len(b) > maxWODFile {
		b = b[:maxWODFile]
		out.damage(&satcodec.Error{Format: "wod", Field: "file", Offset: maxWODFile, Detail: "is too long: the rest is not read", Err: satcodec.ErrLimit})
	}
	for len(b) > 0 {
		file, _ := wod.DecodeFile(b[:min(len(b), 1<<16)]) // only for the size; wholeFile reports any fault
		size, _ := file.Header.Uint(wod.ItemSize)
		if file.Body == nil || size == 0 || int64(size) >= int64(len(b)) || !bytes.HasPrefix(b[size:], b[:2]) {
			d.wholeFile(b, out)
			return
		}
		d.wholeFile(b[:size], out)
		b = b[size:]
	}
}

func beginsWODFile(b []byte) bool {
	s, _ := wod.Decode(b)
	return len(s.Channels) > 0 || s.Header != nil
}

func (d *wodDecoder) wholeFile(b []byte, out *output) {
	if d.layer == layerFrames {
		out.damage(&satcodec.Error{Format: "wod", Field: "file", Offset: -1, Detail: "holds no frames: leave out -layer frames", Err: satcodec.ErrInvalid})
		return
	}
	if file, err := wod.DecodeFile(b); file.Body != nil && file.Header.Type() != wod.FileTypeWOD {
		out.damage(err)
		size, _ := file.Header.Uint(wod.ItemSize)
		d.otherFile(wod.ReceivedFile{
			Number: file.Header.Number(), Type: file.Header.Type(), Header: &file.Header,
			Size: int(min(size, maxWODFile)), Pieces: []wod.Piece{{Data: b}}, Complete: err == nil,
		}, out)
		return
	}
	s, _ := wod.Decode(b)
	profile := d.options.profileFor(s)
	s, err := profile.Decode(b)
	out.damage(err)
	d.survey(s, profile, out)
}

// frame takes an AX.25 frame. One whose FCS was checked is sound whatever it holds.
func (d *wodDecoder) frame(b []byte, checked bool, out *output) {
	frame, err := wod.DecodeAX25(b)
	if (!checked || d.layer != layerFrames) && out.damage(err) {
		return
	}
	d.seen.frames++
	if d.layer == layerFrames {
		if out.good("frames") {
			out.print(ax25Unit{frame, b, err == nil})
		}
		return
	}
	switch {
	case frame.IsBroadcast():
		d.broadcast(frame, out)
	case frame.IsAO16():
		surveys, err := d.ao16.Push(frame)
		d.surveys(surveys, err, out)
	case d.admits("other frames", out):
		out.print(ax25Unit{frame, b, true})
	}
}

func (d *wodDecoder) broadcast(frame wod.AX25Frame, out *output) {
	before := d.files.Stats().Damaged
	files, err := d.files.Push(frame)
	d.seen.broadcasts++
	d.seen.refused += d.files.Stats().Damaged - before
	d.seen.flowControl = d.seen.flowControl || bytes.ContainsAny(frame.Info, "\x11\x13")
	d.received(files, err, out)
}

// admits counts a unit that is not a record, and reports whether to print it.
// CSV and hex keep to one kind of unit.
func (d *wodDecoder) admits(kind string, out *output) bool {
	if out.emit == emitCSV || out.emit == emitHex {
		d.unprinted++
		return false
	}
	return out.good(kind)
}

func (d *wodDecoder) finish(out *output) {
	files, err := d.files.Flush()
	d.received(files, err, out)
	surveys, err := d.ao16.Flush()
	d.surveys(surveys, err, out)
	if stats := d.files.Stats(); stats.Pieces+stats.Directory > 0 {
		out.note("PACSAT: %s (%d repeated) and %s gave %d whole and %d partial files",
			counted(stats.Pieces, "pieces"), stats.Repeats, counted(stats.Directory, "directory frames"), stats.Complete, stats.Incomplete)
	}
	if d.unprinted > 0 {
		out.note("frames and files left out, as they are not whole-orbit data: %d; -emit text or json shows them", d.unprinted)
	}
}

func (d *wodDecoder) hint(src *source) string {
	switch {
	case d.options.sat == satUO11:
		return "no survey; it needs the line with serial 0000, and -uo11-sum must be what the lines add up to"
	case d.seen.frames > 0:
		return fmt.Sprintf("%s, %d of them PACSAT broadcasts, but no whole record; -layer frames shows them",
			counted(d.seen.frames, "AX.25 frames"), d.seen.broadcasts)
	case src.input == inputBits || src.input == inputSoft:
		return "no frame passes its FCS; try -line g3ruh for 9600 baud or -line nrzi for 1200, and put the first bit in the top of each byte"
	case src.input == inputKISS:
		return "no AX.25 frame between KISS delimiters"
	}
	return "no record of a UoSAT-3 or extended survey; AO-16 data needs its AX.25 frames, and UO-11 text needs -sat uo11"
}

func recognizeWOD(t trial) certainty {
	switch {
	case t.options.wod.sat == satUO11 && t.good > 0:
		return certain
	case t.input == inputRaw:
		return recognizeWODFile(t.head, t)
	case t.input == inputHex:
		return recognizeWODLog(t)
	case t.input != inputKISS && t.good == 0 && t.damaged == 0:
		return unlikely
	}
	var tally ax25Tally
	for b, err := range t.options.wod.frames(bytes.NewReader(t.head), t.input) {
		if err == nil && tally.add(b) {
			break
		}
	}
	if t.input != inputKISS && tally.regular > 0 {
		return certain // an FCS and two callsigns
	}
	return tally.certainty(t)
}

func recognizeWODFile(b []byte, t trial) certainty {
	if file, _ := wod.DecodeFile(b); file.Body != nil {
		return certain // the magic number and six items
	}
	s, _ := wod.Decode(b)
	_, known := wod.ProfileOf(s)
	switch {
	case len(s.Channels) == 0:
		return unlikely
	case s.Format == wod.FormatExtended, known, t.options.wod.sat != "" && len(s.Records) > 0:
		return certain
	}
	return possible
}

func recognizeWODLog(t trial) certainty {
	var tally ax25Tally
	log := source{Reader: bytes.NewReader(t.head)}
	for b := range log.hexUnits(discardOutput()) {
		// A file's first line alone proves nothing about a wrapped dump.
		if c := recognizeWODFile(b, t); c > unlikely && t.good > 0 {
			return c
		}
		if tally.add(b) {
			break
		}
	}
	return tally.certainty(t)
}

// ax25Tally weighs frames that came with no FCS.
type ax25Tally struct{ all, regular int }

// add reports whether enough have been seen.
func (t *ax25Tally) add(b []byte) bool {
	const enough = 200
	t.all++
	if f, err := wod.DecodeAX25(b); err == nil && f.IsUI() && f.Source.Callsign.Regular() {
		t.regular++
	}
	return t.all == enough
}

func (t *ax25Tally) certainty(tried trial) certainty {
	switch {
	case t.regular > 0 && 4*t.regular >= t.all:
		return certain
	case t.regular > 0, tried.good > 0 && tried.options.format == "wod":
		return possible
	}
	return unlikely
}
