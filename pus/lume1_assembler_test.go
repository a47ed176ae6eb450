package pus_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

func reliable() pus.LUME1Frame {
	return pus.LUME1Frame{Spacecraft: pus.LUME1Spacecraft, Channel: pus.LUME1ReliableChannel, Counter: 254, FixedLength: true}
}

// sized makes a packet of each size, all different.
func sized(sizes ...int) (packets [][]byte) {
	for i, size := range sizes {
		packets = append(packets, must(ccsds.Encode(ccsds.Packet{APID: uint16(i), Data: bytes.Repeat([]byte{byte(i)}, size-6)})))
	}
	return packets
}

func assemble(t *testing.T, opts pus.LUME1AssemblerOptions, frames []pus.LUME1Frame) (packets [][]byte, stats pus.LUME1AssemblerStats, faults error) {
	t.Helper()
	a := pus.NewLUME1Assembler(opts)
	collect := func(whole [][]byte, err error) {
		for _, b := range whole {
			packets = append(packets, bytes.Clone(b))
		}
		if err != nil {
			codectest.Fault(t, err)
		}
		faults = errors.Join(faults, err)
	}
	for _, f := range frames {
		f.Data = bytes.Clone(f.Data)
		collect(a.Push(f))
		clear(f.Data) // as a reader reuses its buffer
	}
	collect(a.Flush())
	return packets, a.Stats(), faults
}

func wantAll(t *testing.T, want [][]byte, frames []pus.LUME1Frame) {
	t.Helper()
	got, stats, err := assemble(t, pus.LUME1AssemblerOptions{}, frames)
	if !slices.EqualFunc(want, got, bytes.Equal) || err != nil || stats.Lost != 0 || stats.SkippedBytes != 0 {
		t.Fatalf("got %x\nwant %x\n%+v, error %v", got, want, stats, err)
	}
}

func TestSplitPackets(t *testing.T) {
	var got []any
	for _, f := range must(pus.SplitLUME1Packets(reliable(), 10, sized(23, 7, 8)...)) {
		got = append(got, int(f.Counter), int(f.FirstHeader), f.Sequence, f.Data)
	}
	h := func(digits string) []byte { return codectest.Hex(t, digits) }
	same(t, []any{
		254, 0, ccsds.FirstSegment, h("0000c0000010 00000000"),
		255, 0x7FF, ccsds.MiddleSegment, h("00000000000000000000"),
		0, 3, ccsds.LastSegment, h("000000 0001c000000001"),
		1, 0, ccsds.FirstSegment, h("0002c00000010202 07ff"),
		2, 0x7FF, ccsds.LastSegment, h("c0000005 000000000000"),
	}, got)

	_, err := pus.SplitLUME1Packets(reliable(), 0)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "size")
	_, err = pus.SplitLUME1Packets(reliable(), 10, []byte{1})
	codectest.WantFault(t, err, satcodec.ErrTruncated, "header")
}

func TestAnySplitIsAssembled(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	for range 500 {
		sizes := make([]int, 1+random.IntN(8))
		for i := range sizes {
			sizes[i] = 7 + random.IntN(1<<random.IntN(10))
		}
		packets := sized(sizes...)
		wantAll(t, packets, must(pus.SplitLUME1Packets(reliable(), 1+random.IntN(1<<random.IntN(9)), packets...)))
	}
}

func TestOtherReadingsOfTheReliableChannel(t *testing.T) {
	packets := sized(30, 20)
	for _, fill := range []byte{0x00, 0x55, 0xFF} {
		for size := 15; size < 45; size++ {
			// Each packet opens a frame, the pointer is always 0, and one byte is the fill.
			var frames []pus.LUME1Frame
			for _, packet := range packets {
				for at := 0; at < len(packet); at += size {
					f := reliable()
					f.Counter, f.Sequence, f.Data = uint8(len(frames)), ccsds.MiddleSegment, bytes.Repeat([]byte{fill}, size)
					if copy(f.Data, packet[at:]); at == 0 {
						f.Sequence = ccsds.FirstSegment
					}
					frames = append(frames, f)
				}
			}
			wantAll(t, packets, frames)
		}
	}
}

