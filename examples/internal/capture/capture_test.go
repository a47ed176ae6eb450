package capture

import (
	"bytes"
	"compress/gzip"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/codectest"
)

var content = bytes.Repeat([]byte("0123456789abcdefg"), 30000)

func gzipped(t *testing.T, b []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(b); err != nil || w.Close() != nil {
		t.Fatal("gzip failed")
	}
	return packed.Bytes()
}

func TestHeadDoesNotConsume(t *testing.T) {
	for _, stored := range [][]byte{content, gzipped(t, content)} {
		name := filepath.Join(t.TempDir(), "capture")
		if err := os.WriteFile(name, stored, 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := Open(t.Context(), name, Options{})
		if err != nil {
			t.Fatal(err)
		}
		pipe, err := New(t.Context(), codectest.Chunks(stored, 1), Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, f := range []*File{file, pipe} {
			head, whole := f.Head(200000)
			for len(head) < 200000 && !whole && f == pipe { // on a slow machine its patience runs out
				head, whole = f.Head(200000)
			}
			if !bytes.Equal(head, content[:200000]) || whole {
				t.Errorf("head is %d bytes, whole %v", len(head), whole)
			}
			if got, err := io.ReadAll(f); !bytes.Equal(got, content) || err != nil || f.Close() != nil {
				t.Errorf("read %d of %d bytes, error %v", len(got), len(content), err)
			}
		}
	}
}

func TestCutGzipGivesItsStartAndAnError(t *testing.T) {
	packed := gzipped(t, content)
	f, err := New(t.Context(), bytes.NewReader(packed[:len(packed)/2]), Options{})
	if err != nil {
		t.Fatal(err)
	}
	got, err := io.ReadAll(f)
	if len(got) == 0 || !bytes.HasPrefix(content, got) || err == nil || !strings.Contains(err.Error(), "cut short") {
		t.Errorf("read %d bytes, error %v", len(got), err)
	}
}

func TestLiveStreamGivesAShortHeadAndEndsOnCancel(t *testing.T) {
	r, w := io.Pipe()
	go func() { _, _ = w.Write([]byte("first frame")) }()
	ctx, cancel := context.WithCancel(t.Context())
	waiting := false
	f, err := New(ctx, r, Options{Idle: func() {
		if waiting {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if head, whole := f.Head(1000); string(head) != "first frame" || whole {
		t.Errorf("head is %q, whole %v", head, whole)
	}
	waiting = true
	if got, err := io.ReadAll(f); string(got) != "first frame" || err != nil {
		t.Errorf("read %q, error %v", got, err)
	}
	cancel()
	_ = w.Close()
}
