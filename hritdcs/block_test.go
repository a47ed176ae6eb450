package hritdcs

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestRealMessage(t *testing.T) {
	b, err := codectest.RoundTrip(t, codectest.Hex(t, realMessageHex), DecodeBlock, codectest.Binary)
	noError(t, err)
	m := b.Message
	same(t, "text", string(stripParity(m.Data)), realMessageText)
	same(t, "block", b, Block{Kind: MessageBlock, Message: Message{
		Sequence: 12246858, Rate: Rate300, Flags: FlagCS2, Address: 0x244B8132,
		Start: utc("2021-11-22 17:33:13.302"), End: utc("2021-11-22 17:33:17.231"),
		Signal: 407, FrequencyOffset: 5, PhaseNoise: 213, Modulation: ModulationNormal, GoodPhase: 200,
		Channel: 201, Spacecraft: SpacecraftEast, Source: Source{'N', 'P'}, Data: m.Data,
	}})
	same(t, "units", []float64{m.SignalDBm(), m.FrequencyOffsetHz(), m.PhaseNoiseDegrees(), m.GoodPhasePercent()}, []float64{40.7, 0.5, 2.13, 100})
}

func TestMissedBlockHasItsOwnOffsets(t *testing.T) {
	b, err := codectest.RoundTrip(t, codectest.Hex(t, realMissedHex), DecodeBlock, codectest.Binary)
	noError(t, err)
	same(t, "block", b, Block{Kind: MissedBlock, Missed: Missed{
		Sequence: 12246873, Rate: Rate300, Address: 0xDDFE2720,
		Start: utc("2021-11-22 17:31:10"), End: utc("2021-11-22 17:31:15"), Channel: 23, Spacecraft: SpacecraftEast,
	}})
}

// altered is the real message with other bytes at one place, and a CRC that holds.
func altered(tb testing.TB, at int, digits string) []byte {
	b := codectest.Hex(tb, realMessageHex)
	copy(b[at:], codectest.Hex(tb, digits))
	return codectest.Seal(b, blockCRC)
}

func TestReservedBitsAreMaskedAndKept(t *testing.T) {
	b, err := codectest.RoundTrip(t, altered(t, 26, "97fd f6ff d5f0 c8 c9fc"), DecodeBlock, codectest.Binary)
	noError(t, err)
	m := b.Message
	same(t, "values", fmt.Sprint(m.Signal, m.FrequencyOffsetHz(), m.PhaseNoise, m.Modulation, m.Channel, m.Spacecraft, m.Reserved),
		"407 -1 213 low 201 Spacecraft(15) {63 3 3 3}")
}

func TestTimes(t *testing.T) {
	for _, c := range []struct{ bcd, want string }{
		{"87 30 31 73 61 32 21", "2021-11-22 17:33:13.087"},
		{"07 90 95 35 62 36 24", "2024-12-31 23:59:59.007"},
		{"50 10 00 00 10 00 25", "2025-01-01 00:00:01.050"},
		{"00 00 00 00 00 06 00", "2000-02-29 00:00:00"},
		{"99 99 95 35 52 36 99", "2099-12-31 23:59:59.999"},
		{"00 00 00 00 00 00 00", "0001-01-01 00:00:00"},
	} {
		b, err := codectest.RoundTrip(t, altered(t, 12, c.bcd), DecodeBlock, codectest.Binary)
		noError(t, err)
		same(t, c.bcd, b.Message.Start, utc(c.want))
	}
	for why, bcd := range map[string]string{
		"day 366 of 2023": "00 00 00 00 60 36 23", "day 0": "00 00 00 00 00 00 21", "hour 24": "00 00 00 40 12 00 21",
		"minute 60": "00 00 00 06 10 00 21", "second 60": "00 00 06 00 10 00 21", "not decimal": "0a 00 00 00 10 00 21",
	} {
		b, err := DecodeBlock(altered(t, 19, bcd))
		same(t, why, codectest.WantFault(t, err, satcodec.ErrInvalid, "message end").Offset, 19)
		same(t, "the rest", b.Message.Channel, 201)
	}
}

func TestEveryDayOfTheCentury(t *testing.T) {
	for day := utc("2000-01-01 12:34:56.789"); day.Year() < 2100; day = day.AddDate(0, 0, 1) {
		stamp, _ := timeStamp(day.In(time.FixedZone("", 13*3600)))
		if got, ok := stampTime(stamp); !ok || !got.Equal(day) {
			t.Fatalf("%v comes back as %v", day, got)
		}
	}
}

