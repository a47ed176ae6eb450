package ccsds

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	aosVersion    = 1
	aosPrimaryLen = 6
	aosCheckLen   = 2
	aosPointerLen = 2
)

// AOSHeader is what only an AOS frame has. The frame is, in bits:
//
//	version:2 (1)  spacecraft:8  virtual channel:6  count:24
//	replay:1  cycle in use:1  spare:2  cycle:4
//	header check:16  insert zone     (if the link has them)
//	spare:5  pointer:11              (packets; in a bitstream 2 and 14; else none)
//	data  OCF  FECF
type AOSHeader struct {
	Replay       bool // played back from a recorder
	CycleInUse   bool
	Spare        uint8
	Cycle        uint8 // times that Count has wrapped, modulo 16
	PointerSpare uint8
	Service      AOSService // a FrameCodec sets it and does not read it
}

// AOSService is what an AOS virtual channel carries.
type AOSService uint8

// The services.
const (
	PacketService    AOSService = iota
	BitstreamService            // see Frame.ValidBits
	AccessService               // the user's own bytes, with no pointer
)

func (s AOSService) String() string {
	return enumName("AOSService", s, "packets", "bitstream", "access")
}

func (c *FrameCodec) aosService(channel uint8) (service AOSService, pointerBits int) {
	switch {
	case c.BitstreamChannels>>channel&1 != 0:
		return BitstreamService, 14
	case c.AccessChannels>>channel&1 != 0:
		return AccessService, 0
	}
	return PacketService, 11
}

func (c *FrameCodec) aosHeaderLen() int {
	if c.HeaderCheck {
		return aosPrimaryLen + aosCheckLen
	}
	return aosPrimaryLen
}

// decodeAOS reads a frame without its FECF, which is long enough for the
// codec's overhead. Like decodeTM it does without the cursor.
func (c *FrameCodec) decodeAOS(f *Frame, b []byte) error {
	f.Spacecraft = binary.BigEndian.Uint16(b) >> 6 & 0xFF
	f.VirtualChannel = b[1] & 0x3F
	f.Count = uint64(binary.BigEndian.Uint32(b[2:]) >> 8)
	f.AOS.Replay = b[5]&0x80 != 0
	f.AOS.CycleInUse = b[5]&0x40 != 0
	f.AOS.Spare = b[5] >> 4 & 3
	f.AOS.Cycle = b[5] & 0xF

	start, end := c.aosHeaderLen(), len(b)
	if n := c.InsertZone; n > 0 {
		f.InsertZone = b[start : start+n : start+n]
		start += n
	}
	var pointerBits int
	if f.AOS.Service, pointerBits = c.aosService(f.VirtualChannel); pointerBits > 0 {
		word := binary.BigEndian.Uint16(b[start:])
		f.AOS.PointerSpare, f.Pointer = uint8(word>>pointerBits), word&(1<<pointerBits-1)
		start += aosPointerLen
	}
	if c.OCF {
		end -= frameOCFLen
		f.OCF = b[end:len(b):len(b)]
	}
	f.Data = b[start:end:end]

	if c.HeaderCheck {
		if got, want := binary.BigEndian.Uint16(b[aosPrimaryLen:]), aosHeaderCheck(aosChecked(b)); got != want {
			return frameUnit.Errorf(checksum.ErrMismatch, aosPrimaryLen, "header check", "is %04x, want %04x", got, want)
		}
	}
	if version := b[0] >> 6; version != aosVersion {
		return wrongFrameVersion(AOS, version, aosVersion)
	}
	return nil
}

func (c *FrameCodec) writeAOSHeader(w *wire.Writer, f *Frame) {
	w.Const(2, aosVersion)
	wire.Put(w, "spacecraft", 8, f.Spacecraft)
	wire.Put(w, "virtual channel", 6, f.VirtualChannel)
	wire.Put(w, "count", 24, f.Count)
	w.Flag(f.AOS.Replay)
	w.Flag(f.AOS.CycleInUse)
	wire.Put(w, "spare", 2, f.AOS.Spare)
	wire.Put(w, "cycle", 4, f.AOS.Cycle)
	if c.HeaderCheck {
		w.Const(16, uint64(aosHeaderCheck(aosChecked(w.Written()))))
	}
	w.Bytes(f.InsertZone)
	if _, pointerBits := c.aosService(f.VirtualChannel); pointerBits > 0 {
		wire.Put(w, "pointer spare", 16-pointerBits, f.AOS.PointerSpare)
		wire.Put(w, "pointer", pointerBits, f.Pointer)
	}
}
