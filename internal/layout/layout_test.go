package layout

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/wire"
)

const testUnit wire.Unit = "test: report"

// digit is a leaf of fixed size.
type digit struct{ Char byte }

func testConfig() Config {
	decode := func(b []byte) (digit, error) {
		if b[0] < '0' || b[0] > '9' {
			return digit{b[0]}, testUnit.Errorf(satcodec.ErrInvalid, 0, "digit", "is %#x", b[0])
		}
		return digit{b[0]}, nil
	}
	encode := func(dst []byte, d digit) ([]byte, error) { return append(dst, d.Char), nil }
	return Config{Widths: map[string]int{"None": 0, "Odd": 12, "Word": 16}, Leaves: []*Leaf{NewLeaf(1, nil, decode, encode)}}
}

func mustCompile[T any](tb testing.TB) *Layout {
	tb.Helper()
	l, err := Compile(testUnit, reflect.TypeFor[T](), testConfig())
	if err != nil {
		tb.Fatal(err)
	}
	return l
}

// known checks a value against its bytes in both directions, and its listing.
func known[T any](t *testing.T, v T, digits, listing string) {
	t.Helper()
	l, b := mustCompile[T](t), codectest.Hex(t, digits)
	got, err := codectest.RoundTrip(t, b,
		func(b []byte) (T, error) { return Decode[T](l, b) }, func(v T) ([]byte, error) { return l.Append(nil, v) })
	if diff := cmp.Diff(v, got); err != nil || diff != "" {
		t.Errorf("error %v, difference:\n%s", err, diff)
	}
	if pointer, err := l.New(b); err != nil || !cmp.Equal(pointer, &v) {
		t.Errorf("New gives %+v, error %v", pointer, err)
	}
	var listed []string
	err = l.Walk(&v, func(name string, m Meaning, raw any) { listed = append(listed, fmt.Sprint(name, "=", raw, m.Unit)) })
	if got := strings.Join(listed, " "); err != nil || got != listing {
		t.Errorf("error %v, lists\n%s, want\n%s", err, got, listing)
	}
}

type numbers struct {
	A uint8  `pus:"a,bits=3"`
	B bool   `pus:"b"`
	C int16  `pus:"c,bits=@Odd,unit=V"`
	D uint32 `pus:"d,le"`
	E int32  `pus:"e,bits=24,le"`
	F float32
	G float64
	H uint8    `pus:"h,bits=@None"`
	I [2]uint8 `pus:"i,bits=4"`
	J int64    `pus:",spare"`
	K int      `pus:"-"`
}

func TestNumbers(t *testing.T) {
	known(t, numbers{A: 5, B: true, C: -2, D: 0x01020304, E: -3, F: 1.5, G: -2, I: [2]uint8{10, 1}, J: -1},
		"bffe 04030201 fdffff 3fc00000 c000000000000000 a1 ffffffffffffffff",
		"a=5 b=true c=-2V d=16909060 e=-3 F=1.5 G=-2 i_0=10 i_1=1")
}

type Inner struct {
	ID   uint8  `pus:"id"`
	Text string `pus:"text,count=8"`
}

type sequences struct {
	Inner
	Name   string   `pus:"name,size=4"`
	Key    []byte   `pus:"key,size=@Word"`
	N      uint8    `pus:"n"`
	Words  []int16  `pus:"word,count=16,le,unit=A"`
	Nested []Inner  `pus:"in,count=N,max=3"`
	Digit  digit    `pus:"digit"`
	Tail   []uint16 `pus:"tail"`
	Last   uint8    `pus:"last"`
}

const sequencesHex = "07026869 61620000 aabb 02 0100feff 0100 020178 35 00010002 09"

func TestSequences(t *testing.T) {
	known(t, sequences{Inner{7, "hi"}, "ab", []byte{0xAA, 0xBB}, 2, []int16{-2}, []Inner{{1, ""}, {2, "x"}}, digit{'5'}, []uint16{1, 2}, 9},
		sequencesHex, "id=7 text=hi name=ab key=[170 187] n=2 word_0=-2A in_0_id=1 in_0_text= in_1_id=2 in_1_text=x digit={53} tail_0=1 tail_1=2 last=9")
	known(t, struct{}{}, "", "")
	known(t, struct {
		Text string `pus:",size=4"`
		Raw  []byte `pus:",size=1"`
	}{"a\x00b", []byte{1}}, "61006200 01", "Text=a\x00b Raw=[1]")
}

// Random widths are checked against big integers, which share no code with the cursor.
func TestAnyWidth(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		var fields []reflect.StructField
		var want []int64
		packed, total := big.NewInt(1), 0 // the 1 keeps leading zeros
		for i := 0; i < 6 || total%8 != 0; i++ {
			bits := 1 + random.IntN(64)
			if i >= 6 {
				bits = 8 - total%8
			}
			raw := random.Uint64() >> (64 - bits)
			value := new(big.Int).SetUint64(raw)
			packed.Lsh(packed, uint(bits)).Or(packed, value)
			if value.Bit(bits-1) == 1 {
				value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(bits)))
			}
			want, total = append(want, value.Int64()), total+bits
			fields = append(fields, reflect.StructField{
				Name: fmt.Sprint("F", i), Type: reflect.TypeFor[int64](), Tag: reflect.StructTag(fmt.Sprintf(`pus:",bits=%d"`, bits)),
			})
		}
		l, err := Compile(testUnit, reflect.StructOf(fields), Config{})
		if err != nil {
			t.Fatal(err)
		}
		v, _ := codectest.RoundTrip(t, packed.Bytes()[1:], l.New, func(v any) ([]byte, error) { return l.Append(nil, v) })
		var got []int64
		if err := l.Walk(v, func(_ string, _ Meaning, raw any) { got = append(got, raw.(int64)) }); err != nil || !cmp.Equal(got, want) {
			t.Fatalf("%v: got %d, error %v, want %d", fields, got, err, want)
		}
	}
}

