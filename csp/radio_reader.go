package csp

import (
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	// At this threshold one place in five is a marker.
	mostMarkerErrors = 12
	// Noise makes a marker and a length this good once in ten million symbols
	// at most. Behind any worse, a failure is not reported as a lost frame.
	maxReportedDoubt = 4
)

// RadioReaderOptions says what a [RadioReader] reads, and how hard it tries.
type RadioReaderOptions struct {
	// Soft takes a soft symbol a byte in place of packed hard bits.
	Soft bool
	// MarkerErrors is how many of the marker's 32 bits may be wrong, up to 12.
	// 0 means 6, or 2 without Reed-Solomon; a negative value means none.
	MarkerErrors int
	// NoErasures gives up on a block with more than 16 wrong bytes. Otherwise,
	// with soft symbols, it is tried again with its weakest bytes as erasures.
	// That takes a block of noise for a frame less than once in 10^8.
	NoErasures bool
}

// RadioStats counts what a [RadioReader] has read.
type RadioStats struct {
	Frames       int64 // good ones
	Corrected    int64 // bytes that Reed-Solomon corrected in them
	Rescued      int64 // good frames that needed erasures
	Inverted     int64 // good frames of the opposite polarity
	Damaged      int64 // clear markers with no good frame behind them
	FalseMarkers int64 // doubtful ones, passed over in silence
}

// RadioReader finds and corrects the frames in a demodulator's output, at any
// bit offset and in either polarity.
//
// When no frame follows a marker, the search goes on from the marker's second
// bit, so a false one hides nothing. It may hold back the frame behind it until
// the length that it claims has come: 255 bytes at most.
//
// Without Reed-Solomon nothing tells a false marker from a real one, so every
// marker gives a frame, even inside another.
type RadioReader struct {
	line    radioLine
	decoder radioDecoder
	soft    softBlock
	place   int64 // where the search goes on
	stats   RadioStats
}

// NewRadioReader reads from r the frames that the given radio sent.
func NewRadioReader(r io.Reader, radio Radio, opts RadioReaderOptions) *RadioReader {
	maxErrors := max(opts.MarkerErrors, 0)
	if opts.MarkerErrors == 0 {
		maxErrors = radio.usualMarkerErrors()
	}
	reader := &RadioReader{
		line:    radioLine{in: stream.NewWindow(r), soft: opts.Soft, scrambled: radio.scrambled()},
		decoder: radioDecoder{radio: radio, marker: radio.marker(maxErrors)},
		soft:    softBlock{lead: farTap, scrambled: radio.scrambled(), noErasures: opts.NoErasures},
	}
	if err := radio.check(); err != nil {
		reader.line.in.Fail(err)
	} else if maxErrors > mostMarkerErrors {
		reader.line.in.Fail(radioUnit.Invalid("MarkerErrors", "is %d, want at most %d", maxErrors, mostMarkerErrors))
	}
	return reader
}

// All yields each frame as soon as it is whole. Its Data is valid until the
// next. A block that cannot be corrected comes with an error, as it was received.
func (r *RadioReader) All() iter.Seq2[RadioFrame, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *RadioReader) Stats() RadioStats { return r.stats }

func (r *RadioReader) next() (RadioFrame, error) {
	d := &r.decoder
	for {
		match, found := r.findMarker()
		if !found {
			return RadioFrame{}, r.line.in.End()
		}
		fault := r.readFrame(match)
		d.frame.Offset = r.place
		r.place++
		switch {
		case fault == noFault:
			r.accept()
			return d.frame, nil
		case d.doubt <= maxReportedDoubt:
			r.stats.Damaged++
			measure := satcodec.Bit
			if r.line.soft {
				measure = satcodec.Symbol
			}
			return d.frame, wire.At(d.explain(fault), measure, d.frame.Offset)
		}
		r.stats.FalseMarkers++
	}
}

// findMarker moves to the next marker.
func (r *RadioReader) findMarker() (fec.Match, bool) {
	const markerBits = 8 * markerLen
	for l := &r.line; l.fill(r.place, r.place+markerBits); r.place = l.end - markerBits + 1 {
		match, found := r.decoder.marker.Find(l.hard, l.index(r.place))
		if found && match.Bit+markerBits <= l.index(l.end) {
			r.place = l.start + int64(match.Bit)
			return match, true
		}
	}
	return fec.Match{}, false
}

func (r *RadioReader) readFrame(match fec.Match) radioFault {
	d, l := &r.decoder, &r.line
	blockStart := r.place + 8*int64(d.radio.headLen())
	if !l.fill(r.place, blockStart) {
		d.begin(match)
		return lengthCutShort
	}
	match.Bit = l.index(r.place)
	if fault := d.readHead(l.hard, match); fault != noFault {
		return fault
	}
	blockEnd := blockStart + 8*int64(d.blockLen)
	if !l.fill(r.place, blockEnd) {
		return blockCutShort
	}
	if !l.soft {
		return d.readBlock(l.hard, l.index(blockStart), nil)
	}
	r.soft.symbols = l.in.Bytes()[l.index(blockStart)-r.soft.lead : l.index(blockEnd)]
	return d.readBlock(l.hard, l.index(blockStart), &r.soft)
}

// accept counts a good frame, and passes over it if its parity proves it.
func (r *RadioReader) accept() {
	d := &r.decoder
	if d.radio.coding(d.frame.Flags).Has(RadioReedSolomon) {
		r.place = d.frame.Offset + 8*int64(d.frameLen())
	}
	r.stats.Frames++
	r.stats.Corrected += int64(d.frame.Corrected)
	if d.frame.Erasures > 0 {
		r.stats.Rescued++
	}
	if d.frame.Inverted {
		r.stats.Inverted++
	}
}
