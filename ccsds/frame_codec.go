package ccsds

import (
	"cmp"
	"encoding/binary"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	frameUnit wire.Unit = "ccsds: frame"

	maxFrameLength = 1 << 16
	frameOCFLen    = 4
	frameFECFLen   = 2
)

var frameFECF = checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse}

// FrameCodec holds what a link's frames do not say about themselves. The zero
// value reads TM frames of any length and spacecraft, without FECF.
type FrameCodec struct {
	Type FrameType
	// Length is that of every frame in bytes, with any FECF but without marker
	// and Reed-Solomon parity. Where it is 0, Decode takes what it is given.
	Length int
	// Spacecraft is the only one whose frames are accepted. 0 accepts all,
	// unless CheckSpacecraft is set.
	Spacecraft      uint16
	CheckSpacecraft bool
	FECF            bool // frames end in a CRC-16
	// OCF says that frames have an operational control field. TM and USLP
	// frames flag their own, so there only a Multiplexer reads this.
	OCF        bool
	InsertZone int // AOS and USLP: its length in bytes

	HeaderCheck bool // AOS: two check bytes follow the header
	// AOS: bit n is set where virtual channel n carries that service and not packets.
	BitstreamChannels, AccessChannels uint64

	TruncatedLength int // USLP: that of truncated frames; 0 refuses them
}

var _ satcodec.Codec[Frame] = FrameCodec{}

// Decode reads one frame that fills b. With a wrong FECF, header check, version
// or spacecraft, the frame comes back with the error.
func (c FrameCodec) Decode(b []byte) (Frame, error) {
	var f Frame
	if err := c.check(); err != nil {
		return f, err
	}
	err := c.decode(&f, b)
	return f, err
}

// decode is Decode for a codec that has been checked, into a zero Frame.
func (c *FrameCodec) decode(f *Frame, b []byte) error {
	f.Type = c.Type
	if c.isTruncatedUSLP(b) {
		return cmp.Or(c.decodeUSLP(f, b, len(b)), c.checkSpacecraft(f))
	}
	if c.Length != 0 && len(b) != c.Length {
		return wrongLength(frameUnit, len(b), c.Length)
	}
	if least := c.overhead(); len(b) < least {
		return cutShort(frameUnit, 0, "header", len(b), least)
	}
	body := b[:len(b)-c.fecfLen()]
	var err error
	switch c.Type {
	case TM:
		err = decodeTM(f, body)
	case AOS:
		err = c.decodeAOS(f, body)
	case USLP:
		err = c.decodeUSLP(f, body, len(b))
	default:
		f.Data = body[:len(body):len(body)]
	}
	// A wrong FECF explains any other fault.
	if c.FECF && uint16(frameFECF.Algorithm.Sum(body)) != binary.BigEndian.Uint16(b[len(body):]) {
		return wrongFECF(b)
	}
	if err != nil {
		return err
	}
	return c.checkSpacecraft(f)
}

func (c *FrameCodec) checksSpacecraft() bool {
	return (c.Spacecraft != 0 || c.CheckSpacecraft) && c.Type != Opaque
}

func (c *FrameCodec) checkSpacecraft(f *Frame) error {
	if f.Spacecraft != c.Spacecraft && c.checksSpacecraft() {
		return frameUnit.Errorf(satcodec.ErrInvalid, 0, "spacecraft", "is %d, want %d", f.Spacecraft, c.Spacecraft)
	}
	return nil
}

// Encode writes one frame. Where the codec has a Length, Data must fill it.
func (c FrameCodec) Encode(f Frame) ([]byte, error) { return c.Append(nil, f) }

// Append is Encode onto dst.
func (c FrameCodec) Append(dst []byte, f Frame) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	f.Spacecraft = cmp.Or(f.Spacecraft, c.Spacecraft)
	if err := c.checkSpacecraft(&f); err != nil {
		return dst, err
	}
	w := wire.NewWriter(frameUnit, dst)
	c.checkParts(&w, &f)
	length, fecfLen := c.Length, c.fecfLen()
	switch c.Type {
	case TM:
		writeTMHeader(&w, &f)
	case AOS:
		c.writeAOSHeader(&w, &f)
	case USLP:
		c.writeUSLPHeader(&w, &f)
		if f.USLP.Truncated {
			length, fecfLen = c.TruncatedLength, 0
		}
	}
	if length == 0 {
		w.Bytes(f.Data)
	} else {
		w.Exact("data", length-w.Len()-len(f.OCF)-fecfLen, f.Data)
	}
	w.Bytes(f.OCF)
	if fecfLen > 0 {
		w.Trailer(frameFECF)
	}
	return w.Done()
}