func TestBeaconsEmptyFramesAndRepeatsInBetween(t *testing.T) {
	packets := sized(9, 40)
	beacon := pus.LUME1Frame{Spacecraft: pus.LUME1Spacecraft, Channel: pus.LUME1BeaconChannel, Data: packets[0]}
	frames := must(pus.SplitLUME1Packets(reliable(), 20, packets[1]))
	empty := frames[1]
	empty.Empty = true
	frames[1].Counter++
	wantAll(t, packets, []pus.LUME1Frame{frames[0], frames[0], beacon, empty, frames[1]})
}

func TestLostFrameCostsOnlyItsPackets(t *testing.T) {
	packets := sized(15, 50, 20, 15)
	frames := must(pus.SplitLUME1Packets(reliable(), 20, packets...))
	got, stats, err := assemble(t, pus.LUME1AssemblerOptions{}, slices.Delete(slices.Clone(frames), 1, 2))
	codectest.WantFault(t, err, satcodec.ErrTruncated, "packet")
	same(t, [][]byte{packets[0], packets[2], packets[3]}, got)
	same(t, pus.LUME1AssemblerStats{Frames: 4, Packets: 3, Lost: 1, SkippedBytes: 25}, stats)

	_, _, err = assemble(t, pus.LUME1AssemblerOptions{}, frames[:2])
	same(t, "pus: LUME-1 frame 255 of channel 2: packet is cut short after 25 bytes: the input ends", err.Error())

	frames[3].FirstHeader = 20
	got, _, err = assemble(t, pus.LUME1AssemblerOptions{}, frames[3:])
	codectest.WantFault(t, err, satcodec.ErrInvalid, "first header pointer")
	same(t, packets[3:], got)

	frames[0].Data[0] = 0xE0
	_, _, err = assemble(t, pus.LUME1AssemblerOptions{}, frames[:1])
	codectest.WantFault(t, err, satcodec.ErrInvalid, "packet header")
}

func TestAssemblerLimits(t *testing.T) {
	packets := sized(17, 50, 21, 20)
	for _, size := range []int{20, 30, 200} {
		got, stats, err := assemble(t, pus.LUME1AssemblerOptions{MaxSize: 21}, must(pus.SplitLUME1Packets(reliable(), size, packets...)))
		codectest.WantFault(t, err, satcodec.ErrLimit, "packet")
		same(t, [][]byte{packets[0], packets[2], packets[3]}, got)
		same(t, []int64{1, 50}, []int64{stats.Lost, stats.SkippedBytes})
	}

	frames := must(pus.SplitLUME1Packets(reliable(), 25, packets[1]))
	other := frames[0]
	other.Channel++
	got, _, err := assemble(t, pus.LUME1AssemblerOptions{MaxPending: 1}, []pus.LUME1Frame{frames[0], other, frames[1]})
	codectest.WantFault(t, err, satcodec.ErrLimit, "packet")
	same(t, packets[1:2], got)

	_, _, err = assemble(t, pus.LUME1AssemblerOptions{MaxSize: -1}, frames)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "limits")
	_, err = new(pus.LUME1Assembler).Push(pus.LUME1Frame{Channel: 16})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "channel")
}

func TestAssemblerDoesNotAllocate(t *testing.T) {
	a, frames := new(pus.LUME1Assembler), must(pus.SplitLUME1Packets(reliable(), 100, sized(300, 20, 300)...))
	pushAll := func() {
		for _, f := range frames {
			must(a.Push(f))
		}
	}
	pushAll()
	codectest.NoAllocs(t, "Push", pushAll)
}

// floods are frames on every channel: first parts that never finish, zeros and ones.
func floods() map[string]codectest.Flood {
	all := map[string]codectest.Flood{}
	for name, data := range map[string][]byte{
		"starts": sized(ccsds.MaxPacketSize)[0][:200], "zeros": make([]byte, 200), "ones": bytes.Repeat([]byte{0xFF}, 200),
	} {
		all[name] = func(n int) any {
			a := new(pus.LUME1Assembler)
			for i := range n {
				_, _ = a.Push(pus.LUME1Frame{Channel: uint8(i % 16), Counter: uint8(i / 16), Sequence: ccsds.SequenceFlags(i % 4), Data: data})
			}
			return a
		}
	}
	return all
}

func TestFloods(t *testing.T) {
	for _, flood := range floods() {
		codectest.FlatMemory(t, 6000, flood)
	}
}

func BenchmarkFloods(b *testing.B) {
	for name, flood := range floods() {
		b.Run(name, func(b *testing.B) { codectest.LinearTime(b, 6000, flood) })
	}
}
