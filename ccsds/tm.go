package ccsds

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/internal/wire"
)

const tmHeaderLen = 6

// TMHeader is what only a TM frame has. The frame is, in bits:
//
//	version:2 (0)  spacecraft:10  virtual channel:3  OCF flag:1  master count:8  count:8
//	secondary header flag:1  sync:1  packet order:1  segment length id:2  pointer:11
//	version:2  length:6  secondary header     (if flagged)
//	data  OCF  FECF
type TMHeader struct {
	MasterCount      uint8 // of the spacecraft's frames on all virtual channels
	Sync             bool  // Data is not packets
	PacketOrder      bool
	SegmentLength    uint8 // the complement of the wire's id, so that 0 is the usual 3
	SecondaryVersion uint8
}

// decodeTM reads a frame without its FECF. It runs for every frame of a
// downlink, so it does without the cursor.
func decodeTM(f *Frame, b []byte) error {
	id, status := binary.BigEndian.Uint16(b), binary.BigEndian.Uint16(b[4:])
	f.Spacecraft = id >> 4 & 0x3FF
	f.VirtualChannel = uint8(id >> 1 & 7)
	f.TM.MasterCount = b[2]
	f.Count = uint64(b[3])
	f.TM.Sync = status&0x4000 != 0
	f.TM.PacketOrder = status&0x2000 != 0
	f.TM.SegmentLength = uint8(^status >> 11 & 3)
	f.Pointer = status & 0x7FF

	start, end := tmHeaderLen, len(b)
	if id&1 != 0 {
		if end-start < frameOCFLen {
			return cutShort(frameUnit, tmHeaderLen, "OCF", end-start, frameOCFLen)
		}
		end -= frameOCFLen
		f.OCF = b[end:len(b):len(b)]
	}
	if status&0x8000 != 0 {
		size := 1 // the length field leaves out its own byte
		if end > start {
			f.TM.SecondaryVersion = b[start] >> 6
			size += int(b[start] & 0x3F)
		}
		if end-start < size {
			return cutShort(frameUnit, tmHeaderLen, "secondary header", end-start, size)
		}
		f.SecondaryHeader = b[start+1 : start+size : start+size]
		start += size
	}
	f.Data = b[start:end:end]
	if version := b[0] >> 6; version != 0 {
		return wrongFrameVersion(TM, version, 0)
	}
	return nil
}

func writeTMHeader(w *wire.Writer, f *Frame) {
	w.Const(2, 0)
	wire.Put(w, "spacecraft", 10, f.Spacecraft)
	wire.Put(w, "virtual channel", 3, f.VirtualChannel)
	w.Flag(len(f.OCF) > 0)
	wire.Put(w, "master count", 8, f.TM.MasterCount)
	wire.Put(w, "count", 8, f.Count)
	w.Flag(f.SecondaryHeader != nil)
	w.Flag(f.TM.Sync)
	w.Flag(f.TM.PacketOrder)
	wire.Put(w, "segment length id", 2, f.TM.SegmentLength^3)
	wire.Put(w, "pointer", 11, f.Pointer)
	if f.SecondaryHeader != nil {
		wire.Put(w, "secondary header version", 2, f.TM.SecondaryVersion)
		wire.Put(w, "secondary header length", 6, uint(len(f.SecondaryHeader)))
		w.Bytes(f.SecondaryHeader)
	}
}
