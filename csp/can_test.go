package csp

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func joinCAN(opts CANAssemblerOptions, frames ...CANFrame) ([][]byte, CANAssemblerStats, error) {
	a := NewCANAssembler(opts)
	packets, err := pushAll(a, bytes.Clone, frames...)
	return packets, a.Stats(), err
}

func TestLibcspCAN(t *testing.T) {
	eachLibcspVector(t, func(t *testing.T, v libcspVector) {
		var frames []CANFrame
		for _, f := range v.CAN {
			frames = append(frames, CANFrame{f.ID, f.Data})
		}
		version := v.link().Version
		same(t, "frames", must(SplitCAN(v.Hex, CANOptions{Version: version, Counter: v.CANCounter})), frames)
		packets, _, err := joinCAN(CANAssemblerOptions{Version: version}, frames...)
		succeed(t, err)
		same(t, "packets", packets, [][]byte{v.Hex})
	})
}

func canPacketOf(version Version, size int, counter uint16) (packet []byte, frames []CANFrame) {
	packet = must(Link{Version: version}.Encode(Packet{Source: 1, Destination: 2, Data: randomData(seeded(uint64(size)), size)}))
	return packet, must(SplitCAN(packet, CANOptions{Version: version, Counter: counter}))
}

func TestCANDamage(t *testing.T) {
	for _, version := range []Version{V1, V2} {
		long, a := canPacketOf(version, 100, 0)
		short, b := canPacketOf(version, 9, 1)
		for name, c := range map[string]struct {
			heard []CANFrame
			opts  CANAssemblerOptions
			want  [][]byte
			kind  error
			field string
			lost  int64
		}{
			"interleaved":  {heard: slices.Concat(a[:3], b[:1], a[3:], b[1:]), want: [][]byte{long, short}},
			"first lost":   {heard: slices.Concat(a[1:], a), want: [][]byte{long}, kind: satcodec.ErrTruncated, field: "first frame", lost: 1},
			"middle lost":  {heard: slices.Concat(a[:2], a[3:], a), want: [][]byte{long}, kind: satcodec.ErrTruncated, field: "frame counter", lost: 1},
			"last lost":    {heard: slices.Concat(a[:5], a), want: [][]byte{long}, kind: satcodec.ErrTruncated, field: "last frame", lost: 1},
			"unfinished":   {heard: a[:5], kind: satcodec.ErrTruncated, field: "last frame", lost: 1},
			"short header": {heard: []CANFrame{{b[0].ID, b[0].Data[:3]}, b[1]}, kind: satcodec.ErrTruncated, field: "header", lost: 1},
			"wide ID":      {heard: []CANFrame{{ID: 1 << 31}}, kind: satcodec.ErrInvalid, field: "identifier"},
			"long frame":   {heard: []CANFrame{{Data: make([]byte, 9)}}, kind: satcodec.ErrInvalid, field: "data"},
			"too large": {heard: slices.Concat(a, b), opts: CANAssemblerOptions{MaxSize: len(short)},
				want: [][]byte{short}, kind: satcodec.ErrLimit, field: "length", lost: 1},
			"too many": {heard: slices.Concat(a[:1], b), opts: CANAssemblerOptions{MaxPending: 1},
				want: [][]byte{short}, kind: satcodec.ErrLimit, field: "MaxPending", lost: 1},
		} {
			t.Run(version.String()+"/"+name, func(t *testing.T) {
				c.opts.Version = version
				packets, stats, err := joinCAN(c.opts, c.heard...)
				same(t, "stats", stats, CANAssemblerStats{Frames: int64(len(c.heard)), Packets: int64(len(c.want)), Lost: c.lost})
				same(t, "packets", packets, c.want)
				if c.kind != nil || err != nil {
					codectest.WantFault(t, err, c.kind, c.field)
				}
			})
		}
	}
}

