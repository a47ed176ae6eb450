package hritdcs

import (
	"bytes"
	"io"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/satcodec/satcodec/internal/codectest"
)

// Two blocks of pH-21326173320-A.dcs and the record of pH-12264222405-A.dcs, as NOAA broadcast them.
const (
	realMessageHex = `019e004adfba0a0032814b24023331736132213172317361322197010500d540c8c9104e500000a2bac8c720b3202331b520b0ae383120
		b0ae383120b0ae383120b0ae383120b0ae383120b0ae383120b0ae383120b0ae383120bad6c220b3b32023b6b02031b3ae383420bac24c2031b3aeb33720
		ceb334efb332a73437aeb6b9a2573837efb538a7b3b0ae31b9a220bad057522031ae372fb0aeb016bd`
	realMessageText = `":HG 3 #15 0.81 0.81 0.81 0.81 0.81 0.81 0.81 0.81 :VB 33 #60 13.84 :BL 13.37 N34o32'47.69"W87o58'30.19" :PWR 1.7/0.0`
	realMissedHex   = "021d0059dfba022027fedd000011736132210050117361322117101bfd"
	realLegacy      = "\x02\x02\x19U336410C612264222401G42-0NN159EUB00096" +
		`"P86655301AcK~Y@@R0^MV1AUR@FACrCw>AUO3@jAH@w4Co5DN6ax<A}2@[K@C@"@[M3@hAF@t<BF ^TVUUCOCPCPCPCQCP ` +
		"12264222400525 12264222404035"
	realLegacyFile = "pH-12264222405-A.dcs            234     WCDADCSD            D\xf4\xd2\xa7" + realLegacy + "S\xcb\x1e/"
)

// must is for steps that only prepare a test.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func utc(text string) time.Time { return must(time.Parse("2006-01-02 15:04:05.999", text)) }

func same[T any](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		tb.Fatalf("%s (-want +got):\n%.3000s", what, diff)
	}
}

func noError(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func realMessage(tb testing.TB) Block { return must(DecodeBlock(codectest.Hex(tb, realMessageHex))) }
func realMissed(tb testing.TB) Block  { return must(DecodeBlock(codectest.Hex(tb, realMissedHex))) }
func legacyBlock() Block {
	return Block{Kind: LegacyBlock, Legacy: must(DecodeLegacy([]byte(realLegacy)))}
}

// numbered is a message that differs from others in its sequence, time and data.
func numbered(tb testing.TB, n, dataLen int) Block {
	b := realMessage(tb)
	b.Message.Sequence = uint32(n) & sequenceMask
	b.Message.Start = b.Message.Start.Add(time.Duration(n) * time.Minute)
	b.Message.Data = make([]byte, dataLen)
	for i := range b.Message.Data {
		b.Message.Data[i] = withParity(' ' + byte((n+1)*i%95))
	}
	return b
}

func fileOf(blocks ...Block) File {
	f := File{Header: Header{Name: "pH-21326173320-A.dcs", Source: "NSOF"}, Blocks: blocks}
	if len(blocks) > 0 {
		f.Type = blocks[0].fileType()
	}
	return f
}

func mixedFile(tb testing.TB) File {
	return fileOf(numbered(tb, 1, 20), realMissed(tb), numbered(tb, 2, 300), Block{Other: Other{ID: 0x7F, Data: []byte("new")}},
		numbered(tb, 3, 0), Block{Other: Other{ID: 9}}, numbered(tb, 4, 100), realMissed(tb))
}

func longFile(tb testing.TB, blocks int) File {
	f := fileOf()
	for n := range blocks {
		f.Blocks = append(f.Blocks, numbered(tb, n, 40+n*37%170))
	}
	return f
}

func openReader(r io.Reader) *Reader { return NewReader(r, ReaderOptions{}) }

// readAll returns the sound blocks, encoded, and the errors.
func readAll(b []byte) (blocks [][]byte, faults []error, stats Stats) {
	r := openReader(bytes.NewReader(b))
	for block, err := range r.All() {
		if err != nil {
			faults = append(faults, err)
		} else {
			blocks = append(blocks, must(block.AppendBinary(nil)))
		}
	}
	return blocks, faults, r.Stats()
}

func encoded(blocks ...Block) (all [][]byte) {
	for _, b := range blocks {
		all = append(all, must(b.AppendBinary(nil)))
	}
	return all
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(b []byte) (int, error) { return f(b) }
