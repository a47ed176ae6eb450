package hritdcs

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	lritUnit wire.Unit = "hritdcs: LRIT file"

	lritMark       = "\x00\x00\x10" // the type and length of the primary header
	lritTypeAt     = 3
	lritHeadersAt  = 4
	lritBitsAt     = 8
	lritPrimaryLen = 16
	lritPrefixLen  = 3
)

// LRITFile is any file of the LRIT or HRIT broadcast, as a .lrit file holds it.
// In bytes, big-endian:
//
//	00  0010  file type:1  length of all headers:4  data length in bits:8
//	headers, each type:1  length:2  body
//	data
type LRITFile struct {
	Type    LRITType
	Headers []LRITHeader // after the primary one
	// DataBits is the data length where that is not all the bits of Data, and
	// otherwise 0. A compressed image gives the length that it expands to.
	DataBits uint64
	Data     []byte
}

// LRITType is what an [LRITFile] holds.
type LRITType uint8

// The usual file types.
const (
	LRITTypeImage   LRITType = 0
	LRITTypeMessage LRITType = 1
	LRITTypeText    LRITType = 2
	LRITTypeDCS     LRITType = 130
)

func (t LRITType) String() string {
	if t == LRITTypeDCS {
		return "DCS"
	}
	return nameOf("LRITType", t, "image", "service message", "text")
}

// LRITHeader is one of the headers that follow the primary one, in any order.
type LRITHeader struct {
	Type LRITHeaderType
	Body []byte
}

// LRITHeaderType is what an [LRITHeader] holds.
type LRITHeaderType uint8

// The headers that DCS files have.
const (
	LRITName    LRITHeaderType = 4   // the annotation: text
	LRITTime    LRITHeaderType = 5   // see [LRITFile.Time]
	LRITProduct LRITHeaderType = 129 // see [Product]
	LRITDCSName LRITHeaderType = 132 // of the legacy file inside: text
)

func (t LRITHeaderType) String() string {
	switch t {
	case LRITName:
		return "name"
	case LRITTime:
		return "time"
	case LRITProduct:
		return "product"
	case LRITDCSName:
		return "DCS name"
	}
	return fmt.Sprintf("LRITHeaderType(%d)", uint8(t))
}

func isLRIT(b []byte) bool { return bytes.HasPrefix(b, []byte(lritMark)) }

// DecodeLRIT reads one file that fills b. With an error, it returns the headers
// before the fault and what there is of the data.
func DecodeLRIT(b []byte) (f LRITFile, err error) {
	r := wire.NewReader(lritUnit, b)
	r.Expect("primary header", 24, lritPrimaryLen)
	f.Type = wire.Bits[LRITType](&r, "file type", 8)
	total := wire.Bits[uint32](&r, "header length", 32)
	if total < lritPrimaryLen {
		r.Invalid("header length", "is %d, want %d or more", total, lritPrimaryLen)
	}
	declared := wire.Bits[uint64](&r, "data length", 64)
	if r.Err() != nil {
		return f, r.Err()
	}
	headers := r.Bytes("headers", int(min(total-lritPrimaryLen, math.MaxInt32)))
	f.Headers, err = parseLRITHeaders(headers)
	r.Nested(err)
	f.Data = r.Rest()
	switch size, have := declared/8+min(declared%8, 1), uint64(len(f.Data)); {
	case have > size:
		r.Invalid("data", "is %d bytes, but the header gives %d", have, size)
	case have < size && f.Type != LRITTypeImage:
		r.Fail(satcodec.ErrTruncated, "data", "is cut short: %d of %d bytes", have, size)
	}
	if declared != 8*uint64(len(f.Data)) {
		f.DataBits = declared
	}
	return f, r.Err()
}

func parseLRITHeaders(b []byte) (headers []LRITHeader, err error) {
	for r := wire.NewReader(lritUnit, b); r.Len() > 0; {
		h := LRITHeader{Type: wire.Bits[LRITHeaderType](&r, "header type", 8)}
		h.Body = r.Bytes("header", int(wire.Bits[uint16](&r, "header", 16))-lritPrefixLen)
		if r.Err() != nil {
			return headers, r.Err()
		}
		headers = append(headers, h)
	}
	return headers, nil
}

