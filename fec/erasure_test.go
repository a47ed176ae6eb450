package fec

import (
	"bytes"
	"errors"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/internal/guardpage"
)

func samePackets(a, b [][]byte) bool { return slices.EqualFunc(a, b, bytes.Equal) }

func erasureGroup(tb testing.TB, c ErasureCode, data []byte) [][]byte {
	tb.Helper()
	group, err := c.Encode(slices.Collect(slices.Chunk(data, len(data)/c.Data)))
	if err != nil {
		tb.Fatal(err)
	}
	return group
}

// wantRestored loses packets of a group, and checks the outcome on either side of the limit.
func wantRestored(tb testing.TB, c ErasureCode, sent [][]byte, lost func(i int) bool) {
	tb.Helper()
	received, losses := slices.Clone(sent), 0
	for i := range received {
		if lost(i) {
			received[i] = nil
			losses++
		}
	}
	before := slices.Clone(received)
	want, wantErr := sent[:c.Data], error(nil)
	if losses > c.Parity {
		want, wantErr = received[:c.Data], ErrUncorrectable
	}
	if got, err := c.Decode(received); !errors.Is(err, wantErr) || !samePackets(got, want) || !samePackets(received, before) {
		tb.Fatalf("%+v, %d lost: got %x, %v; want %x, %v", c, losses, got, err, want, wantErr)
	}
}

// cauchyParity follows the definition in the comment of ErasureCode.
func cauchyParity(data [][]byte, r int) []byte {
	mul := func(a, b int) (product int) {
		for bit := 7; bit >= 0; bit-- {
			product = product<<1 ^ product>>7*0x11D ^ b>>bit&1*a
		}
		return product
	}
	parity := make([]byte, len(data[0]))
	for c, packet := range data {
		inverse := 1
		for mul(inverse, r^c) != 1 {
			inverse++
		}
		for i, b := range packet {
			parity[i] ^= byte(mul(inverse, int(b)))
		}
	}
	return parity
}

