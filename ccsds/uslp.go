package ccsds

import (
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	uslpVersion            = 12
	uslpTruncatedHeaderLen = 4
	uslpHeaderLen          = 7 // without the count
)

// USLPHeader is what only a USLP frame has. The frame is, in bits:
//
//	version:4 (12)  spacecraft:16  destination:1  virtual channel:6  MAP:4  truncated:1
//	length minus 1:16  bypass:1  control:1  spare:2  OCF flag:1  count bytes:3  count
//	insert zone  rule:3  protocol:5  pointer:16 (rules 0 to 2)  data  OCF  FECF
//
// A truncated frame has only the first line, rule, protocol and data.
type USLPHeader struct {
	Destination bool // Spacecraft receives the frame
	MAP         uint8
	Truncated   bool
	Bypass      bool // expedited frames have their own Count
	Control     bool
	Spare       uint8
	CountBytes  uint8 // 0 to 7
	Rule        USLPRule
	Protocol    USLPProtocol
}

// USLPRule says how a USLP frame's data zone is built.
type USLPRule uint8

// The first three rules are for frames of fixed length, and have a pointer.
const (
	USLPSpanningPackets USLPRule = iota
	USLPUnitStart
	USLPUnitContinues
	USLPByteStream
	USLPFirstSegment
	USLPMiddleSegment
	USLPLastSegment
	USLPWhole
)

func (r USLPRule) String() string {
	return enumName("USLPRule", r, "spanning packets", "unit start", "unit continues", "byte stream",
		"first segment", "middle segment", "last segment", "whole")
}

func (r USLPRule) hasPointer() bool { return r <= USLPUnitContinues }

// USLPProtocol says what a USLP frame's data zone holds.
type USLPProtocol uint8

// The protocols that this package knows. The field has five bits.
const (
	USLPPackets  USLPProtocol = 0
	USLPCommands USLPProtocol = 1 // for COP-1
	USLPIdle     USLPProtocol = 31
)

func (p USLPProtocol) String() string {
	if p == USLPIdle {
		return "idle"
	}
	return enumName("USLPProtocol", p, "packets", "COP-1 commands")
}

func uslpTruncatedFlag(header []byte) bool { return header[3]&1 != 0 }

func (c *FrameCodec) isTruncatedUSLP(b []byte) bool {
	return c.Type == USLP && c.TruncatedLength != 0 && len(b) == c.TruncatedLength && uslpTruncatedFlag(b)
}

// decodeUSLP reads a frame of the given length, without its FECF.
func (c *FrameCodec) decodeUSLP(f *Frame, b []byte, length int) error {
	r := wire.NewReader(frameUnit, b)
	h := &f.USLP
	if version := wire.Bits[uint8](&r, "version", 4); version != uslpVersion {
		r.Nested(wrongFrameVersion(USLP, version, uslpVersion))
	}
	f.Spacecraft = wire.Bits[uint16](&r, "spacecraft", 16)
	h.Destination = r.Flag("destination")
	f.VirtualChannel = wire.Bits[uint8](&r, "virtual channel", 6)
	h.MAP = wire.Bits[uint8](&r, "MAP", 4)
	h.Truncated = r.Flag("truncated flag")
	if !h.Truncated {
		c.readUSLPFullHeader(&r, f, length)
	} else if length != c.TruncatedLength {
		r.Invalid("truncated flag", "is set on %d bytes, but the link's truncated length is %d", length, c.TruncatedLength)
	}
	h.Rule = wire.Bits[USLPRule](&r, "rule", 3)
	h.Protocol = wire.Bits[USLPProtocol](&r, "protocol", 5)
	if h.Rule.hasPointer() {
		f.Pointer = wire.Bits[uint16](&r, "pointer", 16)
	}
	f.Data = r.Rest()
	return r.Err()
}

func (c *FrameCodec) readUSLPFullHeader(r *wire.Reader, f *Frame, length int) {
	h := &f.USLP
	if stated := 1 + int(wire.Bits[uint16](r, "length", 16)); stated != length {
		r.Nested(wrongLength(frameUnit, length, stated))
	}
	h.Bypass = r.Flag("bypass")
	h.Control = r.Flag("control")
	h.Spare = wire.Bits[uint8](r, "spare", 2)
	ocf := r.Flag("OCF flag")
	h.CountBytes = wire.Bits[uint8](r, "count bytes", 3)
	f.Count = wire.Bits[uint64](r, "count", f.countBits())
	if c.InsertZone > 0 {
		f.InsertZone = r.Bytes("insert zone", c.InsertZone)
	}
	if ocf {
		f.OCF = r.Tail("OCF", frameOCFLen)
	}
}

func (c *FrameCodec) writeUSLPHeader(w *wire.Writer, f *Frame) {
	h := &f.USLP
	w.Const(4, uslpVersion)
	wire.Put(w, "spacecraft", 16, f.Spacecraft)
	w.Flag(h.Destination)
	wire.Put(w, "virtual channel", 6, f.VirtualChannel)
	wire.Put(w, "MAP", 4, h.MAP)
	if h.Truncated && c.TruncatedLength == 0 {
		w.Invalid("truncated flag", "is set, but the link has no truncated length")
	}
	w.Flag(h.Truncated)
	if !h.Truncated {
		wire.Put(w, "length", 16, uint(c.overhead()+h.variableLen()+len(f.Data)+len(f.OCF)-1))
		w.Flag(h.Bypass)
		w.Flag(h.Control)
		wire.Put(w, "spare", 2, h.Spare)
		w.Flag(len(f.OCF) > 0)
		wire.Put(w, "count bytes", 3, h.CountBytes)
		wire.Put(w, "count", 8*int(h.CountBytes&7), f.Count)
		w.Bytes(f.InsertZone)
	}
	wire.Put(w, "rule", 3, h.Rule)
	wire.Put(w, "protocol", 5, h.Protocol)
	if h.Rule.hasPointer() {
		wire.Put(w, "pointer", 16, f.Pointer)
	}
}

// variableLen is the length of the count and the pointer.
func (h *USLPHeader) variableLen() int {
	if h.Rule.hasPointer() {
		return int(h.CountBytes) + 2
	}
	return int(h.CountBytes)
}
