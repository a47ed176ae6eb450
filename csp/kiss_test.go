package csp

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

// libcsp adds a CRC to every KISS frame, which the header does not announce.
func TestLibcspKISS(t *testing.T) {
	eachLibcspVector(t, func(t *testing.T, v libcspVector) {
		link := v.link()
		if link.LinkCRC = LinkCRCData; v.CRCCoversHeader {
			link.LinkCRC = LinkCRCWhole
		}
		frame := must(codectest.RoundTrip(t, v.KISS, DecodeKISS, codectest.Binary))
		sameBytes(t, "data", must(link.Decode(frame.Data)).Data, v.Payload)
		if len(v.Payload) > 0 {
			detected, _ := Link{Version: link.Version}.Detect(frame.Data)
			sameBytes(t, "data on the detected link", must(detected.Decode(frame.Data)).Data, v.Payload)
		}

		var line bytes.Buffer
		succeed(t, NewKISSWriter(&line).Write(KISSFrame{Data: must(link.Encode(v.packet()))}))
		sameBytes(t, "line", line.Bytes(), v.KISS)

		frame.Data[len(frame.Data)-1] ^= 1
		codectest.WantFault(t, errorOf(link.Decode(frame.Data)), checksum.ErrMismatch, "link CRC")
	})
}

func TestKISSEscapes(t *testing.T) {
	// Port 12 makes the command byte a delimiter; DB DD DC must not become C0.
	got := must(codectest.RoundTrip(t, codectest.Hex(t, "c0 dbdc dbdd dc dbdc c0"), DecodeKISS, codectest.Binary))
	same(t, "frame", got, KISSFrame{Port: 12, Data: []byte{0xDB, 0xDC, 0xC0}})
}

func TestKISSFaults(t *testing.T) {
	for _, c := range []struct {
		hex    string
		kind   error
		field  string
		offset int64
	}{
		{"c000", satcodec.ErrTruncated, "frame", 0},
		{"0001c0", satcodec.ErrInvalid, "delimiter", 0},
		{"c00001", satcodec.ErrTruncated, "delimiter", 0},
		{"c00001db02c0", satcodec.ErrInvalid, "escape", 3},
		{"c000dbc0", satcodec.ErrInvalid, "escape", 2},
		{"c000c001", satcodec.ErrInvalid, "length", 3},
	} {
		fault := codectest.WantFault(t, errorOf(DecodeKISS(codectest.Hex(t, c.hex))), c.kind, c.field)
		same(t, "offset in "+c.hex, fault.Offset, c.offset)
	}
	codectest.WantFault(t, NewKISSWriter(io.Discard).Write(KISSFrame{Port: 16}), satcodec.ErrInvalid, "port")
	codectest.WantFault(t, NewKISSWriter(io.Discard).Write(KISSFrame{Command: 16}), satcodec.ErrInvalid, "command")
	codectest.WantFault(t, new(KISSWriter).Write(KISSFrame{}), satcodec.ErrInvalid, "writer")
}

const damagedKISS = "6869 c0 00 01 c0 c0 c0 00 db 55 c0 00 0102030405 c0 11 01020304 c0 00 07"

func openSmallKISS(r io.Reader) *KISSReader { return NewKISSReader(r, KISSReaderOptions{MaxSize: 4}) }

func TestKISSReaderGoesOnAfterDamage(t *testing.T) {
	reader := openSmallKISS(bytes.NewReader(codectest.Hex(t, damagedKISS)))
	var frames []KISSFrame
	var faults []string
	for frame, err := range reader.All() {
		if err != nil {
			faults = append(faults, codectest.Fault(t, err).Err.Error()+" "+codectest.Fault(t, err).Field)
			continue
		}
		frame.Data = slices.Clone(frame.Data)
		frames = append(frames, frame)
	}
	same(t, "frames", frames, []KISSFrame{{Data: []byte{1}, Offset: 2}, {Port: 1, Command: KISSTxDelay, Data: []byte{1, 2, 3, 4}, Offset: 18}})
	same(t, "faults", faults, []string{"invalid delimiter", "invalid escape", "limit exceeded data", "truncated delimiter"})
	same(t, "stats", reader.Stats(), KISSStats{Frames: 2, Damaged: 3, SkippedBytes: 2})
}

