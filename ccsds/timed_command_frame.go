package ccsds

import (
	"cmp"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	timedCommandFrameUnit wire.Unit = "ccsds: TIMED command frame"
	timedCCDUnit          wire.Unit = "ccsds: TIMED CCD frame"

	timedCCDFrameLen = tcHeaderLen + 2
)

// TIMEDCommandChannel is a virtual channel of TIMED's uplink (table 14).
type TIMEDCommandChannel uint8

// Each side of the spacecraft has a critical command decoder, in hardware, and
// a channel for the commands that software decodes.
const (
	TIMEDCCDSide1 TIMEDCommandChannel = iota
	TIMEDCCDSide2
	TIMEDSoftwareSide1
	TIMEDSoftwareSide2
)

func (c TIMEDCommandChannel) String() string {
	return enumName("TIMEDCommandChannel", c, "CCD, side 1", "CCD, side 2", "software, side 1", "software, side 2")
}

// CCD reports whether the channel carries [TIMEDCCDFrame]s.
func (c TIMEDCommandChannel) CCD() bool { return c <= TIMEDCCDSide2 }

// TIMEDCommandFrame is a frame of software-decoded commands (table 8): a TC
// frame with a segment header and a FECF.
type TIMEDCommandFrame struct {
	Type     TCFrameType
	Spare    uint8
	Channel  TIMEDCommandChannel // TIMEDSoftwareSide1 or 2
	Sequence uint8
	Segment  TCSegment `json:",omitzero"` // in AD and BD frames: 1 to 1016 bytes of data
	Control  TCControl `json:",omitzero"` // in BC frames
}

func timedTCCodec() TCFrameCodec { return TCFrameCodec{Spacecraft: TIMEDSpacecraft, FECF: true} }

// DecodeTIMEDCommandFrame reads one frame that fills b. With a wrong FECF, the
// frame comes back with the error.
func DecodeTIMEDCommandFrame(b []byte) (TIMEDCommandFrame, error) {
	f, err := timedTCCodec().Decode(b)
	c, profileErr := timedCommandFrameOf(f)
	return c, cmp.Or(err, profileErr)
}

func timedCommandFrameOf(f TCFrame) (c TIMEDCommandFrame, err error) {
	c = TIMEDCommandFrame{Type: f.Type, Spare: f.Spare, Channel: TIMEDCommandChannel(f.VirtualChannel), Sequence: f.Sequence}
	if f.Type == TCTypeBC {
		c.Control, err = DecodeTCControl(f.Data)
	} else {
		c.Segment, err = DecodeTCSegment(f.Data)
	}
	return c, cmp.Or(c.checkChannel(), wire.Shift(err, tcHeaderLen))
}

// AppendBinary adds the frame to dst.
func (c TIMEDCommandFrame) AppendBinary(dst []byte) ([]byte, error) {
	var room [MaxTCFrameSize]byte
	data, err := c.appendData(room[:0])
	if err = cmp.Or(c.checkChannel(), wire.Shift(err, tcHeaderLen)); err != nil {
		return dst, err
	}
	return timedTCCodec().Append(dst, TCFrame{Type: c.Type, Spare: c.Spare, VirtualChannel: uint8(c.Channel), Sequence: c.Sequence, Data: data})
}

func (c *TIMEDCommandFrame) appendData(dst []byte) ([]byte, error) {
	switch control := c.Type == TCTypeBC; {
	case control && len(c.Segment.Data) > 0:
		return dst, timedCommandFrameUnit.Invalid("segment", "has no place in BC frames")
	case control:
		return c.Control.AppendBinary(dst)
	case c.Control != TCControl{}:
		return dst, timedCommandFrameUnit.Invalid("control command", "has no place in %v frames", c.Type)
	}
	return c.Segment.AppendBinary(dst)
}

func (c *TIMEDCommandFrame) checkChannel() error {
	if c.Channel != TIMEDSoftwareSide1 && c.Channel != TIMEDSoftwareSide2 {
		return timedCommandFrameUnit.Errorf(satcodec.ErrInvalid, 2, "virtual channel", "is %d, want 2 or 3", c.Channel)
	}
	return nil
}

// TIMEDCCDFrame is a frame for the critical command decoder (table 9): seven
// bytes, of type BD, with neither segment header nor FECF.
type TIMEDCCDFrame struct {
	Channel TIMEDCommandChannel // TIMEDCCDSide1 or 2
	Command uint16
	// ZeroLength is a length field of 0, as the memo prints it. A frame of seven
	// bytes should have 6, and which of them the hardware takes is not known.
	ZeroLength bool
}

// DecodeTIMEDCCDFrame reads one frame that fills b.
func DecodeTIMEDCCDFrame(b []byte) (c TIMEDCCDFrame, err error) {
	r := wire.NewReader(timedCCDUnit, b)
	r.Expect("version", 2, 0)
	r.Expect("type", 2, uint64(TCTypeBD))
	r.Expect("spare", 2, 0)
	r.Expect("spacecraft", 10, TIMEDSpacecraft)
	if c.Channel = wire.Bits[TIMEDCommandChannel](&r, "virtual channel", 6); !c.Channel.CCD() {
		r.Invalid("virtual channel", "is %d, want 0 or 1", c.Channel)
	}
	length := wire.Bits[uint16](&r, "length", 10)
	if c.ZeroLength = length == 0; !c.ZeroLength && length != timedCCDFrameLen-1 {
		r.Invalid("length", "is %d, want 6 or 0", length)
	}
	r.Expect("sequence", 8, 0)
	c.Command = wire.Bits[uint16](&r, "command", 16)
	return c, r.Done()
}

// AppendBinary adds the frame to dst.
func (c TIMEDCCDFrame) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(timedCCDUnit, dst)
	w.Const(2, 0)
	w.Const(2, uint64(TCTypeBD))
	w.Const(2, 0)
	w.Const(10, TIMEDSpacecraft)
	if !c.Channel.CCD() {
		w.Invalid("virtual channel", "is %d, want 0 or 1", c.Channel)
	}
	w.Const(6, uint64(c.Channel))
	if c.ZeroLength {
		w.Const(10, 0)
	} else {
		w.Const(10, timedCCDFrameLen-1)
	}
	w.Const(8, 0)
	w.Const(16, uint64(c.Command))
	return w.Done()
}

func timedIsCCD(header []byte) bool { return TIMEDCommandChannel(header[2] >> 2).CCD() }

// timedCommandSize is the length of the frame of either kind that has this header.
func timedCommandSize(header []byte) int {
	if timedIsCCD(header) {
		return timedCCDFrameLen
	}
	return tcFrameSize(header)
}

// decodeTIMEDCommand checks a frame of either kind, as its channel says.
func decodeTIMEDCommand(b []byte) (TCFrame, error) {
	if len(b) >= tcHeaderLen && timedIsCCD(b) {
		r := wire.NewReader(timedCCDUnit, b)
		f := readTCHeader(&r)
		f.Data = r.Rest()
		_, err := DecodeTIMEDCCDFrame(b)
		return f, err
	}
	f, err := timedTCCodec().Decode(b)
	if err == nil {
		_, err = timedCommandFrameOf(f)
	}
	return f, err
}
