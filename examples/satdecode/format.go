package main

import (
	"io"
	"iter"

	"github.com/satcodec/satcodec/examples/internal/hexlog"
)

// format is one value of -format. Each has a file of its name.
type format struct {
	name  string
	title string
	// inputs are the values of -input that it reads, the most usual first.
	inputs []input
	// emits are the values of -emit that only it writes.
	emits []emit
	// refines names a more general format that reads the same files, and that
	// this one is preferred to.
	refines string
	// open makes a decoder, or says which flags are wrong.
	open func(o *options) (decoder, error)
	// recognize judges a trial decoding of a file's start.
	recognize func(t trial) certainty
	// samples are what the demonstration decodes.
	samples func() ([]sample, error)
}

func formats() []format {
	return []format{orbcommFormat(), timedFormat(), ccsdsFormat(), dcsFormat(), wodFormat(), lume1Format(), cspFormat()}
}

// decoder decodes all the files of one format in a run, so that what one pass
// leaves incomplete the next can complete.
type decoder interface {
	// decode reads one file to its end.
	decode(src *source, out *output)
	// finish delivers what is still held, and adds notes to the summary.
	finish(out *output)
	// hint says what was seen and what to try, after a file that gave nothing.
	hint(src *source) string
}

// source is one file, with gzip and dumps already undone.
type source struct {
	io.Reader
	input input
	// head is the start of what Reader gives, for hints and for choosing among
	// settings. On a live stream it may be only a few bytes.
	head []byte
}

// hexUnits yields the units of a hex log, and reports the lines that it cannot
// read. Meanwhile out adds the line's number to damage, and its time to units.
func (s *source) hexUnits(out *output) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		defer func() { out.entry = hexlog.Entry{} }()
		for entry, err := range hexlog.Units(s) {
			out.entry = hexlog.Entry{}
			// An unreadable time says nothing against the format that a trial is of.
			if out.stderr != nil || len(entry.Data) == 0 {
				out.damage(err)
			}
			out.entry = entry
			if len(entry.Data) > 0 && !yield(entry.Data) {
				return
			}
		}
	}
}

// unit is something decoded, in each form of -emit. A decoder hands it over with
//
//	if out.good("packets") {
//		out.print(packetUnit{p})
//	}
//
// so that -emit none builds nothing. Output makes text from a capture harmless.
type unit interface {
	text(t *text)
	json() fields
	// csv gives any number of rows. A header is written whenever the keys change,
	// so units of one run should share them.
	csv() []fields
	// bytes is the unit on the wire, for -emit hex.
	bytes() []byte
}

// trial is what came of decoding the start of a file as one format and input.
type trial struct {
	options *options
	input   input
	head    []byte
	whole   bool // head is the whole file, so its last unit should not be cut
	good    int64
	damaged int64
}

type certainty int

const (
	unlikely certainty = iota
	// possible is a file that parses, with no checksum or magic number to prove it.
	possible
	certain
)

// sample is a built-in input for the demonstration. It should print a screenful at most.
type sample struct {
	// origin says whether it is real, with credit, or made by the encoders.
	origin string
	input  input
	flags  []string
	data   []byte
}
