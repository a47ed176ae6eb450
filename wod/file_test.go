package wod

import (
	"bytes"
	"encoding/binary"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

// The items are out of order, and 2a is in no specification.
const fileDigits = `aa55 0100 04 07000000  2a00 01 09  0400 04 2c000000  0800 01 00
	0900 02 d100  0a00 02 9b02  0b00 02 2a00  000000  6869`

func TestFileKnownAnswer(t *testing.T) {
	b := codectest.Hex(t, fileDigits)
	f := must(codectest.RoundTrip(t, b, DecodeFile, codectest.Binary))
	unlisted, _ := f.Header.Item(0x2A)
	if f.Header.Number() != 7 || f.Header.Type() != FileTypeText || string(f.Body) != "hi" || !bytes.Equal(unlisted, []byte{9}) {
		t.Errorf("%+v", f)
	}
	equal(t, "header alone", must(DecodeFileHeader(b[:len(b)-2])), f.Header)
	codectest.WantFault(t, second(Decode(b)), satcodec.ErrInvalid, "file type")

	for at, field := range map[int]string{5: "header checksum", len(b) - 1: "body checksum"} {
		damaged := bytes.Clone(b)
		damaged[at]++
		f, err := DecodeFile(damaged)
		codectest.WantFault(t, err, checksum.ErrMismatch, field)
		equal(t, "body", f.Body, damaged[len(b)-2:])
	}
}

const (
	pieceDigits   = "22 9f030000 03 e80100 6869 ffe7"
	listingDigits = "60 9f030000 00000000 01000000 02000000 aa55 9852"
)

func TestBroadcastKnownAnswers(t *testing.T) {
	knownAnswer(t, pieceDigits, DecodeFileBroadcast, FileBroadcast{Number: 0x39F, Type: FileTypeWOD, Offset: 488, Data: []byte("hi"), Last: true})
	knownAnswer(t, listingDigits, DecodeDirectoryBroadcast,
		DirectoryBroadcast{Number: 0x39F, From: unixTime(1), To: unixTime(2), Data: []byte{0xAA, 0x55}, Last: true, Newest: true})
	knownAnswer(t, "12 9f030000 f400 e80100 f400", DecodeFileRequest,
		FileRequest{Action: RequestHoles, Number: 0x39F, BlockSize: 244, Holes: []Range{{488, 732}}})
	knownAnswer(t, "10 f400 01000000 02000000", DecodeDirectoryRequest, DirectoryRequest{BlockSize: 244, Spans: []Span{{unixTime(1), unixTime(2)}}})

	piece := codectest.Hex(t, pieceDigits)
	codectest.NoAllocs(t, "DecodeFileBroadcast", func() { must(DecodeFileBroadcast(piece)) })
}

func FuzzFile(f *testing.F) {
	b := codectest.Hex(f, fileDigits)
	codectest.Seed(f, "wod", b, b[:len(b)-2])
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, DecodeFileHeader, codectest.Binary)
		file, _ := codectest.RoundTrip(t, b, DecodeFile, codectest.Binary)
		if sealed, err := file.AppendBinary(nil); err == nil {
			again := must(DecodeFile(sealed))
			equal(t, "body", again.Body, file.Body)
			equal(t, "size", binary.LittleEndian.Uint32(sealed[again.Header.offsetOf(ItemSize):]), uint32(len(sealed)))
		}
	})
}

func FuzzBroadcast(f *testing.F) {
	codectest.Seed(f, "wod", codectest.Hex(f, pieceDigits), codectest.Hex(f, listingDigits), codectest.Hex(f, "129f030000f400e80100f400"))
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, b := range [][]byte{b, codectest.Seal(b, broadcastCRC())} {
			codectest.RoundTrip(t, b, DecodeFileBroadcast, codectest.Binary)
			codectest.RoundTrip(t, b, DecodeDirectoryBroadcast, codectest.Binary)
		}
		codectest.RoundTrip(t, b, DecodeFileRequest, codectest.Binary)
		codectest.RoundTrip(t, b, DecodeDirectoryRequest, codectest.Binary)
	})
}
