package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"

	"github.com/satcodec/satcodec/examples/internal/wav"
	"github.com/satcodec/satcodec/orbcomm"
)

// A window of this length holds a sync packet.
const iqWindowSeconds = 1.5

// iqSearch finds the symbol rate of one recording, and keeps the clues for a hint.
type iqSearch struct {
	modem orbcomm.SDPSK
	clue  string
}

// demodulate hands use the soft symbols of a cf32, cu8 or stereo WAV file, if it finds a signal.
func (s *iqSearch) demodulate(src *source, o recordingOptions, use func(symbols io.Reader)) error {
	*s = iqSearch{modem: orbcomm.SDPSK{SampleRate: o.rate, Baud: o.baud, OffsetHz: o.offsetHz}}
	var samples io.Reader = src
	switch src.input {
	case inputCU8:
		s.modem.Format = orbcomm.CU8
	case inputWAV:
		file, err := wav.NewReader(src)
		if err != nil {
			return err
		}
		if file.Channels != 2 {
			s.clue = fmt.Sprintf("it has %s, and a recording of I and Q has 2", counted(int64(file.Channels), "channels"))
			return nil
		}
		samples, s.modem.SampleRate = file.Floats(), float64(file.SampleRate)
	}
	if err := checkSDPSK(s.modem); err != nil {
		s.clue = err.Error()
		return nil
	}
	whole := recording{samples, s.modem.SampleRate, sampleSize(s.modem.Format)}
	rest, start, err := whole.scan(iqWindowSeconds, s.accepts)
	if rest != nil {
		use(delayed(orbcomm.NewSDPSKDemodulator(rest, s.modem), start, s.modem.Baud))
	}
	return err
}

func sampleSize(f orbcomm.SampleFormat) int {
	if f == orbcomm.CU8 {
		return 2
	}
	return 8
}

func checkSDPSK(modem orbcomm.SDPSK) error {
	return orbcomm.NewSDPSKModulator(io.Discard, modem).Close()
}

func (s *iqSearch) accepts(window []byte, _ float64) bool {
	for _, baud := range []float64{orbcomm.BitRate, 2 * orbcomm.BitRate, s.modem.Baud} {
		modem := s.modem
		if modem.Baud = baud; baud == 0 || !holdsOrbcommPackets(window, modem) {
			continue
		}
		if cmp.Or(s.modem.Baud, baud) == baud {
			s.modem, s.clue = modem, ""
			return true
		}
		s.clue = fmt.Sprintf("no packet at %g baud, but there are some at %g: pass -baud %[2]g, or leave -baud out", s.modem.Baud, baud)
	}
	return false
}

func holdsOrbcommPackets(samples []byte, modem orbcomm.SDPSK) bool {
	symbols := orbcomm.NewSDPSKDemodulator(bytes.NewReader(samples), modem)
	for _, err := range orbcomm.NewReader(symbols, orbcomm.ReaderOptions{Soft: true}).All() {
		if err == nil {
			return true
		}
	}
	return false
}

// hint explains a recording that gave no packet. It tries the usual sample rates on the head.
func (s *iqSearch) hint(src *source) string {
	if s.clue != "" {
		return s.clue
	}
	for _, rate := range []float64{9600, 12e3, 19200, 24e3, 44100, 48e3, 96e3, 192e3, 240e3, 250e3, 1024e3, 1200e3, 1228800, 2048e3, 2400e3} {
		modem := s.modem
		modem.SampleRate = rate
		enough := min(len(src.head), int(iqWindowSeconds*rate)*sampleSize(modem.Format))
		if src.input.isIQ() && holdsOrbcommPackets(src.head[:enough], modem) {
			return fmt.Sprintf("no packet at %.0f samples a second, but there are some at %.0f: pass -rate %.0[2]f", s.modem.SampleRate, rate)
		}
	}
	return fmt.Sprintf("no packet at %.0f samples a second within 10 kHz of %+.0f Hz; check -rate, -offset (the channel's "+
		"frequency less the tuned one) and whether it is -input cf32 or cu8", s.modem.SampleRate, s.modem.OffsetHz)
}
