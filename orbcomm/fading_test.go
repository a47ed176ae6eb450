package orbcomm_test

import (
	"bytes"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

// fade passes frames through a channel whose error rate swings from nothing to
// pure noise every ten seconds, and that slips in the troughs. It also returns
// how many packets came through untouched.
func fade(raw []byte) (soft []byte, intact int) {
	random := rand.New(rand.NewPCG(2, 2))
	for _, p := range split(raw) {
		rate := 0.5 * math.Pow(math.Sin(math.Pi*float64(len(soft))/(10*frameBits)), 16)
		sent := symbols([]byte(p))
		touched := false
		for i := range sent {
			if random.Float64() < rate {
				sent[i], touched = -sent[i]/2, true
			}
		}
		if random.Float64() < rate/20 {
			sent, touched = slices.Delete(sent, 48, 49+random.IntN(3)), true
		}
		if soft = append(soft, sent...); !touched {
			intact++
		}
	}
	return soft, intact
}

func TestLongFadingStreamWithSlowConsumer(t *testing.T) {
	seconds := 600
	if testing.Short() {
		seconds = 60
	}
	raw := simulate(t, seconds, 3)
	soft, intact := fade(raw)
	want := receiveSoft(t, soft)
	sent, wrong := map[string]bool{}, 0
	for _, p := range split(raw) {
		sent[p] = true
	}
	for _, p := range want.bytes {
		if !sent[p] {
			wrong++
		}
	}
	t.Logf("%d of %d intact packets, %d wrong, %d slips", len(want.bytes)-wrong, intact, wrong, want.stats.Slips)
	// Some two-bit errors in packets other than fill cannot be told from good packets.
	if found := len(want.bytes) - wrong; found < intact-intact/1000 || wrong > intact/5000 {
		t.Errorf("found %d of %d intact packets, and %d wrong ones", found, intact, wrong)
	}

	// The consumer stops after each packet. The reader must neither run ahead nor drop any.
	source := bytes.NewReader(soft)
	reader := orbcomm.NewReader(source, orbcomm.ReaderOptions{Soft: true})
	for i, expected := range want.packets {
		for p, err := range reader.All() {
			if err != nil {
				continue
			}
			runtime.Gosched()
			ahead := source.Size() - int64(source.Len()) - p.Offset
			if p.Offset != expected.Offset || string(encode(t, p)) != want.bytes[i] || ahead > 512<<10 {
				t.Fatalf("packet %d is %+v, with %d symbols read ahead", i, p, ahead)
			}
			break
		}
	}
}

func TestArbitraryChunks(t *testing.T) {
	soft, _ := fade(simulate(t, 12, 3))
	codectest.Stream(t, soft, opener(orbcomm.ReaderOptions{Soft: true, Repair: true}))
	codectest.Stream(t, fec.AppendHard(nil, soft), opener(orbcomm.ReaderOptions{MaxPending: 30}))
}

func floods(tb testing.TB) map[string][]byte {
	hard := func(digits string, gap int) []byte {
		unit := append(symbols(codectest.Hex(tb, digits)), make([]byte, gap)...)
		return fec.AppendHard(nil, bytes.Repeat(unit, 8))
	}
	return map[string][]byte{
		"zeros":         {0},
		"ones":          {0xFF},
		"noise":         noise(1, 1<<16),
		"sync markers":  hard("65a8f9", 0),
		"fill markers":  hard("1e", 0),
		"sync packets":  hard(paperSync, 0),
		"slipping sync": hard(paperSync, 1),
		"slipping fill": hard(paperFill+paperFill, 2),
	}
}

func flood(pattern []byte) codectest.Flood {
	return func(n int) any {
		r := orbcomm.NewReader(codectest.Repeat(pattern, int64(n)), orbcomm.ReaderOptions{Repair: true})
		drain(r)
		return r
	}
}

func drain(r *orbcomm.Reader) (packets int) {
	for _, err := range r.All() {
		if err == nil {
			packets++
		}
	}
	return packets
}

func TestFloodsLeaveMemoryFlat(t *testing.T) {
	if testing.Short() {
		t.Skip("reads megabytes")
	}
	for name, pattern := range floods(t) {
		t.Run(name, func(t *testing.T) { codectest.FlatMemory(t, 128<<10, flood(pattern)) })
	}
}

func TestNoiseGivesNoPackets(t *testing.T) {
	source := bytes.NewReader(noise(7, 1<<20))
	if n := drain(orbcomm.NewReader(source, orbcomm.ReaderOptions{Repair: true})); n > 0 {
		t.Errorf("%d packets", n)
	}
}

func BenchmarkFlood(b *testing.B) {
	for name, pattern := range floods(b) {
		b.Run(name, func(b *testing.B) { codectest.LinearTime(b, 64<<10, flood(pattern)) })
	}
}
