package hritdcs

import (
	"bytes"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/codectest"
)

// floods are inputs that make a search do the most work.
func floods(tb testing.TB) map[string]codectest.Flood {
	longest := codectest.Hex(tb, realMessageHex)[:26]
	longest[1], longest[2] = 0xFF, 0xFF
	inFile := func(t FileType, pattern []byte) codectest.Flood {
		header := must(Header{Size: maxFileLen, Type: t}.appendTo(nil))
		return func(n int) any {
			return exhaust(openReader(io.MultiReader(bytes.NewReader(header), codectest.Repeat(pattern, int64(n)))))
		}
	}
	return map[string]codectest.Flood{
		"zeros":               inFile(DCSH, []byte{0}),
		"ones":                inFile(DCSH, []byte{0xFF}),
		"longest messages":    inFile(DCSH, longest),
		"sound, then longest": inFile(DCSH, slices.Concat(codectest.Hex(tb, realMissedHex), longest)),
		"legacy marks":        inFile(DCSD, []byte{2}),
		"longest legacy":      inFile(DCSD, []byte(realLegacy[:36]+"99999")),
		"LRIT marks":          inFile(DCSH, codectest.Hex(tb, "000010 82 0000ffff")),
		"DOMSAT digits": func(n int) any {
			return exhaust(NewDOMSATReader(codectest.Repeat([]byte("0"), int64(n)), DOMSATReaderOptions{}))
		},
		"longest DAMS-NT": func(n int) any {
			return exhaust(NewDAMSNTReader(codectest.Repeat([]byte(sampleDAMSNT[:50]+"99999"), int64(n)), DAMSNTReaderOptions{}))
		},
		"first packets": func(n int) any {
			a := NewFileAssembler(FileAssemblerOptions{})
			p := must(TransportFile{Data: append([]byte(lritMark+"\x82"), make([]byte, 9000)...)}.Split(0))[0]
			for i := range n / 100 {
				p.APID, p.Count = uint16(i%ccsds.IdleAPID), uint16(i)&packetCountMask
				_, _ = a.Push(p)
			}
			return a
		},
		"new transmissions": func(n int) any {
			t, b := NewTracker(TrackerOptions{MaxPending: 1000}), realMissed(tb)
			for i := range n / 10 {
				b.Missed.Sequence, b.Missed.Address = uint32(i), Address(i)
				must(t.Push(b))
			}
			return t
		},
	}
}

func exhaust[T, Stats any](r codectest.Reader[T, Stats]) any {
	r.All()(func(T, error) bool { return true })
	return r
}

const usualFlood = 300_000

func TestFloodsLeaveMemoryFlat(t *testing.T) {
	if testing.Short() {
		t.Skip("slow")
	}
	for name, flood := range floods(t) {
		t.Run(name, func(t *testing.T) { codectest.FlatMemory(t, usualFlood, flood) })
	}
}

func BenchmarkFlood(b *testing.B) {
	for name, flood := range floods(b) {
		b.Run(name, func(b *testing.B) { codectest.LinearTime(b, usualFlood, flood) })
	}
}
