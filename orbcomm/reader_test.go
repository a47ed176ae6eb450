package orbcomm_test

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

func opener(opts orbcomm.ReaderOptions) func(io.Reader) *orbcomm.Reader {
	return func(r io.Reader) *orbcomm.Reader { return orbcomm.NewReader(r, opts) }
}

func TestReaderAnyAlignmentAndPolarity(t *testing.T) {
	raw := simulate(t, 3, 5)[20*12:] // 30 packets come before the first sync
	for lead := range 32 {
		soft := slices.Concat(noise(1, lead), symbols(raw))
		inverted := lead >= 16
		if inverted {
			invert(soft)
		}
		hard := receive(t, bytes.NewReader(fec.AppendHard(nil, soft)), orbcomm.ReaderOptions{})
		for _, got := range []reception{hard, receiveSoft(t, soft)} {
			got.want(t, raw, 0, 0)
			first, s := got.packets[0], got.stats
			if first.Slot != 20 || first.Offset != int64(lead) || s.SkippedBits != int64(lead) ||
				s.Frames != 3 || s.ByType[orbcomm.TypeSync] != 2 || s.Packets != 130 || (s.Inverted == 130) != inverted {
				t.Fatalf("after %d bits: first %+v, %+v", lead, first, s)
			}
		}
	}
}

func TestReaderHoldsGridThroughDamagedSyncs(t *testing.T) {
	raw := simulate(t, 6, 5)
	soft := symbols(raw)
	for frame := 1; frame <= 4; frame++ {
		invert(soft[frame*frameBits+9:][:10])
	}
	got := receiveSoft(t, soft)
	got.want(t, raw, 4, 4)
	if e := codectest.WantFault(t, got.errors[0], checksum.ErrMismatch, "checksum"); e.Offset != frameBits || e.Measure != satcodec.Symbol {
		t.Errorf("the error is %v", e)
	}
	if s := got.stats; s.BadPackets != 4 || s.Slips != 0 || s.Frames != 6 || s.LostFrames != 0 {
		t.Errorf("%+v", s)
	}
	for _, p := range got.packets {
		if p.Slot != int(p.Offset%frameBits/slotBits) {
			t.Fatalf("the packet at bit %d has slot %d", p.Offset, p.Slot)
		}
	}
}

// Without fill, only the next sync packet shows the new grid.
func TestSlipCostsOnePacket(t *testing.T) {
	step := 7
	if testing.Short() {
		step = 101
	}
	for _, messages := range []int{5, 49} {
		raw := simulate(t, 3, messages)
		soft := symbols(raw)
		for at := frameBits + slotBits; at < 2*frameBits-slotBits; at += step {
			for _, slip := range []int{-2, -1, 1, 2, 689} {
				got := receiveSoft(t, slices.Concat(soft[:at], noise(uint64(at), max(0, slip)), soft[at+max(0, -slip):]))
				touched := 1 + (at+max(0, -slip-1))/slotBits - at/slotBits
				if n := got.missing(t, raw); n > touched || got.stats.Slips != 1 || got.stats.LostFrames != 0 {
					t.Fatalf("a slip of %d at bit %d loses %d packets: %v", slip, at, n, got.errors)
				}
			}
		}
	}
}

func TestSlipIsMeasured(t *testing.T) {
	soft := symbols(simulate(t, 3, 5))
	got := receiveSoft(t, slices.Concat(soft[:6000], noise(1, 689), soft[6000:]))
	want := "orbcomm: stream at symbol 5952: grid slips by +689 bits, at a cost of 1 of the slots"
	if len(got.errors) != 1 || got.errors[0].Error() != want || got.stats.BadPackets != 1 {
		t.Errorf("got %v, want %s", got.errors, want)
	}
}

func TestSlipsWithNoSyncAfter(t *testing.T) {
	raw := simulate(t, 2, 0)
	soft := symbols(raw)
	for _, slot := range []int{90, 80, 70, 60} {
		at := slot*slotBits + 40
		soft = slices.Delete(soft, at, at+3)
	}
	got := receiveSoft(t, soft)
	if got.want(t, raw, 4, 4); got.packets[len(got.packets)-1].Slot != 49 {
		t.Errorf("the last packet is %+v", got.packets[len(got.packets)-1])
	}
}