func TestKISSReaderIsLive(t *testing.T) {
	same(t, "data", must(firstOf(NewKISSReader(codectest.Live(t, []byte{0xC0, 0, 9, 0xC0}), KISSReaderOptions{}))).Data, []byte{9})
	codectest.WantFault(t, errorOf(firstOf(openSmallKISS(codectest.Live(t, []byte{0xC0, 0, 1, 2, 3, 4, 5})))), satcodec.ErrLimit, "data")
	codectest.WantFault(t, errorOf(firstOf(NewKISSReader(nil, KISSReaderOptions{MaxSize: -1}))), satcodec.ErrInvalid, "MaxSize")
}

// firstOf takes one unit from a reader.
func firstOf[T, S any](r codectest.Reader[T, S]) (unit T, err error) {
	for unit, err := range r.All() {
		return unit, err
	}
	return unit, errors.New("the reader yields nothing")
}

// drain reads a reader to its end, and returns it.
func drain[T, S any](r codectest.Reader[T, S]) codectest.Reader[T, S] {
	r.All()(func(T, error) bool { return true })
	return r
}

func TestKISSCaptures(t *testing.T) {
	for _, c := range recordings(t) {
		var got [][]byte
		for frame, err := range NewKISSReader(bytes.NewReader(codectest.Capture(t, "lume1/"+c.name+".kiss")), KISSReaderOptions{}).All() {
			succeed(t, err)
			got = append(got, slices.Clone(frame.Data))
		}
		same(t, c.name, got, hexLines(t, c.name))
	}
}

func kissFlood(pattern string) codectest.Flood {
	return func(n int) any {
		line := io.MultiReader(bytes.NewReader([]byte{kissEnd}), codectest.Repeat([]byte(pattern), int64(n)))
		return drain(NewKISSReader(line, KISSReaderOptions{}))
	}
}

func TestKISSReaderMemory(t *testing.T) {
	for _, pattern := range []string{"\xC0", "\x00", "\xFF", "\xDB"} {
		codectest.FlatMemory(t, 300<<10, kissFlood(pattern))
	}
	reader := NewKISSReader(codectest.Repeat([]byte("\xC0\x00a\xDB\xDCb\xC0"), 1<<30), KISSReaderOptions{})
	noAllocsPerUnit(t, reader)
}

func noAllocsPerUnit[T, S any](t *testing.T, reader codectest.Reader[T, S]) {
	t.Helper()
	left := 0
	all, step := reader.All(), func(_ T, err error) bool {
		succeed(t, err)
		left--
		return left > 0
	}
	codectest.NoAllocs(t, "reading", func() {
		left = 20
		all(step)
	})
}

func FuzzKISS(f *testing.F) {
	codectest.Seed(f, "lume1", codectest.Hex(f, damagedKISS), builtInLibcspVectors(f)[2].KISS)
	f.Fuzz(func(t *testing.T, b []byte) {
		_, _ = codectest.RoundTrip(t, b, DecodeKISS, codectest.Binary)
		codectest.Stream(t, b, openSmallKISS)
		sent := must(KISSFrame{Data: b}.AppendBinary(nil))
		sameBytes(t, "data", must(firstOf(NewKISSReader(bytes.NewReader(sent), KISSReaderOptions{MaxSize: len(b)}))).Data, b)
	})
}

func BenchmarkKISSReader(b *testing.B) {
	var line []byte
	for random := seeded(1); len(line) < 1<<20; {
		line = must(KISSFrame{Data: randomData(random, 200)}.AppendBinary(line))
	}
	b.SetBytes(int64(len(line)))
	for b.Loop() {
		drain(NewKISSReader(bytes.NewReader(line), KISSReaderOptions{}))
	}
}

func BenchmarkKISSFlood(b *testing.B) { codectest.LinearTime(b, 300<<10, kissFlood("\xC0")) }
