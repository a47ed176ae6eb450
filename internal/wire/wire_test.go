package wire_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/wire"
)

const unit = "test: unit"

func TestKnownFields(t *testing.T) {
	r := wire.NewReader(unit, codectest.Hex(t, "bffd f63f 616263"))
	got := []int{
		int(wire.Bits[uint8](&r, "a", 3)), wire.Bits[int](&r, "b", 13),
		wire.LE[int](&r, "c", 14), int(wire.LE[uint8](&r, "d", 2)),
	}
	text := r.Bytes("e", 2)
	if got[0] != 5 || got[1] != -3 || got[2] != -10 || got[3] != 0 || string(text) != "ab" || cap(text) != 2 {
		t.Errorf("got %v and %q of capacity %d", got, text, cap(text))
	}
	if e := codectest.WantFault(t, r.Done(), satcodec.ErrInvalid, "length"); e.Offset != 6 {
		t.Errorf("the spare byte is placed at %d", e.Offset)
	}
}

func TestEveryWidthAtEveryOffset(t *testing.T) {
	b := make([]byte, 12)
	_, _ = rand.NewChaCha8([32]byte{}).Read(b)
	for skip := range 32 {
		for width := range 65 {
			var big, little uint64
			for i := range width {
				at := skip + i
				big = big<<1 | uint64(b[at/8]>>(7-at%8)&1)
				little |= uint64(b[at/8]>>(at%8)&1) << i
			}
			check := func(want uint64, read func(*wire.Reader, string, int) uint64, put func(*wire.Writer, string, int, uint64)) {
				exact := b[:(skip+width+7)/8]
				r, long, w := wire.NewReader(unit, exact), wire.NewReader(unit, b), wire.NewWriter(unit, nil)
				put(&w, "", skip, read(&r, "", skip))
				read(&long, "", skip)
				if got, gotLong := read(&r, "", width), read(&long, "", width); got != want || gotLong != want {
					t.Fatalf("%d bits after %d are %x and %x, want %x", width, skip, got, gotLong, want)
				}
				put(&w, "", width, want)
				spare := -(skip + width) & 7
				put(&w, "", spare, read(&r, "", spare))
				if written, err := w.Done(); !bytes.Equal(written, exact) || err != nil || r.Done() != nil {
					t.Fatalf("%d bits after %d are written as %x, %v", width, skip, written, err)
				}
			}
			check(big, wire.Bits[uint64], wire.Put[uint64])
			check(little, wire.LE[uint64], wire.PutLE[uint64])
		}
	}
}

func TestFirstFaultIsKept(t *testing.T) {
	r := wire.NewReader(unit, []byte{1, 2, 3})
	r.Expect("version", 8, 1)
	if count := wire.Bits[uint32](&r, "count", 32); count != 0 || r.Len() != 0 || r.Bytes("data", -1) != nil {
		t.Errorf("past the end, count is %d with %d bytes left", count, r.Len())
	}
	if want := "test: unit at byte 1: count is cut short: 2 of 4 bytes"; !errors.Is(r.Err(), satcodec.ErrTruncated) || r.Err().Error() != want {
		t.Errorf("error is %q, want %q", r.Err(), want)
	}
}

func TestWrongTrailerStillGivesTheData(t *testing.T) {
	crc := checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse}
	w := wire.NewWriter(unit, []byte("x"))
	w.Text("text", 9, "12345678", '9')
	w.Trailer(crc)
	b, err := w.Done()
	if string(b) != "x123456789\x29\xB1" || err != nil {
		t.Fatalf("wrote %q, %v", b, err)
	}
	r := wire.NewReader(unit, []byte("123456789\x00\xB1"))
	r.Trailer("CRC", crc)
	data, want := r.Rest(), "test: unit at byte 9: CRC is 00b1, want 29b1"
	if err := r.Done(); string(data) != "123456789" || !errors.Is(err, checksum.ErrMismatch) || err.Error() != want {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestWriterRefusesWhatDoesNotFit(t *testing.T) {
	for _, write := range []func(*wire.Writer){
		func(w *wire.Writer) { wire.Put(w, "field", 3, uint8(8)) },
		func(w *wire.Writer) { wire.Put(w, "field", 3, 4) },
		func(w *wire.Writer) { wire.PutLE(w, "field", 3, -5) },
		func(w *wire.Writer) { w.Text("field", 2, "abc", ' ') },
		func(w *wire.Writer) { w.Exact("field", 2, []byte{1}) },
	} {
		w := wire.NewWriter(unit, []byte("kept"))
		w.Const(8, 0)
		write(&w)
		b, err := w.Done()
		if e := codectest.WantFault(t, err, satcodec.ErrInvalid, "field"); string(b) != "kept" || e.Offset != 1 {
			t.Errorf("got %q, %v", b, err)
		}
	}
}

func TestErrorsMoveToTheirPlaceInTheWhole(t *testing.T) {
	part := wire.Unit(unit).Errorf(satcodec.ErrInvalid, 4, "day", "is 0")
	got := wire.Rename(wire.Shift(errors.Join(part, part), 100), "block 7")
	if line := "test: block 7 at byte 104: day is 0"; got.Error() != line+"\n"+line || part.Offset != 4 {
		t.Errorf("got %q from %q", got, part)
	}
}
