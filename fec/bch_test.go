package fec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var _ satcodec.Codec[[]byte] = BCH{}

func wantCodeblocks(t *testing.T, codeblocks ...string) {
	t.Helper()
	if len(codeblocks) == 0 {
		t.Fatal("no codeblocks")
	}
	for _, digits := range codeblocks {
		want := codectest.Hex(t, digits)
		if got, err := (BCH{}).Encode(want[:7]); err != nil || !bytes.Equal(got, want) {
			t.Errorf("got %x, %v; want %x", got, err, want)
		}
		if data, err := (BCH{}).Decode(want); err != nil || &data[0] != &want[0] || cap(data) != 7 {
			t.Errorf("%x decodes to %x, %v; want its own data, capped", want, data, err)
		}
	}
}

// The last two are among the test values of Yamcs.
func TestBCHKnownCodeblocks(t *testing.T) {
	wantCodeblocks(t, "00000000000000fe", "ffffffffffffff86", "22f600ff00421a12", "8cc00e010d19065a")
}

func TestBCHVectors(t *testing.T) { wantCodeblocks(t, readBlockVectors(t).BCH.Codeblocks...) }

func TestBCHEveryPatternOfUpToFourErrors(t *testing.T) {
	const sent = 0x22f600ff00421a12
	// Of 39711 patterns of three and 595665 of four, those one bit from a codeword and those on one.
	for mode, wantPassed := range map[BCH][5]int{{}: {1, 0, 0, 0, 9765}, {Correcting: true}: {1, 63, 0, 39060, 9765}} {
		var passed [5]int
		var codeblock [8]byte
		for wrong := range passed {
			eachPattern(63, wrong, func(pattern uint64) {
				received := sent ^ pattern<<1
				binary.BigEndian.PutUint64(codeblock[:], received)
				n, err := mode.Correct(codeblock[:])
				want := received
				if err == nil {
					passed[wrong]++
					want = sent
				}
				if got := binary.BigEndian.Uint64(codeblock[:]); (err != nil || wrong < 2) && (got != want || (n == 1) != (got != received)) {
					t.Fatalf("%+v: %x becomes %x with %d, %v", mode, received, got, n, err)
				}
			})
		}
		if passed != wantPassed {
			t.Errorf("%+v: passed %v by number of errors, want %v", mode, passed, wantPassed)
		}
	}
}

func TestBCHIgnoresTheFillerAndRefusesTheTail(t *testing.T) {
	for _, mode := range []BCH{{}, {Correcting: true}} {
		if n, err := mode.Correct(codectest.Hex(t, "00000000000000ff")); n != 0 || err != nil {
			t.Errorf("%+v: a filler of 1 gives %d, %v", mode, n, err)
		}
		for _, tail := range []string{"c5c5c5c5c5c5c579", "5555555555555555"} {
			if data, err := mode.Decode(codectest.Hex(t, tail)); !errors.Is(err, ErrUncorrectable) || len(data) != 7 {
				t.Errorf("%+v: %s gives %x, %v", mode, tail, data, err)
			}
		}
	}
}

func TestBCHDoesNotAllocate(t *testing.T) {
	codeblock := make([]byte, 8)
	codectest.NoAllocs(t, "BCH", func() {
		_, appendErr := BCH{}.Append(codeblock[:0], codeblock[:7])
		_, decodeErr := BCH{}.Decode(codeblock)
		codeblock[2] ^= 4
		if n, err := (BCH{Correcting: true}).Correct(codeblock); n != 1 || errors.Join(appendErr, decodeErr) != nil {
			t.Fatal(n, appendErr, decodeErr, err)
		}
	})
}

func FuzzBCH(f *testing.F) {
	codectest.Seed(f, "ccsds", nil, countingBytes(7), codectest.Hex(f, "22f600ff00421a12"), codectest.Hex(f, "22f604ff00421a12"))
	f.Fuzz(func(t *testing.T, b []byte) {
		code, before := BCH{Correcting: true}, bytes.Clone(b)
		if _, err := code.Encode(b); errors.Is(err, ErrInvalid) != (len(b) != 7) {
			t.Fatalf("encoding %d bytes gives %v", len(b), err)
		}
		data, err := code.Decode(b)
		if errors.Is(err, ErrInvalid) != (len(b) != 8) || !bytes.Equal(b, before) {
			t.Fatalf("decoding %x gives %v and leaves %x", before, err, b)
		}
		if _, correctErr := code.Correct(before); (correctErr == nil) != (err == nil) {
			t.Fatalf("Decode gives %v, but Correct %v", err, correctErr)
		}
		if again, _ := code.Encode(data); err == nil && binary.BigEndian.Uint64(again) != binary.BigEndian.Uint64(before)&^1 {
			t.Fatalf("%x is corrected to %x, but its data encodes to %x", b, before, again)
		}
	})
}
