package orbcomm

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

// The sizes and the rate of the downlink. A minor frame lasts one second.
const (
	BitRate        = 4800
	SlotSize       = 12
	SlotsPerFrame  = 50
	MinorFrameSize = SlotsPerFrame * SlotSize
	MajorFrameSize = framesPerMajor * MinorFrameSize

	framesPerMajor = 16
	slotBits       = 8 * SlotSize
	frameBits      = 8 * MinorFrameSize
	maxPacketSize  = 2 * SlotSize
	checksumSize   = 2
)

const packetUnit wire.Unit = "orbcomm: packet"

func fletcher() checksum.Trailer { return checksum.Trailer{Algorithm: checksum.Fletcher256} }

// Packet is one packet of any type. Type says which field holds its content;
// [Decode] leaves the others zero, and [Encode] ignores them.
type Packet struct {
	Type Type

	Sync      Sync         `json:",omitzero"`
	Message   Message      `json:",omitzero"`
	Uplink    UplinkList   `json:",omitzero"`
	Downlink  DownlinkList `json:",omitzero"`
	Gateway   GatewayList  `json:",omitzero"`
	Ephemeris Ephemeris    `json:",omitzero"`
	Elements  Elements     `json:",omitzero"`
	// Data is all between type and checksum, for fill and undocumented types.
	Data []byte `json:",omitzero"`

	// The rest tells how the packet was received, and is not on the wire.

	Repaired bool  // one bit was changed to make the checksum hold
	Slot     int   // from a [Reader]: the place in the frame, 0 to 49, or -1 if unknown
	Offset   int64 // from a [Reader]: the bit or symbol where it begins
}

// Decode reads one whole packet, checksum included. Twelve zero bytes pass the
// checksum, but are what a receiver gives for no signal, and are refused.
func Decode(b []byte) (p Packet, err error) {
	r := wire.NewReader(packetUnit, b)
	if len(b) > 0 && len(b) == Type(b[0]).Size() {
		r.Trailer("checksum", fletcher())
		p.read(&r)
		return p, r.Err()
	}
	p.Type = wire.Bits[Type](&r, "type", 8)
	if r.Err() != nil {
		return p, r.Err()
	}
	kind := satcodec.ErrInvalid
	if len(b) < p.Type.Size() {
		kind = satcodec.ErrTruncated
	}
	return p, packetUnit.Errorf(kind, 0, "length", "is %d bytes, want %d for %v", len(b), p.Type.Size(), p.Type)
}

// read takes all of a packet but its checksum.
func (p *Packet) read(r *wire.Reader) {
	switch p.Type = wire.Bits[Type](r, "type", 8); p.Type {
	case TypeSync:
		p.Sync.read(r)
	case TypeMessage:
		p.Message.read(r)
	case TypeUplink:
		p.Uplink.read(r)
	case TypeDownlink:
		p.Downlink.read(r)
	case TypeGateway:
		p.Gateway.read(r)
	case TypeEphemeris:
		p.Ephemeris.read(r)
	case TypeElements:
		p.Elements.read(r)
	default:
		if p.Data = r.Rest(); p.isSilence() {
			r.Invalid("data", "is all zeros, as is the type")
		}
	}
}

func (p *Packet) isSilence() bool {
	return p.Type == 0 && string(p.Data) == "\x00\x00\x00\x00\x00\x00\x00\x00\x00"
}

// Encode writes a packet with its checksum.
func Encode(p Packet) ([]byte, error) {
	b, err := p.AppendBinary(make([]byte, 0, p.Type.Size()))
	if err != nil {
		return nil, err
	}
	return b, nil
}

// AppendBinary adds the packet, with its checksum, to dst.
func (p Packet) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(packetUnit, dst)
	wire.Put(&w, "type", 8, p.Type)
	switch p.Type {
	case TypeSync:
		p.Sync.write(&w)
	case TypeMessage:
		p.Message.write(&w)
	case TypeUplink:
		p.Uplink.write(&w)
	case TypeDownlink:
		p.Downlink.write(&w)
	case TypeGateway:
		p.Gateway.write(&w)
	case TypeEphemeris:
		p.Ephemeris.write(&w)
	case TypeElements:
		p.Elements.write(&w)
	default:
		if p.isSilence() {
			w.Invalid("data", "is all zeros, as is the type")
		}
		w.Exact("data", p.Type.Size()-1-checksumSize, p.Data)
	}
	w.Trailer(fletcher())
	return w.Done()
}
