package csp

import (
	"errors"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func joinSFP(opts SFPAssemblerOptions, fragments ...Packet) ([]Packet, SFPAssemblerStats, error) {
	a := NewSFPAssembler(opts)
	messages, err := pushAll(a, clonePacket, fragments...)
	return messages, a.Stats(), err
}

func TestLibcspSFP(t *testing.T) {
	type transfer struct {
		Version, MTU int
		Message      hexBytes
		Packets      []hexBytes
	}
	eachVersion(t, "sfp", func(t *testing.T, c transfer) {
		link := Link{Version: Version(c.Version - 1)}
		var fragments []Packet
		for _, b := range c.Packets {
			fragments = append(fragments, must(link.Decode(b)))
		}
		messages, _, err := joinSFP(SFPAssemblerOptions{}, fragments...)
		succeed(t, err)
		sameBytes(t, "message", messages[0].Data, c.Message)

		var sent []hexBytes
		for _, p := range must(SplitSFP(messages[0], c.MTU)) {
			sent = append(sent, must(link.Encode(p)))
		}
		same(t, "fragments", sent, c.Packets)
	})
}

func TestRealSFP(t *testing.T) {
	same(t, "D-SAT's last fragment", must(Decode(codectest.Hex(t, airFrames[2].data))).SFP, SFPHeader{Offset: 414, Total: 480})
	t.Run("recording", func(t *testing.T) {
		var fragments []Packet
		for _, b := range hexLines(t, "u482c/dsat") {
			fragments = append(fragments, must(Decode(b)))
		}
		messages, _, err := joinSFP(SFPAssemblerOptions{}, fragments...)
		succeed(t, err)
		same(t, "fragments", must(SplitSFP(messages[0], 207)), fragments)
	})
}

func sfpFragments(source uint16, text string) []Packet {
	return must(SplitSFP(Packet{Source: source, Data: []byte(text)}, 2))
}

func TestSFPDamage(t *testing.T) {
	a, b, other := sfpFragments(1, "aabbccd"), sfpFragments(1, "aaxxyyz"), sfpFragments(2, "mmn")
	beyond, empty := a[1], a[1]
	beyond.SFP.Offset, empty.Data = 1<<32-1, nil
	for name, c := range map[string]struct {
		heard []Packet
		opts  SFPAssemblerOptions
		want  []string
		kind  error
		field string
		lost  int64
	}{
		"interleaved":    {heard: []Packet{a[0], other[0], a[1], other[1], a[2], a[3]}, want: []string{"mmn", "aabbccd"}},
		"repeats":        {heard: []Packet{a[0], a[0], a[1], a[2], a[1], a[3]}, want: []string{"aabbccd"}},
		"no fragment":    {heard: []Packet{{Data: []byte("whole")}}, want: []string{"whole"}},
		"first lost":     {heard: slices.Concat(a[1:], b), want: []string{"aaxxyyz"}, kind: satcodec.ErrTruncated, field: "fragment", lost: 1},
		"second lost":    {heard: slices.Concat(a[:1], a[2:], b), want: []string{"aaxxyyz"}, kind: satcodec.ErrTruncated, field: "fragment", lost: 1},
		"last lost":      {heard: slices.Concat(a[:3], b), want: []string{"aaxxyyz"}, kind: satcodec.ErrTruncated, field: "data", lost: 1},
		"never finished": {heard: a[:3], kind: satcodec.ErrTruncated, field: "data", lost: 1},
		"two mixed":      {heard: slices.Concat(a[:3], b[1:]), kind: satcodec.ErrTruncated, field: "fragment", lost: 1},
		"past the end":   {heard: slices.Concat(a[:1], []Packet{beyond}, a[1:]), want: []string{"aabbccd"}, kind: satcodec.ErrInvalid, field: "fragment"},
		"empty":          {heard: []Packet{empty}, kind: satcodec.ErrInvalid, field: "fragment"},
		"too large": {heard: slices.Concat(a, other), opts: SFPAssemblerOptions{MaxSize: 3},
			want: []string{"mmn"}, kind: satcodec.ErrLimit, field: "total size", lost: 1},
		"too many": {heard: slices.Concat(a[:1], other), opts: SFPAssemblerOptions{MaxPending: 1},
			want: []string{"mmn"}, kind: satcodec.ErrLimit, field: "MaxPending", lost: 1},
		"wrong option": {heard: a, opts: SFPAssemblerOptions{MaxSize: -1}, kind: satcodec.ErrInvalid, field: "MaxSize"},
	} {
		t.Run(name, func(t *testing.T) {
			messages, stats, err := joinSFP(c.opts, c.heard...)
			var got []string
			for _, m := range messages {
				got = append(got, string(m.Data))
			}
			same(t, "messages", got, c.want)
			same(t, "lost", stats.Lost, c.lost)
			if c.kind == nil {
				succeed(t, err)
			} else {
				codectest.WantFault(t, err, c.kind, c.field)
			}
		})
	}
}

func TestSplitSFP(t *testing.T) {
	fragments := must(SplitSFP(Packet{Flags: FlagRDP, RDP: RDPHeader{Sequence: 65535}, Data: []byte("abc")}, 2))
	same(t, "second", fragments[1], Packet{Flags: FlagRDP | FlagFragment, SFP: SFPHeader{2, 3}, Data: []byte("c")})
	codectest.WantFault(t, errorOf(SplitSFP(Packet{}, 2)), satcodec.ErrInvalid, "data")
	codectest.WantFault(t, errorOf(SplitSFP(fragments[0], 0)), satcodec.ErrInvalid, "fragment size")
}

// sfpFlood begins messages that claim the largest size, and never finishes one.
func sfpFlood(n int) any {
	a := NewSFPAssembler(SFPAssemblerOptions{})
	p := Packet{Flags: FlagFragment, SFP: SFPHeader{Total: usualMaxSFPSize}, Data: make([]byte, 200)}
	for i := range n {
		p.Source = uint16(i)
		_, _ = a.Push(p)
	}
	return a
}

func TestSFPMemory(t *testing.T) {
	codectest.FlatMemory(t, 2000, sfpFlood)
	for _, e := range sfpFlood(100).(*SFPAssembler).messages.entries {
		if cap(e.value.data) > 1024 {
			t.Fatalf("200 bytes that arrived hold %d", cap(e.value.data))
		}
	}
	a, fragments := NewSFPAssembler(SFPAssemblerOptions{}), sfpFragments(1, "aabbc")
	codectest.NoAllocs(t, "Push", func() {
		for _, p := range fragments {
			must(a.Push(p))
		}
	})
}

func FuzzSFPAssembler(f *testing.F) {
	codectest.Seed(f, "lume1", []byte{2, 0, 3, 0x11, 0, 9, 1, 2, 3})
	f.Fuzz(func(t *testing.T, b []byte) {
		const text = "0123456789abcdefghijklmnopqrstuvwxyz"
		var heard []Packet
		for ; len(b) >= 3; b = b[3:] {
			offset := b[1] & 15
			heard = append(heard, Packet{
				Source: uint16(b[0] >> 4 & 3), Flags: FlagFragment,
				SFP: SFPHeader{uint32(offset), uint32(b[2] & 15)}, Data: []byte(text[offset:][:b[0]&7]),
			})
		}
		// Whatever came before, a whole message gets through.
		heard = append(heard, sfpFragments(9, text[:7])...)
		messages, stats, err := joinSFP(SFPAssemblerOptions{MaxSize: 12, MaxPending: 2}, heard...)
		if err != nil {
			codectest.Fault(t, err)
		}
		if lost := errors.Is(err, satcodec.ErrTruncated) || errors.Is(err, satcodec.ErrLimit); lost != (stats.Lost > 0) {
			t.Fatalf("%+v, with error %v", stats, err)
		}
		same(t, "last message", messages[len(messages)-1].Source, 9)
		for _, m := range messages {
			sameBytes(t, "message", m.Data, []byte(text[:len(m.Data)]))
		}
	})
}

func BenchmarkSFPFlood(b *testing.B) { codectest.LinearTime(b, 2000, sfpFlood) }
