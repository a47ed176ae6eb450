package main

import (
	"bytes"
	"fmt"
	"io"
)

// demonstrate decodes the built-in samples, as it would files.
func demonstrate(stdout, stderr io.Writer) error {
	out := newOutput(emitText, stdout, stderr)
	defer out.flush()
	t := text{w: out.w}
	for _, f := range formats() {
		if f.samples == nil {
			continue
		}
		samples, err := f.samples()
		if err != nil {
			return fmt.Errorf("making the sample of %s: %w", f.name, err)
		}
		for _, s := range samples {
			t.line("== %s (-format %s)", f.title, f.name)
			t.line("%s", s.origin)
			t.line("")
			if err := decodeSample(f, s, out); err != nil {
				return fmt.Errorf("the sample of %s: %w", f.name, err)
			}
			t.line("")
		}
	}
	t.line("To decode a capture of your own: satdecode FILE. For the flags: satdecode -h.")
	return nil
}

func decodeSample(f format, s sample, out *output) error {
	o, err := parseOptions(s.flags)
	if err != nil {
		return err
	}
	d, err := f.open(o)
	if err != nil {
		return err
	}
	out.file = f.name + " sample"
	before := out.units
	src := &source{Reader: bytes.NewReader(s.data), input: s.input, head: s.data}
	d.decode(src, out)
	d.finish(out)
	if out.units == before {
		return fmt.Errorf("nothing decodes: %s", d.hint(src))
	}
	return nil
}
