package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/satcodec/satcodec/hritdcs"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/wod"
)

// wantHarmless checks what is promised of any output, whatever the capture held.
func (r result) wantHarmless(t *testing.T, e emit) {
	t.Helper()
	all := r.stdout + r.stderr
	if !utf8.ValidString(all) || strings.ContainsFunc(all, func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
		t.Fatalf("-emit %s writes control characters: %q", e, all)
	}
	for line := range strings.Lines(r.stdout) {
		if e == emitJSON && !json.Valid([]byte(line)) {
			t.Fatalf("not JSON: %s", line)
		}
		if e != emitCSV || line == "\n" {
			continue
		}
		for _, cell := range must(csv.NewReader(strings.NewReader(line)).Read()) {
			if _, notNumber := strconv.ParseFloat(cell, 64); notNumber != nil && strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
				t.Fatalf("a spreadsheet would run %q", cell)
			}
		}
	}
}

func hostileCaptures() [][]byte {
	const text = "=1+1\x1b[2J\n\"\x9b\xff"
	file := must(dcsSampleFile())
	file.Name, file.Blocks[0].Message.Data = text, must(hritdcs.PayloadCodec{}.Encode(hritdcs.Payload{HasFlagWord: true, FlagWord: ' ', Data: []byte(text[:10])}))
	survey := wod.Survey{Format: wod.FormatExtended, Satellite: text[:12], Description: text, Channels: []uint16{1}, Records: []wod.Record{{Values: []uint16{1}}}}
	frame := wod.AX25Frame{Control: wod.ControlUI, Info: []byte(text), Source: must(wod.ParseAddress("N0CALL"))}
	copy(frame.Destination.Callsign[:], text)
	return [][]byte{must(hritdcs.Encode(file)), must(wod.Encode(survey)), fmt.Appendf(nil, "%x\n", must(frame.AppendBinary(nil)))}
}

func TestTextFromACaptureStaysText(t *testing.T) {
	for _, capture := range hostileCaptures() {
		command(t, capture, "").want(t, exitDecoded, `=1+1\x1b[`).wantHarmless(t, emitText)
		command(t, capture, "-emit json").want(t, exitDecoded, `=1+1\u001b[`).wantHarmless(t, emitJSON)
		command(t, capture, "-emit csv").wantHarmless(t, emitCSV)
	}
}

func TestCells(t *testing.T) {
	for want, value := range map[string]any{"'=cmd": "=cmd", "a;'@b": "a;@b", "-1.5": -1.5, "": math.NaN(), "[1,2]": []int{1, 2}, "00ff": []byte{0, 255}} {
		if got := csvCell(value); got != want {
			t.Errorf("%v gives %q, want %q", value, got, want)
		}
	}
}

// The numbers pick the format, the input, and the output and layer.
func FuzzCommand(f *testing.F) {
	all := formats()
	for i, format := range all {
		if format.samples != nil {
			s := must(format.samples())[0]
			for shape := range 6 {
				f.Add(s.data, uint8(i), uint8(slices.Index(format.inputs, s.input)), uint8(shape))
			}
		}
	}
	for i, b := range append(hostileCaptures(), codectest.CaptureSeeds(f, "everyday")...) {
		f.Add(b, uint8(len(all)), uint8(0), uint8(i))
	}
	f.Fuzz(func(t *testing.T, b []byte, formatIndex, inputIndex, shape uint8) {
		e := []emit{emitText, emitJSON, emitCSV}[shape%3]
		flags := fmt.Sprintf("-emit %s -layer %s", e, []layer{layerPackets, layerFrames}[shape/3%2])
		if i := int(formatIndex) % (len(all) + 1); i < len(all) {
			flags += fmt.Sprintf(" -format %s -input %s -rate 9600", all[i].name, all[i].inputs[int(inputIndex)%len(all[i].inputs)])
		}
		r := command(t, b, flags)
		if r.wantHarmless(t, e); r.status == exitUsage || r.stderr == "" {
			t.Fatalf("%s: exit status %d, and the report %q", flags, r.status, r.stderr)
		}
	})
}
