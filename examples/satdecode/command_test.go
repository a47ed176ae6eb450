package main

import (
	"bytes"
	"encoding/json"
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
