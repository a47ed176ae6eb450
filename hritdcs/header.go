package hritdcs

import (
	"bytes"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	fileUnit wire.Unit = "hritdcs: file"

	headerSizeAt = 32
	headerTypeAt = 44
	headerLen    = 64
	crc32Len     = 4
	minFileLen   = headerLen + crc32Len
	maxFileLen   = 99_999_999 // eight digits
)

var fileCRC = checksum.Trailer{Algorithm: checksum.CRC32, LittleEndian: true}

// Header opens a DCS file (section 3.1). Its fields are text, padded with
// spaces that are not kept here. In bytes:
//
//	name:32  size:8  source:4  type:4  expansion:12  CRC-32:4
type Header struct {
	Name      string // see [ParseFileName]; untrusted, so never a path to write to
	Size      int    // of the whole file without LRIT headers; Encode computes it
	Source    string // WCDA or NSOF
	Type      FileType
	Expansion string // reserved
}

// FileType is the generation of a DCS file.
type FileType uint8

// The types.
const (
	DCSH FileType = iota
	DCSD          // legacy
)

func (t FileType) String() string { return nameOf("FileType", t, "DCSH", "DCSD") }

// headerType takes the 64 bytes that may be a header.
func headerType(b []byte) (t FileType, ok bool) {
	switch string(b[headerTypeAt : headerTypeAt+4]) {
	case "DCSH":
		return DCSH, true
	case "DCSD":
		return DCSD, true
	}
	return 0, false
}

// headerSize is 0 where the field is not a possible size.
func headerSize(b []byte) int {
	digits := bytes.Trim(b[headerSizeAt:headerSizeAt+8], " ")
	c := newTextCursor(digits)
	if size := int(c.decimal("size", len(digits))); size >= minFileLen {
		return size
	}
	return 0
}

// checkHeader takes 64 bytes that have a known type.
func checkHeader(b []byte) error {
	if _, err := fileCRC.Decode(b); err != nil {
		return fileUnit.Mismatch(err, headerLen-crc32Len, "header CRC")
	}
	if headerSize(b) == 0 {
		return fileUnit.Errorf(satcodec.ErrInvalid, headerSizeAt, "size", "is %+q, want a number from %d up", b[headerSizeAt:headerSizeAt+8], minFileLen)
	}
	return nil
}

func parseHeader(b []byte) Header {
	text := func(from, to int) string { return string(bytes.TrimRight(b[from:to], " ")) }
	fileType, _ := headerType(b)
	return Header{Name: text(0, 32), Size: headerSize(b), Source: text(40, 44), Type: fileType, Expansion: text(48, 60)}
}

func (h Header) appendTo(dst []byte) ([]byte, error) {
	w := wire.NewWriter(fileUnit, dst)
	w.Text("name", 32, h.Name, ' ')
	if h.Size > maxFileLen {
		w.Invalid("size", "is %d, which does not fit 8 digits", h.Size)
	}
	w.Text("size", 8, strconv.Itoa(h.Size), ' ')
	w.Text("source", 4, h.Source, ' ')
	if h.Type > DCSD {
		w.Invalid("type", "is %v", h.Type)
	}
	w.Text("type", 4, h.Type.String(), ' ')
	w.Text("expansion", 12, h.Expansion, ' ')
	w.Trailer(fileCRC)
	return w.Done()
}

// sealFile finishes a file that begins at start with room for its header.
func sealFile(b []byte, start int, h Header) ([]byte, error) {
	h.Size = len(b) - start + crc32Len
	var room [headerLen]byte
	header, err := h.appendTo(room[:0])
	if err != nil {
		return b, err
	}
	copy(b[start:], header)
	return fileCRC.Append(b[:start], b[start:])
}