func TestErasureCodeKnownParity(t *testing.T) {
	// The inverses of 2 and 3 are 8E and F4.
	got := erasureGroup(t, ErasureCode{2, 2}, []byte{1, 0, 2, 0, 1, 3})
	if want := [][]byte{{1, 0, 2}, {0, 1, 3}, {0x8E, 0xF4, 0}, {0xF4, 0x8E, 0x7A}}; !samePackets(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
	random := newBlockChannel(timedCode)
	for _, c := range []ErasureCode{{1, 1}, {5, 1}, {10, 4}, {32, 11}, {1, 255}, {255, 1}} {
		group := erasureGroup(t, c, random.fill(make([]byte, c.Data*200)))
		for r := c.Data; r < c.Data+c.Parity; r++ {
			if want := cauchyParity(group[:c.Data], r); !bytes.Equal(group[r], want) {
				t.Fatalf("%+v: packet %d is %x, want %x", c, r, group[r], want)
			}
		}
	}
}

func TestErasureCodeEveryPatternOfLoss(t *testing.T) {
	c := ErasureCode{Data: 6, Parity: 4}
	sent := erasureGroup(t, c, countingBytes(6*37))
	for pattern := range 1 << len(sent) {
		wantRestored(t, c, sent, func(i int) bool { return pattern>>i&1 != 0 })
	}
}

func TestErasureCodeLargestGroups(t *testing.T) {
	random := newBlockChannel(timedCode)
	for _, c := range []ErasureCode{{1, 255}, {128, 128}, {224, 32}, {255, 1}} {
		sent, order := erasureGroup(t, c, random.fill(make([]byte, c.Data*70))), random.Perm(256)
		wantRestored(t, c, sent, func(i int) bool { return order[i] < c.Parity })
		wantRestored(t, c, sent, func(i int) bool { return order[i] <= c.Parity })
	}
}

func TestErasureCodeStaysWithinItsPackets(t *testing.T) {
	c, random := ErasureCode{Data: 3, Parity: 2}, newBlockChannel(timedCode)
	first, last := guardpage.New(t, 300), guardpage.New(t, 300)
	for size := 1; size <= 300; size++ {
		b := random.fill(make([]byte, 3*size))
		sent, err := c.Encode([][]byte{first.AtStart(b[:size]), b[size : 2*size], last.AtEnd(b[2*size:])})
		if err != nil {
			t.Fatal(err)
		}
		wantRestored(t, c, sent, func(i int) bool { return i == 1 || i == 3 })
	}
}

func TestErasureCodeBorrowsAndNeverWrites(t *testing.T) {
	c, buffer := ErasureCode{Data: 2, Parity: 1}, countingBytes(8)
	packets := [][]byte{buffer[:4], buffer[4:], nil}
	group, err := c.Encode(packets[:2])
	if err != nil || &group[0][0] != &buffer[0] || cap(group[0]) != 4 || packets[2] != nil {
		t.Fatalf("got %x, %v; want the packets themselves, capped, in a new list", group, err)
	}
	spare := make([]byte, 4)
	got, err := c.Decode([][]byte{buffer[:4], spare[:0], group[2]})
	if err != nil || !samePackets(got, packets[:2]) || &got[0][0] != &buffer[0] || cap(got[0]) != 4 {
		t.Errorf("got %x, %v", got, err)
	}
	if !bytes.Equal(spare, make([]byte, 4)) {
		t.Errorf("the capacity of an empty packet now holds %x", spare)
	}
}

func TestErasureCodeInvalid(t *testing.T) {
	one, two := []byte{1}, []byte{1, 2}
	for _, c := range []struct {
		code           ErasureCode
		packets, group [][]byte
		says           string
	}{
		{ErasureCode{}, nil, nil, "Data is 0"},
		{ErasureCode{1, 0}, [][]byte{one}, [][]byte{one}, "Parity 0"},
		{ErasureCode{-1, 2}, nil, [][]byte{one}, "Data is -1"},
		{ErasureCode{200, 57}, nil, nil, "at most 256"},
		{ErasureCode{math.MaxInt, math.MaxInt}, nil, nil, "at most 256"},
		{ErasureCode{2, 1}, [][]byte{one}, [][]byte{one, one}, "packets, want"},
		{ErasureCode{2, 1}, [][]byte{one, two}, [][]byte{one, two, nil}, "packet 1 is 2 bytes, want 1"},
	} {
		_, encodeErr := c.code.Encode(c.packets)
		_, decodeErr := c.code.Decode(c.group)
		for _, err := range []error{encodeErr, decodeErr} {
			if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), c.says) {
				t.Errorf("%+v: got %v, want ErrInvalid with %q", c.code, err, c.says)
			}
		}
	}
	if _, err := (ErasureCode{2, 1}).Encode([][]byte{one, {}}); !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), "packet 1 is empty") {
		t.Errorf("an empty packet gives %v", err)
	}
}

// FuzzErasureCode takes its input as a ragged group, and then as data whose first
// bytes also choose the code and the losses.
func FuzzErasureCode(f *testing.F) {
	codectest.Seed(f, "csp", countingBytes(200), []byte{1, 0, 1, 0, 0, 0xC0, 6, 7, 8, 9, 10, 0xC0})
	f.Fuzz(func(t *testing.T, b []byte) {
		if len(b) < 5 {
			return
		}
		c, before := ErasureCode{1 + int(b[0]%16), 1 + int(b[1]%8)}, bytes.Clone(b)
		got, err := c.Decode(bytes.SplitN(b, []byte{0xC0}, c.Data+c.Parity))
		if err == nil {
			_, err = c.Encode(got)
		} else if errors.Is(err, ErrInvalid) || errors.Is(err, ErrUncorrectable) {
			err = nil
		}
		if err != nil || !bytes.Equal(b, before) {
			t.Fatalf("%+v: %v; %d bytes of the input changed", c, err, differingBytes(b, before))
		}
		if size := len(b) / c.Data * c.Data; size > 0 {
			wantRestored(t, c, erasureGroup(t, c, b[:size]), func(i int) bool { return bits.RotateLeft8(b[2+i/8], i)&1 != 0 })
		}
	})
}

func BenchmarkErasureCode(b *testing.B) {
	c := ErasureCode{Data: 32, Parity: 8}
	sent := erasureGroup(b, c, countingBytes(32*1024))
	received := slices.Concat(make([][]byte, c.Parity), sent[c.Parity:])
	run := func(name string, f func([][]byte) ([][]byte, error), packets [][]byte) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(32 * 1024)
			for b.Loop() {
				if _, err := f(packets); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	run("Encode", c.Encode, sent[:c.Data])
	run("Decode", c.Decode, received)
}
