package hritdcs

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

const (
	// The header is what OpenDCS makes of the real message.
	sampleDOMSAT = "244B813221326173313G40+0NN201ENP00117" + realMessageText
	sampleDAMSNT = "SM\r\n000201E03002132617331340+0NN30244B8132244B813200117" + realMessageText +
		"\r\n21326173313302 21326173317231\r\n40.7 2.1 100.0 +0.5 2 00\r\n"
	sampleMissed = "MM\r\n000023E03002132617311000021326173115000DDFE2720"
)

func domsatText(b Block, opts ConvertOptions) string {
	d, _ := b.DOMSAT(opts)
	return string(must(d.AppendBinary(nil)))
}

func damsntText(b Block, opts ConvertOptions) string {
	d, _ := b.DAMSNT(opts)
	return string(must(d.AppendBinary(nil)))
}

func TestConversions(t *testing.T) {
	strip := ConvertOptions{StripParity: true}
	same(t, "DOMSAT", domsatText(realMessage(t), ConvertOptions{}), sampleDOMSAT)
	same(t, "legacy DOMSAT", domsatText(legacyBlock(), ConvertOptions{}), realLegacy[4:137])
	same(t, "DAMS-NT", damsntText(realMessage(t), strip), sampleDAMSNT)
	same(t, "DAMS-NT with parity", damsntText(realMessage(t), ConvertOptions{})[55:55+117], string(realMessage(t).Message.Data))
	same(t, "missed", damsntText(realMissed(t), strip), sampleMissed)
	same(t, "legacy DAMS-NT", damsntText(legacyBlock(), strip),
		"SM\r\n000159E03001226422240142-0NN10336410C6336410C600096"+realLegacy[41:137]+"\r\n"+realLegacy[137:]+"\r\n")
	_, missedHasDOMSAT := realMissed(t).DOMSAT(strip)
	_, otherHasDAMSNT := Block{}.DAMSNT(strip)
	same(t, "conversions that do not exist", missedHasDOMSAT || otherHasDAMSNT, false)
}

func TestDOMSATMappingAtItsLimits(t *testing.T) {
	for want, change := range map[string]func(*Message){
		"?40+0NN201E": func(m *Message) { m.Flags |= FlagParityErrors },
		"G40-0NN201E": func(m *Message) { m.FrequencyOffset = -1 },
		"G40+9NN201E": func(m *Message) { m.FrequencyOffset, m.GoodPhase = 4999, 170 },
		"G40-ANF201E": func(m *Message) { m.FrequencyOffset, m.GoodPhase = -8192, 169 },
		"G02+0NF201E": func(m *Message) { m.Signal, m.GoodPhase = 1023, 150 },
		"G40+0UP201U": func(m *Message) { m.Modulation, m.GoodPhase, m.Spacecraft = 0, 149, SpacecraftTest },
		"G40+0NN007U": func(m *Message) { m.Channel, m.Spacecraft, m.ARM = 7, 5, 0xFF },
	} {
		b := realMessage(t)
		change(&b.Message)
		same(t, "header", domsatText(b, ConvertOptions{})[19:30], want)
	}
}

func TestParityErrorsCanBeMarked(t *testing.T) {
	b := realMessage(t)
	b.Message.Data[2] ^= 1
	same(t, "DOMSAT", domsatText(b, ConvertOptions{MarkParity: true})[19:42], `?40+0NN201ENP00117":$G `)
	d, _ := b.DAMSNT(ConvertOptions{MarkParity: true})
	same(t, "DAMS-NT", []byte{byte(d.Flags), d.Data[2]}, []byte{0x31, 0xA4})
	same(t, "the block's own byte", b.Message.Data[2], 0xC9)

	b.Message.Data = []byte{0x40, 0xFF, 0x00}
	d, _ = b.DAMSNT(ConvertOptions{MarkParity: true, StripParity: true})
	same(t, "binary", append([]byte{byte(d.Flags)}, d.Data...), []byte{0x32, 0x40, 0xFF, 0x00})
}

