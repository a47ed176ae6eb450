package codectest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"math/rand/v2"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
)

// Reader is the shape of every stream reader.
type Reader[T, Stats any] interface {
	All() iter.Seq2[T, error]
	Stats() Stats
}

// Stream checks the promises of a stream reader on any input: the same units,
// errors and statistics however reads are split and however often the loop is
// left and resumed, and an I/O error passed on as it is, after the units.
func Stream[T, Stats any, R Reader[T, Stats]](tb testing.TB, b []byte, open func(io.Reader) R) {
	tb.Helper()
	broken := errors.New("broken line")
	read := func(source io.Reader, leave bool) (log []string) {
		tb.Helper()
		r := open(source)
		for more := true; more; {
			more = false
			for unit, err := range r.All() {
				if err == broken { //nolint:errorlint // It must not be wrapped.
					log = append(log, broken.Error())
					continue
				}
				if err != nil {
					_ = Fault(tb, err)
				}
				log = append(log, fmt.Sprintf("%s %v", marshal(tb, unit), err))
				if more = leave; more {
					break
				}
			}
		}
		return append([]string{string(marshal(tb, r.Stats()))}, log...)
	}
	want := read(bytes.NewReader(b), false)
	compare := func(how string, want, got []string) {
		tb.Helper()
		if diff := cmp.Diff(want, got); diff != "" {
			tb.Fatalf("%s (-whole +this):\n%s", how, diff)
		}
	}
	compare("a byte a read", want, read(iotest.OneByteReader(bytes.NewReader(b)), false))
	compare("random reads, leaving the loop", want, read(iotest.DataErrReader(Chunks(b, uint64(len(b)))), true))
	compare("an I/O error at the end", append(want, broken.Error()),
		read(io.MultiReader(bytes.NewReader(b), iotest.ErrReader(broken)), false))
}

// Chunks reads b in pieces of seeded random size.
func Chunks(b []byte, seed uint64) io.Reader {
	random := rand.New(rand.NewPCG(seed, 0))
	source := bytes.NewReader(b)
	return readerFunc(func(p []byte) (int, error) {
		return source.Read(p[:min(len(p), 1+random.IntN(1<<random.IntN(13)))])
	})
}

// Repeat reads size bytes of a repeated pattern without holding them.
func Repeat(pattern []byte, size int64) io.Reader {
	block := bytes.Repeat(pattern, 1+4096/len(pattern))
	at := 0
	return io.LimitReader(readerFunc(func(p []byte) (int, error) {
		n := copy(p, block[at:])
		at = (at + n) % len(block)
		return n, nil
	}), size)
}

// Live reads b and then fails the test where a real link would wait, to show
// that a reader yields a unit as soon as it is whole.
func Live(tb testing.TB, b []byte) io.Reader {
	return io.MultiReader(bytes.NewReader(b), readerFunc(func([]byte) (int, error) {
		tb.Error("the reader waits for input before yielding a whole unit")
		return 0, io.EOF
	}))
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
