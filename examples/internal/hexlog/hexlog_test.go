package hexlog

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

// transcript has each unit as hex, with its time, and each error.
func transcript(r io.Reader) (lines []string) {
	for entry, err := range Units(r) {
		if err != nil {
			lines = append(lines, err.Error())
		}
		if !entry.Time.IsZero() {
			lines = append(lines, entry.Time.Format(time.RFC3339Nano))
		}
		if entry.Data != nil {
			lines = append(lines, fmt.Sprintf("%x", entry.Data))
		}
	}
	return lines
}

func wantTranscript(t *testing.T, log string, want ...string) {
	t.Helper()
	if got := transcript(strings.NewReader(log)); !slices.Equal(got, want) {
		t.Errorf("%.200q\ngives %.200q\nwant  %q", log, got, want)
	}
}

func TestEverySpellingGivesTheSameUnits(t *testing.T) {
	for _, log := range []string{
		"65a80f\n1ebd",
		"65 A8 0F\r\n1E BD\r\n",
		"65:a8:0f\r1e\tbd\r",
		"65-A8-0F\n\"1E\";\"BD\";;\n,,,\n",
		"0x65a80f\n0X1E,0xBD\n",
		"uint8_t pass[] = {\n  0x65, 0xA8, 0xF, // first\n  0x1E, 0xBD,\n};\n",
		"\uFEFFORBCOMM pass, 137.25 MHz\n\n# comment\n65a80f # first | only\n; comment\n\uFEFF1ebd\n\x1A",
		"\xFF\xFE6\x005\x00a\x008\x000\x00f\x00\n\x001\x00e\x00b\x00d\x00",
		"65\u00A0a8\u00A00f\n 1e bd \n",
	} {
		wantTranscript(t, log, "65a80f", "1ebd")
		if kind := Sniff([]byte(log)); kind != Log {
			t.Errorf("%q is sniffed as kind %d", log, kind)
		}
	}
}

func TestTimeIsKept(t *testing.T) {
	for _, log := range []string{
		"2020-08-05 10:00:01|65A8",
		"time|frame\n2020-08-05T10:00:01Z|65A8|123|station",
		"2020-08-05T12:00:01+02:00,65A8",
		`"2020-08-05 10:00:01";"65A8"`,
		"[2020-08-05 10:00:01] 65 A8",
		"2020-08-05 10:00:01 UTC\t65A8",
		"2020-08-05 10:00:01: 65A8",
	} {
		wantTranscript(t, log, "2020-08-05T10:00:01Z", "65a8")
	}
	wantTranscript(t, "05/08/2020 10:00|65A8",
		`hex log at line 1: time "05/08/2020 10:00" is not of the form 2006-01-02 15:04:05`, "65a8")
}

func TestBadLineCostsOnlyItself(t *testing.T) {
	wantTranscript(t, "65a8f91l\n0102\n123\nnot hex\n"+strings.Repeat("00", maxLine)+"\n0304",
		`hex log at line 1: text "65a8f91l" is not hex`, "0102",
		`hex log at line 3: text "123" has an odd number of digits`,
		`hex log at line 4: text "not" is not hex`,
		"hex log at line 5: length is over 1048576 bytes", "0304")
}

const (
	xxd = `00000000: 6162 2320 7c00 0000 0000 0000 0000 0000  ab# |...........
00000010: 0000 0000 0000 0000 0000 0000 0000 0000  ................
00000020: 0000 0000 0000 0000 0000 0000 0000 0000  ................
00000030: 6265 65                                  bee
`
	hexdump = `00000000  61 62 23 20 7c 00 00 00  00 00 00 00 00 00 00 00  |ab# |...........|
00000010  00 00 00 00 00 00 00 00  00 00 00 00 00 00 00 00  |................|
*
00000030  62 65 65                                          |bee|
00000033
`
)

func TestDumpGivesBackItsFile(t *testing.T) {
	file := "ab# |" + strings.Repeat("\x00", 43) + "bee"
	for _, dump := range []string{xxd, hexdump} {
		unit := fmt.Sprintf("%x", file)
		wantTranscript(t, dump+dump+"0102", unit, unit, "0102")
		joined := Joined(strings.NewReader(dump), func(err error) { t.Error(err) })
		if got, err := io.ReadAll(joined); string(got) != file || err != nil || Sniff([]byte(dump)) != Dump {
			t.Errorf("joined to %q, %v; kind %d", got, err, Sniff([]byte(dump)))
		}
		joined.Close()
	}
}

func TestDumpReportsMissingRowsAndEndlessRepeats(t *testing.T) {
	wantTranscript(t, "0000: 0102\n0004: 0304", "hex log at line 2: offset is 4, want 2", "01020304")
	wantTranscript(t, "0000: 0102\n*\nffffff00: 0304", "hex log at line 3: offset repeats a row for over 1048576 bytes", "01020304")
}

func TestBinaryIsNotSniffedAsHex(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for size := 8; size < 1<<16; size += size / 4 {
		noise := make([]byte, size)
		_, _ = random.Read(noise)
		if Sniff(noise) != NotHex {
			t.Errorf("%d bytes of noise pass for hex", size)
		}
	}
}

func TestReadErrorFollowsTheUnits(t *testing.T) {
	got := transcript(iotest.TimeoutReader(strings.NewReader("0102\n0304\n")))
	if want := []string{"0102", "0304", "timeout"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzHexLog(f *testing.F) {
	codectest.Seed(f, "everyday", []byte(xxd), []byte(hexdump), []byte("title\n2020-08-05 10:00:01|0x65, A8\r\n"))
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, err := range Units(bytes.NewReader(b)) {
			if err != nil && codectest.Fault(t, err).Measure != satcodec.Line {
				t.Errorf("%v gives no line", err)
			}
		}
		if whole, split := transcript(bytes.NewReader(b)), transcript(codectest.Chunks(b, 1)); !slices.Equal(whole, split) {
			t.Errorf("split reads give %q, want %q", split, whole)
		}
		joined := Joined(strings.NewReader(fmt.Sprintf("% x", b)), func(err error) { t.Error(err) })
		defer joined.Close()
		if got, err := io.ReadAll(joined); !bytes.Equal(got, b) || err != nil {
			t.Errorf("%x written as hex reads as %x", b, got)
		}
	})
}
