package wod

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const headerUnit wire.Unit = "wod: PACSAT header"

// A header is
//
//	AA 55, items of id:2 length:1 data, then 00 00 00
const (
	headerMagic   = "\xAA\x55"
	itemHeadSize  = 3
	maxHeaderSize = math.MaxUint16
)

// ItemID says what a [HeaderItem] holds. Bit 15 marks a private item.
type ItemID uint16

// The items that every header has.
const (
	ItemNumber ItemID = 0x01 + iota
	ItemName
	ItemExtension
	ItemSize // of the header and the body
	ItemCreated
	ItemModified
	ItemUpset // the file suffered a single-event upset
	ItemType
	ItemBodyChecksum
	ItemHeaderChecksum
	ItemBodyOffset
)

// The items of a message. The three about a destination repeat for each.
const (
	ItemSource ItemID = 0x10 + iota
	ItemUploader
	ItemUploaded
	ItemDownloadCount
	ItemDestination
	ItemDownloader
	ItemDownloaded
	ItemExpires
	ItemPriority
)

// The optional items.
const (
	ItemCompression ItemID = 0x19 // 0 is none
	ItemBBSType     ItemID = 0x20
	ItemBulletinID  ItemID = 0x21
	ItemTitle       ItemID = 0x22
	ItemKeywords    ItemID = 0x23
	ItemDescription ItemID = 0x24
	ItemCompressor  ItemID = 0x25 // describes the compression
	ItemUserName    ItemID = 0x26 // the sender's name for the file
)

var itemNames = [...]string{
	ItemNumber: "file number", ItemName: "name", ItemExtension: "extension", ItemSize: "file size",
	ItemCreated: "created", ItemModified: "modified", ItemUpset: "upset flag", ItemType: "file type",
	ItemBodyChecksum: "body checksum", ItemHeaderChecksum: "header checksum", ItemBodyOffset: "body offset",
	ItemSource: "source", ItemUploader: "uploader", ItemUploaded: "uploaded", ItemDownloadCount: "download count",
	ItemDestination: "destination", ItemDownloader: "downloader", ItemDownloaded: "downloaded",
	ItemExpires: "expires", ItemPriority: "priority", ItemCompression: "compression", ItemBBSType: "BBS type",
	ItemBulletinID: "bulletin ID", ItemTitle: "title", ItemKeywords: "keywords", ItemDescription: "description",
	ItemCompressor: "compressor", ItemUserName: "user's file name",
}

func (id ItemID) String() string {
	if int(id) < len(itemNames) && itemNames[id] != "" {
		return itemNames[id]
	}
	return fmt.Sprintf("ItemID(%#02x)", uint16(id))
}

// essentialItems are those without which a file cannot be placed or checked.
var essentialItems = [...]struct {
	id   ItemID
	size int
}{{ItemNumber, 4}, {ItemSize, 4}, {ItemType, 1}, {ItemBodyChecksum, 2}, {ItemHeaderChecksum, 2}, {ItemBodyOffset, 2}}

// FileType says what the body of a file holds.
type FileType uint8

// The types that have been seen, besides the logs that are each satellite's own.
const (
	FileTypeText     FileType = 0
	FileTypeWOD      FileType = 3
	FileTypeElements FileType = 9
	FileTypeJPEG     FileType = 16
)

func (t FileType) String() string {
	switch t {
	case FileTypeText:
		return "text"
	case FileTypeWOD:
		return "whole-orbit data"
	case FileTypeElements:
		return "orbital elements"
	case FileTypeJPEG:
		return "JPEG"
	}
	return fmt.Sprintf("FileType(%d)", uint8(t))
}

// HeaderItem is one item of a [FileHeader].
type HeaderItem struct {
	ID   ItemID
	Data []byte // at most 255 bytes
}

// FileHeader is a PACSAT file header. Real ones break the specified order and
// hold unlisted items, so it is the items as they came. Its methods read the
// first item of an ID, and give the zero value where there is none.
type FileHeader struct {
	Items []HeaderItem
}

