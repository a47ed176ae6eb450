// Satdecode decodes satellite captures: Orbcomm, CCSDS and TIMED, GOES DCS,
// whole-orbit data, CSP and LUME-1.
//
// Usage:
//
//	satdecode [flags] [FILE ...]
//
// With no arguments it decodes a built-in sample of each system. The flags are
// in satdecode -h and docs/satdecode.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

const (
	exitDecoded = 0
	exitFailed  = 1
	exitUsage   = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	ignoreClosedPipe()
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) (status int) {
	if len(args) == 0 {
		if err := demonstrate(stdout, stderr); err != nil {
			fmt.Fprintln(stderr, "satdecode:", err)
			return exitFailed
		}
		return exitDecoded
	}
	o, err := parseOptions(args)
	if errors.Is(err, flag.ErrHelp) {
		printUsage(stdout)
		return exitDecoded
	}
	if err != nil {
		return wrongUsage(stderr, err)
	}
	if len(o.files) == 0 {
		if isTerminal(stdin) {
			return wrongUsage(stderr, errors.New("name a file, or - for standard input"))
		}
		o.files = []string{"-"}
	}

	reading, stopReading := context.WithCancel(ctx)
	defer stopReading()
	results := &watchedWriter{w: stdout, failed: stopReading}
	j := job{options: o, stdin: stdin, out: newOutput(o.emit, results, stderr)}
	if err := j.checkFlags(); err != nil {
		return wrongUsage(stderr, err)
	}
	// Results on the same terminal are progress enough.
	if isTerminal(stderr) && (o.emit == emitNone || !isTerminal(stdout)) {
		j.out.progress.terminal = stderr
	}
	j.decodeAll(reading)
	return j.conclude(ctx, results)
}

func (j *job) conclude(ctx context.Context, results *watchedWriter) (status int) {
	out := j.out
	out.flush()
	out.file = ""
	if results.err != nil && !isClosedPipe(results.err) {
		out.fail("%v", results.err)
	}
	if ctx.Err() != nil {
		out.note("interrupted")
	}
	out.summarize()
	if out.units == 0 || out.failed || j.options.strict && out.damaged > 0 {
		return exitFailed
	}
	return exitDecoded
}

func wrongUsage(stderr io.Writer, err error) int {
	fmt.Fprintf(stderr, "satdecode: %s\nFor the flags: satdecode -h\n", printable(err.Error()))
	return exitUsage
}

// watchedWriter stops the run when nobody takes the results any more.
type watchedWriter struct {
	w      io.Writer
	failed func()
	err    error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.w.Write(p)
	if err != nil {
		w.err = err
		w.failed()
	}
	return n, err
}
