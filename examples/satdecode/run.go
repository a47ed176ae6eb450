package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"time"

	"github.com/satcodec/satcodec/examples/internal/capture"
	"github.com/satcodec/satcodec/examples/internal/hexlog"
)

// job is the decoding of the files on one command line.
type job struct {
	options  *options
	stdin    io.Reader
	out      *output
	decoders []openDecoder
}

type openDecoder struct {
	decoder
	format string
	// barren holds the hints for files that gave nothing. They wait for the end,
	// since a decoder may hold its units until then.
	barren []barrenFile
}

type barrenFile struct{ name, hint string }

// decoderFor returns the run's one decoder of a format, if the flags suit it.
func (j *job) decoderFor(f format) (*openDecoder, error) {
	if i := slices.IndexFunc(j.decoders, func(d openDecoder) bool { return d.format == f.name }); i >= 0 {
		return &j.decoders[i], nil
	}
	o := j.options
	if o.input != "" && o.input != inputHex && !slices.Contains(f.inputs, o.input) {
		return nil, fmt.Errorf("-format %s does not read -input %s, only %s", f.name, o.input, join(f.inputs, ", "))
	}
	if (o.emit == emitDOMSAT || o.emit == emitDAMSNT) && !slices.Contains(f.emits, o.emit) {
		return nil, fmt.Errorf("-format %s does not write -emit %s", f.name, o.emit)
	}
	d, err := f.open(o)
	if err != nil {
		return nil, err
	}
	j.decoders = append(j.decoders, openDecoder{decoder: d, format: f.name})
	return &j.decoders[len(j.decoders)-1], nil
}

// checkFlags finds wrong usage before any file is read.
func (j *job) checkFlags() error {
	for _, f := range formats() {
		if f.name == j.options.format {
			_, err := j.decoderFor(f)
			return err
		}
	}
	return nil
}

func (j *job) decodeAll(ctx context.Context) {
	for _, name := range j.options.files {
		if ctx.Err() != nil {
			break
		}
		j.out.file = name
		if name == "-" {
			j.out.file = "standard input"
		}
		var unopened *fs.PathError
		if err := j.decodeFile(ctx, name); errors.As(err, &unopened) {
			j.out.fail("%v", unopened.Err) // the name is already there
		} else if err != nil && ctx.Err() == nil {
			j.out.fail("%v", err)
		}
	}
	for _, d := range j.decoders {
		j.out.file = ""
		before := j.out.units
		d.finish(j.out)
		if j.out.units > before || ctx.Err() != nil {
			continue
		}
		for _, file := range d.barren {
			j.out.file = file.name
			j.out.say("%s", file.hint)
		}
	}
}

func (j *job) decodeFile(ctx context.Context, name string) error {
	file, err := j.open(ctx, name)
	if err != nil {
		return err
	}
	defer file.Close() //nolint:errcheck // It was only read.
	r, err := detect(j.options, name, file)
	if err != nil {
		return err
	}
	d, err := j.decoderFor(r.format)
	if err != nil {
		return err
	}
	if j.options.format == "" || j.options.input == "" && r.certainty > unlikely {
		j.out.say("reading as %v", r)
	}
	src := &source{Reader: file, input: r.input, head: r.head}
	if r.joined {
		joined := hexlog.Joined(file, j.out.fault)
		defer joined.Close()
		src.Reader = joined
	}
	before := j.out.units
	d.decode(src, j.out)
	if j.out.units == before {
		hint := fmt.Sprintf("nothing decodes as %v: %s", r, d.hint(src))
		if j.options.input == "" {
			hint += fmt.Sprintf(" (-input may be %s)", join(r.format.inputs, ", "))
		}
		d.barren = append(d.barren, barrenFile{j.out.file, hint})
	}
	return nil
}

func (j *job) open(ctx context.Context, name string) (*capture.File, error) {
	hooks := capture.Options{
		Idle:     j.out.flush,
		Progress: func(done, total int64) { j.out.progress.update(time.Now(), done, total, j.out.units) },
	}
	if name == "-" {
		return capture.New(ctx, j.stdin, hooks)
	}
	return capture.Open(ctx, name, hooks)
}
