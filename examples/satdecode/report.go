package main

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/examples/internal/hexlog"
)

// maxShown keeps a file of noise from burying the results. On a live stream,
// which may run for months, one more fault is shown each second.
const maxShown = 200

// report counts what a run finds, and tells of it on standard error.
type report struct {
	stderr        io.Writer // nil in a trial
	beforeMessage func()
	file          string
	entry         hexlog.Entry // the line of a hex log that is being decoded
	progress      progress

	kinds     []kindCount
	units     int64
	damaged   int64
	shown     int64
	lastShown time.Time
	failed    bool
	notes     []string
}

type kindCount struct {
	kind  string
	count int64
}

func (r *report) count(kind string, n int64) {
	r.units += n
	for i := range r.kinds {
		if r.kinds[i].kind == kind {
			r.kinds[i].count += n
			return
		}
	}
	r.kinds = append(r.kinds, kindCount{kind, n})
}

// damage reports an error from the library, and whether there was one. Any
// other error means that the file could not be read.
func (r *report) damage(err error) bool {
	if err == nil {
		return false
	}
	r.fault(err)
	return true
}

func (r *report) fault(err error) {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		for _, part := range joined.Unwrap() {
			r.fault(part)
		}
		return
	}
	if fault := (*satcodec.Error)(nil); !errors.As(err, &fault) {
		r.fail("%v", err)
		return
	}
	r.damaged++
	if r.stderr == nil || r.shown >= maxShown && time.Since(r.lastShown) < time.Second {
		return
	}
	r.shown, r.lastShown = r.shown+1, time.Now()
	if r.entry.Line > 0 {
		r.say("line %d: %v", r.entry.Line, err)
	} else {
		r.say("%v", err)
	}
}

// fail reports a file that could not be read.
func (r *report) fail(format string, args ...any) {
	r.failed = true
	r.say(format, args...)
}

// note adds a line to the summary.
func (r *report) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// say writes a line about the current file at once.
func (r *report) say(format string, args ...any) {
	if r.stderr == nil {
		return
	}
	r.beforeMessage()
	r.progress.clear()
	about := "satdecode"
	if r.file != "" {
		about = r.file
	}
	fmt.Fprintln(r.stderr, printable(about+": "+fmt.Sprintf(format, args...)))
}

func (r *report) summarize() {
	r.file = ""
	for _, note := range r.notes {
		r.say("%s", note)
	}
	found := []string{"nothing decoded"}
	if r.units > 0 {
		found = nil
	}
	for _, k := range r.kinds {
		found = append(found, counted(k.count, k.kind))
	}
	damage := "no damage"
	if r.damaged > 0 {
		damage = counted(r.damaged, "faults")
	}
	if hidden := r.damaged - r.shown; hidden > 0 {
		damage += fmt.Sprintf(" (%d not shown)", hidden)
	}
	r.say("%s; %s", strings.Join(found, ", "), damage)
}

// counted puts a number before a regular plural.
func counted(n int64, plural string) string {
	if n == 1 {
		return "1 " + strings.TrimSuffix(plural, "s")
	}
	return fmt.Sprintf("%d %s", n, plural)
}
