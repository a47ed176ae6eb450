package hritdcs

import (
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestPayload(t *testing.T) {
	p := must(realMessage(t).Payload())
	same(t, "payload", p, Payload{HasFlagWord: true, FlagWord: 0x22, Data: []byte(realMessageText[1:])})
	same(t, "flag word", fmt.Sprint(p.FlagWord.Format(), p.FlagWord.ClockUpdated(), p.FlagWord.Compressed(), p.FlagWord.NewCoding()), "ASCII true false false")
	same(t, "legacy", string(must(legacyBlock().Payload()).Data), realLegacy[42:137])

	slow := realMessage(t)
	slow.Message.Rate = Rate100
	same(t, "at 100 bit/s", must(slow.Payload()), Payload{Data: []byte(realMessageText)})

	var codec PayloadCodec
	p, err := codectest.RoundTrip(t, []byte{0x40, 0xFF, 0}, codec.Decode, codec.Encode)
	noError(t, err)
	same(t, "binary", p.Data, []byte{0xFF, 0})
	_, err = codec.Encode(Payload{HasFlagWord: true, FlagWord: 0x20, Data: []byte{0x80}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "data")
	_, err = codec.Encode(Payload{HasFlagWord: true, BadParity: []int{1}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "BadParity")
}

func TestEveryParityErrorIsLocated(t *testing.T) {
	for at := range len(realMessageText) - 1 {
		b := realMessage(t)
		b.Message.Data[at] ^= 1 << (at % 8)
		b.Message.Data[116] ^= 1
		p, err := b.Payload()
		same(t, "offset", codectest.WantFault(t, err, checksum.ErrMismatch, "parity").Offset, int64(at))
		same(t, "bad bytes", p.BadParity, []int{at, 116})
		same(t, "encoded again", must(PayloadCodec{}.Encode(p)), b.Message.Data)
	}
}

func TestPseudoBinary(t *testing.T) {
	for _, c := range []struct {
		codec PseudoBinary
		text  string
		want  []Count
	}{
		{PseudoBinary{}, "@BK??^///_??`@@", []Count{{Value: 139}, {Value: -34}, {Missing: true}, {Value: 131071}, {Value: -131072}}},
		{PseudoBinary{Width: 2, Unsigned: true}, "??@A", []Count{{Value: 4095}, {Value: 1}}},
		{PseudoBinary{Width: 10, Unsigned: true}, "??????????", []Count{{Value: 1<<60 - 1}}},
	} {
		got, err := codectest.RoundTrip(t, []byte(c.text), c.codec.Decode, c.codec.Encode)
		noError(t, err)
		same(t, c.text, got, c.want)
	}
	same(t, "DEL", must(PseudoBinary{}.Decode([]byte("\x7f\x7f^"))), []Count{{Value: -34}})
	for text, kind := range map[string]error{"@BK@B": satcodec.ErrTruncated, "@BK//C": satcodec.ErrInvalid, "@BK123": satcodec.ErrInvalid} {
		got, err := PseudoBinary{}.Decode([]byte(text))
		codectest.WantFault(t, err, kind, "number")
		same(t, "before the fault", got, []Count{{Value: 139}})
	}
	_, err := PseudoBinary{}.Encode([]Count{{Value: 131072}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "number")
	_, err = PseudoBinary{Width: 11}.Decode(nil)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "Width")
}

func TestSutronB(t *testing.T) {
	s, err := codectest.RoundTrip(t, []byte("B1C@BK///J 1808306 "), DecodeSutronB, codectest.Binary)
	noError(t, err)
	same(t, "message", s, SutronB{
		Group: SutronScheduled, AgeMinutes: 3, Values: []Count{{Value: 139}, {Missing: true}},
		HasBattery: true, Battery: 10, Rest: []byte(" 1808306 "),
	})
	same(t, "volts", s.BatteryVolts(), 12.94)
	same(t, "time", s.Time(utc("2022-01-01 00:01:20.5")), utc("2021-12-31 23:58:00"))
	same(t, "no battery", must(DecodeSutronB([]byte("B2@@BK"))).HasBattery, false)

	// The first is another maker's format, and the last has four characters after its battery.
	for text, field := range map[string]string{"BST@J?@Gw": "group", "C1+": "format", "B1 ": "age", "B1C//C": "number", "B1C??_I@O@@": "values"} {
		s, err := DecodeSutronB([]byte(text))
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
		same(t, "values of "+text, s.Values, nil)
	}
}

func TestSHEF(t *testing.T) {
	for text, want := range map[string][]SHEFSeries{
		` :V 18 #15 M -0.35\t+2 :BL 13.37 N34o32'47.69" :PWR 1.7/0.0`: {
			{Label: "V", Timed: true, AgeMinutes: 18, IntervalMinutes: 15, Values: []string{"M"}, Rest: `-0.35\t+2`},
			{Label: "BL", Values: []string{"13.37"}, Rest: `N34o32'47.69"`},
			{Label: "PWR", Rest: "1.7/0.0"},
		},
		":PC 4#15 209.8   -9.8:UD 49#60 268\r\n": {
			{Label: "PC", Timed: true, AgeMinutes: 4, IntervalMinutes: 15, Values: []string{"209.8", "-9.8"}},
			{Label: "UD", Timed: true, AgeMinutes: 49, IntervalMinutes: 60, Values: []string{"268"}},
		},
		":BATTLOAD 0 14.41 :AT noon 12:30 3.01 :X 1e9": {
			{Label: "BATTLOAD", Rest: "0 14.41"}, {Label: "AT", Rest: "noon 12:30 3.01"}, {Label: "X", Rest: "1e9"},
		},
	} {
		s := must(DecodeSHEF([]byte(text)))
		same(t, text, s.Series, want)
		same(t, "read back", must(DecodeSHEF(must(codectest.Binary(s)))), s)
	}
	_, err := codectest.RoundTrip(t, []byte(realMessageText[1:]), DecodeSHEF, codectest.Binary)
	noError(t, err)
	for _, text := range []string{"", "11/22/21 12:30  3.01", ": 5"} {
		_, err := DecodeSHEF([]byte(text))
		codectest.WantFault(t, err, satcodec.ErrInvalid, "label")
	}
	_, err = codectest.Binary(SHEF{[]SHEFSeries{{Label: "HG", Values: []string{"1", "2"}}}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "series")
}

func TestSHEFReadingsCountBackOverNewYear(t *testing.T) {
	sent := utc("2025-01-01 00:18:13.302")
	same(t, "readings", must(DecodeSHEF([]byte(":HG 3 #15 0.81 M -1 :BL 13.37"))).Readings(sent), []Reading{
		{Label: "HG", Time: utc("2025-01-01 00:15:00"), Value: 0.81},
		{Label: "HG", Time: utc("2025-01-01 00:00:00"), Missing: true},
		{Label: "HG", Time: utc("2024-12-31 23:45:00"), Value: -1},
		{Label: "BL", Time: sent, Value: 13.37},
	})
}
