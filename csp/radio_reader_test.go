package csp

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

// reception is all that a RadioReader made of a line.
type reception struct {
	frames []RadioFrame
	faults []error
	stats  RadioStats
}

func receiveLine(line []byte, radio Radio, opts RadioReaderOptions) (r reception) {
	reader := NewRadioReader(bytes.NewReader(line), radio, opts)
	for frame, err := range reader.All() {
		if err != nil {
			r.faults = append(r.faults, err)
			continue
		}
		frame.Data = slices.Clone(frame.Data)
		r.frames = append(r.frames, frame)
	}
	r.stats = reader.Stats()
	return r
}

func (r reception) data() (data [][]byte) {
	for _, frame := range r.frames {
		data = append(data, frame.Data)
	}
	return data
}

func sendLine(radio Radio, opts RadioWriterOptions, data ...[]byte) []byte {
	var line bytes.Buffer
	w := NewRadioWriter(&line, radio, opts)
	for _, d := range data {
		if err := w.Write(RadioFrame{Data: d}); err != nil {
			panic(err)
		}
	}
	return line.Bytes()
}

func negated(soft []byte) []byte {
	flipped := make([]byte, len(soft))
	for i, symbol := range soft {
		flipped[i] = byte(-max(int8(symbol), -127))
	}
	return flipped
}

type softRecording struct {
	name  string
	radio Radio
}

func recordings(t *testing.T) (all []softRecording) {
	modes := map[string]RadioMode{"mode5": Mode5, "mode6": Mode6, "u482c": ModeU482C}
	for line := range strings.Lines(string(codectest.Capture(t, "lume1/INDEX.tsv"))) {
		if folder, _, found := strings.Cut(line, "/"); found {
			all = append(all, softRecording{strings.Fields(line)[0], Radio{Mode: modes[folder]}})
		}
	}
	return all
}

func TestRecordings(t *testing.T) {
	type record struct {
		Offset       int64 `json:"sync_offset"`
		MarkerErrors int   `json:"sync_errors"`
		LengthErrors int   `json:"golay_errors"`
		Corrected    int   `json:"rs_errors"`
		Flags        RadioFlags
		Air, Frame   hexBytes
	}
	reproduced := 0
	for _, c := range recordings(t) {
		soft, want := codectest.Capture(t, "lume1/"+c.name+".s8"), hexLines(t, c.name)
		got := receiveLine(soft, c.radio, RadioReaderOptions{Soft: true, NoErasures: true})
		same(t, c.name, got.data(), want)
		same(t, c.name+" inverted", receiveLine(negated(soft), c.radio, RadioReaderOptions{Soft: true, NoErasures: true}).data(), want)
		same(t, c.name+" as hard bits", receiveLine(fec.AppendHard(nil, soft), c.radio, RadioReaderOptions{}).data(), want)
		if got.frames[0].Flags.Has(RadioConvolutional) {
			continue // the second decoder, which made the records, does not read these
		}
		for i, r := range codectest.CaptureJSON[record](t, "lume1/"+c.name+".jsonl") {
			frame := RadioFrame{
				Data: r.Frame, Flags: r.Flags, Offset: r.Offset,
				MarkerErrors: r.MarkerErrors, LengthErrors: r.LengthErrors, Corrected: r.Corrected,
			}
			same(t, c.name, got.frames[i], frame)
			if r.MarkerErrors+r.LengthErrors+r.Corrected == 0 {
				sameBytes(t, c.name+" on the air", must(c.radio.Encode(frame)), r.Air)
				reproduced++
			}
		}
	}
	t.Logf("%d error-free frames reproduced bit for bit", reproduced)
}

