package orbcomm_test

import (
	"bytes"
	"math/bits"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

func FuzzPacket(f *testing.F) {
	codectest.Seed(f, "orbcomm", samples(f)...)
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, orbcomm.Decode, orbcomm.Encode)
		if p, err := codectest.RoundTrip(t, seal(b), orbcomm.Decode, orbcomm.Encode); err == nil {
			state := p.Ephemeris.State()
			near(t, "latitude", state.Location().LatitudeDeg, 0, 90)
			near(t, "elevation", orbcomm.Location{}.Look(state).ElevationDeg, 0, 90)
		}
		mended, changed := bytes.Clone(b), 0
		p, err := orbcomm.Correct(mended)
		for i := range b {
			changed += bits.OnesCount8(b[i] ^ mended[i])
		}
		if changed > 1 || p.Repaired != (changed == 1) || err == nil && !bytes.Equal(encode(t, p), mended) {
			t.Fatalf("%x became %x and %+v, error %v", b, mended, p, err)
		}
	})
}

// sealEach gives each packet in a run of them a checksum that holds.
func sealEach(b []byte) (sealed []byte) {
	for len(b) > 0 && len(b) >= orbcomm.Type(b[0]).Size() {
		size := orbcomm.Type(b[0]).Size()
		sealed, b = append(sealed, seal(b[:size])...), b[size:]
	}
	return append(sealed, b...)
}

func FuzzFrames(f *testing.F) {
	codectest.Seed(f, "orbcomm", simulate(f, 1, 3))
	rest := simulate(f, 16, 0)[600:]
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, b := range [][]byte{b, sealEach(b)} {
			frame, err := codectest.RoundTrip(t, b, orbcomm.DecodeMinorFrame, codectest.Binary[orbcomm.MinorFrame])
			if again, failed := orbcomm.NewMinorFrame(goodPackets(&frame)); err == nil && (failed != nil || again != frame) {
				t.Fatalf("the packets of %x make %x, error %v", b, again.Data, failed)
			}
			codectest.RoundTrip(t, slices.Concat(b, rest), orbcomm.DecodeMajorFrame, codectest.Binary[orbcomm.MajorFrame])
		}
	})
}

func FuzzReader(f *testing.F) {
	raw := simulate(f, 2, 3)[540:780]
	soft := slices.Delete(symbols(raw), 300, 301)
	codectest.Seed(f, "orbcomm", raw, fec.AppendHard(nil, soft), soft)
	f.Fuzz(func(t *testing.T, b []byte) {
		b = b[:min(len(b), 2048)]
		opts := orbcomm.ReaderOptions{Repair: len(b)%2 == 1, MaxPending: len(b) % 3 * 8}
		checkReader(t, b, opts)
		opts.Soft = true
		checkReader(t, b, opts)
		opts.Soft, opts.Raw = false, true
		checkReader(t, sealEach(b), opts)
	})
}

// checkReader wants each packet to be in the input where the reader says, in order.
func checkReader(t *testing.T, b []byte, opts orbcomm.ReaderOptions) {
	codectest.Stream(t, b, opener(opts))
	soft := b
	if opts.Raw {
		soft = symbols(b)
	} else if !opts.Soft {
		soft = fec.AppendSoft(nil, b)
	}
	got := receive(t, bytes.NewReader(b), opts)
	var end int64
	for i, p := range got.packets {
		sent, wrong := symbols([]byte(got.bytes[i])), 0
		for k := range sent {
			if (int8(sent[k]) > 0) != (int8(soft[int(p.Offset)+k]) > 0) {
				wrong++
			}
		}
		if wrong = min(wrong, len(sent)-wrong); wrong > 1 || p.Repaired != (wrong == 1) || p.Offset < end-8 || p.Slot < -1 || p.Slot > 49 {
			t.Fatalf("%+v has %d wrong bits, and follows bit %d", p, wrong, end)
		}
		end = p.Offset + int64(len(sent))
	}
	if s := got.stats; s.Packets != int64(len(got.packets)) || s.BadPackets < 0 {
		t.Fatalf("%d packets, but %+v", len(got.packets), s)
	}
}

// Two bytes after each packet move its place.
func FuzzAssemblers(f *testing.F) {
	codectest.Seed(f, "orbcomm", codectest.Hex(f, paperSync+"0000"+paperMessage+"0101 1a31411cb0a267abb8b2f892 0201 1a32f1eba00000000000bd7b 0301"))
	f.Fuzz(func(t *testing.T, b []byte) {
		series := orbcomm.NewSeriesAssembler(orbcomm.SeriesAssemblerOptions{MaxSize: len(b) % 5})
		frames := orbcomm.NewFrameAssembler(orbcomm.FrameAssemblerOptions{})
		var offset, placed int64
		for ; len(b) >= 14; b = b[14:] {
			p, _ := orbcomm.Decode(seal(b[:12])) // a refused packet must do no harm either
			offset += int64(int8(b[13])) * slotBits
			p.Slot, p.Offset = int(int8(b[12])), offset
			if _, err := frames.Push(p); err == nil {
				placed += int64(p.Type.Size() / 12)
			}
			whole, err := series.Push(p)
			if err != nil {
				codectest.Fault(t, err)
			}
			for _, s := range whole {
				for i, part := range s.Parts {
					if part.Type != s.Type || int(encode(t, part)[1]) != len(s.Parts)<<4|i {
						t.Fatalf("part %d of %+v", i, s)
					}
				}
			}
		}
		_, err := frames.Flush()
		if s := frames.Stats(); err != nil || 50*s.Frames-s.MissingSlots != placed {
			t.Fatalf("%d slots were placed, but %+v, error %v", placed, s, err)
		}
	})
}
