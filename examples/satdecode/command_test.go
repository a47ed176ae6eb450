package main

import (
	"bytes"
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// result is what one run of the command gave.
type result struct {
	stdout, stderr string
	status         int
}

// satdecode runs the command with the given standard input and arguments.
func satdecode(t *testing.T, stdin []byte, args ...string) result {
	t.Helper()
	var stdout, stderr strings.Builder
	status := run(t.Context(), args, bytes.NewReader(stdin), &stdout, &stderr)
	return result{stdout.String(), stderr.String(), status}
}

// want checks the exit status, and that each phrase is in the output or the report.
func (r result) want(t *testing.T, status int, phrases ...string) result {
	t.Helper()
	if r.status != status {
		t.Fatalf("exit status is %d, want %d\n%.2000s%.2000s", r.status, status, r.stdout, r.stderr)
	}
	for _, phrase := range phrases {
		if !strings.Contains(r.stdout+r.stderr, phrase) {
			t.Errorf("no %q in\n%.4000s%.2000s", phrase, r.stdout, r.stderr)
		}
	}
	return r
}

// objects parses the output of -emit json.
func objects[T any](t *testing.T, r result) (values []T) {
	t.Helper()
	for line := range strings.Lines(r.stdout) {
		var v T
		if err := json.Unmarshal([]byte(line), &v); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
		values = append(values, v)
	}
	return values
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// command runs the command on standard input, with flags as they would be typed.
func command(t *testing.T, stdin []byte, flags string) result {
	t.Helper()
	return satdecode(t, stdin, append(strings.Fields(flags), "-")...)
}

func (r result) wantOutput(t *testing.T, want string) {
	t.Helper()
	if r.want(t, exitDecoded); r.stdout != want {
		t.Errorf("the output is\n%.2000s\nwant\n%.2000s\n%.2000s", r.stdout, want, r.stderr)
	}
}

func saved(t *testing.T, name string, b []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, b, 0o600))
	return path
}

func sampleOf(f format) []byte { return must(f.samples())[0].data }

func randomBytes(n int) []byte {
	b := make([]byte, n)
	must(rand.NewChaCha8([32]byte{}).Read(b))
	return b
}