func TestAnyOffsetAndPolarity(t *testing.T) {
	random := seeded(3)
	for _, radio := range everyRadio() {
		for shift := range 16 {
			want := [][]byte{randomData(random, 1), randomData(random, 222)}
			soft := slices.Concat(make([]byte, shift), sendLine(radio, RadioWriterOptions{Soft: true, Preamble: 4}, want...))
			inverted := shift >= 8
			if inverted {
				soft = negated(soft)
			}
			for _, got := range []reception{
				receiveLine(soft, radio, RadioReaderOptions{Soft: true}),
				receiveLine(fec.AppendHard(nil, soft), radio, RadioReaderOptions{}),
			} {
				same(t, "data", got.data(), want)
				same(t, "first", got.frames[0], RadioFrame{Data: want[0], Flags: got.frames[0].Flags, Offset: int64(shift + 32), Inverted: inverted})
				same(t, "stats", got.stats, RadioStats{Frames: 2, Inverted: int64(shift / 8 * 2), FalseMarkers: got.stats.FalseMarkers})
			}
		}
	}
}

func TestConvolvedFrameFromSoftSymbols(t *testing.T) {
	au02 := airFrames[3]
	soft := fec.AppendSoft(nil, codectest.Hex(t, au02.air))
	// A fifth of the symbols are weakly wrong: too many for hard decisions.
	for i := 8 * au02.radio.headLen(); i < len(soft); i += 5 {
		soft[i] = byte(int8(soft[i]) / -32)
	}
	for _, line := range [][]byte{soft, negated(soft)} {
		same(t, "data", receiveLine(line, au02.radio, RadioReaderOptions{Soft: true}).data(), [][]byte{codectest.Hex(t, au02.data)})
	}
	same(t, "from hard bits", receiveLine(fec.AppendHard(nil, soft), au02.radio, RadioReaderOptions{}).data(), nil)
}

// As AztechSat-1 sends, and with the sync word of FORESAIL-1.
func TestUnusualLink(t *testing.T) {
	radio, link := Radio{Marker: 0x1ACFFC1D, NoRandomizer: true}, Link{ReversedHeader: true, LinkCRC: LinkCRCWhole}
	want := Packet{Priority: PriorityLow, Source: 1, Destination: 28, DestinationPort: 10, Data: []byte("https")}
	line := sendLine(radio, RadioWriterOptions{Preamble: -1}, must(link.Encode(want)))
	sameBytes(t, "marker", line[:4], codectest.Hex(t, "1acffc1d"))
	sameBytes(t, "block", line[7:16], codectest.Hex(t, "0080c2c3 6874747073"))

	data := receiveLine(line, radio, RadioReaderOptions{}).frames[0].Data
	detected, _ := Link{}.Detect(data)
	same(t, "packet", must(detected.Decode(data)), want)
	same(t, "with the usual marker", receiveLine(line, Radio{NoRandomizer: true}, RadioReaderOptions{}).data(), nil)
}

func TestMarkerThreshold(t *testing.T) {
	for option, allowed := range map[int]int{-1: 0, 0: 6, 1: 1, 10: 10} {
		line := sendLine(Radio{}, RadioWriterOptions{Preamble: -1}, []byte("beacon"))
		for wrong := range 12 {
			got := receiveLine(line, Radio{}, RadioReaderOptions{MarkerErrors: option})
			if found := len(got.frames) == 1; found != (wrong <= allowed) {
				t.Errorf("MarkerErrors %d, %d wrong bits: found is %v", option, wrong, found)
			}
			flipBits(line, 2*wrong)
		}
	}
}

func TestFalseMarkerHidesNothing(t *testing.T) {
	data := randomData(seeded(4), 60)
	for _, radio := range everyRadio() {
		if radio.scrambled() {
			continue // the same frames as without the scrambler
		}
		frame := must(radio.Encode(RadioFrame{Data: data}))
		// Every length: none at all, ending inside the real frame, with it, and past the input.
		for length := range uint16(256) {
			for _, after := range []int{0, 20} {
				line := slices.Concat(radioHead(radio, 0x600|length), frame, randomData(seeded(5), after))
				got := receiveLine(line, radio, RadioReaderOptions{})
				if radio.NoReedSolomon && len(got.frames) == 2 {
					got.frames = got.frames[1:]
				}
				if len(got.frames) != 1 || !bytes.Equal(got.frames[0].Data, data) {
					t.Fatalf("%+v, false length %d: got %+v", radio, length, got.frames)
				}
			}
		}
	}
}

