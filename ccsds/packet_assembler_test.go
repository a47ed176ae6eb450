package ccsds

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var multiplexedCodecs = []FrameCodec{
	{Type: TM, Length: 40, Spacecraft: 5, FECF: true, OCF: true},
	{Type: AOS, Length: 40, Spacecraft: 5, InsertZone: 3, HeaderCheck: true},
	{Type: USLP, Length: 40, Spacecraft: 5, FECF: true, OCF: true},
}

func newAssembler() *PacketAssembler { return NewPacketAssembler(PacketAssemblerOptions{}) }

// Every length of the first packet splits the second's header at every place,
// and leaves every number of spare bytes at the end of a zone.
func TestPacketsAtEveryPlaceInAZone(t *testing.T) {
	random := seeded(1)
	for _, codec := range multiplexedCodecs {
		var splitHeaders int64
		for size := 1; size < 100; size++ {
			sent := []Packet{{APID: 1, Data: noise(random, size)}, {APID: 2, Data: noise(random, 9)}}
			frames := multiplex(codec, sent...)
			for i, f := range frames {
				frames[i] = must(codec.Decode(must(codec.Encode(f))))
			}
			a := newAssembler()
			equal(t, "packets", must(extract(a, frames...)), sent)
			equal(t, "skipped", a.Stats().SkippedBytes, 0)
			splitHeaders += a.Stats().SplitHeaders
		}
		if splitHeaders < 30 {
			t.Errorf("%v: only %d headers were split", codec.Type, splitHeaders)
		}
	}
}

func TestMultiplexerKnownAnswer(t *testing.T) {
	codec := FrameCodec{Length: 16, Spacecraft: 1}
	var got []byte
	for _, f := range multiplex(codec, Packet{APID: 3, Data: bytes.Repeat([]byte{0xDD}, 21)}) {
		got = must(codec.Append(got, f))
	}
	equal(t, "frames", got, codectest.Hex(t, `
		0012 00 00 1800  0003c0000014 dddddddd
		0012 01 01 1fff  dddddddddddddddddddd
		0012 02 02 1807  dddddddddddddd 07ffc0
		0012 03 03 1fff  000006 55555555555555`))
	idle := must(NewMultiplexer(codec, MultiplexerOptions{IdleChannel: 7}).Idle())
	equal(t, "idle frame", must(codec.Encode(idle)), codectest.Hex(t, "001e 00 00 1ffe ffffffff6db6d861451f"))
}

func TestIdleFramesAndCounterWrapsAreNoLoss(t *testing.T) {
	for _, codec := range multiplexedCodecs {
		m := NewMultiplexer(codec, MultiplexerOptions{IdleChannel: 1})
		sent := somePackets(seeded(1), 600, 60)
		var frames []Frame
		for _, p := range sent {
			for _, f := range must(m.Push(1, p)) {
				frames = append(frames, ownFrame(f))
			}
			frames = append(frames, ownFrame(must(m.Idle())))
		}
		frames = append(frames, must(m.FlushChannel(1))...)
		for i := range frames {
			frames[i].Count = (frames[i].Count - 100) & (1<<frames[i].countBits() - 1)
		}
		a := newAssembler()
		equal(t, "packets", must(extract(a, frames...)), sent)
		if s := a.Stats(); s.Gaps != 0 || s.IdleFrames != 600 {
			t.Errorf("%v: %+v", codec.Type, s)
		}
	}
}

func TestExtractionRules(t *testing.T) {
	const first, other = "0001c0000003 a1a2a3a4", "0002c0000000 b1"
	type zone struct {
		count   uint64
		pointer uint16
		digits  string
	}
	start := zone{0, 0, "0001c0000003 a1"}
	for name, c := range map[string]struct {
		zones   []zone
		packets string
		kind    error
		counter func(PacketAssemblerStats) int64
	}{
		"a gap drops the partial packet": {
			[]zone{start, {2, 3, "a2a3a4" + other}}, other, satcodec.ErrTruncated, func(s PacketAssemblerStats) int64 { return s.CutByGap * s.LostFrames },
		},
		"idle data is passed over": {
			[]zone{start, {1, IdleData, other}, {2, NoPacketStart, "a2a3a4"}}, first, nil, func(s PacketAssemblerStats) int64 { return s.IdleFrames },
		},
		"an overfull packet is dropped": {
			[]zone{start, {1, NoPacketStart, "a2a3a4a5"}, {2, 0, other}}, other, satcodec.ErrInvalid, func(s PacketAssemblerStats) int64 { return s.PointerConflicts },
		},
		"the pointer wins": {
			[]zone{start, {1, 2, "a2a3" + other}}, other, satcodec.ErrInvalid, func(s PacketAssemblerStats) int64 { return s.PointerConflicts },
		},
		"one byte of a header is kept": {
			[]zone{{0, 0, other + "00"}, {1, NoPacketStart, first[2:]}}, other + first, nil, func(s PacketAssemblerStats) int64 { return s.SplitHeaders },
		},
		"idle packets are dropped": {
			[]zone{{0, 0, "07ffc0000000 55" + other}}, other, nil, func(s PacketAssemblerStats) int64 { return s.IdlePackets },
		},
		"a pointer beyond the zone": {
			[]zone{{0, 8, other}, {1, 0, first}}, first, satcodec.ErrInvalid, func(s PacketAssemblerStats) int64 { return s.BadPointers },
		},
		"garbage after the last packet": {
			[]zone{{0, 0, first + "ffff"}, {1, 0, other}}, first + other, satcodec.ErrInvalid, func(s PacketAssemblerStats) int64 { return s.BadHeaders },
		},
		"the input ends in a packet": {[]zone{start}, "", satcodec.ErrTruncated, func(s PacketAssemblerStats) int64 { return s.CutByEnd }},
	} {
		var frames []Frame
		for _, z := range c.zones {
			frames = append(frames, Frame{Count: z.count, Pointer: z.pointer, Data: codectest.Hex(t, z.digits)})
		}
		a := newAssembler()
		packets, err := extract(a, frames...)
		equal(t, name, backToBack(packets...), codectest.Hex(t, c.packets))
		if !errors.Is(err, c.kind) || c.counter(a.Stats()) != 1 {
			t.Errorf("%s: %+v, error %v", name, a.Stats(), err)
		}
	}
}

