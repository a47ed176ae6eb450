package wod

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

const uiDigits = "a2a6a840404002 a08ca666404017 03 bb 7effff7e"

func TestAX25KnownAnswers(t *testing.T) {
	knownAnswer(t, uiDigits, DecodeAX25, AX25Frame{
		Destination: Address{Callsign: callsign("QST"), SSID: 1}, Source: Address{Callsign: callsign("PFS3"), SSID: 11},
		Control: ControlUI, PID: PIDFile, Info: []byte{0x7E, 0xFF, 0xFF, 0x7E},
	})
	knownAnswer(t, "86a240404040e0 a08ca666404076 ae92888a644063 01", DecodeAX25, AX25Frame{
		Destination: Address{Callsign: callsign("CQ"), Flags: 0xE0}, Source: satellite, Repeaters: []Address{must(ParseAddress("wide2-1"))}, Control: 1,
	})
	knownAnswer(t, "43512020202000 53453031202000 03 f0 68", DecodeAX25, AX25Frame{
		Destination: Address{Callsign: callsign("CQ")}, Source: Address{Callsign: callsign("SE01")},
		Control: ControlUI, PID: PIDNone, Info: []byte("h"), Unshifted: true,
	})
	b := codectest.Hex(t, uiDigits)
	codectest.WantFault(t, second(DecodeAX25(b[:10])), satcodec.ErrTruncated, "source")
	codectest.WantFault(t, second(ParseAddress("PFS3-16")), satcodec.ErrInvalid, "SSID")
	codectest.NoAllocs(t, "DecodeAX25", func() { must(DecodeAX25(b)) })
}

func TestHDLCKnownAnswer(t *testing.T) {
	// "123456789" has the FCS 906e. The 1s of FF are stuffed after the fifth.
	equal(t, "plain", hdlcLine(HDLCWriterOptions{Line: LineNone, Flags: 1}, []byte("123456789")), codectest.Hex(t, "7e 8c4ccc2cac6cec1c9c 7609 7e7e"))
	equal(t, "stuffed", hdlcLine(HDLCWriterOptions{Line: LineNone, Flags: 1}, []byte{0xFF})[:2], []byte{0x7E, 0b11111011})
}

func TestHDLCAtAnyOffsetAndPolarity(t *testing.T) {
	sent := [][]byte{codectest.Hex(t, uiDigits), bytes.Repeat([]byte{0xFF}, 300), noise(1, 256)}
	for _, code := range []LineCode{LineG3RUH, LineNRZI, LineNone} {
		for offset := range 16 {
			symbols := fec.AppendSoft(fec.AppendSoft(nil, noise(2, 500))[offset:], hdlcLine(HDLCWriterOptions{Line: code}, sent...))
			equal(t, "soft", must(readHDLC(symbols, HDLCReaderOptions{Line: code, Soft: true})), sent)
			packed := fec.AppendHard(nil, symbols)
			equal(t, "hard", must(readHDLC(fec.AppendBits(nil, packed, 0, len(packed), code != LineNone), HDLCReaderOptions{Line: code})), sent)
		}
	}
	for frame, err := range NewHDLCReader(codectest.Live(t, hdlcLine(HDLCWriterOptions{}, sent[0])), HDLCReaderOptions{}).All() {
		equal(t, "before any more input", must(frame, err).Data, sent[0])
		break
	}
}

func TestHDLCDamageCostsOneFrame(t *testing.T) {
	frame := append(codectest.Hex(t, uiDigits), make([]byte, 40)...)
	for field, c := range map[string]struct {
		damage func([]byte) []byte
		kind   error
	}{
		"FCS":          {func(b []byte) []byte { b[50] ^= 1; return b }, checksum.ErrMismatch},
		"closing flag": {func(b []byte) []byte { b[50] = 0xFF; return b }, satcodec.ErrTruncated},
		"length":       {func(b []byte) []byte { return slices.Insert(b, 50, make([]byte, 5000)...) }, satcodec.ErrLimit},
	} {
		got, err := readHDLC(c.damage(hdlcLine(HDLCWriterOptions{Line: LineNone}, frame, frame)), HDLCReaderOptions{Line: LineNone})
		equal(t, field, got, [][]byte{frame})
		equal(t, "offset", codectest.WantFault(t, err, c.kind, field).Offset, 64)
	}
	if err := second(readHDLC(frame, HDLCReaderOptions{MaxSize: -1})); !errors.Is(err, satcodec.ErrInvalid) {
		t.Errorf("with a negative limit the error is %v", err)
	}
}

func FuzzAX25(f *testing.F) {
	codectest.Seed(f, "wod", codectest.Hex(f, uiDigits), []byte("pfs3-11"), []byte("CQ    \x00SE01  \x00\x03\xF0"))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, DecodeAX25, codectest.Binary)
		if a, err := codectest.Decode(t, b, func(b []byte) (Address, error) { return ParseAddress(string(b)) }); err == nil {
			equal(t, "address", must(ParseAddress(a.String())), a)
		}
		if c := (Callsign{}); c.UnmarshalText(b) == nil {
			equal(t, "callsign", must(c.MarshalText()), bytes.TrimRight(b, " "))
		}
	})
}

func FuzzHDLC(f *testing.F) {
	frame := codectest.Hex(f, uiDigits)
	codectest.Seed(f, "wod", hdlcLine(HDLCWriterOptions{}, frame), hdlcLine(HDLCWriterOptions{Line: LineNone}, frame, frame))
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, opts := range []HDLCReaderOptions{{}, {Line: LineNone, MinSize: 1, MaxSize: 30}, {Line: LineNRZI, Soft: true}} {
			codectest.Stream(t, b, func(r io.Reader) *HDLCReader { return NewHDLCReader(r, opts) })
		}
		if len(b) > 0 {
			equal(t, "frame", must(readHDLC(hdlcLine(HDLCWriterOptions{}, b), HDLCReaderOptions{MinSize: 1, MaxSize: len(b)})), [][]byte{b})
		}
	})
}

func BenchmarkHDLC(b *testing.B) {
	line := hdlcLine(HDLCWriterOptions{}, slices.Repeat([][]byte{noise(1, 270)}, 1000)...)
	b.SetBytes(int64(len(line)))
	for b.Loop() {
		for frame, err := range NewHDLCReader(bytes.NewReader(line), HDLCReaderOptions{}).All() {
			must(frame, err)
		}
	}
}