func TestIdleLineIsNoFrame(t *testing.T) {
	for _, radio := range []Radio{{}, {NoRandomizer: true}, {Mode: Mode6, NoRandomizer: true}} {
		for _, idle := range []byte{0x00, 0xFF, preambleByte} {
			for _, length := range []uint16{100, 255} {
				line := slices.Concat(radioHead(radio, length), []byte("squelch"), bytes.Repeat([]byte{idle}, 300))
				same(t, "frames", receiveLine(line, radio, RadioReaderOptions{}).frames, nil)
			}
		}
	}
}

func TestMode6LengthTooGreat(t *testing.T) {
	radio, data := Radio{Mode: Mode6, NoRandomizer: true}, randomData(seeded(6), 31)
	for _, extra := range []byte{2, 4, 8, 16} {
		line := sendLine(radio, RadioWriterOptions{Preamble: -1}, data, data, data)
		line[markerLen] |= extra
		got := receiveLine(line, radio, RadioReaderOptions{})
		same(t, "data", got.data(), [][]byte{data, data, data})
		same(t, "first", got.frames[0], RadioFrame{Data: data, LengthErrors: 1})
	}
}

func TestDamageIsReportedAndNoiseIsNot(t *testing.T) {
	random := seeded(7)
	noise := randomData(random, 1<<20)
	data := randomData(random, 100)
	good := sendLine(Radio{}, RadioWriterOptions{Soft: true, Preamble: -1}, data)
	ruined := slices.Concat(good[:200], noise[:len(good)-200])
	got := receiveLine(slices.Concat(noise, ruined, good, good[:500]), Radio{}, RadioReaderOptions{Soft: true})

	same(t, "data", got.data(), [][]byte{data})
	same(t, "faults", len(got.faults), 2)
	fault := codectest.WantFault(t, got.faults[0], fec.ErrUncorrectable, "block")
	same(t, "message", fault.Error(), "csp: radio frame at symbol 1048576: block of 132 bytes has too many errors to correct")
	codectest.WantFault(t, got.faults[1], satcodec.ErrTruncated, "block")
	if got.stats.Damaged != 2 || got.stats.FalseMarkers < 400 {
		t.Errorf("stats are %+v, want about 560 false markers", got.stats)
	}
	codectest.WantFault(t, receiveLine(good[:40], Radio{}, RadioReaderOptions{Soft: true}).faults[0], satcodec.ErrTruncated, "length")
}

func TestRadioReaderIsLive(t *testing.T) {
	for _, radio := range everyRadio() {
		line := append([]byte{1, 1, 1}, sendLine(radio, RadioWriterOptions{Soft: true}, []byte("ping"))...)
		same(t, "data", string(must(firstOf(NewRadioReader(codectest.Live(t, line), radio, RadioReaderOptions{Soft: true}))).Data), "ping")
	}
}

func TestRadioConfiguration(t *testing.T) {
	line := sendLine(Radio{}, RadioWriterOptions{}, []byte("ping"))
	for field, got := range map[string]reception{
		"mode":         receiveLine(line, Radio{Mode: 9}, RadioReaderOptions{}),
		"MarkerErrors": receiveLine(line, Radio{}, RadioReaderOptions{MarkerErrors: 13}),
	} {
		same(t, "yielded", len(got.frames)+len(got.faults), 1)
		codectest.WantFault(t, got.faults[0], satcodec.ErrInvalid, field)
	}
	frame := RadioFrame{Data: []byte{1}}
	codectest.WantFault(t, new(RadioWriter).Write(frame), satcodec.ErrInvalid, "writer")
	codectest.WantFault(t, NewRadioWriter(io.Discard, Radio{}, RadioWriterOptions{Preamble: 1 << 20}).Write(frame), satcodec.ErrInvalid, "Preamble")
	codectest.WantFault(t, NewRadioWriter(io.Discard, Radio{Mode: 9}, RadioWriterOptions{}).Write(frame), satcodec.ErrInvalid, "mode")
	same(t, "stats of the zero reader", drain(new(RadioReader)).Stats(), RadioStats{})
}

