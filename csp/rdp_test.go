package csp

import (
	"errors"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestRDPControlData(t *testing.T) {
	// The SYN of libcsp, with its defaults.
	syn := must(Decode(codectest.Hex(t, "54a31202 0000000400002710000003e800000001000000fa00000002 08a6f60000")))
	same(t, "header", syn.RDP, RDPHeader{Flags: RDPSyn, Sequence: 42742})
	same(t, "options", must(codectest.RoundTrip(t, syn.Data, DecodeRDPOptions, codectest.Binary)), RDPOptions{4, 10000, 1000, 1, 250, 2})
	codectest.WantFault(t, errorOf(DecodeRDPOptions(syn.Data[:23])), satcodec.ErrTruncated, "acknowledgement delay count")

	same(t, "acks", must(codectest.RoundTrip(t, []byte{1, 2, 0xFF, 0xFF}, DecodeRDPAcks, codectest.Binary)), RDPAcks{258, 65535})
	codectest.Fault(t, errorOf(DecodeRDPAcks([]byte{1, 2, 3})))
}

func TestRDPControlPacketsHaveNoSFPHeader(t *testing.T) {
	for _, packet := range []string{"54a31212 24a6f7a6f6", "54a31212 05a6f7a6f6", "54a31212 a6f9 06a6f7a6f6"} {
		p := must(codectest.RoundTrip(t, codectest.Hex(t, packet), Decode, Encode))
		same(t, "from an SFPAssembler", must(NewSFPAssembler(SFPAssemblerOptions{}).Push(p)), []Packet{p})
	}
	codectest.WantFault(t, errorOf(Decode(codectest.Hex(t, "54a31212 01 04a6f7a6f6"))), satcodec.ErrTruncated, "SFP header")
	codectest.WantFault(t, errorOf(Decode(codectest.Hex(t, "54a31212 0000000000000000 04a6f7a6f6"))), satcodec.ErrInvalid, "SFP header")
}

func TestLibcspRDP(t *testing.T) {
	type connection struct {
		Version int
		HMACKey hexBytes `json:"hmac_key"`
		Message hexBytes
		Packets []struct {
			Hex      hexBytes
			Flags    RDPFlags `json:"rdp_flags"`
			Seq, Ack uint16
		}
	}
	eachVersion(t, "rdp", func(t *testing.T, c connection) {
		link := Link{Version: Version(c.Version - 1), HMACKey: c.HMACKey}
		var packets []Packet
		for _, v := range c.Packets {
			p := must(codectest.RoundTrip(t, v.Hex, link.Decode, link.Encode))
			same(t, "RDP header", p.RDP, RDPHeader{v.Flags, v.Seq, v.Ack})
			packets = append(packets, p)
		}
		// As sent, and then twice over in any order, less the reset that ends it.
		for seed := range uint64(20) {
			ordered, err := pushAll(NewRDPAssembler(RDPAssemblerOptions{}), clonePacket, packets...)
			succeed(t, err)
			var message []byte
			for _, p := range must(pushAll(NewSFPAssembler(SFPAssemblerOptions{}), clonePacket, ordered...)) {
				message = append(message, p.Data...)
			}
			sameBytes(t, "message", message, c.Message)
			if seed == 0 {
				packets = slices.Repeat(slices.DeleteFunc(packets, func(p Packet) bool { return p.RDP.Flags.Has(RDPReset) }), 2)
			}
			seeded(seed).Shuffle(len(packets), func(i, j int) { packets[i], packets[j] = packets[j], packets[i] })
		}
	})
}

type reassembler[In, Out any] interface {
	Push(In) ([]Out, error)
	Flush() ([]Out, error)
}

// pushAll feeds a reassembler and flushes it.
func pushAll[In, Out any](a reassembler[In, Out], clone func(Out) Out, units ...In) (all []Out, err error) {
	var faults []error
	keep := func(out []Out, fault error) {
		for _, unit := range out {
			all = append(all, clone(unit))
		}
		faults = append(faults, fault)
	}
	for _, unit := range units {
		keep(a.Push(unit))
	}
	keep(a.Flush())
	return all, errors.Join(faults...)
}

func clonePacket(p Packet) Packet {
	p.Data = slices.Clone(p.Data)
	return p
}

func rdpData(sequence uint16) Packet {
	return Packet{Flags: FlagRDP, RDP: RDPHeader{Flags: RDPAck, Sequence: sequence}, Data: []byte{byte(sequence)}}
}

func rdpControl(flags RDPFlags, sequence uint16) Packet {
	p := rdpData(sequence)
	p.RDP.Flags = flags | 0x50 // the counter of libcsp 2
	return p
}

func TestRDPOrder(t *testing.T) {
	d, syn := rdpData, func(n uint16) Packet { return rdpControl(RDPSyn, n) }
	reset, eack := rdpControl(RDPReset|RDPAck, 0), rdpControl(RDPExtendedAck|RDPAck, 2)
	for name, c := range map[string]struct {
		heard         []Packet
		live, flushed []uint16
		stats         RDPAssemblerStats
	}{
		"across the wrap":  {[]Packet{syn(65534), d(0), d(65535), d(0), d(1)}, []uint16{65535, 0, 1}, nil, RDPAssemblerStats{3, 1, 1, 0}},
		"no SYN":           {[]Packet{d(8), d(7), d(8)}, nil, []uint16{7, 8}, RDPAssemblerStats{2, 0, 1, 0}},
		"no SYN, and long": {[]Packet{d(8), d(7), d(9), d(10), d(11)}, []uint16{7, 8, 9, 10, 11}, nil, RDPAssemblerStats{5, 0, 0, 0}},
		"late SYN":         {[]Packet{d(2), d(1), syn(0), syn(0), d(1)}, []uint16{1, 2}, nil, RDPAssemblerStats{2, 2, 1, 0}},
		"EACK is no data":  {[]Packet{syn(0), d(1), eack, d(2)}, []uint16{1, 2}, nil, RDPAssemblerStats{2, 2, 0, 0}},
		"gap":              {[]Packet{syn(0), d(1), d(4)}, []uint16{1}, []uint16{4}, RDPAssemblerStats{2, 1, 0, 2}},
		"gap, full window": {[]Packet{syn(0), d(2), d(3), d(4), d(5), d(1)}, []uint16{2, 3, 4, 5}, nil, RDPAssemblerStats{4, 1, 1, 1}},
		"gap, reset":       {[]Packet{syn(0), d(2), reset, d(2)}, []uint16{2}, nil, RDPAssemblerStats{1, 2, 1, 1}},
		"same SYN again":   {[]Packet{syn(0), d(1), reset, syn(0), d(1)}, []uint16{1, 1}, nil, RDPAssemblerStats{2, 3, 0, 0}},
		"new connection":   {[]Packet{d(900), syn(5000), d(5001)}, []uint16{900, 5001}, nil, RDPAssemblerStats{2, 1, 0, 0}},
		"its SYN was lost": {[]Packet{syn(9000), d(9001), d(40)}, []uint16{9001}, []uint16{40}, RDPAssemblerStats{2, 1, 0, 0}},
		"or is further on": {[]Packet{syn(40), d(41), d(9000)}, []uint16{41}, []uint16{9000}, RDPAssemblerStats{2, 1, 0, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			a := NewRDPAssembler(RDPAssemblerOptions{Window: 3})
			var got []uint16
			var faults error
			take := func(packets []Packet, err error) {
				for _, p := range packets {
					same(t, "data", p.Data, []byte{byte(p.RDP.Sequence)})
					got = append(got, p.RDP.Sequence)
				}
				faults = errors.Join(faults, err)
			}
			for _, p := range c.heard {
				p = clonePacket(p)
				take(a.Push(p))
				clear(p.Data) // as a reader does with its buffer
			}
			same(t, "before Flush", got, c.live)
			got = nil
			take(a.Flush())
			same(t, "from Flush", got, c.flushed)
			same(t, "stats", a.Stats(), c.stats)
			same(t, "a gap is reported", errors.Is(faults, satcodec.ErrTruncated), c.stats.Missing > 0)
		})
	}
}

func TestRDPLimits(t *testing.T) {
	a := NewRDPAssembler(RDPAssemblerOptions{MaxSize: 1, MaxPending: 1, Window: 1})
	large, other := rdpData(1), rdpData(7)
	large.Data, other.Source = []byte{1, 2}, 2
	codectest.WantFault(t, errorOf(a.Push(large)), satcodec.ErrLimit, "data")
	must(a.Push(rdpControl(RDPSyn, 0)))
	must(a.Push(rdpData(2)))
	codectest.WantFault(t, errorOf(a.Push(rdpData(4))), satcodec.ErrLimit, "Window")
	out, err := a.Push(other)
	codectest.WantFault(t, err, satcodec.ErrLimit, "MaxPending")
	same(t, "what the oldest flow held", out, []Packet{rdpData(4)})
	same(t, "a packet without RDP", must(a.Push(Packet{Source: 9})), []Packet{{Source: 9}})

	for field, opts := range map[string]RDPAssemblerOptions{"MaxSize": {MaxSize: -1}, "MaxPending": {MaxPending: -1}, "Window": {Window: 1025}} {
		codectest.WantFault(t, errorOf(NewRDPAssembler(opts).Push(rdpData(1))), satcodec.ErrInvalid, field)
	}
}

// rdpFlood never fills a gap, in ever more flows.
func rdpFlood(n int) any {
	a, data := NewRDPAssembler(RDPAssemblerOptions{}), make([]byte, 200)
	for i := range n {
		p := rdpData(uint16(2 * i))
		p.Source, p.Data = uint16(i/100), data
		_, _ = a.Push(p)
	}
	return a
}

func TestRDPMemory(t *testing.T) {
	codectest.FlatMemory(t, 7000, rdpFlood)
	a, p := NewRDPAssembler(RDPAssemblerOptions{}), rdpData(0)
	must(a.Push(rdpControl(RDPSyn, 0)))
	codectest.NoAllocs(t, "Push in order", func() {
		p.RDP.Sequence++
		must(a.Push(p))
	})
}

func FuzzRDPAssembler(f *testing.F) {
	codectest.Seed(f, "lume1", []byte{8, 0, 0, 4, 0, 2, 4, 0, 1, 0x14, 9, 9, 1, 0, 3})
	f.Fuzz(func(t *testing.T, b []byte) {
		var heard []Packet
		for ; len(b) >= 3; b = b[3:] {
			p := rdpData(uint16(b[1])<<8 | uint16(b[2]))
			p.Source, p.RDP.Flags = uint16(b[0]>>4&3), RDPFlags(b[0])
			heard = append(heard, p)
		}
		a := NewRDPAssembler(RDPAssemblerOptions{MaxPending: 2, Window: 3})
		out, err := pushAll(a, clonePacket, heard...)
		if err != nil {
			codectest.Fault(t, err)
		}
		s := a.Stats()
		same(t, "packets accounted for", int64(len(out))+s.Control+s.Duplicates, int64(len(heard)))
		for _, p := range out {
			sameBytes(t, "data", p.Data, []byte{byte(p.RDP.Sequence)})
		}
	})
}

func BenchmarkRDPFlood(b *testing.B) { codectest.LinearTime(b, 70000, rdpFlood) }
