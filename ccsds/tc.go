package ccsds

import (
	"cmp"
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	// MaxTCFrameSize is the length of the longest telecommand frame, with any FECF.
	MaxTCFrameSize = 1024

	tcHeaderLen           = 5
	tcUnit      wire.Unit = "ccsds: TC frame"
)

// TCFrameType is the service of a telecommand frame: its bypass and control flags.
type TCFrameType uint8

// The types. Flags 01 are reserved.
const (
	TCTypeAD TCFrameType = 0 // data, accepted only in sequence
	TCTypeBD TCFrameType = 2 // data that bypasses the sequence check
	TCTypeBC TCFrameType = 3 // a TCControl for the FARM
)

func (t TCFrameType) String() string { return enumName("TCFrameType", t, "AD", "", "BD", "BC") }

func (t TCFrameType) known() bool { return t == TCTypeAD || t == TCTypeBD || t == TCTypeBC }

const unknownTCType = "is %d, want 0 (AD), 2 (BD) or 3 (BC)"

// TCFrame is a telecommand transfer frame (CCSDS 232.0). On the wire, in bits:
//
//	version:2 (0)  type:2  spare:2  spacecraft:10
//	virtual channel:6  length minus 1:10  sequence:8  data  [FECF:16]
type TCFrame struct {
	Type           TCFrameType
	Spare          uint8
	Spacecraft     uint16 // in encoding, 0 stands for the codec's
	VirtualChannel uint8
	Sequence       uint8 // N(S), which only AD frames use
	// Data is a TCControl in a BC frame. Otherwise it is a TCSegment, or on a
	// channel without segment headers the user's data.
	Data []byte
}

// TCFrameCodec holds what telecommand frames do not say about themselves. The
// zero value reads those of any spacecraft, without FECF.
type TCFrameCodec struct {
	// Spacecraft is the only one whose frames are accepted. 0 accepts all,
	// unless CheckSpacecraft is set.
	Spacecraft      uint16
	CheckSpacecraft bool
	FECF            bool // frames end in a CRC-16
}

var _ satcodec.Codec[TCFrame] = TCFrameCodec{}

// Decode reads one frame that fills b. With a wrong FECF, version, type or
// spacecraft, the frame comes back with the error.
func (c TCFrameCodec) Decode(b []byte) (TCFrame, error) {
	if err := c.check(); err != nil {
		return TCFrame{}, err
	}
	if len(b) < tcHeaderLen {
		return TCFrame{}, cutShort(tcUnit, 0, "header", len(b), tcHeaderLen)
	}
	r := wire.NewReader(tcUnit, b)
	size := tcFrameSize(b)
	if size == len(b) && size > c.overhead() && c.FECF {
		r.Trailer("FECF", frameFECF) // first, since it explains any other fault
	}
	f := readTCHeader(&r)
	f.Data = r.Rest()
	switch {
	case r.Err() != nil:
		return f, r.Err()
	case size <= c.overhead():
		return f, tcUnit.Errorf(satcodec.ErrInvalid, 2, "length", "gives a frame of %d bytes, want at least %d", size, c.overhead()+1)
	case len(b) < size:
		return f, cutShort(tcUnit, tcHeaderLen, "data", len(f.Data), size-tcHeaderLen)
	case len(b) > size:
		return f, tcUnit.Errorf(satcodec.ErrInvalid, 2, "length", "gives a frame of %d bytes, but there are %d", size, len(b))
	}
	return f, c.checkSpacecraft(f.Spacecraft)
}

func readTCHeader(r *wire.Reader) (f TCFrame) {
	r.Expect("version", 2, 0)
	if f.Type = wire.Bits[TCFrameType](r, "type", 2); !f.Type.known() {
		r.Invalid("type", unknownTCType, f.Type)
	}
	f.Spare = wire.Bits[uint8](r, "spare", 2)
	f.Spacecraft = wire.Bits[uint16](r, "spacecraft", 10)
	f.VirtualChannel = wire.Bits[uint8](r, "virtual channel", 6)
	wire.Bits[uint16](r, "length", 10)
	f.Sequence = wire.Bits[uint8](r, "sequence", 8)
	return f
}

// AppendFrames adds to dst the good frames in a CLTU's data, which they point
// into, and leaves out the fill. The error is that of the first bad frame.
func (c TCFrameCodec) AppendFrames(dst []TCFrame, data []byte) ([]TCFrame, error) {
	var first error
	for at := 0; ; {
		b := data[at:]
		if len(b) >= tcHeaderLen {
			b = b[:min(len(b), max(tcFrameSize(b), tcHeaderLen))]
		}
		f, err := c.Decode(b)
		if err == nil {
			dst = append(dst, f)
		}
		first = cmp.Or(first, wire.Shift(err, int64(at)))
		if at += len(b); c.isFill(data[at:]) {
			return dst, first
		}
	}
}

// isFill does not look for 55s, which derandomizing may have changed. Fill is
// shorter than a codeblock, and only one frame is too: a byte without FECF.
func (c TCFrameCodec) isFill(rest []byte) bool {
	return len(rest) < cltuDataLen && (len(rest) <= c.overhead() || tcFrameSize(rest) != len(rest))
}

// Encode writes one frame.
func (c TCFrameCodec) Encode(f TCFrame) ([]byte, error) {
	return c.Append(make([]byte, 0, c.overhead()+len(f.Data)), f)
}

// Append is Encode onto dst.
func (c TCFrameCodec) Append(dst []byte, f TCFrame) ([]byte, error) {
	f.Spacecraft = cmp.Or(f.Spacecraft, c.Spacecraft)
	if err := cmp.Or(c.check(), c.checkSpacecraft(f.Spacecraft)); err != nil {
		return dst, err
	}
	w := wire.NewWriter(tcUnit, dst)
	w.Const(2, 0)
	if !f.Type.known() {
		w.Invalid("type", unknownTCType, f.Type)
	}
	w.Const(2, uint64(f.Type))
	wire.Put(&w, "spare", 2, f.Spare)
	wire.Put(&w, "spacecraft", 10, f.Spacecraft)
	wire.Put(&w, "virtual channel", 6, f.VirtualChannel)
	if most := MaxTCFrameSize - c.overhead(); len(f.Data) == 0 || len(f.Data) > most {
		w.Invalid("data", "is %d bytes, want 1 to %d", len(f.Data), most)
	}
	w.Const(10, uint64(c.overhead()+len(f.Data)-1))
	w.Const(8, uint64(f.Sequence))
	w.Bytes(f.Data)
	if c.FECF {
		w.Trailer(frameFECF)
	}
	return w.Done()
}

func (c TCFrameCodec) overhead() int {
	if c.FECF {
		return tcHeaderLen + frameFECFLen
	}
	return tcHeaderLen
}

func (c TCFrameCodec) check() error {
	if c.Spacecraft>>10 != 0 {
		return tcUnit.Invalid("spacecraft", "is %d, which does not fit 10 bits", c.Spacecraft)
	}
	return nil
}

func (c TCFrameCodec) checkSpacecraft(id uint16) error {
	if id != c.Spacecraft && (c.Spacecraft != 0 || c.CheckSpacecraft) {
		return tcUnit.Errorf(satcodec.ErrInvalid, 0, "spacecraft", "is %d, want %d", id, c.Spacecraft)
	}
	return nil
}

func tcFrameSize(header []byte) int { return 1 + int(binary.BigEndian.Uint16(header[2:])&0x3FF) }
