package ccsds

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	timedSTFUnit wire.Unit = "ccsds: TIMED STF"
	timedSTPUnit wire.Unit = "ccsds: TIMED STP"
	timedPTPUnit wire.Unit = "ccsds: TIMED PTP"

	timedMarkerLen = 4
	// An STP's excerpt is a frame without its data field.
	timedExcerptLen = TIMEDFrameSize - timedFrameDataLen
)

// TIMEDRecordType is the kind of a ground record.
type TIMEDRecordType uint8

// The kinds.
const (
	TIMEDTypeSTF TIMEDRecordType = iota + 1
	TIMEDTypeSTP
	TIMEDTypePTP
)

func (t TIMEDRecordType) String() string {
	return enumName("TIMEDRecordType", t, "", "STF", "STP", "PTP")
}

// Size is the length of such a record in bytes, or 0 for an unknown type.
func (t TIMEDRecordType) Size() int {
	switch t {
	case TIMEDTypeSTF:
		return timedReceiptLen + timedMarkerLen + TIMEDFrameSize
	case TIMEDTypeSTP:
		return timedReceiptLen + timedMarkerLen + timedExcerptLen + TIMEDPacketSize
	case TIMEDTypePTP:
		return timedReceiptLen + TIMEDPacketSize
	}
	return 0
}

// TIMEDSTF is a supplemented telemetry frame (table 3): what a station sends on.
// It holds its frame as bytes, since a station also sends damaged ones.
type TIMEDSTF struct {
	Receipt TIMEDReceipt
	Marker  uint32 // ASM
	Frame   []byte // for DecodeTIMEDFrame, which checks the FECF
}

// TIMEDSTP is a supplemented telemetry packet (table 5): one packet, with all
// of its frame but the data field.
type TIMEDSTP struct {
	Receipt TIMEDReceipt
	Marker  uint32
	Header  TIMEDFrameHeader
	CLCW    CLCW
	FECF    uint16 // the frame's, which cannot be checked here
	Packet  []byte // for a TIMEDPacketCodec
}

// TIMEDPTP is the telemetry packet for a payload operations center (table 6).
type TIMEDPTP struct {
	Receipt TIMEDReceipt
	Packet  []byte // for a TIMEDPacketCodec
}

// readAs reads a record's header, which must be of the given type.
func (h *TIMEDReceipt) readAs(r *wire.Reader, unit wire.Unit, want TIMEDRecordType) error {
	switch *h = readTIMEDReceipt(r); {
	case r.Err() != nil:
		return r.Err()
	case h.Type != want:
		return unit.Errorf(satcodec.ErrInvalid, 2, "data type", "is %v, want %v", h.Type, want)
	case int(h.Size) != want.Size():
		return unit.Errorf(satcodec.ErrInvalid, 0, "size", "is %d, want %d", h.Size, want.Size())
	}
	return nil
}

// as returns the header for a record of the given type.
func (h TIMEDReceipt) as(t TIMEDRecordType) *TIMEDReceipt {
	h.Type, h.Size = t, uint16(t.Size())
	return &h
}

// DecodeTIMEDSTF reads one record that fills b.
func DecodeTIMEDSTF(b []byte) (s TIMEDSTF, err error) {
	r := wire.NewReader(timedSTFUnit, b)
	err = s.Receipt.readAs(&r, timedSTFUnit, TIMEDTypeSTF)
	s.Marker = wire.Bits[uint32](&r, "marker", 32)
	s.Frame = r.Bytes("frame", TIMEDFrameSize)
	return s, cmp.Or(err, r.Done())
}

// AppendBinary adds the record to dst.
func (s TIMEDSTF) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(timedSTFUnit, dst)
	s.Receipt.as(TIMEDTypeSTF).write(&w)
	w.Const(32, uint64(s.Marker))
	w.Exact("frame", TIMEDFrameSize, s.Frame)
	return w.Done()
}

