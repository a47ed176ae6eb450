package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/internal/codectest"
)

func TestDemonstration(t *testing.T) {
	r := satdecode(t, nil).want(t, exitDecoded, "FM22 (OG1) on 137.2500 MHz", "Made by the encoders", "C&DH #1 C&DH Housekeeping",
		"347DC302  GOES-West", "Battery voltage", "P_OBC_TEMP_A                14.6  degC")
	if r.stderr != "" {
		t.Errorf("the samples have damage: %s", r.stderr)
	}
}

func TestWrongUsage(t *testing.T) {
	for flags, phrase := range map[string]string{
		"-format gps":                  "want one of orbcomm",
		"-colour":                      "not defined",
		"-format timed -input kiss":    "does not read -input kiss",
		"-format orbcomm -emit domsat": "does not write",
		"-input cu8":                   "needs -rate",
		"-baud fast":                   "want a number",
		"-format ccsds -fecf":          "-frame must give their type",
		"-format ccsds -frame aos -frame-length 1020 -rs 16 -interleave 4": "include the 128 bytes of Reed-Solomon parity",
	} {
		command(t, []byte("x"), flags).want(t, exitUsage, phrase)
	}
	satdecode(t, nil, "-h").want(t, exitDecoded, "-frame-length bytes")
}

func TestExitStatus(t *testing.T) {
	damaged := []byte(orbcommPaperLog + "65a8f916106470000000b051\nnot hex\n" + orbcommPaperLog)
	command(t, damaged, "-emit none").want(t, exitDecoded, "line 11: ", "checksum is b051, want b050", "line 12", "20 packets; 2 faults")
	command(t, damaged, "-emit none -strict").want(t, exitFailed)
	command(t, nil, "").want(t, exitFailed, "empty")
	command(t, randomBytes(5000), "").want(t, exitFailed, "pass -format orbcomm|timed")
}

func TestSeveralFiles(t *testing.T) {
	log, downlink := saved(t, "a.txt", []byte(orbcommPaperLog)), saved(t, "b", sampleOf(timedFormat()))
	satdecode(t, nil, log, downlink, "-emit", "none").want(t, exitDecoded, "-format orbcomm -input hex", "-format timed -input bits", "18 packets")
	satdecode(t, nil, "-emit", "none", log+".missing", log).want(t, exitFailed, "a.txt.missing: ", "10 packets")
}

func gzipped(b []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(w.Write(b))
	must(0, w.Close())
	return packed.Bytes()
}

func TestEverySampleIsDetectedHoweverItIsSaved(t *testing.T) {
	for _, f := range formats() {
		if f.samples == nil {
			continue
		}
		s := must(f.samples())[0]
		flags := "-emit hex " + strings.Join(s.flags, " ")
		want := command(t, s.data, fmt.Sprintf("%s -format %s -input %s", flags, f.name, s.input)).want(t, exitDecoded).stdout
		forms := [][]byte{s.data, gzipped(s.data)}
		if s.input != inputHex {
			forms = append(forms, []byte(hex.Dump(s.data)))
		}
		for _, form := range forms {
			command(t, form, flags).want(t, exitDecoded, "reading as -format "+f.name).wantOutput(t, want)
		}
	}
}

func TestReadErrorComesAfterTheUnits(t *testing.T) {
	var stdout, stderr strings.Builder
	stdin := io.MultiReader(strings.NewReader(orbcommPaperLog), endedReader{errors.New("bad sector")})
	status := run(t.Context(), []string{"-emit", "hex", "-"}, stdin, &stdout, &stderr)
	result{stdout.String(), stderr.String(), status}.want(t, exitFailed, orbcommPaperLog, "bad sector")
}

func TestClosedOutputEndsAnEndlessRun(t *testing.T) {
	r, w, err := os.Pipe()
	must(0, errors.Join(err, r.Close()))
	defer w.Close() //nolint:errcheck // Its reader is gone.
	var stderr strings.Builder
	status := run(t.Context(), []string{"-emit", "hex", "-"}, codectest.Repeat([]byte(orbcommPaperLog), 1<<62), w, &stderr)
	result{"", stderr.String(), status}.want(t, exitDecoded, " packets; ")
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestInterruptStillSummarizes(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	waiting, never := io.Pipe()
	defer never.Close() //nolint:errcheck // Closing a pipe cannot fail.
	var stdout, stderr strings.Builder
	terminal := writerFunc(func(p []byte) (int, error) {
		if stdout.Write(p); stdout.Len() == len(orbcommPaperLog) {
			interrupt()
		}
		return len(p), nil
	})
	status := run(ctx, []string{"-emit", "hex", "-"}, io.MultiReader(strings.NewReader(orbcommPaperLog), waiting), terminal, &stderr)
	result{"", stderr.String(), status}.want(t, exitDecoded, "interrupted", "10 packets; no damage")
}

func TestProgress(t *testing.T) {
	var terminal strings.Builder
	p, start := progress{terminal: &terminal}, time.Unix(0, 0)
	for step := range int64(7) {
		p.update(start.Add(time.Duration(step)*100*time.Millisecond), step*1e6, 10e6, step)
	}
	p.clear()
	if line := "50%, 5.0 MB read, 5 decoded"; terminal.String() != "\r"+line+"\r"+strings.Repeat(" ", len(line))+"\r" {
		t.Errorf("the terminal got %q", terminal.String())
	}
	if file := must(os.Open(saved(t, "log", nil))); isTerminal(file) || file.Close() != nil {
		t.Error("a file is taken for a terminal")
	}
}
