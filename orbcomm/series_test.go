package orbcomm_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

// assemble returns the series that packets make, and the errors as text.
func assemble(opts orbcomm.SeriesAssemblerOptions, packets ...orbcomm.Packet) (whole []orbcomm.Series, faults []string, stats orbcomm.SeriesAssemblerStats) {
	a := orbcomm.NewSeriesAssembler(opts)
	keep := func(series []orbcomm.Series, err error) {
		for _, s := range series {
			whole = append(whole, orbcomm.Series{Type: s.Type, Parts: slices.Clone(s.Parts)})
		}
		if err != nil {
			faults = append(faults, strings.Split(err.Error(), "\n")...)
		}
	}
	for _, p := range packets {
		keep(a.Push(p))
	}
	keep(a.Flush())
	return whole, faults, a.Stats()
}

func TestPaperSeries(t *testing.T) {
	var packets []orbcomm.Packet
	for _, digits := range []string{
		paperMessage, paperDownlink, "1a31411cb0a267abb8b2f892", paperSync, "1c3113010b097112b8000749", paperFill,
		"1a32f1eba00000000000bd7b", "1c325a00000000000000aeaa", paperUplink, paperGateway,
	} {
		packets = append(packets, decode(t, digits))
	}
	whole, faults, stats := assemble(orbcomm.SeriesAssemblerOptions{}, packets...)
	if faults != nil || stats != (orbcomm.SeriesAssemblerStats{Series: 4}) {
		t.Fatalf("%v, %+v", faults, stats)
	}
	got := fmt.Sprintf("%x %d %d %d", whole[0].Words(), whole[1].DownlinkChannels(), whole[2].UplinkChannels(), whole[3].Gateways())
	if want := "[bd820 8c460 bb6b8 b01c4 b67a2 b2b8a a0ebf 0 0] [176 80 100 320 285 275 176 265 295 184 90] [565 575] []"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLostSeries(t *testing.T) {
	m := func(count, index uint8) orbcomm.Packet { return message(count, index, 0) }
	sync, other := decode(t, paperSync), decode(t, fm109Sync)
	for _, c := range []struct {
		packets []orbcomm.Packet
		whole   int
		faults  string
	}{
		{[]orbcomm.Packet{m(3, 0), m(3, 2)}, 0, "part 2 of 3 is missing"},
		{[]orbcomm.Packet{m(3, 1), m(3, 2), m(1, 0)}, 1, "part 1 of 3 is missing"},
		{[]orbcomm.Packet{m(3, 0), m(3, 1)}, 0, "part 3 of 3 is missing"},
		{[]orbcomm.Packet{m(2, 0), m(2, 0), m(2, 1)}, 1, "part 2 of 2 is missing"},
		{[]orbcomm.Packet{m(2, 0), m(3, 1)}, 0, "part 2 of 2 is missing; part 1 of 3 is missing"},
		{[]orbcomm.Packet{m(2, 0), sync, sync, m(2, 1)}, 0, "part 2 of 2 is missing; part 1 of 2 is missing"},
		{[]orbcomm.Packet{sync, m(2, 0), other, m(2, 1)}, 0, "part 2 of 2 is missing; part 1 of 2 is missing"},
		{[]orbcomm.Packet{m(2, 2), m(0, 0)}, 0, "part index is 2, with a count of 2; part index is 0, with a count of 0"},
		{[]orbcomm.Packet{m(4, 0), m(4, 1), m(4, 2), m(4, 3), m(1, 0)}, 1, "part count is 4, more than 3"},
	} {
		whole, faults, _ := assemble(orbcomm.SeriesAssemblerOptions{MaxSize: 3}, c.packets...)
		if got := strings.ReplaceAll(strings.Join(faults, "; "), "orbcomm: message series: ", ""); got != c.faults || len(whole) != c.whole {
			t.Errorf("got %d series and %q, want %d and %q", len(whole), got, c.whole, c.faults)
		}
	}
}

func TestSeriesErrorKinds(t *testing.T) {
	push := func(maxSize int, p orbcomm.Packet) error {
		_, err := orbcomm.NewSeriesAssembler(orbcomm.SeriesAssemblerOptions{MaxSize: maxSize}).Push(p)
		return err
	}
	codectest.WantFault(t, push(0, message(2, 1, 0)), satcodec.ErrTruncated, "part")
	codectest.WantFault(t, push(1, message(2, 0, 0)), satcodec.ErrLimit, "part count")
	codectest.WantFault(t, push(-1, message(1, 0, 0)), satcodec.ErrInvalid, "MaxSize")
}

// Messages of one length follow each other, so a burst of that length leaves parts that seem to fit.
func TestSeriesNeverJoinsDifferentMessages(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	var packets []orbcomm.Packet
	received := map[uint32]int{}
	for n := 1; n < 30000; n++ {
		if random.IntN(10) == 0 {
			n += 1 + random.IntN(7)
		}
		p := message(3, uint8(n%3), uint32(n/3))
		p.Offset, p.Slot = int64(n)*slotBits, n%50
		packets = append(packets, p)
		received[uint32(n/3)]++
	}
	want := 0
	for _, parts := range received {
		want += parts / 3
	}
	for name, hide := range map[string]func(*orbcomm.Packet){
		"by offset": func(p *orbcomm.Packet) { p.Slot = -1 },
		"by slot":   func(p *orbcomm.Packet) { p.Offset = 0 },
	} {
		placed := slices.Clone(packets)
		for i := range placed {
			hide(&placed[i])
		}
		whole, _, _ := assemble(orbcomm.SeriesAssemblerOptions{}, placed...)
		for _, s := range whole {
			if w := s.Words(); w[0] != w[3] || w[0] != w[6] {
				t.Fatalf("%s: joined %v", name, w)
			}
		}
		if len(whole) != want {
			t.Errorf("%s: %d messages, want %d", name, len(whole), want)
		}
	}
}

func firstParts(n int) any {
	a := orbcomm.NewSeriesAssembler(orbcomm.SeriesAssemblerOptions{})
	for range n {
		_, _ = a.Push(message(15, 0, 0)) // each loses the one before
	}
	return a
}

func TestSeriesFlood(t *testing.T)      { codectest.FlatMemory(t, 5000, firstParts) }
func BenchmarkSeriesFlood(b *testing.B) { codectest.LinearTime(b, 5000, firstParts) }

func TestSeriesAssemblerDoesNotAllocate(t *testing.T) {
	a := orbcomm.NewSeriesAssembler(orbcomm.SeriesAssemblerOptions{})
	codectest.NoAllocs(t, "Push", func() {
		for index := range uint8(3) {
			_, err := a.Push(message(3, index, 0))
			check(t, err)
		}
	})
}