// AppendBinary adds the file to dst.
func (f LRITFile) AppendBinary(dst []byte) ([]byte, error) {
	total, bits := uint64(lritPrimaryLen), f.DataBits
	for _, h := range f.Headers {
		total += lritPrefixLen + uint64(len(h.Body))
	}
	if bits == 0 {
		bits = 8 * uint64(len(f.Data))
	}
	w := wire.NewWriter(lritUnit, dst)
	w.Bytes([]byte(lritMark))
	wire.Put(&w, "file type", 8, f.Type)
	wire.Put(&w, "header length", 32, total)
	wire.Put(&w, "data length", 64, bits)
	for _, h := range f.Headers {
		wire.Put(&w, "header type", 8, h.Type)
		wire.Put(&w, "header", 16, uint(lritPrefixLen+len(h.Body)))
		w.Bytes(h.Body)
	}
	w.Bytes(f.Data)
	return w.Done()
}

// Header returns the body of the first header of a type, or nil.
func (f LRITFile) Header(t LRITHeaderType) []byte {
	for _, h := range f.Headers {
		if h.Type == t {
			return h.Body
		}
	}
	return nil
}

// Name is the file's annotation, or "". It is untrusted, so never a path to write to.
func (f LRITFile) Name() string { return string(f.Header(LRITName)) }

// The time header is a CCSDS day-segmented code, but in UTC.
const (
	lritTimeLen     = 7
	lritTimePField  = 0x40
	daysFrom1958    = 4383 // to 1970
	millisPerDay    = 86_400_000
	lritProductMark = "NOAA"
	lritProductLen  = 11
)

// Time reads the time header, if there is a sound one.
func (f LRITFile) Time() (time.Time, bool) {
	b := f.Header(LRITTime)
	if len(b) != lritTimeLen || b[0] != lritTimePField {
		return time.Time{}, false
	}
	days, millis := int64(binary.BigEndian.Uint16(b[1:])), int64(binary.BigEndian.Uint32(b[3:]))
	if millis >= millisPerDay+1000 { // a leap second passes
		return time.Time{}, false
	}
	return time.UnixMilli((days-daysFrom1958)*millisPerDay + millis).UTC(), true
}

// NewLRITTimeHeader makes the header that [LRITFile.Time] reads.
func NewLRITTimeHeader(t time.Time) (LRITHeader, error) {
	if year := t.UTC().Year(); year < 1958 || year > 2136 {
		return LRITHeader{}, lritUnit.Invalid("time", "is in the year %d, want 1958 to 2136", year)
	}
	millis := t.UnixMilli() + daysFrom1958*millisPerDay
	body := binary.BigEndian.AppendUint16([]byte{lritTimePField}, uint16(millis/millisPerDay))
	return LRITHeader{LRITTime, binary.BigEndian.AppendUint32(body, uint32(millis%millisPerDay))}, nil
}

// Product is NOAA's own header.
type Product struct {
	ID          uint16 // 8 for DCS
	SubID       uint16
	Parameter   uint16
	Compression uint8 // 0 for none
}

// Product reads NOAA's header, if there is a sound one.
func (f LRITFile) Product() (Product, bool) {
	b, be := f.Header(LRITProduct), binary.BigEndian
	if len(b) != lritProductLen || !bytes.HasPrefix(b, []byte(lritProductMark)) {
		return Product{}, false
	}
	return Product{ID: be.Uint16(b[4:]), SubID: be.Uint16(b[6:]), Parameter: be.Uint16(b[8:]), Compression: b[10]}, true
}

// Header makes the header that [LRITFile.Product] reads.
func (p Product) Header() LRITHeader {
	body := []byte(lritProductMark)
	for _, word := range [...]uint16{p.ID, p.SubID, p.Parameter} {
		body = binary.BigEndian.AppendUint16(body, word)
	}
	return LRITHeader{LRITProduct, append(body, p.Compression)}
}
