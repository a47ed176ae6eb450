package ccsds

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec/internal/wire"
)

const multiplexerUnit wire.Unit = "ccsds: multiplexer"

const (
	uslpCountBytes = 4
	idlePacketFill = 0x55
)

// MultiplexerOptions configures a [Multiplexer].
type MultiplexerOptions struct {
	SecondaryHeader int   // TM: bytes to leave for Frame.SecondaryHeader, up to 63
	IdleChannel     uint8 // TM: the virtual channel of idle frames; AOS and USLP use 63
}

// Multiplexer packs packets into the frames of a link, and keeps their counts.
// USLP frames get a count of four bytes.
//
// The frames that it returns are valid until the next call. Their secondary
// header, insert zone and OCF are zeros, for the caller to fill before encoding.
type Multiplexer struct {
	codec       FrameCodec
	opts        MultiplexerOptions
	wrongConfig error
	zone        int // bytes of Data in a frame
	channels    [IdleChannel + 1]multiplexChannel
	masterCount uint8
	idleFill    uint32

	packet  []byte
	frames  []Frame
	storage []byte // of those frames
}

type multiplexChannel struct {
	count uint64
	data  []byte // less than a frame's worth
	start int    // of the first packet that begins in data
}

// NewMultiplexer makes frames for a codec, which needs a Length. A wrong
// configuration is the error of every call.
func NewMultiplexer(codec FrameCodec, opts MultiplexerOptions) *Multiplexer {
	m := &Multiplexer{codec: codec, opts: opts, idleFill: 1<<32 - 1}
	m.zone = codec.Length - codec.overhead()
	if codec.OCF && codec.Type != AOS {
		m.zone -= frameOCFLen
	}
	if codec.Type == USLP {
		m.zone -= (&USLPHeader{CountBytes: uslpCountBytes}).variableLen()
	}
	if opts.SecondaryHeader > 0 {
		m.zone -= 1 + opts.SecondaryHeader
	}
	m.wrongConfig = cmp.Or(codec.check(), m.checkConfig())
	return m
}

func (m *Multiplexer) checkConfig() error {
	switch c, header := &m.codec, m.opts.SecondaryHeader; {
	case c.Type == Opaque:
		return multiplexerUnit.Invalid("frame type", "is opaque, which has no place for packets")
	case header < 0 || header > 63 || header > 0 && c.Type != TM:
		return multiplexerUnit.Invalid("secondary header", "is %d bytes, want up to 63, and only in TM frames", header)
	case c.Type == TM && m.opts.IdleChannel > 7:
		return multiplexerUnit.Invalid("idle channel", "is %d, want 0 to 7", m.opts.IdleChannel)
	case m.zone < 1:
		return multiplexerUnit.Invalid("frame length", "is %d, which leaves no room for data", c.Length)
	case c.Type != USLP && m.zone > IdleData:
		return multiplexerUnit.Invalid("frame length", "is %d, more than a pointer can reach", c.Length)
	}
	return nil
}

// Push adds a packet to a virtual channel, and returns the frames that it fills.
func (m *Multiplexer) Push(channel uint8, p Packet) ([]Frame, error) {
	return m.push(channel, p.AppendBinary)
}

// PushEncapsulated is Push for an encapsulation packet.
func (m *Multiplexer) PushEncapsulated(channel uint8, p EncapsulationPacket) ([]Frame, error) {
	return m.push(channel, p.AppendBinary)
}

func (m *Multiplexer) push(channel uint8, appendPacket func([]byte) ([]byte, error)) (_ []Frame, err error) {
	if err := m.begin(channel); err != nil {
		return nil, err
	}
	if m.packet, err = appendPacket(m.packet[:0]); err != nil {
		return nil, err
	}
	m.add(channel, m.packet)
	return m.frames, nil
}

// Flush completes every channel's last frame with an idle packet. Where fewer
// than seven bytes are spare, that packet also fills the next frame.
func (m *Multiplexer) Flush() ([]Frame, error) {
	if err := m.reset(); err != nil {
		return nil, err
	}
	for channel := range uint8(IdleChannel) {
		m.pad(channel)
	}
	return m.frames, nil
}

// FlushChannel is Flush for one virtual channel.
func (m *Multiplexer) FlushChannel(channel uint8) ([]Frame, error) {
	if err := m.begin(channel); err != nil {
		return nil, err
	}
	m.pad(channel)
	return m.frames, nil
}