func TestCANLengthMustAgree(t *testing.T) {
	for _, length := range []byte{8, 10} {
		_, frames := canPacketOf(V1, 9, 0)
		frames[0].Data[5] = length
		packets, _, err := joinCAN(CANAssemblerOptions{}, frames...)
		same(t, "packets", packets, nil)
		codectest.WantFault(t, err, satcodec.ErrInvalid, "length")
	}
}

func TestSplitCAN(t *testing.T) {
	longest, frames := canPacketOf(V1, 2042, 0)
	same(t, "frames", len(frames), 256)
	codectest.WantFault(t, errorOf(SplitCAN(append(longest, 0), CANOptions{})), satcodec.ErrInvalid, "length")
	codectest.WantFault(t, errorOf(SplitCAN(longest[:5], CANOptions{Version: V2})), satcodec.ErrTruncated, "header")
	codectest.WantFault(t, errorOf(SplitCAN(longest, CANOptions{Routed: true, Via: 32})), satcodec.ErrInvalid, "next hop")
	codectest.WantFault(t, errorOf(SplitCAN(longest, CANOptions{Version: 2})), satcodec.ErrInvalid, "version")
	codectest.WantFault(t, errorOf(NewCANAssembler(CANAssemblerOptions{Version: 2}).Push(frames[0])), satcodec.ErrInvalid, "version")

	for version, want := range map[Version]uint32{V1: 1<<24 | 9<<19, V2: 2<<13 | 9<<7 | 3} {
		packet, _ := canPacketOf(version, 0, 0)
		same(t, "routed identifier", must(SplitCAN(packet, CANOptions{Version: version, Routed: true, Via: 9}))[0].ID, want)
	}
}

// canFlood begins ever more packets, between the frames of one that never ends.
func canFlood(n int) any {
	a, data := NewCANAssembler(CANAssemblerOptions{Version: V2}), make([]byte, canDataLen)
	for i := range uint32(n) {
		_, _ = a.Push(CANFrame{i<<canCounterV2 | 1<<canBeginV2, data})
		_, _ = a.Push(CANFrame{(i + 1) & 7 << canFragmentV2, data})
	}
	return a
}

func TestCANMemory(t *testing.T) {
	codectest.FlatMemory(t, 10000, canFlood)
	_, frames := canPacketOf(V1, 200, 0)
	a := NewCANAssembler(CANAssemblerOptions{})
	codectest.NoAllocs(t, "Push", func() {
		for _, f := range frames {
			must(a.Push(f))
		}
	})
}

func FuzzCANAssembler(f *testing.F) {
	// Each frame is its identifier, with the length in the top bits, and eight bytes.
	codectest.Seed(f, "lume1", codectest.Hex(f, "e23807fc c47692010007db01 823c03fc bc620ff2b2000000"))
	f.Fuzz(func(t *testing.T, b []byte) {
		var heard []CANFrame
		for rest := b; len(rest) >= 12; rest = rest[12:] {
			heard = append(heard, CANFrame{binary.BigEndian.Uint32(rest) & (1<<canIDBits - 1), rest[4:][:1+rest[0]>>5]})
		}
		for _, version := range []Version{V1, V2} {
			frames, splitErr := SplitCAN(b, CANOptions{Version: version, Counter: uint16(len(b))})
			packets, _, err := joinCAN(CANAssemblerOptions{Version: version, MaxSize: len(b), MaxPending: 2}, slices.Concat(heard, frames)...)
			if err != nil {
				codectest.Fault(t, err)
			}
			if splitErr == nil {
				sameBytes(t, "last packet", packets[len(packets)-1], b)
			}
		}
	})
}

func BenchmarkCANAssembler(b *testing.B) {
	packet, frames := canPacketOf(V2, 200, 0)
	a := NewCANAssembler(CANAssemblerOptions{Version: V2})
	b.SetBytes(int64(len(packet)))
	for b.Loop() {
		for _, f := range frames {
			must(a.Push(f))
		}
	}
}

func BenchmarkCANFlood(b *testing.B) { codectest.LinearTime(b, 10000, canFlood) }
