// Package codectest checks the promises that every package of the library
// makes, so that each test states only what is its own.
package codectest

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const capturesVariable = "SATCODEC_CAPTURES"

// CapturePath locates a file or folder among the real captures. It skips the
// test when SATCODEC_CAPTURES, an absolute path, is unset.
func CapturePath(tb testing.TB, name string) string {
	tb.Helper()
	folder := os.Getenv(capturesVariable)
	if folder == "" {
		tb.Skip(capturesVariable + " is not set")
	}
	return filepath.Join(folder, filepath.FromSlash(name))
}

// Capture reads one of the real captures.
func Capture(tb testing.TB, name string) []byte {
	tb.Helper()
	b, err := os.ReadFile(CapturePath(tb, name))
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

// CaptureJSON reads a file of expected results: one JSON value, or one a line.
func CaptureJSON[T any](tb testing.TB, name string) []T {
	tb.Helper()
	var values []T
	for d := json.NewDecoder(bytes.NewReader(Capture(tb, name))); d.More(); {
		var v T
		if err := d.Decode(&v); err != nil {
			tb.Fatalf("%s: %v", name, err)
		}
		values = append(values, v)
	}
	if len(values) == 0 {
		tb.Fatalf("%s is empty", name)
	}
	return values
}

// Hex turns hex digits, with any white space, into bytes.
func Hex(tb testing.TB, digits string) []byte {
	tb.Helper()
	b, err := hex.DecodeString(strings.Join(strings.Fields(digits), ""))
	if err != nil {
		tb.Fatal(err)
	}
	return b
}

// Fuzzers slow down on long inputs and many seeds.
const (
	maxSeedBytes    = 8 << 10
	maxSeedsPerFile = 4
	maxSeeds        = 200
)

// Seed gives a fuzz target that takes one []byte its own seeds, and those of [CaptureSeeds].
func Seed(f *testing.F, system string, own ...[]byte) {
	f.Helper()
	for _, b := range append(own, CaptureSeeds(f, system)...) {
		f.Add(b)
	}
}

// CaptureSeeds returns the start of each file in SATCODEC_CAPTURES, or the first
// lines of a hex log. Where that has a sub-folder named system, it looks only there.
func CaptureSeeds(tb testing.TB, system string) [][]byte {
	tb.Helper()
	folder := os.Getenv(capturesVariable)
	if folder == "" {
		return nil
	}
	if info, err := os.Stat(filepath.Join(folder, system)); err == nil && info.IsDir() {
		folder = filepath.Join(folder, system)
	}
	var seeds [][]byte
	files := os.DirFS(folder)
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || holdsResults(name) {
			return err
		}
		if len(seeds) >= maxSeeds {
			return fs.SkipAll
		}
		start, err := readStart(files, name)
		seeds = append(seeds, splitSeeds(start)...)
		return err
	})
	if err != nil {
		tb.Fatal(err)
	}
	return seeds
}

func holdsResults(name string) bool {
	extension := filepath.Ext(name)
	return extension == ".json" || extension == ".jsonl" || extension == ".tsv"
}

func readStart(files fs.FS, name string) ([]byte, error) {
	file, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxSeedBytes))
}

func splitSeeds(start []byte) (seeds [][]byte) {
	const shortestUnit = 4
	for line := range strings.Lines(string(start)) {
		digits, _, _ := strings.Cut(line, "#")
		b, err := hex.DecodeString(strings.Join(strings.Fields(digits), ""))
		if err == nil && len(b) >= shortestUnit && len(seeds) < maxSeedsPerFile {
			seeds = append(seeds, b)
		}
	}
	if seeds == nil {
		return [][]byte{start}
	}
	return seeds
}
