package main

import (
	"bytes"
	"errors"
	"flag"
	"io"
	"math"
	"strconv"
	"strings"
)

// recordingOptions describe the inputs that have to be demodulated.
type recordingOptions struct {
	baud, rate, offsetHz float64
}

func (o *recordingOptions) register(flags *flag.FlagSet) {
	number := func(value *float64, name, usage string, least float64) {
		flags.Func(name, usage, func(text string) (err error) {
			if *value, err = parseSI(text); err != nil || !(*value >= least && *value <= 1e9) {
				return errors.New("want a number such as 9600, 48k or 2.4M")
			}
			return nil
		})
	}
	number(&o.baud, "baud", "`N`: wav, cf32, cu8: symbols a second; left out, the usual rates are tried", 1)
	number(&o.rate, "rate", "`N`: cf32, cu8: complex samples a second, such as 48000 or 2.4M", 1)
	number(&o.offsetHz, "offset", "`HZ`: orbcomm: the channel's frequency less the one that was tuned", -1e9)
}

func parseSI(text string) (float64, error) {
	return strconv.ParseFloat(strings.NewReplacer("k", "e3", "K", "e3", "M", "e6").Replace(text), 64)
}

// isIQ is true of the inputs that do not state their own sample rate.
func (in input) isIQ() bool { return in == inputCF32 || in == inputCU8 }

// recording is a stream of samples whose signal may begin anywhere.
type recording struct {
	samples   io.Reader
	rate      float64
	frameSize int // bytes of one sample of every channel
}

// maxWindow bounds what a header that claims a huge rate can make a scan hold.
const maxWindow = 20 << 20

// scan shows found overlapping windows of the given seconds, until it accepts
// one. It then returns the samples from that window on, and the seconds before
// it. Without one it returns nil, and any error in reading.
func (r recording) scan(seconds float64, found func(window []byte, start float64) bool) (rest io.Reader, start float64, err error) {
	third := r.frameSize * int(max(1, min(seconds*r.rate, maxWindow/float64(r.frameSize))/3))
	var window bytes.Buffer
	for {
		_, err := io.CopyN(&window, r.samples, int64(3*third-window.Len()))
		if found(window.Bytes(), start) {
			if err != nil {
				r.samples = endedReader{err}
			}
			return io.MultiReader(&window, r.samples), start, nil
		}
		if errors.Is(err, io.EOF) {
			return nil, 0, nil
		} else if err != nil {
			return nil, 0, err
		}
		window.Next(2 * third)
		start += float64(2*third/r.frameSize) / r.rate
	}
}

type endedReader struct{ err error }

func (e endedReader) Read([]byte) (int, error) { return 0, e.err }

// delayed puts empty symbols first, so that offsets count from the recording's start.
func delayed(symbols io.Reader, seconds, baud float64) io.Reader {
	return io.MultiReader(io.LimitReader(silence{}, int64(math.Round(seconds*baud))), symbols)
}

type silence struct{}

func (silence) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}
