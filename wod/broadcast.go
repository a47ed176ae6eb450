package wod

import (
	"time"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	fileBroadcastUnit      wire.Unit = "wod: file broadcast"
	directoryBroadcastUnit wire.Unit = "wod: directory broadcast"
)

const (
	broadcastCallsign = "QST"
	broadcastSSID     = 1

	flagLength     = 0x01
	flagByteOffset = 0x02 // always set, so not the end flag that some programs take it for
	flagVersion    = 0x0C
	flagLast       = 0x20
	flagNewest     = 0x40

	filePieceSize      = 244
	directoryPieceSize = 236
)

// broadcastCRC is the one field that goes high byte first.
func broadcastCRC() checksum.Trailer { return checksum.Trailer{Algorithm: checksum.CRC16XMODEM} }

// IsBroadcast reports whether Info is a [FileBroadcast] or a [DirectoryBroadcast],
// as PID says. The PID alone does not tell: replies to stations use it too.
func (f AX25Frame) IsBroadcast() bool {
	return f.isUITo(broadcastCallsign) && f.Destination.SSID == broadcastSSID && (f.PID == PIDFile || f.PID == PIDDirectory)
}

// FileBroadcast is a piece of a file:
//
//	flags:1 number:4 type:1 offset:3 [length:2] data CRC:2
type FileBroadcast struct {
	Number uint32
	Type   FileType
	Offset uint32 // 24 bits; 0 is the first byte of the header
	Data   []byte
	// Last marks the end of the file. It may be missing, or on an empty piece.
	Last bool

	// No capture has the rest.
	BlockOffset bool // Offset counts blocks, not bytes
	HasLength   bool
	Length      uint16 // said to count the bits of Data; kept as it is
	OtherFlags  uint8  // in place; 0x0c is the version
}

// DecodeFileBroadcast reads the Info of a broadcast with [PIDFile].
func DecodeFileBroadcast(b []byte) (FileBroadcast, error) {
	r := wire.NewReader(fileBroadcastUnit, b)
	r.Trailer("CRC", broadcastCRC())
	flags := wire.LE[uint8](&r, "flags", 8)
	p := FileBroadcast{
		Number:      wire.LE[uint32](&r, "file number", 32),
		Type:        wire.LE[FileType](&r, "file type", 8),
		Offset:      wire.LE[uint32](&r, "offset", 24),
		Last:        flags&flagLast != 0,
		BlockOffset: flags&flagByteOffset == 0,
		HasLength:   flags&flagLength != 0,
		OtherFlags:  flags &^ (flagLast | flagByteOffset | flagLength),
	}
	if p.HasLength {
		p.Length = wire.LE[uint16](&r, "length", 16)
	}
	p.Data = r.Rest()
	return p, r.Err()
}

// AppendBinary adds the piece and its CRC to dst.
func (p FileBroadcast) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(fileBroadcastUnit, dst)
	putFlags(&w, p.OtherFlags, flagLast|flagByteOffset|flagLength,
		flag(p.Last, flagLast)|flag(!p.BlockOffset, flagByteOffset)|flag(p.HasLength, flagLength))
	wire.PutLE(&w, "file number", 32, p.Number)
	wire.PutLE(&w, "file type", 8, p.Type)
	wire.PutLE(&w, "offset", 24, p.Offset)
	if p.HasLength {
		wire.PutLE(&w, "length", 16, p.Length)
	}
	w.Bytes(p.Data)
	w.Trailer(broadcastCRC())
	return w.Done()
}

func putFlags(w *wire.Writer, other, named, set uint8) {
	if other&named != 0 {
		w.Invalid("flags", "%#02x have fields of their own", other&named)
	}
	wire.PutLE(w, "flags", 8, other|set)
}

// DirectoryBroadcast is a file's header, or a piece of a long one:
//
//	flags:1 number:4 offset:4 from:4 to:4 data CRC:2
type DirectoryBroadcast struct {
	Number uint32
	Offset uint32
	// From and To are the span, both included, in which only this file was uploaded.
	From, To   time.Time
	Data       []byte
	Last       bool  // the header ends here
	Newest     bool  // no file is more recent
	OtherFlags uint8 // in place
}

// DecodeDirectoryBroadcast reads the Info of a broadcast with [PIDDirectory].
func DecodeDirectoryBroadcast(b []byte) (DirectoryBroadcast, error) {
	r := wire.NewReader(directoryBroadcastUnit, b)
	r.Trailer("CRC", broadcastCRC())
	flags := wire.LE[uint8](&r, "flags", 8)
	p := DirectoryBroadcast{
		Number:     wire.LE[uint32](&r, "file number", 32),
		Offset:     wire.LE[uint32](&r, "offset", 32),
		From:       readTime(&r, "from"),
		To:         readTime(&r, "to"),
		Data:       r.Rest(),
		Last:       flags&flagLast != 0,
		Newest:     flags&flagNewest != 0,
		OtherFlags: flags &^ (flagLast | flagNewest),
	}
	return p, r.Err()
}

// AppendBinary adds the piece and its CRC to dst.
func (p DirectoryBroadcast) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(directoryBroadcastUnit, dst)
	putFlags(&w, p.OtherFlags, flagLast|flagNewest, flag(p.Last, flagLast)|flag(p.Newest, flagNewest))
	wire.PutLE(&w, "file number", 32, p.Number)
	wire.PutLE(&w, "offset", 32, p.Offset)
	putTime(&w, "from", p.From)
	putTime(&w, "to", p.To)
	w.Bytes(p.Data)
	w.Trailer(broadcastCRC())
	return w.Done()
}

// SplitFile returns the frames in which source would broadcast a file: its
// directory entry, then its pieces in order.
func SplitFile(f File, source Address) ([]AX25Frame, error) {
	b, err := f.AppendBinary(nil)
	if err != nil {
		return nil, err
	}
	h := f.Header
	uploaded := h.Time(ItemUploaded)
	if uploaded.IsZero() {
		uploaded = h.Time(ItemModified)
	}
	var frames []AX25Frame
	split := func(pid uint8, b []byte, size int, encode func(offset uint32, data []byte, last bool) ([]byte, error)) {
		for at := 0; at < len(b) && err == nil; at += size {
			end := min(at+size, len(b))
			var info []byte
			info, err = encode(uint32(at), b[at:end], end == len(b))
			frames = append(frames, uiFrame(broadcastCallsign, broadcastSSID, source, pid, info))
		}
	}
	split(PIDDirectory, b[:h.size()], directoryPieceSize, func(offset uint32, data []byte, last bool) ([]byte, error) {
		return DirectoryBroadcast{Number: h.Number(), Offset: offset, From: uploaded, To: uploaded, Data: data, Last: last}.AppendBinary(nil)
	})
	split(PIDFile, b, filePieceSize, func(offset uint32, data []byte, last bool) ([]byte, error) {
		return FileBroadcast{Number: h.Number(), Type: h.Type(), Offset: offset, Data: data, Last: last}.AppendBinary(nil)
	})
	if err != nil {
		return nil, err
	}
	return frames, nil
}
