package wod

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	fileRequestUnit      wire.Unit = "wod: file request"
	directoryRequestUnit wire.Unit = "wod: directory request"
)

const (
	flagRequest     = 0x10
	maxHoleSize     = math.MaxUint16
	holesPerRequest = 45
	offsetLimit     = 1 << 24
)

// RequestAction is what a [FileRequest] asks for.
type RequestAction uint8

// The two lowest bits of a request's flags.
const (
	RequestStart RequestAction = iota // send the whole file
	RequestStop
	RequestHoles
)

func (a RequestAction) String() string {
	if names := [...]string{"start", "stop", "holes"}; int(a) < len(names) {
		return names[a]
	}
	return fmt.Sprintf("RequestAction(%d)", uint8(a))
}

// Range is the bytes of a file from From up to, but not including, To.
type Range struct{ From, To int }

// FileRequest is the Info of a UI frame with [PIDFile], from a station to the
// satellite's broadcast callsign. It follows two programs; no capture confirms it.
//
//	flags:1 number:4 block size:2, then holes of offset:3 length:2
type FileRequest struct {
	Action    RequestAction
	Number    uint32
	BlockSize uint16  // the data wanted in each frame, usually 244
	Holes     []Range // each of at most 65,535 bytes
}

// DecodeFileRequest reads a request for a file, or for parts of one.
func DecodeFileRequest(b []byte) (FileRequest, error) {
	r := wire.NewReader(fileRequestUnit, b)
	r.Expect("flags", 6, flagRequest>>2)
	q := FileRequest{
		Action:    wire.Bits[RequestAction](&r, "action", 2),
		Number:    wire.LE[uint32](&r, "file number", 32),
		BlockSize: wire.LE[uint16](&r, "block size", 16),
	}
	for r.Len() > 0 {
		from, size := wire.LE[uint32](&r, "hole offset", 24), wire.LE[uint32](&r, "hole length", 16)
		if r.Err() == nil {
			q.Holes = append(q.Holes, Range{int(from), int(from + size)})
		}
	}
	return q, r.Err()
}

// AppendBinary adds the request to dst.
func (q FileRequest) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(fileRequestUnit, dst)
	w.Const(6, flagRequest>>2)
	wire.Put(&w, "action", 2, q.Action)
	wire.PutLE(&w, "file number", 32, q.Number)
	wire.PutLE(&w, "block size", 16, q.BlockSize)
	for _, hole := range q.Holes {
		wire.PutLE(&w, "hole offset", 24, uint(hole.From))
		wire.PutLE(&w, "hole length", 16, uint(hole.To-hole.From))
	}
	return w.Done()
}

// Requests returns what a station sends to get the rest of the file, with long
// holes split to fit their field, and 45 to a request. It asks for all of a file
// that has no holes and yet is not complete.
func (f ReceivedFile) Requests() []FileRequest {
	if f.Complete {
		return nil
	}
	wanted := f.Holes()
	if f.Size == 0 && len(f.Pieces) > 0 {
		end := f.Pieces[len(f.Pieces)-1].end()
		wanted = append(wanted, Range{end, end + maxHoleSize})
	}
	var holes []Range
	for _, hole := range wanted {
		for from := max(hole.From, 0); from < min(hole.To, offsetLimit); from += maxHoleSize {
			holes = append(holes, Range{from, min(from+maxHoleSize, hole.To)})
		}
	}
	if len(holes) == 0 {
		return []FileRequest{{Action: RequestStart, Number: f.Number, BlockSize: filePieceSize}}
	}
	var requests []FileRequest
	for some := range slices.Chunk(holes, holesPerRequest) {
		requests = append(requests, FileRequest{Action: RequestHoles, Number: f.Number, BlockSize: filePieceSize, Holes: some})
	}
	return requests
}

// Span is a range of upload times, with both ends included.
type Span struct{ From, To time.Time }

// DirectoryRequest is the Info of a UI frame with [PIDDirectory] that asks for
// the headers of the files uploaded at some times. No capture confirms it.
//
//	flags:1 block size:2, then spans of from:4 to:4
type DirectoryRequest struct {
	BlockSize uint16
	Spans     []Span
}

// DecodeDirectoryRequest reads a request for directory entries.
func DecodeDirectoryRequest(b []byte) (DirectoryRequest, error) {
	r := wire.NewReader(directoryRequestUnit, b)
	r.Expect("flags", 8, flagRequest)
	q := DirectoryRequest{BlockSize: wire.LE[uint16](&r, "block size", 16)}
	for r.Len() > 0 {
		if span := (Span{readTime(&r, "from"), readTime(&r, "to")}); r.Err() == nil {
			q.Spans = append(q.Spans, span)
		}
	}
	return q, r.Err()
}

// AppendBinary adds the request to dst.
func (q DirectoryRequest) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(directoryRequestUnit, dst)
	w.Const(8, flagRequest)
	wire.PutLE(&w, "block size", 16, q.BlockSize)
	for _, span := range q.Spans {
		putTime(&w, "from", span.From)
		putTime(&w, "to", span.To)
	}
	return w.Done()
}
