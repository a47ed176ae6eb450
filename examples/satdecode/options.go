package main

import (
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
)

type input string

const (
	inputRaw  input = "raw"
	inputHex  input = "hex"
	inputKISS input = "kiss"
	inputBits input = "bits"
	inputSoft input = "soft"
	inputVCDU input = "vcdu"
	inputWAV  input = "wav"
	inputCF32 input = "cf32"
	inputCU8  input = "cu8"
)

type emit string

const (
	emitText   emit = "text"
	emitJSON   emit = "json"
	emitCSV    emit = "csv"
	emitHex    emit = "hex"
	emitDOMSAT emit = "domsat"
	emitDAMSNT emit = "damsnt"
	emitNone   emit = "none"
)

type layer string

const (
	layerPackets layer = "packets"
	layerFrames  layer = "frames"
)

type options struct {
	format string
	input  input
	emit   emit
	layer  layer
	strict bool
	files  []string
	// given holds the names of the flags on the command line.
	given map[string]bool

	ccsds   ccsdsOptions // also for timed
	csp     cspOptions   // also for lume1
	orbcomm orbcommOptions
	wod     wodOptions

	recording recordingOptions
}

func (o *options) flagSet() *flag.FlagSet {
	var names []string
	var inputs []input
	for _, f := range formats() {
		names = append(names, f.name)
		for _, in := range f.inputs {
			if !slices.Contains(inputs, in) {
				inputs = append(inputs, in)
			}
		}
	}
	o.emit, o.layer = emitText, layerPackets
	flags := flag.NewFlagSet("satdecode", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	choice(flags, &o.format, "format", "the system; left out, it is detected", names...)
	choice(flags, &o.input, "input", "how the file holds it; left out, it is detected", inputs...)
	choice(flags, &o.emit, "emit", "what to write", emitText, emitJSON, emitCSV, emitHex, emitDOMSAT, emitDAMSNT, emitNone)
	choice(flags, &o.layer, "layer", "which units to write", layerPackets, layerFrames)
	flags.BoolVar(&o.strict, "strict", false, "exit with status 1 on any damage")
	o.ccsds.register(flags)
	o.csp.register(flags)
	o.orbcomm.register(flags)
	o.wod.register(flags)
	o.recording.register(flags)
	return flags
}

// parseOptions takes flags before, between and after the files.
func parseOptions(args []string) (*options, error) {
	o := &options{given: map[string]bool{}}
	flags := o.flagSet()
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		rest := flags.Args()
		if used := len(args) - len(rest); len(rest) == 0 || used > 0 && args[used-1] == "--" {
			o.files = append(o.files, rest...)
			break
		}
		o.files, args = append(o.files, rest[0]), rest[1:]
	}
	flags.Visit(func(f *flag.Flag) { o.given[f.Name] = true })
	if o.input.isIQ() && o.recording.rate == 0 {
		return nil, fmt.Errorf("-input %s needs -rate, the complex samples a second", o.input)
	}
	return o, nil
}

// choice defines a flag that takes one of a list of words. The default is *value.
func choice[T ~string](flags *flag.FlagSet, value *T, name, usage string, words ...T) {
	usage = fmt.Sprintf("`%s`: %s", join(words, "|"), usage)
	if *value != "" {
		usage += fmt.Sprintf(" (default %s)", *value)
	}
	flags.Func(name, usage, func(word string) error {
		if *value = T(strings.ToLower(word)); !slices.Contains(words, *value) {
			return fmt.Errorf("want one of %s", join(words, ", "))
		}
		return nil
	})
}

func join[T ~string](words []T, separator string) string {
	texts := make([]string, len(words))
	for i, word := range words {
		texts[i] = string(word)
	}
	return strings.Join(texts, separator)
}

func printUsage(w io.Writer) {
	fmt.Fprint(w, `Usage: satdecode [flags] [FILE ...]

Decodes satellite captures; - is standard input. With no arguments it decodes
built-in samples. Results go to standard output, damage and a summary to
standard error.

`)
	new(options).flagSet().VisitAll(func(f *flag.Flag) {
		value, usage := flag.UnquoteUsage(f)
		usage = strings.TrimPrefix(usage, value+": ")
		if !slices.Contains([]string{"", "0", "false"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(w, "  %s\n        %s\n", strings.TrimSpace("-"+f.Name+" "+value), usage)
	})
}