func TestMessageThatSpansNewYear(t *testing.T) {
	b := must(DecodeBlock(altered(t, 12, "07909535623624 50100000100025")))
	same(t, "duration", b.Message.End.Sub(b.Message.Start), 2043*time.Millisecond)
	record, _ := b.DAMSNT(ConvertOptions{})
	text := string(must(record.AppendBinary(nil)))
	same(t, "carrier times", text[55+117+2:][:29], "24366235959007 25001000001050")
}

func TestLengthsAroundEachByteBoundary(t *testing.T) {
	for _, size := range []int{41, 127, 128, 129, 255, 256, 257, 32767, 32768, 65535} {
		f := fileOf(numbered(t, 1, size-minMessageLen), realMissed(t))
		b := must(Encode(f))
		same(t, "length field", b[headerLen+1:headerLen+3], []byte{byte(size), byte(size >> 8)})
		same(t, "blocks", encoded(must(Decode(b)).Blocks...), encoded(f.Blocks...))
	}
}

func TestBlockFaults(t *testing.T) {
	good := codectest.Hex(t, realMessageHex)
	_, err := DecodeBlock(good[:100])
	codectest.WantFault(t, err, satcodec.ErrTruncated, "block")
	_, err = DecodeBlock(append(good, 0))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "length")
	for _, id := range []byte{messageID, missedID} {
		_, err = DecodeBlock(codectest.Seal([]byte{id, 7, 0, 1, 2, 0, 0}, blockCRC))
		codectest.WantFault(t, err, satcodec.ErrInvalid, "length")
	}
	good[50] ^= 1
	b, err := DecodeBlock(good)
	codectest.WantFault(t, err, checksum.ErrMismatch, "CRC")
	same(t, "address", b.Address(), 0x244B8132)
}

func TestBlockRefusesWhatDoesNotFit(t *testing.T) {
	for field, change := range map[string]func(*Block){
		"sequence":         func(b *Block) { b.Message.Sequence = 1 << 24 },
		"flags":            func(b *Block) { b.Message.Flags = 1 },
		"carrier start":    func(b *Block) { b.Message.Start = utc("1999-12-31 23:59:59") },
		"signal":           func(b *Block) { b.Message.Signal = 1024 },
		"frequency offset": func(b *Block) { b.Message.FrequencyOffset = 8192 },
		"modulation":       func(b *Block) { b.Message.Modulation = 'X' },
		"spacecraft":       func(b *Block) { b.Message.Spacecraft = 1 },
		"length":           func(b *Block) { b.Message.Data = make([]byte, 65495) },
		"id":               func(b *Block) { *b = Block{Other: Other{ID: 1, Data: []byte{0}}} },
		"kind":             func(b *Block) { b.Kind = 9 },
	} {
		b := realMessage(t)
		change(&b)
		_, err := codectest.Binary(b)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
}

func TestNames(t *testing.T) {
	same(t, "names", fmt.Sprint(FlagCS2|FlagNoEOT|0x80, "/", ARM(0x28), "/", ARM(0), "/", Rate(5), "/", Rate1200.Baud(), "/", FailureCode('?'),
		"/", Quality('X'), "/", FlagWord(0x62), "/", Source{'X', 'E'}.Name(), "/", Source{'x', 'e'}.Name()),
		"CS2, no EOT, 0x80/PDT incomplete, unexpected/none/Rate(5)/1200/parity errors/Quality(X)/pseudo-binary, clock updated/USGS EDDN East, Sioux Falls SD/")
}

func TestFileSurvivesJSON(t *testing.T) {
	odd := realMessage(t)
	odd.Message.Source = Source{0xFF, 0}
	for _, f := range []File{mixedFile(t).Wrap(), fileOf(odd), fileOf(legacyBlock())} {
		var back File
		noError(t, json.Unmarshal(must(json.Marshal(f)), &back))
		same(t, "file", back, f)
	}
}

func TestUnitsDoNotAllocate(t *testing.T) {
	message, missed, legacy := codectest.Hex(t, realMessageHex), codectest.Hex(t, realMissedHex), []byte(realLegacy)
	damsnt, block, room := []byte(sampleDAMSNT), realMessage(t), make([]byte, 0, 1000)
	codectest.NoAllocs(t, "decoding", func() {
		must(DecodeBlock(message))
		must(DecodeBlock(missed))
		must(DecodeLegacy(legacy))
		must(DecodeDOMSAT(legacy[4:137]))
		must(DecodeDAMSNT(damsnt))
	})
	codectest.NoAllocs(t, "encoding", func() {
		must(block.AppendBinary(room))
		record, _ := block.DAMSNT(ConvertOptions{})
		must(record.AppendBinary(room))
	})
}
