package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/examples/internal/capture"
	"github.com/satcodec/satcodec/examples/internal/hexlog"
)

// Most files show what they are in the first; a recording may begin with noise.
const (
	shortHead = 256 << 10
	longHead  = 4 << 20
)

// reading is one way to read a file.
type reading struct {
	format format
	input  input
	// joined is hex text that stands for a binary file, as a dump does.
	joined bool
	head   []byte

	certainty certainty
	good      int64
}

func (r reading) String() string { return fmt.Sprintf("-format %s -input %s", r.format.name, r.input) }

// detect settles what the flags leave open, by decoding the start of the file
// in each way that they allow.
func detect(o *options, name string, file *capture.File) (reading, error) {
	for size := shortHead; ; {
		head, whole := file.Head(size)
		if len(head) == 0 {
			return reading{}, errors.New("the file is empty")
		}
		readings := possibleReadings(o, head)
		if len(readings) == 1 && (o.format != "" || o.input.isIQ()) {
			return readings[0], nil
		}
		for i := range readings {
			readings[i].try(o, whole)
		}
		best := bestReadings(readings)
		decided := len(best) > 0 && best[0].certainty == certain || o.format != "" && o.input != ""
		if decided || whole || len(head) == longHead {
			return choose(o, name, head, readings, best)
		}
		if len(head) == size {
			size = longHead
		}
	}
}

func possibleReadings(o *options, head []byte) (readings []reading) {
	kind, isWAV := hexlog.Sniff(head), looksLikeWAV(head)
	var joined []byte
	if kind != hexlog.NotHex {
		joined = joinHex(head)
	}
	for _, f := range formats() {
		if o.format != "" && f.name != o.format {
			continue
		}
		for _, in := range f.inputs {
			binary := in != inputHex
			asked := in == o.input
			switch {
			case asked:
			case o.input != "" && (o.input != inputHex || kind == hexlog.NotHex):
				continue
			case isWAV != (in == inputWAV), !binary && kind == hexlog.NotHex, in.isIQ() != (o.recording.rate != 0 && !isWAV):
				continue
			}
			if !binary || kind == hexlog.NotHex || in == inputRaw && kind == hexlog.Log && o.input != inputHex {
				readings = append(readings, reading{format: f, input: in, head: head})
			}
			if binary && kind != hexlog.NotHex {
				readings = append(readings, reading{format: f, input: in, head: joined, joined: true})
			}
		}
	}
	// A log that decodes line by line is never taken for a wrapped dump.
	if kind == hexlog.Log && slices.ContainsFunc(readings, func(r reading) bool { return r.decodesLines(o) }) {
		readings = slices.DeleteFunc(readings, func(r reading) bool { return r.input != inputHex })
	}
	return readings
}

func (r reading) decodesLines(o *options) bool {
	if r.input != inputHex {
		return false
	}
	r.try(o, false)
	return r.certainty == certain || o.format != "" && r.good > 0
}

func joinHex(head []byte) []byte {
	joined := hexlog.Joined(bytes.NewReader(head), func(error) {})
	defer joined.Close()
	b, _ := io.ReadAll(io.LimitReader(joined, longHead)) // memory does not fail
	return b
}

func looksLikeWAV(head []byte) bool { return len(head) >= 12 && string(head[8:12]) == "WAVE" }

func (r *reading) try(o *options, whole bool) {
	d, err := r.format.open(o)
	if err != nil {
		return
	}
	out := discardOutput()
	d.decode(&source{Reader: bytes.NewReader(r.head), input: r.input, head: r.head}, out)
	d.finish(out)
	r.good = out.units
	r.certainty = r.format.recognize(trial{
		options: o, input: r.input, head: r.head, whole: whole, good: out.units, damaged: out.damaged,
	})
}

// bestReadings returns those of the highest certainty, the most fruitful first.
// Of a format that is certain, one is enough.
func bestReadings(readings []reading) (best []reading) {
	ranked := slices.Clone(readings)
	slices.SortStableFunc(ranked, func(a, b reading) int {
		return cmp.Or(cmp.Compare(b.certainty, a.certainty), cmp.Compare(b.good, a.good))
	})
	for _, r := range ranked {
		outranks := func(other reading) bool {
			return other.certainty == r.certainty && other.format.refines == r.format.name
		}
		repeats := func(other reading) bool { return r.certainty == certain && other.format.name == r.format.name }
		if r.certainty > unlikely && r.certainty == ranked[0].certainty &&
			!slices.ContainsFunc(ranked, outranks) && !slices.ContainsFunc(best, repeats) {
			best = append(best, r)
		}
	}
	return best
}

func choose(o *options, name string, head []byte, readings, best []reading) (reading, error) {
	settled := o.format != "" && o.input != ""
	if len(best) == 1 && (best[0].certainty == certain || o.format != "") || len(best) > 0 && settled {
		return best[0], nil
	}
	if o.format == "" && !slices.ContainsFunc(best, func(r reading) bool { return r.format.name != "ccsds" }) {
		if advice := linkAdvice(head); advice != "" {
			return reading{}, fmt.Errorf("it seems to be a CCSDS link, whose settings have to be given; %s", advice)
		}
	}
	switch {
	case len(best) > 0:
		var flags []string
		for _, r := range best {
			flags = append(flags, r.String())
		}
		return reading{}, fmt.Errorf("its content does not prove what it is; it could be %s: pass the right flags",
			strings.Join(slices.Compact(flags), ", or "))
	case o.input == "" && o.recording.rate == 0 && likelyInput(name, head).isIQ():
		return reading{}, errors.New("its name says complex samples: pass -rate, the samples a second")
	case o.format == "":
		return reading{}, unknownFormat(o, head, readings)
	case len(readings) == 0:
		return reading{}, fmt.Errorf("it is %s, which -format %s does not read", describe(head), o.format)
	}
	// Nothing decodes. The likeliest input at least gives the damage and a hint.
	likely := cmp.Or(o.input, likelyInput(name, head))
	return readings[max(0, slices.IndexFunc(readings, func(r reading) bool { return r.input == likely }))], nil
}

func unknownFormat(o *options, head []byte, readings []reading) error {
	var names []string
	for _, r := range readings {
		names = append(names, r.format.name)
	}
	flags := "-format " + strings.Join(slices.Compact(names), "|")
	if o.input == "" {
		flags += ", and -input if you know it"
	}
	if o.input == "" && o.recording.rate == 0 && hexlog.Sniff(head) == hexlog.NotHex && !looksLikeWAV(head) {
		flags += " (complex samples need -rate)"
	}
	return fmt.Errorf("it is %s, of no format that its content proves: pass %s", describe(head), flags)
}

func describe(head []byte) string {
	switch {
	case looksLikeWAV(head):
		return "a WAV recording"
	case hexlog.Sniff(head) != hexlog.NotHex:
		return "hex text"
	}
	return "data that begins " + preview(head, 8)
}

func likelyInput(name string, head []byte) input {
	const kissFrameEnd = 0xC0
	switch extension := strings.ToLower(filepath.Ext(strings.TrimSuffix(name, ".gz"))); {
	case hexlog.Sniff(head) != hexlog.NotHex, extension == ".txt":
		return inputHex
	case head[0] == kissFrameEnd:
		return inputKISS
	case extension == ".s8":
		return inputSoft
	case extension == ".cadu":
		return inputBits
	default:
		return input(strings.TrimPrefix(extension, "."))
	}
}
