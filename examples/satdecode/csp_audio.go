package main

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/examples/internal/wav"
)

const (
	// A third of this, the overlap, holds the longest frame at 1200 baud.
	audioWindowSeconds = 6
	// A -baud that finds nothing is doubted only for so long, since that costs time.
	doubtSeconds = 120
)

// audioTuning is what a WAV file does not say about its signal.
type audioTuning struct {
	channel int
	baud    float64
	radio   csp.Radio
}

// audioSearch finds the tuning of one recording, and keeps the clues for a hint.
type audioSearch struct {
	options *options
	file    *wav.Reader

	found      audioTuning
	other      audioTuning // decodes, but is not at the -baud that was given
	closest    audioTuning
	closestHas int64 // sync words
}

func usualBauds() []float64 { return []float64{9600, 4800, 1200, 2400, 19200} }

// symbols demodulates a WAV file from where its first frame is. It returns nil
// if there is none.
func (s *audioSearch) symbols(r io.Reader) (_ io.Reader, err error) {
	if s.file, err = wav.NewReader(r); err != nil {
		return nil, err
	}
	whole := recording{s.file.Floats(), float64(s.file.SampleRate), wav.SampleSize * s.file.Channels}
	rest, start, err := whole.scan(audioWindowSeconds, s.accepts)
	if rest == nil {
		return nil, err
	}
	return delayed(s.demodulate(rest, s.found), start, s.found.baud), nil
}

func (s *audioSearch) demodulate(floats io.Reader, t audioTuning) io.Reader {
	return csp.NewGFSKDemodulator(wav.Channel(floats, t.channel, s.file.Channels), csp.GFSK{SampleRate: float64(s.file.SampleRate), Baud: t.baud})
}

func (s *audioSearch) accepts(window []byte, start float64) (found bool) {
	given := s.options.recording.baud
	if given == 0 {
		s.found, found = s.try(window, usualBauds())
		return found
	}
	if s.found, found = s.try(window, []float64{given}); !found && s.other.baud == 0 && start < doubtSeconds {
		s.other, _ = s.try(window, slices.DeleteFunc(usualBauds(), func(baud float64) bool { return baud == given }))
	}
	return found
}

// try returns the tuning that gives the most frames, at the first rate that gives any.
func (s *audioSearch) try(window []byte, bauds []float64) (best audioTuning, found bool) {
	var most int64
	for _, baud := range bauds {
		for channel := range s.file.Channels {
			t := audioTuning{channel: channel, baud: baud}
			symbols, _ := io.ReadAll(s.demodulate(bytes.NewReader(window), t)) // none, at a rate that does not fit
			for _, t.radio = range s.options.csp.radios() {
				reader := radioReader(bytes.NewReader(symbols), inputSoft, t.radio, csp.RadioReaderOptions{MarkerErrors: s.options.csp.markerErrors})
				reader.All()(func(csp.RadioFrame, error) bool { return true })
				stats := reader.Stats()
				if stats.Frames > most {
					best, most = t, stats.Frames
				}
				if stats.Damaged > s.closestHas {
					s.closest, s.closestHas = t, stats.Damaged
				}
			}
		}
		if most > 0 {
			break
		}
	}
	return best, most > 0
}

func (s *audioSearch) describe() string {
	text := fmt.Sprintf("%v at %g baud", s.found.radio.Mode, s.found.baud)
	if s.file.Channels > 1 {
		text += fmt.Sprintf(", in channel %d", s.found.channel+1)
	}
	return text
}

// hint explains a recording in which no frame was found.
func (s *audioSearch) hint() string {
	given := s.options.recording.baud
	switch {
	case s.file == nil:
		return "it does not begin as a WAV file does"
	case s.other.baud != 0:
		return fmt.Sprintf("no frame at %g baud, but there are some at %g: pass -baud %[2]g, or leave -baud out", given, s.other.baud)
	case s.closestHas > 0:
		return fmt.Sprintf("clear sync words of %v at %g baud, but no good frame behind any; the signal may be too weak, "+
			"or try another -mode or -radio-no-rs", s.closest.radio.Mode, s.closest.baud)
	}
	if given != 0 {
		if _, err := s.demodulate(bytes.NewReader(nil), audioTuning{baud: given}).Read(make([]byte, 1)); err != io.EOF {
			return fmt.Sprintf("%v; check -baud", err)
		}
	}
	return "no sync word in either polarity; the audio must be an FM receiver's, with 2.5 samples a symbol or more; " +
		"for a rate other than 1200, 2400, 4800, 9600 or 19200 pass -baud, and try another -mode or -radio-marker"
}
