package main

import (
	"bytes"
	"fmt"
	"io"
	"iter"

	"github.com/satcodec/satcodec/csp"
)

// radioInputs are the values of -input that a radioReceiver reads.
func radioInputs() []input {
	return []input{inputKISS, inputHex, inputSoft, inputBits, inputRaw, inputWAV}
}

// radioReceiver turns files of any input into the contents of radio frames, for
// the formats that GomSpace radios carry:
//
//	receiver := radioReceiver{options: o}
//	for frame := range receiver.frames(src, out) {
//		packet, err := csp.Decode(frame.Data)
//	}
type radioReceiver struct {
	options *options
	// Of the last file that was audio, bits or symbols:
	audio audioSearch
	radio csp.Radio
	stats csp.RadioStats
	// Of the run:
	corrections, rescued int64
}

// receivedFrame is the content of one radio frame. From a hex or KISS log it has
// only Data and, for KISS, Offset.
type receivedFrame struct {
	csp.RadioFrame
	offAir bool // found in bits or symbols, so the radio's counts mean something
}

// frames yields the good frames of a file, each valid until the next, and
// reports the damaged ones.
func (r *radioReceiver) frames(src *source, out *output) iter.Seq[receivedFrame] {
	return func(yield func(receivedFrame) bool) {
		switch src.input {
		case inputHex:
			for data := range src.hexUnits(out) {
				if !yield(receivedFrame{RadioFrame: csp.RadioFrame{Data: data}}) {
					return
				}
			}
		case inputKISS:
			for frame, err := range csp.NewKISSReader(src, csp.KISSReaderOptions{}).All() {
				if !out.damage(err) && frame.Command == csp.KISSData &&
					!yield(receivedFrame{RadioFrame: csp.RadioFrame{Data: frame.Data, Offset: frame.Offset}}) {
					return
				}
			}
		case inputWAV:
			r.stats, r.audio = csp.RadioStats{}, audioSearch{options: r.options}
			if symbols, err := r.audio.symbols(src); !out.damage(err) && symbols != nil {
				out.say("found %s", r.audio.describe())
				r.radio = r.audio.found.radio
				r.receive(symbols, inputSoft, out, yield)
			}
		default:
			var found bool
			// A trial is only the head, which has then been searched.
			if r.radio, found = r.chooseRadio(src); found || out.stderr != nil {
				r.receive(src, src.input, out, yield)
			}
		}
	}
}

// receive reads a source of bits, soft symbols, or frames back to back.
func (r *radioReceiver) receive(src io.Reader, in input, out *output, yield func(receivedFrame) bool) {
	reader := radioReader(src, in, r.radio, csp.RadioReaderOptions{MarkerErrors: r.options.csp.markerErrors})
	for frame, err := range reader.All() {
		if !out.damage(err) && !yield(receivedFrame{frame, true}) {
			break
		}
	}
	r.stats = reader.Stats()
	r.corrections += r.stats.Corrected
	r.rescued += r.stats.Rescued
}

func radioReader(r io.Reader, in input, radio csp.Radio, opts csp.RadioReaderOptions) *csp.RadioReader {
	if in == inputRaw && radio.Mode == csp.Mode6 {
		radio.NoRandomizer = true // frames that were cut from the line are no longer scrambled
	}
	opts.Soft = in == inputSoft
	return csp.NewRadioReader(r, radio, opts)
}

// chooseRadio returns the first settings that find a frame in the head, or else
// the most usual.
func (r *radioReceiver) chooseRadio(src *source) (radio csp.Radio, found bool) {
	radios := r.options.csp.radios()
	// Few false markers are this good, which keeps the search of other files quick.
	opts := csp.RadioReaderOptions{MarkerErrors: 4}
	if o := &r.options.csp; o.markerErrors != 0 || o.noReedSolomon {
		opts.MarkerErrors = o.markerErrors
	}
	for _, radio := range radios {
		for _, err := range radioReader(bytes.NewReader(src.head), src.input, radio, opts).All() {
			if err == nil {
				return radio, true
			}
		}
	}
	return radios[0], false
}

// finish adds the radio's corrections to the summary.
func (r *radioReceiver) finish(out *output) {
	if r.corrections > 0 {
		out.note("Reed-Solomon corrected %s", counted(r.corrections, "bytes"))
	}
	if r.rescued > 0 {
		out.note("%s needed erasures", counted(r.rescued, "frames"))
	}
}

// hint explains a file that gave no frames. It is empty if there may have been some.
func (r *radioReceiver) hint(src *source) string {
	switch {
	case src.input == inputKISS && !bytes.Contains(src.head, []byte{0xC0}):
		return "it has no KISS delimiter (c0); for a demodulator's output try -input soft or -input bits"
	case src.input == inputKISS, src.input == inputHex, r.stats.Frames > 0:
		return ""
	case src.input == inputWAV:
		return r.audio.hint()
	case r.stats.Damaged > 0:
		return fmt.Sprintf("%s of %v, but no good frame behind any; the signal may be too weak, or try another -mode, "+
			"-radio-no-randomizer or -radio-no-rs", counted(r.stats.Damaged, "clear sync words"), r.radio.Mode)
	}
	return fmt.Sprintf("no clear sync word of %v in either polarity; try another -mode or -radio-marker, "+
		"and check the baud rate and whether it is -input soft or bits", r.radio.Mode)
}