func radioFlood(pattern []byte, soft bool) codectest.Flood {
	if soft {
		pattern = fec.AppendSoft(nil, pattern)
	}
	return func(n int) any {
		return drain(NewRadioReader(codectest.Repeat(pattern, int64(n)), Radio{}, RadioReaderOptions{Soft: soft}))
	}
}

func TestRadioReaderMemory(t *testing.T) {
	for _, pattern := range [][]byte{{0x00}, {0xFF}, radioHead(Radio{}, 255)[:markerLen]} {
		codectest.FlatMemory(t, rounds(100<<10), radioFlood(pattern, false))
	}
	codectest.FlatMemory(t, rounds(100<<10), radioFlood(radioHead(Radio{}, 255), true))

	line := noisyLine(Radio{Mode: Mode6}, seeded(8), 0.3, randomData(seeded(8), 200))
	noAllocsPerUnit(t, NewRadioReader(codectest.Repeat(line, 1<<30), Radio{Mode: Mode6}, RadioReaderOptions{Soft: true}))
}

func FuzzRadioReader(f *testing.F) {
	var seeds [][]byte
	for _, c := range airFrames {
		seeds = append(seeds, codectest.Hex(f, c.air))
	}
	codectest.Seed(f, "lume1", append(seeds, noisyLine(Radio{}, seeded(1), 0.55, []byte("ping")))...)
	f.Fuzz(func(t *testing.T, b []byte) {
		radio := everyRadio()[checksumOf(b)%12]
		for _, soft := range []bool{false, true} {
			opts := RadioReaderOptions{Soft: soft}
			open := func(r io.Reader) *RadioReader { return NewRadioReader(r, radio, opts) }
			sealed := sendLine(radio, RadioWriterOptions{Soft: soft, Preamble: 3}, append([]byte{1}, b[:min(len(b), 40)]...))
			codectest.Stream(t, slices.Concat(b, sealed, b), open)
			if len(receiveLine(slices.Concat(b, sealed), radio, opts).frames) == 0 {
				t.Fatalf("%+v: the input hides the frame behind it", radio)
			}
		}
	})
}

func BenchmarkRadioReader(b *testing.B) {
	random := seeded(1)
	frames := make([][]byte, 500)
	for i := range frames {
		frames[i] = randomData(random, 200)
	}
	for _, c := range []struct {
		name  string
		radio Radio
		soft  bool
		line  []byte
	}{
		{"mode 5 hard", Radio{}, false, sendLine(Radio{}, RadioWriterOptions{}, frames...)},
		{"mode 5 soft", Radio{}, true, sendLine(Radio{}, RadioWriterOptions{Soft: true}, frames...)},
		{"mode 5 soft with errors", Radio{}, true, noisyLine(Radio{}, random, 0.38, frames...)},
		{"mode 6 soft", Radio{Mode: Mode6}, true, sendLine(Radio{Mode: Mode6}, RadioWriterOptions{Soft: true}, frames...)},
		{"noise soft", Radio{}, true, randomData(random, 1<<20)},
	} {
		b.Run(c.name, func(b *testing.B) {
			symbols := len(c.line)
			if !c.soft {
				symbols *= 8
			}
			for b.Loop() {
				drain(NewRadioReader(bytes.NewReader(c.line), c.radio, RadioReaderOptions{Soft: c.soft}))
			}
			b.ReportMetric(float64(symbols)*float64(b.N)/b.Elapsed().Seconds()/1e6, "Msymbol/s")
		})
	}
}

func BenchmarkRadioFlood(b *testing.B) {
	codectest.LinearTime(b, 50<<10, radioFlood(radioHead(Radio{}, 255), true))
}