// NewFileHeader makes a header of the mandatory items. A name such as
// "wd112600.dat" has up to 8 bytes, and up to 3 after a dot.
func NewFileHeader(number uint32, name string, kind FileType, created time.Time) (FileHeader, error) {
	base, extension, _ := strings.Cut(name, ".")
	w := wire.NewWriter(headerUnit, nil)
	w.Text("name", 8, base, ' ')
	w.Text("extension", 3, extension, ' ')
	putTime(&w, "created", created)
	b, err := w.Done()
	if err != nil {
		return FileHeader{}, err
	}
	return FileHeader{Items: []HeaderItem{
		{ItemNumber, binary.LittleEndian.AppendUint32(nil, number)},
		{ItemName, b[:8:8]},
		{ItemExtension, b[8:11:11]},
		{ItemSize, make([]byte, 4)},
		{ItemCreated, b[11:]},
		{ItemModified, slices.Clone(b[11:])},
		{ItemUpset, make([]byte, 1)},
		{ItemType, []byte{byte(kind)}},
		{ItemBodyChecksum, make([]byte, 2)},
		{ItemHeaderChecksum, make([]byte, 2)},
		{ItemBodyOffset, make([]byte, 2)},
	}}, nil
}

// Item returns the data of an item.
func (h FileHeader) Item(id ItemID) ([]byte, bool) {
	for _, item := range h.Items {
		if item.ID == id {
			return item.Data, true
		}
	}
	return nil, false
}

// Uint reads an item of 1 to 4 bytes as a number.
func (h FileHeader) Uint(id ItemID) (uint32, bool) {
	var word [4]byte
	data, _ := h.Item(id)
	if len(data) == 0 || len(data) > len(word) {
		return 0, false
	}
	copy(word[:], data)
	return binary.LittleEndian.Uint32(word[:]), true
}

func (h FileHeader) number(id ItemID) uint32 {
	v, _ := h.Uint(id)
	return v
}

// Text reads an item as text, without its padding.
func (h FileHeader) Text(id ItemID) string {
	data, _ := h.Item(id)
	return string(bytes.TrimRight(data, " \x00"))
}

// Time reads an item as a time.
func (h FileHeader) Time(id ItemID) time.Time { return unixTime(h.number(id)) }

// Number is the file's number on its satellite.
func (h FileHeader) Number() uint32 { return h.number(ItemNumber) }

// Type says what the body holds.
func (h FileHeader) Type() FileType { return FileType(h.number(ItemType)) }

// Name is the name with any extension. The sender chose it: do not use it as a path.
func (h FileHeader) Name() string {
	if extension := h.Text(ItemExtension); extension != "" {
		return h.Text(ItemName) + "." + extension
	}
	return h.Text(ItemName)
}

func (h FileHeader) size() int {
	size := len(headerMagic) + itemHeadSize
	for _, item := range h.Items {
		size += itemHeadSize + len(item.Data)
	}
	return size
}

// offsetOf is where an item's data lies in the header.
func (h FileHeader) offsetOf(id ItemID) int {
	before := slices.IndexFunc(h.Items, func(item HeaderItem) bool { return item.ID == id })
	return FileHeader{h.Items[:max(before, 0)]}.size()
}

// DecodeFileHeader reads a header alone, as a directory broadcast holds it.
func DecodeFileHeader(b []byte) (FileHeader, error) {
	r := wire.NewReader(headerUnit, b)
	h := readItems(&r)
	if err := r.Done(); err != nil {
		return h, err
	}
	return h, h.verify(b)
}

// readItems reads up to the closing item, and checks that the essential ones came.
func readItems(r *wire.Reader) (h FileHeader) {
	const usualItems = 12
	if r.Expect("magic", 16, 0xAA55); r.Err() == nil {
		h.Items = make([]HeaderItem, 0, usualItems)
	}
	for r.Err() == nil {
		id, size := wire.LE[ItemID](r, "item", 16), wire.LE[uint8](r, "item", 8)
		data := r.Bytes("item", int(size))
		if r.Offset() > maxHeaderSize {
			r.Invalid("length", "is more than %d bytes", maxHeaderSize)
		}
		if r.Err() != nil || id == 0 && size == 0 {
			break
		}
		h.Items = append(h.Items, HeaderItem{id, data})
	}
	h.checkEssentials(r.Invalid)
	return h
}

