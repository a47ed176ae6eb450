package ccsds

import (
	"cmp"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	timedFrameUnit wire.Unit = "ccsds: TIMED frame"

	timedSecondaryLen   = 9 // after its length byte
	timedFrameHeaderLen = tmHeaderLen + 1 + timedSecondaryLen
	timedFrameDataLen   = 4 * TIMEDPacketSize
)

// TIMEDFrameHeader is the primary and secondary header of a telemetry frame
// (table 2). The secondary header is, in bits:
//
//	version:2 (0)  length:6 (9)  spare:8  seconds:32  spare:16  recorder error:1  diagnostic:15
type TIMEDFrameHeader struct {
	Channel TIMEDChannel
	Count   uint8
	TM      TMHeader
	Pointer uint16 // 0; in fill frames it may be IdleData

	SpareBefore        uint8
	Seconds            uint32 // GPS time
	SpareAfter         uint16
	RecorderError      bool // a packet may have been damaged in the solid-state recorder
	RecorderDiagnostic uint16
}

// Time is the spacecraft's time in UTC.
func (h TIMEDFrameHeader) Time() time.Time { return timedTime(h.Seconds, 0) }

// TIMEDFrame is a telemetry frame of 1070 bytes (table 2).
type TIMEDFrame struct {
	TIMEDFrameHeader
	Data []byte // four packets of TIMEDPacketSize
	CLCW CLCW
}

// DecodeTIMEDFrame reads one frame that fills b. With a wrong FECF the frame
// comes back with the error.
func DecodeTIMEDFrame(b []byte) (TIMEDFrame, error) {
	f, err := timedFrameCodec().Decode(b)
	t, profileErr := TIMEDFrameOf(f)
	return t, cmp.Or(err, profileErr)
}

// TIMEDFrameOf is DecodeTIMEDFrame for a frame that a reader has decoded.
func TIMEDFrameOf(f Frame) (TIMEDFrame, error) {
	header, err := timedHeaderOf(&f)
	t := TIMEDFrame{TIMEDFrameHeader: header, Data: f.Data}
	if err == nil && len(f.Data) != timedFrameDataLen {
		err = timedFrameUnit.Errorf(satcodec.ErrInvalid, timedFrameHeaderLen, "data", "is %d bytes, want %d", len(f.Data), timedFrameDataLen)
	}
	if err != nil {
		return t, err
	}
	t.CLCW, err = DecodeCLCW(f.OCF)
	return t, wire.Shift(err, timedFrameHeaderLen+timedFrameDataLen)
}

func timedHeaderOf(f *Frame) (TIMEDFrameHeader, error) {
	r := wire.NewReader(timedFrameUnit, f.SecondaryHeader)
	h := TIMEDFrameHeader{
		Channel: TIMEDChannel(f.VirtualChannel), Count: uint8(f.Count), TM: f.TM, Pointer: f.Pointer,
		SpareBefore:        wire.Bits[uint8](&r, "spare", 8),
		Seconds:            wire.Bits[uint32](&r, "time", 32),
		SpareAfter:         wire.Bits[uint16](&r, "spare", 16),
		RecorderError:      r.Flag("recorder error"),
		RecorderDiagnostic: wire.Bits[uint16](&r, "recorder diagnostic", 15),
	}
	switch {
	case f.Type != TM || f.Spacecraft != TIMEDSpacecraft:
		return h, timedFrameUnit.Errorf(satcodec.ErrInvalid, 0, "spacecraft", "is %v %d, want TM %d", f.Type, f.Spacecraft, TIMEDSpacecraft)
	case len(f.OCF) == 0:
		return h, timedFrameUnit.Errorf(satcodec.ErrInvalid, 1, "OCF flag", "is clear")
	case len(f.SecondaryHeader) != timedSecondaryLen:
		return h, timedFrameUnit.Errorf(satcodec.ErrInvalid, tmHeaderLen, "secondary header length",
			"is %d, want %d", len(f.SecondaryHeader), timedSecondaryLen)
	}
	return h, nil
}

// Frame is the frame as a [CADUWriter] takes it. It shares Data.
func (t TIMEDFrame) Frame() (Frame, error) {
	w := wire.NewWriter(timedFrameUnit, make([]byte, 0, timedSecondaryLen+frameOCFLen))
	w.Const(8, uint64(t.SpareBefore))
	w.Const(32, uint64(t.Seconds))
	w.Const(16, uint64(t.SpareAfter))
	w.Flag(t.RecorderError)
	wire.Put(&w, "recorder diagnostic", 15, t.RecorderDiagnostic)
	w.Nested(t.CLCW.AppendBinary)
	parts, err := w.Done()
	if err != nil {
		return Frame{}, wire.At(err, satcodec.Byte, wire.Nowhere)
	}
	return Frame{
		Spacecraft: TIMEDSpacecraft, VirtualChannel: uint8(t.Channel), Count: uint64(t.Count), TM: t.TM, Pointer: t.Pointer,
		SecondaryHeader: parts[:timedSecondaryLen:timedSecondaryLen], Data: t.Data, OCF: parts[timedSecondaryLen:],
	}, nil
}

// AppendBinary adds the frame to dst, with its FECF.
func (t TIMEDFrame) AppendBinary(dst []byte) ([]byte, error) {
	f, err := t.Frame()
	if err != nil {
		return dst, err
	}
	return timedFrameCodec().Append(dst, f)
}