func TestFillAloneShowsTheGrid(t *testing.T) {
	raw := simulate(t, 1, 5)[12:]
	got := receiveSoft(t, slices.Concat(noise(1, 333), symbols(raw)))
	if got.want(t, raw, 0, 0); got.packets[0].Slot != -1 {
		t.Errorf("the first packet is %+v", got.packets[0])
	}
}

func TestPolarityChanges(t *testing.T) {
	raw := simulate(t, 3, 5)
	soft := symbols(raw)
	invert(soft[7000:])
	got := receiveSoft(t, soft)
	got.want(t, raw, 1, 1)
	codectest.WantFault(t, got.errors[0], satcodec.ErrInvalid, "polarity")
}

func TestReaderRejectsFalsePackets(t *testing.T) {
	raw := simulate(t, 3, 0)
	offGrid := func(digits string) []byte {
		return slices.Concat(noise(1, 41), symbols(codectest.Hex(t, digits)), noise(2, 55+slotBits))
	}
	twoWrongBits := codectest.Hex(t, paperFill)
	twoWrongBits[2] ^= 0x80
	twoWrongBits[4] ^= 0x80
	_, err := orbcomm.Decode(twoWrongBits)
	check(t, err)
	for name, damage := range map[string][]byte{
		"zeros":             symbols(make([]byte, 36)),
		"off-grid message":  offGrid(paperMessage),
		"off-grid fill":     offGrid(paperFill),
		"fill that passes":  slices.Concat(symbols(twoWrongBits), noise(3, 2*slotBits)),
		"lone unknown type": slices.Concat(noise(4, slotBits), symbols(seal(noise(5, 12))), noise(6, slotBits)),
	} {
		t.Run(name, func(t *testing.T) {
			soft := symbols(raw)
			copy(soft[70*slotBits:], damage)
			receiveSoft(t, soft).want(t, raw, 3, 1)
		})
	}
}

func TestUnknownTypesPassThrough(t *testing.T) {
	raw := simulate(t, 2, 0)
	copy(raw[60*12:], codectest.Hex(t, fm109Type21+fm109Type13))
	for _, slot := range []int{70, 71, 72, 99} {
		copy(raw[slot*12:], seal(codectest.Hex(t, "77"+fm109Type13[2:])))
	}
	receiveSoft(t, symbols(raw)).want(t, raw, 0, 0)
}

func TestLostFrames(t *testing.T) {
	raw := simulate(t, 45, 2)
	soft := symbols(raw)
	for name, c := range map[string]struct {
		soft []byte
		lost int64
	}{
		"dropped":    {slices.Concat(soft[:2*frameBits], soft[5*frameBits:]), 3},
		"short fade": {slices.Concat(soft[:2*frameBits], noise(1, 3*frameBits), soft[5*frameBits:]), 3},
		"long fade":  {slices.Concat(soft[:2*frameBits], noise(1, 40*frameBits), soft[42*frameBits:]), 40},
	} {
		got := receiveSoft(t, c.soft)
		if got.missing(t, raw); got.stats.LostFrames != c.lost || got.stats.Frames != 45-c.lost {
			t.Errorf("%s: %d frames and %d lost, want %d lost", name, got.stats.Frames, got.stats.LostFrames, c.lost)
		}
	}
}

func TestDroppedSlotsAreASlip(t *testing.T) {
	raw := simulate(t, 3, 0)
	got := receiveSoft(t, slices.Delete(symbols(raw), 60*slotBits, 63*slotBits))
	got.want(t, raw, 3, 1)
	codectest.WantFault(t, got.errors[0], satcodec.ErrInvalid, "slot")
}

