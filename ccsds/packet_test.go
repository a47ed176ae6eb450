package ccsds

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestPacketKnownAnswers(t *testing.T) {
	knownAnswer(t, "1500 c001 0002 000102", Decode, Encode, Packet{Type: Telecommand, APID: 0x500, Count: 1, Data: []byte{0, 1, 2}})
	knownAnswer(t, "0fff 7fff 0000 aa", Decode, Encode,
		Packet{SecondaryHeader: true, APID: IdleAPID, Sequence: FirstSegment, Count: 16383, Data: []byte{0xAA}})
	for digits, want := range map[string]SequenceFlags{"0001 0000 0000 00": MiddleSegment, "0001 8000 0000 00": LastSegment} {
		knownAnswer(t, digits, Decode, Encode, Packet{APID: 1, Sequence: want, Data: []byte{0}})
	}
	longest := must(Encode(Packet{Data: make([]byte, 65536)}))
	equal(t, "longest header", longest[:6], codectest.Hex(t, "0000 c000 ffff"))
	equal(t, "longest size", must(Decode(longest)).Size(), MaxPacketSize)
}

func TestPacketFaults(t *testing.T) {
	codectest.WantFault(t, second(Decode(codectest.Hex(t, "2001 c000 0000 00"))), satcodec.ErrInvalid, "version")
	codectest.WantFault(t, second(Decode(codectest.Hex(t, "0001 c000 0001 00"))), satcodec.ErrTruncated, "data")
	for field, p := range map[string]Packet{
		"APID":  {APID: 2048, Data: []byte{0}},
		"count": {Count: 16384, Data: []byte{0}},
		"data":  {Data: make([]byte, 65537)},
	} {
		codectest.WantFault(t, second(Encode(p)), satcodec.ErrInvalid, field)
	}
	codectest.WantFault(t, second(Encode(Packet{})), satcodec.ErrInvalid, "data")

	p, err := Decode(codectest.Hex(t, "0001 c000 0000 aa bb"))
	if !errors.Is(err, satcodec.ErrInvalid) || !bytes.Equal(p.Data, []byte{0xAA}) || cap(p.Data) != 1 {
		t.Errorf("with a byte too many: %+v, error %v", p, err)
	}
}

func TestEncapsulationKnownAnswers(t *testing.T) {
	data := []byte{0xAA, 0xBB, 0xCC}
	for digits, want := range map[string]EncapsulationPacket{
		"e0":                       {HeaderSize: 1},
		"fd05 aabbcc":              {Protocol: 7, HeaderSize: 2, Data: data},
		"ee 12 0007 aabbcc":        {Protocol: 3, User: 1, Extension: 2, HeaderSize: 4, Data: data},
		"eb00 0102 0000000baabbcc": {Protocol: 2, Reserved: 0x102, HeaderSize: 8, Data: data},
	} {
		knownAnswer(t, digits, DecodeEncapsulationPacket, codectest.Binary, want)
	}
	for size, header := range map[int]int{253: 2, 254: 4, 65531: 4, 65532: 8} {
		b := must(EncapsulationPacket{Protocol: 2, Data: make([]byte, size)}.AppendBinary(nil))
		equal(t, "shortest header", len(b)-size, header)
	}
}

func readPackets(b []byte, opts ReaderOptions) ([]Packet, []error, Stats) {
	r := NewReader(bytes.NewReader(b), opts)
	packets, faults := collect(r.All(), ownPacket)
	return packets, faults, r.Stats()
}

func TestReaderResynchronizes(t *testing.T) {
	for seed := range uint64(100) {
		random := seeded(seed)
		sent := somePackets(random, 30, 200)
		for _, at := range []int{0, 15, 30} { // garbage before the first, between, and after the last
			for _, garbage := range [][]byte{noise(random, 1+random.IntN(300)), make([]byte, 50), {0xFF}} {
				b := slices.Concat(backToBack(sent[:at]...), garbage, backToBack(sent[at:]...))
				got, faults, stats := readPackets(b, ReaderOptions{APIDs: []uint16{100, 101, 102}})
				equal(t, "packets", got, sent)
				if len(faults) != 1 || stats.SkippedBytes != int64(len(garbage)) {
					t.Fatalf("seed %d, %d bytes before packet %d: %+v, %v", seed, len(garbage), at, stats, faults)
				}
			}
		}
	}
}

func TestReaderResynchronizesUntold(t *testing.T) {
	const trials = 200
	whole := 0
	for seed := range uint64(trials) {
		random := seeded(seed)
		sent := somePackets(random, 300, 200)
		got, _, _ := readPackets(slices.Concat(backToBack(sent[:15]...), noise(random, 100), backToBack(sent[15:]...)), ReaderOptions{})
		if bytes.Equal(backToBack(got...), backToBack(sent...)) {
			whole++
		}
	}
	if whole < trials*98/100 {
		t.Errorf("without a list of APIDs, %d of %d streams come back exactly", whole, trials)
	}
}