func TestDAMSNTRecords(t *testing.T) {
	for _, text := range []string{sampleMissed, "NONE\r\n", "SM\r\n999566W12002132617331340-AHP09244B8133244B813200002\r\n\r\n"} {
		_, err := codectest.RoundTrip(t, []byte(text), DecodeDAMSNT, codectest.Binary)
		noError(t, err)
	}
	d, err := codectest.RoundTrip(t, []byte(sampleDAMSNT), DecodeDAMSNT, codectest.Binary)
	noError(t, err)
	want, _ := realMessage(t).DAMSNT(ConvertOptions{StripParity: true})
	want.Statistics.PhaseNoiseDegrees = 2.1
	same(t, "message", d, want)

	start := strings.TrimSuffix(sampleDAMSNT, "40.7 2.1 100.0 +0.5 2 00\r\n")
	same(t, "statistics", must(DecodeDAMSNT([]byte(start+" 44  1.97 98 -12.5 1\r\n"))).Statistics,
		SignalStatistics{SignalDBm: 44, PhaseNoiseDegrees: 1.97, GoodPhasePercent: 98, FrequencyOffsetHz: -12.5, Standard: 1})
	for _, line := range []string{"", "1 2 3 4", "NaN 2 3 4 1", "1 2 3 4 12", "1 2 3 4 1 XY"} {
		_, err = DecodeDAMSNT([]byte(start + line + "\r\n"))
		codectest.WantFault(t, err, satcodec.ErrInvalid, "statistics")
	}
	d.Statistics.SignalDBm = math.NaN()
	_, err = codectest.Binary(d)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "statistics")
}

func TestDOMSATFaults(t *testing.T) {
	for at, field := range map[int]string{0: "address", 8: "time", 20: "signal", 22: "frequency sign", 26: "channel", 32: "data length"} {
		b := []byte(sampleDOMSAT)
		b[at] = 'x'
		_, err := DecodeDOMSAT(b)
		same(t, "offset", codectest.WantFault(t, err, satcodec.ErrInvalid, field).Offset, int64(at))
	}
	_, err := DecodeDOMSAT([]byte(sampleDOMSAT[:50]))
	codectest.WantFault(t, err, satcodec.ErrTruncated, "data")
	_, err = codectest.Binary(DOMSAT{Failure: FailureNone, Channel: 1000})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "channel")
}

func openDOMSAT(r io.Reader) *DOMSATReader { return NewDOMSATReader(r, DOMSATReaderOptions{}) }
func openDAMSNT(r io.Reader) *DAMSNTReader { return NewDAMSNTReader(r, DAMSNTReaderOptions{}) }

// rewrite encodes again what a reader yields.
func rewrite[T interface{ AppendBinary([]byte) ([]byte, error) }, Stats any](r codectest.Reader[T, Stats]) (text string, faults error) {
	var out []byte
	for record, err := range r.All() {
		if faults = errors.Join(faults, err); err == nil {
			out = must(record.AppendBinary(out))
		}
	}
	return string(out), faults
}

func TestDOMSATReader(t *testing.T) {
	b := []byte("\xEF\xBB\xBF" + sampleDOMSAT + sampleDOMSAT + "\x02\r\n\x01junk" + sampleDOMSAT + sampleDOMSAT[:40])
	r := openDOMSAT(bytes.NewReader(b))
	text, err := rewrite(r)
	same(t, "records", text, strings.Repeat(sampleDOMSAT, 3))
	same(t, "junk at", codectest.WantFault(t, err, satcodec.ErrTruncated, "address").Offset, int64(3+2*len(sampleDOMSAT)+4))
	same(t, "stats", r.Stats(), DOMSATStats{Records: 3, Damaged: 2, SkippedBytes: 44})
	codectest.Stream(t, b, openDOMSAT)

	text, err = rewrite(NewDOMSATReader(strings.NewReader(sampleDOMSAT+realLegacy[4:137]), DOMSATReaderOptions{MaxSize: 96}))
	codectest.WantFault(t, err, satcodec.ErrLimit, "data length")
	same(t, "record within the limit", text, realLegacy[4:137])
}

func TestDAMSNTReader(t *testing.T) {
	b := []byte("vendor" + sampleDAMSNT + sampleDAMSNT[:80] + sampleMissed + "\r\nNONE\r\n" + sampleDAMSNT)
	r := openDAMSNT(bytes.NewReader(b))
	text, err := rewrite(r)
	same(t, "records", text, sampleDAMSNT+sampleMissed+"NONE\r\n"+sampleDAMSNT)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "line end")
	same(t, "stats", r.Stats(), DAMSNTStats{Messages: 2, Missed: 1, KeepAlives: 1, Damaged: 1, SkippedBytes: 88})
	codectest.Stream(t, b, openDAMSNT)

	for _, record := range []string{sampleDAMSNT, sampleMissed, "NONE\r\n"} {
		for _, err := range openDAMSNT(codectest.Live(t, []byte(record))).All() {
			noError(t, err)
			break
		}
	}
}
