package ccsds

import (
	"cmp"
	"io"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	timedSCFUnit wire.Unit = "ccsds: TIMED SCF"

	timedSCFHeaderLen = 24
	timedSCFType      = 0x03 // a command data block
	timedSCFSource    = 0x4D
)

// TIMEDSCF is a supplemented command frame (table 13): what the operations
// center sends to a station. On the wire, in bytes:
//
//	type:1 (03)  spare:1  source:1  destination:1  spare:1  time:7
//	spacecraft:2 (01E3)  sequence:2  version:2  length:2  spare:4  frame
//
// TIMED leaves Destination, Time, Version and Spare zero.
type TIMEDSCF struct {
	Source      uint8 // 0x4D for APL's front ends
	Destination uint8
	Time        [7]byte // a PB-5 time code
	Sequence    uint16
	Version     uint16  // of the EDOS software
	Spare       [6]byte // the three spare fields, in order
	Frame       []byte  // an encoded TIMEDCommandFrame or TIMEDCCDFrame
}

// CCD reports whether Frame is for [DecodeTIMEDCCDFrame], and not for
// [DecodeTIMEDCommandFrame].
func (s TIMEDSCF) CCD() bool { return len(s.Frame) >= tcHeaderLen && timedIsCCD(s.Frame) }

// DecodeTIMEDSCF reads one message that fills b, and checks its frame. With a
// bad frame, the message comes back with the error.
func DecodeTIMEDSCF(b []byte) (s TIMEDSCF, err error) {
	r := wire.NewReader(timedSCFUnit, b)
	r.Expect("message type", 8, timedSCFType)
	r.Fill("spare", s.Spare[:1])
	s.Source = wire.Bits[uint8](&r, "source", 8)
	s.Destination = wire.Bits[uint8](&r, "destination", 8)
	r.Fill("spare", s.Spare[1:2])
	r.Fill("time", s.Time[:])
	r.Expect("spacecraft", 16, TIMEDSpacecraft)
	s.Sequence = wire.Bits[uint16](&r, "sequence", 16)
	s.Version = wire.Bits[uint16](&r, "version", 16)
	// The memo's least length of 33 overlooks CCD frames (31) and Unlock (32).
	size := int(wire.Bits[uint16](&r, "length", 16))
	if least, most := timedSCFHeaderLen+timedCCDFrameLen, timedSCFHeaderLen+MaxTCFrameSize; size < least || size > most {
		r.Invalid("length", "is %d, want %d to %d", size, least, most)
	}
	r.Fill("spare", s.Spare[2:])
	if s.Frame = r.Bytes("frame", size-timedSCFHeaderLen); s.Frame != nil {
		_, err = decodeTIMEDCommand(s.Frame)
		r.Nested(err)
	}
	return s, r.Done()
}

// AppendBinary adds the message to dst. It refuses a bad frame.
func (s TIMEDSCF) AppendBinary(dst []byte) ([]byte, error) {
	if _, err := decodeTIMEDCommand(s.Frame); err != nil {
		return dst, wire.Shift(err, timedSCFHeaderLen)
	}
	w := wire.NewWriter(timedSCFUnit, dst)
	w.Const(8, timedSCFType)
	w.Bytes(s.Spare[:1])
	w.Const(8, uint64(s.Source))
	w.Const(8, uint64(s.Destination))
	w.Bytes(s.Spare[1:2])
	w.Bytes(s.Time[:])
	w.Const(16, TIMEDSpacecraft)
	w.Const(16, uint64(s.Sequence))
	w.Const(16, uint64(s.Version))
	w.Const(16, uint64(timedSCFHeaderLen+len(s.Frame)))
	w.Bytes(s.Spare[2:])
	w.Bytes(s.Frame)
	return w.Done()
}

// TIMEDSCFWriterOptions configures a [TIMEDSCFWriter].
type TIMEDSCFWriterOptions struct {
	Source   uint8  // 0 means 0x4D
	Sequence uint16 // of the first message
}

// TIMEDSCFWriter sends frames as SCFs, and numbers them.
type TIMEDSCFWriter struct {
	w       io.Writer
	next    TIMEDSCFWriterOptions
	message []byte
	err     error
}

// NewTIMEDSCFWriter writes to w. It holds nothing back, so needs no closing.
func NewTIMEDSCFWriter(w io.Writer, opts TIMEDSCFWriterOptions) *TIMEDSCFWriter {
	return &TIMEDSCFWriter{w: w, next: opts}
}

// Write sends one encoded frame, in one write. A frame that is refused takes no
// number; an I/O error ends the stream.
func (w *TIMEDSCFWriter) Write(frame []byte) (err error) {
	switch {
	case w.w == nil:
		return timedSCFUnit.Invalid("writer", "is nil")
	case w.err != nil:
		return w.err
	}
	s := TIMEDSCF{Source: cmp.Or(w.next.Source, timedSCFSource), Sequence: w.next.Sequence, Frame: frame}
	if w.message, err = s.AppendBinary(w.message[:0]); err != nil {
		return err
	}
	w.next.Sequence++
	_, w.err = w.w.Write(w.message)
	return w.err
}