func TestSignalingNaNIsKept(t *testing.T) {
	type report struct{ F float32 }
	l := mustCompile[report](t)
	v, _ := l.New([]byte{0x7F, 0x80, 0, 1})
	if b, err := l.Append(nil, v); err != nil || binary.BigEndian.Uint32(b) != 0x7F800001 || !math.IsNaN(float64(v.(*report).F)) {
		t.Errorf("encodes to %x, error %v", b, err)
	}
}

func TestWrongSize(t *testing.T) {
	fixed, variable := mustCompile[numbers](t), mustCompile[sequences](t)
	for _, c := range []struct {
		layout *Layout
		b      []byte
		kind   error
		want   string
	}{
		{fixed, make([]byte, 29), satcodec.ErrTruncated, "size is 29 bytes, want 30"},
		{fixed, make([]byte, 31), satcodec.ErrInvalid, "size is 31 bytes, want 30"},
		{variable, codectest.Hex(t, "07ff 61620000 aabb 00 0000 35 09"), satcodec.ErrTruncated, "size is 13 bytes, want at least 268"},
		{variable, codectest.Hex(t, sequencesHex+"00"), satcodec.ErrInvalid, "size is 27 bytes, want 26"},
		{variable, codectest.Hex(t, "0700 61620000 aabb 04 0000 35 09"), satcodec.ErrInvalid, "in has the length 4, want at most 3"},
	} {
		if v, err := c.layout.New(c.b); v != nil || !errors.Is(err, c.kind) || !strings.HasSuffix(err.Error(), c.want) {
			t.Errorf("%x gives %+v and %v, want only %q", c.b, v, err, c.want)
		}
	}
}

func TestBadLeafKeepsTheRest(t *testing.T) {
	v, err := Decode[sequences](mustCompile[sequences](t), codectest.Hex(t, "0700 61620000 aabb 00 0000 ff 09"))
	if e := codectest.WantFault(t, err, satcodec.ErrInvalid, "digit"); e.Offset != 11 || v.Last != 9 {
		t.Errorf("got %+v, and a fault at %d", v, e.Offset)
	}
}

func TestCountAllocatesNothingUnseen(t *testing.T) {
	l := mustCompile[struct {
		List []uint64 `pus:",count=32"`
	}](t)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := l.New([]byte{0x01, 0, 0, 0})
	runtime.ReadMemStats(&after)
	codectest.WantFault(t, err, satcodec.ErrTruncated, "size")
	if n := after.TotalAlloc - before.TotalAlloc; n > 1<<20 {
		t.Errorf("allocated %d bytes", n)
	}
}

func TestEncodeRefuses(t *testing.T) {
	fixed, variable := mustCompile[numbers](t), mustCompile[sequences](t)
	for _, c := range []struct {
		layout *Layout
		v      any
		field  string
	}{
		{fixed, numbers{A: 8}, "a"},
		{fixed, numbers{C: 2048}, "c"},
		{fixed, numbers{E: -1<<23 - 1}, "e"},
		{fixed, numbers{H: 1}, "h"},
		{fixed, sequences{}, "report"},
		{fixed, (*numbers)(nil), "report"},
		{fixed, nil, "report"},
		{variable, sequences{Name: "abcde"}, "name"},
		{variable, sequences{Key: []byte{1}}, "key"},
		{variable, sequences{Nested: make([]Inner, 4)}, "in"},
		{variable, sequences{Inner: Inner{Text: strings.Repeat("x", 256)}}, "count of text"},
	} {
		b, err := c.layout.Append([]byte{1}, c.v)
		if codectest.WantFault(t, err, satcodec.ErrInvalid, c.field); len(b) != 1 {
			t.Errorf("%s: dst became %x", c.field, b)
		}
	}
	_, err := Decode[sequences](fixed, make([]byte, 30))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "report")
}

func TestEncodeComputesCounts(t *testing.T) {
	b, err := mustCompile[sequences](t).Append(nil, sequences{N: 9, Nested: []Inner{{ID: 4}}, Digit: digit{'0'}})
	if want := "0000000000000000010000040030" + "00"; err != nil || fmt.Sprintf("%x", b) != want {
		t.Errorf("got %x, error %v, want %s", b, err, want)
	}
}

func TestFlatLayoutDoesNotAllocate(t *testing.T) {
	l, b := mustCompile[numbers](t), make([]byte, 30)
	codectest.NoAllocs(t, "Decode", func() { _, _ = Decode[numbers](l, b) })
}

func FuzzSequences(f *testing.F) {
	l := mustCompile[sequences](f)
	f.Add(codectest.Hex(f, sequencesHex))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b,
			func(b []byte) (sequences, error) { return Decode[sequences](l, b) },
			func(v sequences) ([]byte, error) { return l.Append(nil, &v) })
	})
}