func TestReaderLimits(t *testing.T) {
	sent := somePackets(seeded(1), 9, 20)
	sent[4].Data = bytes.Repeat([]byte{0xFF}, 100)
	got, faults, _ := readPackets(backToBack(sent...), ReaderOptions{MaxSize: 50})
	equal(t, "packets", got, slices.Delete(sent, 4, 5))
	codectest.WantFault(t, errors.Join(faults...), satcodec.ErrLimit, "length")

	codectest.WantFault(t, onlyFault(t, NewReader(nil, ReaderOptions{MaxSize: -1}).All()), satcodec.ErrInvalid, "MaxSize")
	check(t, firstError(NewReader(codectest.Live(t, backToBack(sent[0])), ReaderOptions{}).All()))
}

func TestSequenceChecker(t *testing.T) {
	var s SequenceChecker
	for _, step := range []struct {
		apid, count uint16
		missing     int
	}{{1, 16382, 0}, {2, 7, 0}, {1, 16383, 0}, {1, 0, 0}, {IdleAPID, 9, 0}, {IdleAPID, 9, 0}, {2, 11, 3}, {1, 0, -1}} {
		equal(t, "missing", s.Check(Packet{APID: step.apid, Count: step.count}), step.missing)
	}
	equal(t, "stats", s.Stats(), SequenceStats{Gaps: 2, Lost: 3})
}

func join(a *SegmentAssembler, segments ...Packet) (joined []Packet, err error) {
	for _, s := range segments {
		done, fault := a.Push(s)
		for _, p := range done {
			joined = append(joined, ownPacket(p))
		}
		err = errors.Join(err, fault)
	}
	return joined, errors.Join(err, second(a.Flush()))
}

func TestSegments(t *testing.T) {
	long := Packet{SecondaryHeader: true, APID: 5, Count: 16383, Data: []byte("abcdefg")}
	other := Packet{APID: 6, Data: []byte("whole")}
	s := must(long.Split(3))
	equal(t, "segments", s, []Packet{
		{SecondaryHeader: true, APID: 5, Sequence: FirstSegment, Count: 16383, Data: []byte("abc")},
		{APID: 5, Sequence: MiddleSegment, Data: []byte("def")},
		{APID: 5, Sequence: LastSegment, Count: 1, Data: []byte("g")},
	})
	equal(t, "joined", must(join(NewSegmentAssembler(SegmentAssemblerOptions{}), s[0], other, s[1], s[2])), []Packet{other, long})

	for lost := range s {
		joined, err := join(NewSegmentAssembler(SegmentAssemblerOptions{}), append(slices.Delete(slices.Clone(s), lost, lost+1), s...)...)
		equal(t, "after a lost segment", joined, []Packet{long})
		if !errors.Is(err, satcodec.ErrTruncated) {
			t.Errorf("without segment %d the error is %v", lost, err)
		}
	}
	joined, err := join(NewSegmentAssembler(SegmentAssemblerOptions{MaxSize: 6}), append(s, other)...)
	equal(t, "past the limit", joined, []Packet{other})
	if !errors.Is(err, satcodec.ErrLimit) {
		t.Errorf("past the limit the error is %v", err)
	}
}

func FuzzPacket(f *testing.F) {
	codectest.Seed(f, "ccsds", codectest.Hex(f, "1500c0010002000102"), codectest.Hex(f, "ee000007aabbcc"), codectest.Hex(f, "010804ea"))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, Decode, Encode)
		codectest.RoundTrip(t, b, DecodeEncapsulationPacket, codectest.Binary)
		codectest.RoundTrip(t, b, DecodeCLCW, codectest.Binary)
	})
}

func FuzzReader(f *testing.F) {
	codectest.Seed(f, "ccsds", backToBack(somePackets(seeded(1), 9, 9)...), backToBack(must(Packet{Data: []byte("abcdefg")}.Split(2))...))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.Stream(t, b, func(r io.Reader) *Reader { return NewReader(r, ReaderOptions{}) })
		packets, _, stats := readPackets(b, ReaderOptions{})
		equal(t, "bytes accounted for", len(backToBack(packets...))+int(stats.SkippedBytes), len(b))

		const limit = 40
		joined, err := join(NewSegmentAssembler(SegmentAssemblerOptions{MaxSize: limit, MaxPending: 2, SecondaryHeader: 2}), packets...)
		if err != nil {
			codectest.Fault(t, err)
		}
		for _, p := range joined {
			if p.Sequence != Unsegmented {
				t.Fatalf("a segment came out: %+v", p)
			}
		}
	})
}