// Idle returns a frame to send when no other is ready.
func (m *Multiplexer) Idle() (Frame, error) {
	if err := m.reset(); err != nil {
		return Frame{}, err
	}
	channel := uint8(IdleChannel)
	if m.codec.Type == TM {
		channel = m.opts.IdleChannel
	}
	f := m.newFrame(channel)
	f.Pointer = IdleData
	if f.Type == USLP {
		f.USLP.Rule, f.USLP.Protocol, f.Pointer = USLPUnitStart, USLPIdle, uint16(m.zone-1)
	}
	m.fillIdle(f.Data)
	return *f, nil
}

// fillIdle continues the sequence x^32+x^22+x^2+x+1 of CCSDS 132.0.
func (m *Multiplexer) fillIdle(data []byte) {
	s := m.idleFill // the next 32 bits, first on top
	for i := range data {
		data[i] = byte(s >> 24)
		for range 8 {
			s = s<<1 | (s>>31^s>>21^s>>1^s)&1
		}
	}
	m.idleFill = s
}

func (m *Multiplexer) reset() error {
	if m.zone == 0 && m.wrongConfig == nil {
		return multiplexerUnit.Invalid("configuration", "is missing: use NewMultiplexer")
	}
	m.frames, m.storage = m.frames[:0], m.storage[:0]
	return m.wrongConfig
}

func (m *Multiplexer) begin(channel uint8) error {
	if err := m.reset(); err != nil {
		return err
	}
	service, _ := m.codec.aosService(channel)
	if channel >= IdleChannel || m.codec.Type == TM && channel > 7 || m.codec.Type == AOS && service != PacketService {
		return multiplexerUnit.Invalid("virtual channel", "is %d, which carries no packets on this %v link", channel, m.codec.Type)
	}
	return nil
}

func (m *Multiplexer) pad(channel uint8) {
	if len(m.channels[channel].data) == 0 {
		return
	}
	size := m.zone - len(m.channels[channel].data)
	for size <= packetHeaderLen {
		size += m.zone
	}
	m.packet = binary.BigEndian.AppendUint32(m.packet[:0], IdleAPID<<16|0xC000)
	m.packet = binary.BigEndian.AppendUint16(m.packet, uint16(size-packetHeaderLen-1))
	for len(m.packet) < size {
		m.packet = append(m.packet, idlePacketFill)
	}
	m.add(channel, m.packet)
}

func (m *Multiplexer) add(channel uint8, packet []byte) {
	c := &m.channels[channel]
	if len(c.data) == 0 || c.start == noStart {
		c.start = len(c.data)
	}
	for len(c.data)+len(packet) >= m.zone {
		f := m.newFrame(channel)
		packet = packet[copy(f.Data[copy(f.Data, c.data):], packet):]
		if f.Pointer = uint16(c.start); f.Type != USLP {
			f.Pointer &= NoPacketStart
		}
		c.data, c.start = c.data[:0], noStart
	}
	c.data = append(c.data, packet...)
}

func (m *Multiplexer) newFrame(channel uint8) *Frame {
	f := Frame{
		Type: m.codec.Type, Spacecraft: m.codec.Spacecraft, VirtualChannel: channel,
		SecondaryHeader: m.zeros(m.opts.SecondaryHeader),
		InsertZone:      m.zeros(m.codec.InsertZone),
		Data:            m.zeros(m.zone),
	}
	if m.codec.OCF {
		f.OCF = m.zeros(frameOCFLen)
	}
	switch f.Type {
	case TM:
		f.TM.MasterCount = m.masterCount
		m.masterCount++
	case USLP:
		f.USLP.CountBytes = uslpCountBytes
	}
	f.Count = m.channels[channel].count & (1<<f.countBits() - 1)
	m.channels[channel].count++
	m.frames = append(m.frames, f)
	return &m.frames[len(m.frames)-1]
}

// zeros takes n bytes of storage. Those taken before stay valid if it grows.
func (m *Multiplexer) zeros(n int) []byte {
	if n == 0 {
		return nil
	}
	start := len(m.storage)
	m.storage = slices.Grow(m.storage, n)[:start+n]
	clear(m.storage[start:])
	return m.storage[start : start+n : start+n]
}