func (h FileHeader) checkEssentials(invalid func(field, detail string, args ...any)) {
	for _, want := range essentialItems {
		if data, found := h.Item(want.id); !found {
			invalid(want.id.String(), "is missing")
		} else if len(data) != want.size {
			invalid(want.id.String(), "is %d bytes, want %d", len(data), want.size)
		}
	}
}

// verify checks the items that describe the header's own bytes, b.
func (h FileHeader) verify(b []byte) error {
	own, _ := h.Item(ItemHeaderChecksum)
	if err := h.checkSum(ItemHeaderChecksum, checksum.Sum16.Sum(b)-checksum.Sum16.Sum(own)); err != nil {
		return err
	}
	if offset := h.number(ItemBodyOffset); int(offset) != len(b) {
		return h.fault(satcodec.ErrInvalid, ItemBodyOffset, "is %d, but the header is %d bytes", offset, len(b))
	}
	return nil
}

func (h FileHeader) checkSum(id ItemID, sum uint32) error {
	if got, want := h.number(id), sum&math.MaxUint16; got != want {
		mismatch := &checksum.MismatchError{Algorithm: checksum.Sum16, Got: got, Want: want}
		return headerUnit.Mismatch(mismatch, int64(h.offsetOf(id)), id.String())
	}
	return nil
}

func (h FileHeader) fault(kind error, id ItemID, detail string, args ...any) error {
	return headerUnit.Errorf(kind, int64(h.offsetOf(id)), id.String(), detail, args...)
}

// AppendBinary adds the header to dst, with its checksum and body offset
// computed. The file size and body checksum are left to [File.AppendBinary].
func (h FileHeader) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(headerUnit, dst)
	w.Bytes([]byte(headerMagic))
	for _, item := range h.Items {
		if item.ID == 0 && len(item.Data) == 0 {
			w.Invalid("item", "has no ID and no data, which would close the header")
		}
		wire.PutLE(&w, "item", 16, item.ID)
		wire.PutLE(&w, "item length", 8, uint(len(item.Data)))
		w.Bytes(item.Data)
	}
	w.Const(8*itemHeadSize, 0)
	h.checkEssentials(w.Invalid)
	if w.Len() > maxHeaderSize {
		w.Invalid("length", "is %d bytes, at most %d fit", w.Len(), maxHeaderSize)
	}
	b, err := w.Done()
	if err == nil {
		h.seal(b[len(dst):])
	}
	return b, err
}

// seal fills in the items that describe the header's own bytes, b.
func (h FileHeader) seal(b []byte) {
	binary.LittleEndian.PutUint16(b[h.offsetOf(ItemBodyOffset):], uint16(len(b)))
	sum := b[h.offsetOf(ItemHeaderChecksum):][:2]
	clear(sum)
	binary.LittleEndian.PutUint16(sum, uint16(checksum.Sum16.Sum(b)))
}

// headerScan finds the end of a header whose bytes arrive little by little,
// without reading any item twice.
type headerScan struct {
	next int // the offset of the next item, less the magic
	done bool
}

// header returns the header that b begins with, the first time that it is whole.
// What cannot be a header is returned too, for DecodeFileHeader to refuse.
func (s *headerScan) header(b []byte) []byte {
	for !s.done {
		at := len(headerMagic) + s.next
		if len(b) < at+itemHeadSize {
			break
		}
		s.next += itemHeadSize + int(b[at+2])
		if b[at]|b[at+1]|b[at+2] == 0 || at > maxHeaderSize || !bytes.HasPrefix(b, []byte(headerMagic)) {
			s.done = true
			return b[:at+itemHeadSize]
		}
	}
	return nil
}