// AppendSTPs adds to dst an STP for each packet of the frame that is not idle.
// They point into Frame. Where only the FECF is wrong, they come with that error.
func (s TIMEDSTF) AppendSTPs(dst []TIMEDSTP) ([]TIMEDSTP, error) {
	f, err := timedFrameCodec().Decode(s.Frame)
	frame, profileErr := TIMEDFrameOf(f)
	if profileErr != nil || f.idle() {
		return dst, wire.Shift(cmp.Or(err, profileErr), timedReceiptLen+timedMarkerLen)
	}
	for packet := range slices.Chunk(frame.Data, TIMEDPacketSize) {
		if packetAPID(packet) != IdleAPID {
			dst = append(dst, TIMEDSTP{
				Receipt: *s.Receipt.as(TIMEDTypeSTP), Marker: s.Marker, Header: frame.TIMEDFrameHeader, CLCW: frame.CLCW,
				FECF: binary.BigEndian.Uint16(s.Frame[TIMEDFrameSize-frameFECFLen:]), Packet: packet,
			})
		}
	}
	return dst, wire.Shift(err, timedReceiptLen+timedMarkerLen)
}

// DecodeTIMEDSTP reads one record that fills b. With a fault in the frame's
// headers, the rest comes back with the error.
func DecodeTIMEDSTP(b []byte) (s TIMEDSTP, err error) {
	r := wire.NewReader(timedSTPUnit, b)
	err = s.Receipt.readAs(&r, timedSTPUnit, TIMEDTypeSTP)
	s.Marker = wire.Bits[uint32](&r, "marker", 32)
	if excerpt := r.Bytes("frame excerpt", timedExcerptLen-frameFECFLen); excerpt != nil {
		r.Nested(s.decodeExcerpt(excerpt))
	}
	s.FECF = wire.Bits[uint16](&r, "FECF", 16)
	s.Packet = r.Bytes("packet", TIMEDPacketSize)
	return s, cmp.Or(err, r.Done())
}

func (s *TIMEDSTP) decodeExcerpt(b []byte) error {
	var f Frame
	var headerErr, clcwErr error
	frameErr := decodeTM(&f, b)
	s.Header, headerErr = timedHeaderOf(&f)
	s.CLCW, clcwErr = DecodeCLCW(b[timedFrameHeaderLen:])
	return cmp.Or(frameErr, headerErr, wire.Shift(clcwErr, timedFrameHeaderLen))
}

// AppendBinary adds the record to dst.
func (s TIMEDSTP) AppendBinary(dst []byte) ([]byte, error) {
	excerpt, err := TIMEDFrame{TIMEDFrameHeader: s.Header, CLCW: s.CLCW}.Frame()
	if err != nil {
		return dst, err
	}
	w := wire.NewWriter(timedSTPUnit, dst)
	s.Receipt.as(TIMEDTypeSTP).write(&w)
	w.Const(32, uint64(s.Marker))
	writeTMHeader(&w, &excerpt)
	w.Bytes(excerpt.OCF)
	w.Const(16, uint64(s.FECF))
	w.Exact("packet", TIMEDPacketSize, s.Packet)
	return w.Done()
}

// PTP is the record without what it has of the frame.
func (s TIMEDSTP) PTP() TIMEDPTP {
	return TIMEDPTP{Receipt: *s.Receipt.as(TIMEDTypePTP), Packet: s.Packet}
}

// DecodeTIMEDPTP reads one record that fills b.
func DecodeTIMEDPTP(b []byte) (p TIMEDPTP, err error) {
	r := wire.NewReader(timedPTPUnit, b)
	err = p.Receipt.readAs(&r, timedPTPUnit, TIMEDTypePTP)
	p.Packet = r.Bytes("packet", TIMEDPacketSize)
	return p, cmp.Or(err, r.Done())
}

// AppendBinary adds the record to dst.
func (p TIMEDPTP) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(timedPTPUnit, dst)
	p.Receipt.as(TIMEDTypePTP).write(&w)
	w.Exact("packet", TIMEDPacketSize, p.Packet)
	return w.Done()
}
