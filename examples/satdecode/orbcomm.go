package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/orbcomm"
)

// orbcommType21 is a two-slot packet that follows each elements packet. Other
// decoders take it for damage, so it is written only on request, which keeps the
// output comparable with theirs.
const orbcommType21 orbcomm.Type = 0x21

type orbcommOptions struct {
	repair   bool
	type21   bool
	observer *orbcomm.Location
}

func (o *orbcommOptions) register(flags *flag.FlagSet) {
	flags.BoolVar(&o.repair, "repair", false, "orbcomm: mend one wrong bit in a packet, where the cure is unique")
	flags.BoolVar(&o.type21, "type21", false, "orbcomm: also write the undocumented two-slot packets of type 21")
	flags.Func("observer", "`LAT,LON[,HEIGHT]`: orbcomm: add azimuth, elevation, range and Doppler from here (degrees, metres)",
		o.setObserver)
}

func (o *orbcommOptions) setObserver(value string) error {
	wrong := errors.New("want degrees north, degrees east and perhaps metres, such as -37.81,144.96,30")
	parts := strings.Split(value, ",")
	if len(parts) < 2 || len(parts) > 3 {
		return wrong
	}
	var numbers [3]float64
	for i, part := range parts {
		n, err := strconv.ParseFloat(strings.TrimSpace(part), 64)
		if err != nil || math.IsNaN(n) || math.Abs(n) > [3]float64{90, 360, 1e6}[i] {
			return wrong
		}
		numbers[i] = n
	}
	o.observer = &orbcomm.Location{LatitudeDeg: numbers[0], LongitudeDeg: numbers[1], HeightM: numbers[2]}
	return nil
}

func orbcommFormat() format {
	return format{
		name:      "orbcomm",
		title:     "Orbcomm VHF downlink",
		inputs:    []input{inputBits, inputSoft, inputHex, inputRaw, inputCF32, inputCU8, inputWAV},
		open:      func(o *options) (decoder, error) { return newOrbcommDecoder(o), nil },
		recognize: recognizeOrbcomm,
		samples:   orbcommSamples,
	}
}

// recognizeOrbcomm takes any packet from a bit stream as proof, since the reader
// yields none before it has seen 40 fixed bits.
func recognizeOrbcomm(t trial) certainty {
	switch {
	case t.good == 0:
		return unlikely
	case t.input == inputHex && t.good < t.damaged:
		return possible
	case t.input == inputRaw && !hasDocumentedOrbcommPackets(t.head):
		return unlikely // sparse data often passes the checksum
	}
	return certain
}

func hasDocumentedOrbcommPackets(raw []byte) bool {
	found := 0
	for p, err := range orbcomm.NewReader(bytes.NewReader(raw), orbcomm.ReaderOptions{Raw: true}).All() {
		if err == nil && (p.Data == nil || p.Type == orbcomm.TypeFill) {
			found++
		}
		if found == 3 {
			return true
		}
	}
	return false
}

type orbcommDecoder struct {
	options   orbcommOptions
	layer     layer
	recording recordingOptions
	search    iqSearch
	series    *orbcomm.SeriesAssembler
	frames    *orbcomm.FrameAssembler

	sync    orbcomm.Sync   // the last one of this file
	fills   orbcommFillRun // not yet shown
	summary orbcommSummary
}

func newOrbcommDecoder(o *options) *orbcommDecoder {
	return &orbcommDecoder{
		options:   o.orbcomm,
		layer:     o.layer,
		recording: o.recording,
		series:    orbcomm.NewSeriesAssembler(orbcomm.SeriesAssemblerOptions{}),
		frames:    orbcomm.NewFrameAssembler(orbcomm.FrameAssemblerOptions{}),
	}
}

func (d *orbcommDecoder) decode(src *source, out *output) {
	d.sync = orbcomm.Sync{}
	switch src.input {
	case inputHex:
		d.readLog(src, out)
	case inputCF32, inputCU8, inputWAV:
		out.damage(d.search.demodulate(src, d.recording, func(symbols io.Reader) {
			if baud := d.search.modem.Baud; baud != orbcomm.BitRate && d.recording.baud == 0 {
				out.say("found %g baud, which no satellite is known to send: is the sample rate half what it is said to be?", baud)
			}
			d.readStream(symbols, inputSoft, out)
		}))
	default:
		d.readStream(src, src.input, out)
	}
	_, err := d.series.Flush()
	out.damage(err)
}