func TestMaxPending(t *testing.T) {
	raw := simulate(t, 2, 0)
	soft := slices.Concat(symbols(raw[:600]), noise(1, 5000), symbols(raw[600:]))
	got := receive(t, bytes.NewReader(soft), orbcomm.ReaderOptions{Soft: true, MaxPending: 20})
	got.want(t, raw, 0, 1)
	if codectest.WantFault(t, got.errors[0], satcodec.ErrLimit, "signal"); got.stats.SkippedBits != 5000 {
		t.Errorf("%d bits are skipped", got.stats.SkippedBits)
	}
}

func TestStreamCutShort(t *testing.T) {
	raw := simulate(t, 1, 0)
	for _, end := range []int{4*slotBits + 30, 6*slotBits + 2} { // slots 5 and 6 are an ephemeris
		got := receiveSoft(t, symbols(raw)[:end])
		if got.missing(t, raw); len(got.errors) != 1 || len(got.packets) != min(5, end/slotBits) {
			t.Fatalf("%d packets and %v", len(got.packets), got.errors)
		}
		codectest.WantFault(t, got.errors[0], satcodec.ErrTruncated, "packet")
	}
}

func TestReaderRepairs(t *testing.T) {
	raw := simulate(t, 2, 5)
	soft := symbols(raw)
	// In an ephemeris, in the type of a fill, which becomes 1F, and in a sync code.
	for _, bit := range []int{6*slotBits + 8, 20 * slotBits, frameBits + 8} {
		invert(soft[bit:][:1])
	}
	if got := receiveSoft(t, soft); got.missing(t, raw) != 3 {
		t.Fatalf("without Repair, errors are %v", got.errors)
	}
	got := receive(t, bytes.NewReader(fec.AppendHard(nil, soft)), orbcomm.ReaderOptions{Repair: true})
	got.want(t, raw, 0, 0)
	for _, p := range got.packets {
		if p.Repaired != slices.Contains([]int64{5 * slotBits, 20 * slotBits, frameBits}, p.Offset) || got.stats.Repaired != 3 {
			t.Errorf("the packet at bit %d has Repaired %v, of %d", p.Offset, p.Repaired, got.stats.Repaired)
		}
	}
	soft[20*slotBits] = 127 // now the surest symbol of its packet
	receive(t, bytes.NewReader(soft), orbcomm.ReaderOptions{Soft: true, Repair: true}).want(t, raw, 1, 1)
}

func TestRawPacketsNeedNoSync(t *testing.T) {
	raw := codectest.Hex(t, paperMessage+paperEphemeris+paperSync+paperUplink+fm109Sync+fm109Type13)
	receive(t, bytes.NewReader(raw), orbcomm.ReaderOptions{Raw: true}).want(t, raw, 0, 0)
}

func TestWrongReaderOptions(t *testing.T) {
	for field, opts := range map[string]orbcomm.ReaderOptions{"Raw": {Soft: true, Raw: true}, "MaxPending": {MaxPending: -1}} {
		got := receive(t, bytes.NewReader(simulate(t, 1, 0)), opts)
		got.want(t, nil, 0, 1)
		codectest.WantFault(t, got.errors[0], satcodec.ErrInvalid, field)
	}
}

func TestPacketsComeAsSoonAsWhole(t *testing.T) {
	raw := simulate(t, 1, 5)
	for _, packets := range []int{1, 6, 9, 49} {
		sent := split(raw)[:packets]
		soft := noise(1, 13)
		for _, p := range sent {
			soft = append(soft, symbols([]byte(p))...)
		}
		for isSoft, b := range map[bool][]byte{true: soft, false: fec.AppendHard(nil, soft)} {
			left := packets
			for _, err := range orbcomm.NewReader(codectest.Live(t, b), orbcomm.ReaderOptions{Soft: isSoft}).All() {
				check(t, err)
				if left--; left == 0 {
					break
				}
			}
		}
	}
}

func TestRunningReaderDoesNotAllocate(t *testing.T) {
	r := orbcomm.NewReader(codectest.Repeat(symbols(simulate(t, 16, 5)), 1<<40), orbcomm.ReaderOptions{Soft: true})
	left := 5000
	count := func(orbcomm.Packet, error) bool { left--; return left > 0 }
	all := r.All()
	all(count)
	codectest.NoAllocs(t, "reading 200 packets", func() { left = 200; all(count) })
}
