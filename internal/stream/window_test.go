package stream

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"github.com/satcodec/satcodec/internal/codectest"
)

func TestWindowFollowsTheStream(t *testing.T) {
	content := make([]byte, 3<<20)
	source := rand.NewChaCha8([32]byte{})
	_, _ = source.Read(content)
	random := rand.New(source)
	w := NewWindow(codectest.Chunks(content, 1))
	for more := true; more; {
		n := 1 + random.IntN(1<<random.IntN(19))
		more = w.Fill(n)
		if !bytes.HasPrefix(content[w.Offset():], w.Bytes()) || more && w.Len() < n {
			t.Fatalf("asked for %d bytes at %d, the window is wrong", n, w.Offset())
		}
		w.Discard(random.IntN(n + 1))
	}
	if end := w.Offset() + int64(w.Len()); end != int64(len(content)) || len(w.buf) > 1<<20 {
		t.Errorf("ended at %d with a buffer of %d", end, len(w.buf))
	}
}

func TestWindowGrowsOnlyAsBytesArrive(t *testing.T) {
	w := NewWindow(bytes.NewReader(make([]byte, 10)))
	if w.Fill(1<<30) || len(w.buf) > firstSize {
		t.Errorf("10 bytes took a buffer of %d", len(w.buf))
	}
}

type stuckReader struct{}

func (stuckReader) Read([]byte) (int, error) { return 0, nil }

func TestErrorEndsTheStreamOnce(t *testing.T) {
	for want, r := range map[error]io.Reader{iotest.ErrTimeout: iotest.ErrReader(iotest.ErrTimeout), io.ErrNoProgress: stuckReader{}} {
		w := NewWindow(r)
		if w.Fill(1) || !errors.Is(w.End(), want) || !errors.Is(w.End(), io.EOF) {
			t.Errorf("%v is not given once", want)
		}
	}
}