// checkParts refuses a part that the frame type has no place for.
func (c *FrameCodec) checkParts(w *wire.Writer, f *Frame) {
	insertZone, ocf := c.InsertZone, 0
	switch {
	case c.Type == USLP && f.USLP.Truncated:
		insertZone = 0
	case c.Type == AOS && c.OCF, (c.Type == TM || c.Type == USLP) && len(f.OCF) > 0:
		ocf = frameOCFLen
	}
	switch {
	case len(f.SecondaryHeader) > 0 && c.Type != TM:
		w.Invalid("secondary header", "has no place in %v frames", c.Type)
	case len(f.InsertZone) != insertZone:
		w.Invalid("insert zone", "is %d bytes, want %d", len(f.InsertZone), insertZone)
	case len(f.OCF) != ocf:
		w.Invalid("OCF", "is %d bytes, want %d", len(f.OCF), ocf)
	}
}

func (c *FrameCodec) fecfLen() int {
	if c.FECF {
		return frameFECFLen
	}
	return 0
}

// overhead is the length of the parts that every frame of the link has.
func (c *FrameCodec) overhead() int {
	n := c.InsertZone + c.fecfLen()
	switch c.Type {
	case TM:
		return n + tmHeaderLen
	case AOS:
		if c.OCF {
			n += frameOCFLen
		}
		return n + c.aosHeaderLen() + aosPointerLen
	case USLP:
		return n + uslpHeaderLen + 1
	default:
		return n
	}
}

func (c *FrameCodec) check() error {
	spacecraftBits := [...]int{TM: 10, AOS: 8, USLP: 16, Opaque: 16}
	switch {
	case c.Type > Opaque:
		return frameUnit.Invalid("type", "is unknown: %v", c.Type)
	case c.Spacecraft>>spacecraftBits[c.Type] != 0:
		return frameUnit.Invalid("spacecraft", "is %d, but %v frames have %d bits for it", c.Spacecraft, c.Type, spacecraftBits[c.Type])
	case c.InsertZone < 0 || c.InsertZone > maxFrameLength:
		return frameUnit.Invalid("insert zone", "is %d bytes, which no frame holds", c.InsertZone)
	case c.InsertZone > 0 && c.Type != AOS && c.Type != USLP:
		return frameUnit.Invalid("insert zone", "has no place in %v frames", c.Type)
	case c.HeaderCheck && c.Type != AOS:
		return frameUnit.Invalid("header check", "has no place in %v frames", c.Type)
	case c.BitstreamChannels&c.AccessChannels != 0:
		return frameUnit.Invalid("channels", "%#x are given two services", c.BitstreamChannels&c.AccessChannels)
	case c.TruncatedLength != 0 && (c.TruncatedLength <= uslpTruncatedHeaderLen || c.TruncatedLength > maxFrameLength):
		return frameUnit.Invalid("truncated length", "is %d, want %d to %d", c.TruncatedLength, uslpTruncatedHeaderLen+1, maxFrameLength)
	case c.Length != 0 && (c.Length < c.overhead() || c.Length > maxFrameLength):
		return frameUnit.Invalid("length", "is %d, want %d to %d", c.Length, max(c.overhead(), 1), maxFrameLength)
	}
	return nil
}

// paritySizes are the lengths that a block's Reed-Solomon parity can have.
var paritySizes = [...]int{16, 32, 48, 64, 80, 96, 128, 160, 256}

func wrongLength(unit wire.Unit, got, want int) error {
	kind, note := satcodec.ErrInvalid, ""
	if got < want {
		kind = satcodec.ErrTruncated
	}
	for _, parity := range paritySizes {
		switch got - want {
		case parity:
			note = fmt.Sprintf(": the input may hold %d bytes of Reed-Solomon parity that the configuration omits", parity)
		case -parity:
			note = fmt.Sprintf(": the frame length may include %d bytes of Reed-Solomon parity by mistake", parity)
		}
	}
	return unit.Errorf(kind, 0, "length", "is %d bytes, want %d%s", got, want, note)
}

func wrongFECF(frame []byte) error {
	_, mismatch := frameFECF.Decode(frame)
	err := frameUnit.Mismatch(mismatch, int64(len(frame)-frameFECFLen), "FECF")
	for _, parity := range paritySizes {
		if parity < len(frame) && frameFECF.Holds(frame[:len(frame)-parity]) {
			err.Detail += fmt.Sprintf(", but holds %d bytes earlier: the frame length may include Reed-Solomon parity by mistake", parity)
			break
		}
	}
	return err
}

func wrongFrameVersion(t FrameType, got, want uint8) error {
	return frameUnit.Errorf(satcodec.ErrInvalid, 0, "version", "is %d, want %d for %v", got, want, t)
}
