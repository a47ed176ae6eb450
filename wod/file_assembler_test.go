package wod

import (
	"bytes"
	"errors"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func logFile(body []byte, created time.Time) File {
	return File{Header: must(NewFileHeader(7, "log", 202, created)), Body: body}
}

// broadcast returns a file's bytes, its directory frames and its pieces.
func broadcast(f File) (b []byte, listing, pieces []AX25Frame) {
	frames := must(SplitFile(f, satellite))
	first := slices.IndexFunc(frames, func(f AX25Frame) bool { return f.PID == PIDFile })
	return must(f.AppendBinary(nil)), frames[:first:first], frames[first:]
}

func pieceFrame(p FileBroadcast) AX25Frame {
	return uiFrame(broadcastCallsign, broadcastSSID, satellite, PIDFile, must(p.AppendBinary(nil)))
}

// completed returns the bytes of each whole file that the frames give.
func completed(opts FileAssemblerOptions, frames ...AX25Frame) (files [][]byte, err error) {
	a := NewFileAssembler(opts)
	for _, frame := range frames {
		done, fault := a.Push(frame)
		err = errors.Join(err, fault)
		for _, f := range done {
			if f.Complete {
				files = append(files, bytes.Clone(f.Pieces[0].Data))
			}
		}
	}
	return files, errors.Join(err, second(a.Flush()))
}

func TestPiecesInAnyOrder(t *testing.T) {
	long := logFile(noise(1, 2000), midnight)
	long.Header.Items = append(long.Header.Items, HeaderItem{ItemTitle, noise(2, 255)}, HeaderItem{ItemKeywords, noise(3, 255)})
	for _, file := range []File{logFile(noise(1, 2000), midnight), long} {
		b, listing, pieces := broadcast(file)
		for seed := range uint64(100) {
			frames := slices.Concat(pieces, pieces[seed%5:], listing[:seed%2*uint64(len(listing))])
			seeded(seed).Shuffle(len(frames), func(i, j int) { frames[i], frames[j] = frames[j], frames[i] })
			equal(t, "files", must(completed(FileAssemblerOptions{}, frames...)), [][]byte{b})
		}
	}
}

func TestEndFlagIsNotNeeded(t *testing.T) {
	b := must(logFile([]byte("text"), midnight).AppendBinary(nil))
	unflagged, empty := pieceFrame(FileBroadcast{Number: 7, Data: b}), pieceFrame(FileBroadcast{Number: 7, Offset: uint32(len(b)), Last: true})
	for _, frames := range [][]AX25Frame{{unflagged}, {unflagged, empty}, {empty, unflagged}} {
		equal(t, "files", must(completed(FileAssemblerOptions{}, frames...)), [][]byte{b})
	}
}

func TestFileAnnouncedAgain(t *testing.T) {
	body := noise(1, 1000)
	short, _, shortPieces := broadcast(logFile(body[:500], midnight))
	grown, grownListing, grownPieces := broadcast(logFile(body, midnight))
	equal(t, "a log that grows", must(completed(FileAssemblerOptions{}, slices.Concat(shortPieces, grownListing, grownPieces[2:])...)), [][]byte{short, grown})

	other, _, otherPieces := broadcast(logFile(noise(2, 1000), midnight.Add(time.Hour)))
	files, err := completed(FileAssemblerOptions{}, slices.Concat(grownPieces[:3], otherPieces)...)
	equal(t, "a number that is used again", files, [][]byte{other})
	codectest.WantFault(t, err, satcodec.ErrTruncated, "header")
}

func TestHolesAndRequests(t *testing.T) {
	b, _, pieces := broadcast(logFile(noise(1, 100_000), midnight))
	a := NewFileAssembler(FileAssemblerOptions{})
	for _, frame := range slices.Concat(pieces[:1], pieces[2:3], pieces[400:]) {
		must(a.Push(frame))
	}
	pending := a.Pending()[0]
	equal(t, "holes", pending.Holes(), []Range{{244, 488}, {732, 97600}})
	equal(t, "requests", pending.Requests(), []FileRequest{{
		Action: RequestHoles, Number: 7, BlockSize: 244, Holes: []Range{{244, 488}, {732, 732 + 65535}, {732 + 65535, 97600}},
	}})
	nextPass := must(assemble(a, pieces[:400]...))
	equal(t, "after the next pass", nextPass[0].Pieces, []Piece{{Data: b}})
}

func TestFlowControlIsCaught(t *testing.T) {
	body := make([]byte, 600)
	body[300], body[301] = 0x11, 0x13
	_, _, pieces := broadcast(logFile(body, midnight))
	pieces[1].Info = bytes.ReplaceAll(pieces[1].Info, []byte{0x11, 0x13}, nil)
	reply := uiFrame("G0KLA", 0, satellite, PIDFile, []byte("OK G0KLA\r"))
	a := NewFileAssembler(FileAssemblerOptions{})
	files, err := assemble(a, append(pieces, reply)...)
	codectest.WantFault(t, err, checksum.ErrMismatch, "CRC")
	equal(t, "holes", files[0].Holes(), []Range{{244, 488}})
	equal(t, "stats", a.Stats(), FileAssemblerStats{Pieces: 2, Damaged: 1, Ignored: 1, Incomplete: 1})
}

func TestRecordsAroundHoles(t *testing.T) {
	sent := falconSurvey(40)
	_, listing, pieces := broadcast(must(DecodeFile(must(Encode(sent)))))
	// Record n is bytes 103+24n to 126+24n, and a piece is 244 bytes.
	for name, c := range map[string]struct {
		frames []AX25Frame
		want   []Record
	}{
		"the second piece lost": {slices.Concat(pieces[:1], pieces[2:]), slices.Concat(sent.Records[:5], sent.Records[17:])},
		"the first lost":        {slices.Concat(listing, pieces[1:]), sent.Records[6:]},
		"and no directory":      {pieces[1:2], sent.Records[6:16]},
	} {
		files, err := assemble(new(FileAssembler), c.frames...)
		codectest.WantFault(t, err, satcodec.ErrTruncated, "data")
		equal(t, name, must(ProfileFalconSat3().DecodeReceived(files[0])).Records, c.want)
	}
	alien := ReceivedFile{Type: FileTypeWOD, Pieces: []Piece{{Offset: 244, Data: noise(1, 244)}}}
	codectest.WantFault(t, second(ProfileFalconSat3().DecodeReceived(alien)), satcodec.ErrInvalid, "channel list")
}

func TestFileLimits(t *testing.T) {
	small, _, smallPieces := broadcast(File{Header: must(NewFileHeader(8, "small", 0, midnight)), Body: []byte("text")})
	_, _, pieces := broadcast(logFile(noise(1, 2000), midnight))
	for _, opts := range []FileAssemblerOptions{{MaxSize: 1000}, {MaxPending: 1}, {MaxHeld: 1500}} {
		files, err := completed(opts, slices.Concat(pieces[1:], smallPieces)...)
		equal(t, "files", files, [][]byte{small})
		if !errors.Is(err, satcodec.ErrLimit) {
			t.Errorf("%+v: the error is %v", opts, err)
		}
	}
}

// The input is frames of a length byte, a byte that picks the PID, and an Info that is sealed here.
func FuzzFileAssembler(f *testing.F) {
	var seed []byte
	for _, frame := range must(SplitFile(must(DecodeFile(must(Encode(falconSurvey(7))))), satellite)) {
		seed = append(append(seed, byte(len(frame.Info)), frame.PID), frame.Info...)
	}
	codectest.Seed(f, "wod", seed, slices.Concat(seed, seed))
	f.Fuzz(func(t *testing.T, b []byte) {
		a := NewFileAssembler(FileAssemblerOptions{MaxSize: 2000, MaxPending: 3, MaxHeld: 8000})
		examine := func(files []ReceivedFile, err error) {
			if err != nil {
				codectest.Fault(t, err)
			}
			for _, file := range files {
				if file.Complete {
					must(DecodeFile(file.Pieces[0].Data))
				}
				for _, request := range file.Requests() {
					must(request.AppendBinary(nil))
				}
				if _, err := ProfileFalconSat3().DecodeReceived(file); err != nil {
					codectest.Fault(t, err)
				}
			}
		}
		for len(b) >= 2 {
			end := min(len(b), 2+int(b[0]))
			pid := map[bool]uint8{true: PIDDirectory, false: PIDFile}[b[1] == PIDDirectory]
			examine(a.Push(uiFrame(broadcastCallsign, broadcastSSID, satellite, pid, codectest.Seal(b[2:end], broadcastCRC()))))
			b = b[end:]
		}
		examine(a.Flush())
	})
}

func BenchmarkFileAssembler(b *testing.B) {
	file, _, pieces := broadcast(logFile(noise(1, 1<<20), midnight))
	seeded(1).Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
	b.SetBytes(int64(len(file)))
	for b.Loop() {
		must(assemble(new(FileAssembler), pieces...))
	}
}
