package ccsds

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"iter"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func equal[T any](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if reflect.DeepEqual(got, want) { // much faster than cmp
		return
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		tb.Errorf("%s (-want +got):\n%.2000s", what, diff)
	}
}

// hexBytes is a string of hex digits in a file of expected results.
type hexBytes []byte

func (h *hexBytes) UnmarshalText(text []byte) (err error) {
	*h, err = hex.DecodeString(string(text))
	return err
}

// knownAnswer checks that the digits decode to want, and want encodes to them.
func knownAnswer[T any](t *testing.T, digits string, decode func([]byte) (T, error), encode func(T) ([]byte, error), want T) {
	t.Helper()
	got, err := codectest.RoundTrip(t, codectest.Hex(t, digits), decode, encode)
	check(t, err)
	equal(t, digits, got, want)
}

func second[T any](_ T, err error) error { return err }

// collect keeps what keep makes of each good unit, and the errors.
func collect[T, K any](all iter.Seq2[T, error], keep func(T) K) (kept []K, faults []error) {
	for unit, err := range all {
		if err != nil {
			faults = append(faults, err)
		} else {
			kept = append(kept, keep(unit))
		}
	}
	return kept, faults
}

// firstError reads one unit, and no further.
func firstError[T any](all iter.Seq2[T, error]) error {
	for _, err := range all {
		return err
	}
	return io.EOF
}

// onlyFault returns the one error that a stream is expected to give.
func onlyFault[T any](tb testing.TB, all iter.Seq2[T, error]) error {
	tb.Helper()
	_, faults := collect(all, func(T) bool { return true })
	if len(faults) != 1 {
		tb.Fatalf("%d errors, want 1: %v", len(faults), errors.Join(faults...))
	}
	return faults[0]
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func noise(random *rand.Rand, n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(random.Uint32())
	}
	return b
}

func ownPacket(p Packet) Packet {
	p.Data = bytes.Clone(p.Data)
	return p
}

func ownFrame(f Frame) Frame {
	f.SecondaryHeader, f.InsertZone = bytes.Clone(f.SecondaryHeader), bytes.Clone(f.InsertZone)
	f.Data, f.OCF = bytes.Clone(f.Data), bytes.Clone(f.OCF)
	return f
}

// somePackets has counts that run on in each of three APIDs.
func somePackets(random *rand.Rand, n, longest int) (packets []Packet) {
	for i := range n {
		packets = append(packets, Packet{APID: uint16(100 + i%3), Count: uint16(i / 3), Data: noise(random, 1+random.IntN(longest))})
	}
	return packets
}

func backToBack(packets ...Packet) (b []byte) {
	for _, p := range packets {
		b = must(p.AppendBinary(b))
	}
	return b
}

// multiplex puts packets into the frames of virtual channel 1.
func multiplex(codec FrameCodec, packets ...Packet) (frames []Frame) {
	m := NewMultiplexer(codec, MultiplexerOptions{})
	keep := func(done []Frame) {
		for _, f := range done {
			frames = append(frames, ownFrame(f))
		}
	}
	for _, p := range packets {
		keep(must(m.Push(1, p)))
	}
	keep(must(m.Flush()))
	return frames
}

// extract pushes all the frames and flushes.
func extract(a *PacketAssembler, frames ...Frame) (packets []Packet, err error) {
	for _, f := range frames {
		done, fault := a.Push(f)
		for _, p := range done {
			packets = append(packets, ownPacket(p))
		}
		err = errors.Join(err, fault)
	}
	return packets, errors.Join(err, second(a.Flush()))
}

func transmit(link Link, soft bool, frames ...Frame) []byte {
	var line bytes.Buffer
	w := NewCADUWriter(&line, link, CADUWriterOptions{Soft: soft})
	for _, f := range frames {
		must(0, w.Write(f))
	}
	must(0, w.Close())
	return line.Bytes()
}

// A stream is easiest to cut and splice as a soft symbol for each bit.
func unpack(b []byte) []byte { return fec.AppendSoft(nil, b) }
func pack(b []byte) []byte   { return fec.AppendHard(nil, b) }

func negate(symbols []byte) []byte {
	for i := range symbols {
		symbols[i] = -symbols[i]
	}
	return symbols
}