func TestChannelsAreFollowedApart(t *testing.T) {
	sent := somePackets(seeded(1), 20, 100)
	var frames []Frame
	for _, f := range multiplex(multiplexedCodecs[0], sent...) {
		otherChannel, otherCraft := f, f
		otherChannel.VirtualChannel, otherCraft.Spacecraft = 2, 6
		frames = append(frames, f, otherChannel, otherCraft)
	}
	equal(t, "packets", len(must(extract(newAssembler(), frames...))), 3*len(sent))

	_, err := extract(NewPacketAssembler(PacketAssemblerOptions{MaxPending: 2}), frames...)
	if !errors.Is(err, satcodec.ErrLimit) {
		t.Errorf("with room for two channels the error is %v", err)
	}
	short, err := extract(NewPacketAssembler(PacketAssemblerOptions{MaxSize: 50}), multiplex(multiplexedCodecs[0], sent...)...)
	equal(t, "short packets", short, slices.DeleteFunc(sent, func(p Packet) bool { return p.Size() > 50 }))
	codectest.WantFault(t, err, satcodec.ErrLimit, "packet length")
}

func FuzzPacketAssembler(f *testing.F) {
	codec := FrameCodec{Length: 24}
	var seed []byte
	for _, frame := range multiplex(codec, somePackets(seeded(1), 9, 30)...) {
		seed = must(codec.Append(seed, frame))
	}
	codectest.Seed(f, "ccsds", seed)
	f.Fuzz(func(t *testing.T, b []byte) {
		frames, _ := collect(NewFrameReader(bytes.NewReader(b), codec, FrameReaderOptions{}).All(), ownFrame)
		a := NewPacketAssembler(PacketAssemblerOptions{MaxSize: 100, MaxPending: 2, KeepIdle: true})
		packets, err := extract(a, frames...)
		if err != nil {
			codectest.Fault(t, err)
		}
		offered := 0
		for _, f := range frames {
			if !f.Idle() && !f.TM.Sync {
				offered += len(f.Data)
			}
		}
		equal(t, "bytes accounted for", len(backToBack(packets...))+int(a.Stats().SkippedBytes), offered)
		if _, err := extract(NewPacketAssembler(PacketAssemblerOptions{Encapsulation: true}), frames...); err != nil {
			codectest.Fault(t, err)
		}
	})
}

// Each line of the input is a packet; odd lengths are encapsulated.
func FuzzMultiplexer(f *testing.F) {
	f.Add([]byte("one\nthree\nand a longer one that spans more than a frame\n"), uint8(0))
	f.Fuzz(func(t *testing.T, b []byte, shape uint8) {
		codec := multiplexedCodecs[shape%3]
		codec.Length = 22 + int(shape)
		m, a := NewMultiplexer(codec, MultiplexerOptions{}), NewPacketAssembler(PacketAssemblerOptions{Encapsulation: true})
		var sent, got [2][]byte
		deliver := func(frames []Frame) {
			for _, f := range frames {
				for _, p := range must(a.Push(must(codec.Decode(must(codec.Encode(f)))))) {
					got[0] = append(got[0], p.Data...)
				}
				for _, p := range a.Encapsulated() {
					got[1] = append(got[1], p.Data...)
				}
			}
		}
		for line := range bytes.Lines(b[:min(len(b), 60000)]) {
			if sent[len(line)%2] = append(sent[len(line)%2], line...); len(line)%2 == 0 {
				deliver(must(m.Push(1, Packet{Data: line})))
			} else {
				deliver(must(m.PushEncapsulated(1, EncapsulationPacket{Protocol: 7, Data: line})))
			}
		}
		deliver(must(m.Flush()))
		equal(t, "data", got, sent)
	})
}