// readStream decodes bits, soft symbols or raw packets to their end.
func (d *orbcommDecoder) readStream(r io.Reader, in input, out *output) {
	reader := orbcomm.NewReader(r, orbcomm.ReaderOptions{
		Soft: in == inputSoft, Raw: in == inputRaw, Repair: d.options.repair,
	})
	for p, err := range reader.All() {
		switch {
		case err != nil:
			d.fills.flush(out)
			out.damage(err)
		case d.layer == layerFrames:
			frames, err := d.frames.Push(p)
			out.damage(err)
			printOrbcommFrames(frames, out)
		default:
			d.packet(p, true, out)
		}
	}
	d.fills.flush(out)
	frames, err := d.frames.Flush()
	out.damage(err)
	printOrbcommFrames(frames, out)
	d.summary.addStream(reader.Stats())
}

// readLog decodes lines that each hold a packet or a minor frame.
func (d *orbcommDecoder) readLog(src *source, out *output) {
	decode := orbcomm.Decode
	if d.options.repair {
		decode = orbcomm.Correct
	}
	for b := range src.hexUnits(out) {
		if len(b) == orbcomm.MinorFrameSize || d.layer == layerFrames {
			d.readLoggedFrame(b, out)
		} else if p, err := decode(b); out.damage(err) {
			_, err = d.series.Flush() // the line may have held a part
			out.damage(err)
		} else {
			d.packet(p, false, out)
		}
	}
}

func (d *orbcommDecoder) readLoggedFrame(b []byte, out *output) {
	frame, err := orbcomm.DecodeMinorFrame(b)
	if d.layer == layerFrames {
		if out.damage(err); len(b) == orbcomm.MinorFrameSize && orbcommFrame(frame).goodPackets() > 0 {
			printOrbcommFrames([]orbcomm.MinorFrame{frame}, out)
		}
		return
	}
	for p, err := range frame.All() {
		if err != nil && d.options.repair {
			rest := frame.Data[p.Slot*orbcomm.SlotSize:]
			if mended, failed := orbcomm.Correct(rest[:min(len(rest), p.Type.Size())]); failed == nil {
				mended.Slot = p.Slot
				p, err = mended, nil
			}
		}
		if !out.damage(err) {
			d.packet(p, false, out)
		}
	}
}

// packet takes a good packet. Placed says that it has a slot and an offset.
func (d *orbcommDecoder) packet(p orbcomm.Packet, placed bool, out *output) {
	d.summary.addPacket(&p)
	series, err := d.series.Push(p)
	out.damage(err)
	if p.Type == orbcomm.TypeSync {
		d.sync = p.Sync
	}
	switch {
	case p.Type == orbcommType21 && !d.options.type21:
		d.summary.withheld++
	case !out.good("packets"):
	case out.emit == emitText && placed && p.Type == orbcomm.TypeFill && !p.Repaired:
		d.fills.add(&p)
	default:
		d.fills.flush(out)
		u := orbcommPacket{Packet: p, placed: placed, sync: d.sync, observer: d.options.observer}
		if len(series) > 0 {
			u.completes = series[0]
		}
		out.print(u)
	}
}

func (d *orbcommDecoder) finish(out *output) { d.summary.note(out) }

func (d *orbcommDecoder) hint(src *source) string {
	switch {
	case src.input == inputHex && d.layer == layerFrames:
		return "-layer frames needs lines of 600 bytes; for a packet a line, leave it out"
	case src.input == inputHex:
		return "each line must be one packet of 12 or 24 bytes with its checksum, or one frame of 600; -repair mends one wrong bit"
	case d.summary.streamed > 0:
		return fmt.Sprintf("found %s, but no sync packet to place them in frames; leave out -layer frames",
			counted(d.summary.streamed, "packets"))
	case src.input.isIQ(), src.input == inputWAV:
		return d.search.hint(src)
	}
	return "found no sync packet (65 a8 f9) and no fill, at any bit offset or in either polarity; " +
		"the bits must be the signs of the phase steps, with no NRZ-M decoding after that"
}
