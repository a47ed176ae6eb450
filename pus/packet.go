package pus

import (
	"errors"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const packetUnit wire.Unit = "pus: packet"

const primaryHeaderLen = 6

// Packet is a space packet with a PUS header. After the primary header, in bits:
//
//	TM  version:4  time status:4  service:8  subtype:8  counter  destination  time  spare  data  check
//	TC  version:4  ack:4          service:8  subtype:8  source  spare  data  check
//
// The [Profile] gives the other widths. Encoding passes over the fields of the
// other direction.
type Packet struct {
	Type     ccsds.PacketType
	APID     uint16
	Sequence ccsds.SequenceFlags
	Count    uint16
	// NoHeader is a packet without secondary header, such as a time packet. Of
	// the fields below it has only Data. If it is also idle, it has no check.
	NoHeader bool

	Service, Subtype uint8

	// Telemetry only.
	TimeStatus  uint8  // spare bits in PUS-A
	Counter     uint16 // of packets of this service and subtype
	Destination uint32
	Timestamp

	// Telecommands only.
	Ack    Ack
	Source uint32

	Spare []byte // written as zeros if empty
	Data  []byte
}

// Ack is the stages of a telecommand whose success is to be reported.
type Ack uint8

// The stages.
const (
	AckAcceptance Ack = 1 << iota
	AckStart
	AckProgress
	AckCompletion
)

func (a Ack) String() string {
	var stages []string
	for bit, name := range []string{"acceptance", "start", "progress", "completion"} {
		if a&(1<<bit) != 0 {
			stages = append(stages, name)
		}
	}
	switch {
	case a >= 2*AckCompletion:
		return fmt.Sprintf("Ack(%d)", uint8(a))
	case a == 0:
		return "none"
	}
	return strings.Join(stages, "|")
}

// Decode reads a packet of the zero [Profile]: PUS-C, with a CRC and the
// seven-byte CDS time.
func Decode(b []byte) (Packet, error) { return Profile{}.Decode(b) }

// Encode writes what [Decode] reads.
func Encode(p Packet) ([]byte, error) { return Profile{}.Encode(p) }

// AppendBinary adds to dst what [Encode] returns.
func (p Packet) AppendBinary(dst []byte) ([]byte, error) { return Profile{}.Append(dst, p) }

// Kind is the packet's type as the standard writes it, such as "TM[3,25]".
func (p Packet) Kind() string { return kind(p.Type, p.Service, p.Subtype) }

func kind(t ccsds.PacketType, service, subtype uint8) string {
	return fmt.Sprintf("%s[%d,%d]", enumName("PacketType", t, "TM", "TC"), service, subtype)
}

// RequestID is how the reports of service 1 name this telecommand.
func (p Packet) RequestID() RequestID {
	return RequestID{
		Telecommand: p.Type == ccsds.Telecommand, SecondaryHeader: !p.NoHeader,
		APID: p.APID, SequenceFlags: uint8(p.Sequence ^ 3), Count: p.Count,
	}
}

// Decode reads one packet that fills b, and verifies its check. With a wrong
// check, an impossible time or bytes left over, the packet still comes back.
func (p Profile) Decode(b []byte) (packet Packet, err error) {
	if err = p.check(); err == nil {
		_, err = p.read(&packet, b)
	}
	return packet, err
}

// read returns where the data begins, or 0 if its place is not known.
func (p *Profile) read(packet *Packet, b []byte) (dataAt int, err error) {
	space, err := ccsds.Decode(b)
	packet.Type, packet.APID, packet.Sequence, packet.Count = space.Type, space.APID, space.Sequence, space.Count
	packet.NoHeader = !space.SecondaryHeader
	if err != nil && (errors.Is(err, satcodec.ErrTruncated) || !startsPacket(b)) {
		packet.Data = space.Data
		return 0, err
	}
	b = b[:space.Size()]
	trailer := p.trailer(packet)
	r := wire.NewReader(packetUnit, b)
	r.Bytes("primary header", primaryHeaderLen)
	r.Tail("PEC", trailer.Algorithm.Size())
	var timeErr error
	if space.SecondaryHeader {
		timeErr = p.readHeader(&r, packet)
	}
	dataAt = r.Offset()
	if packet.Data = r.Rest(); r.Err() != nil {
		dataAt = 0
	}
	var checkErr error
	if _, mismatch := trailer.Decode(b); mismatch != nil {
		checkErr = packetUnit.Mismatch(mismatch, int64(len(b)-trailer.Algorithm.Size()), "PEC")
	}
	return dataAt, join(join(err, r.Err()), join(checkErr, timeErr))
}

// startsPacket reports whether b opens with the version of a space packet.
func startsPacket(b []byte) bool { return b[0]>>5 == 0 }

// packetSize is the whole length of the space packet that has this header.
func packetSize(header []byte) int { return primaryHeaderLen + 1 + int(header[4])<<8 + int(header[5]) }

// join is errors.Join, but leaves a single fault as it is.
func join(a, b error) error {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return errors.Join(a, b)
}

// readHeader returns a fault in the time apart, because it moves no other field.
func (p *Profile) readHeader(r *wire.Reader, packet *Packet) (timeErr error) {
	r.Expect("PUS version", 4, p.versionNumber())
	flags := wire.Bits[uint8](r, "flags", 4)
	packet.Service = wire.Bits[uint8](r, "service", 8)
	packet.Subtype = wire.Bits[uint8](r, "subtype", 8)
	if packet.Type == ccsds.Telecommand {
		packet.Ack = Ack(flags)
		packet.Source = wire.Bits[uint32](r, "source", p.optionalBits(p.SourceBytes))
	} else {
		packet.TimeStatus = flags
		packet.Counter = wire.Bits[uint16](r, "counter", p.optionalBits(p.CounterBytes))
		packet.Destination = wire.Bits[uint32](r, "destination", p.optionalBits(p.DestinationBytes))
		at := r.Offset()
		if code := r.Bytes("time", p.Time.size()); len(code) > 0 && r.Err() == nil {
			if packet.Timestamp, timeErr = p.Time.decode(code); timeErr != nil {
				timeErr = wire.Shift(timeErr, int64(at))
			}
		}
	}
	if size := p.spareBytes(packet); size > 0 {
		packet.Spare = r.Bytes("spare", size)
	}
	return timeErr
}

func (p *Profile) spareBytes(packet *Packet) int {
	if packet.Type == ccsds.Telecommand {
		return p.TCSpareBytes
	}
	return p.TMSpareBytes
}

func (p *Profile) trailer(packet *Packet) checksum.Trailer {
	if packet.NoHeader && packet.APID == ccsds.IdleAPID {
		return CheckNone.trailer()
	}
	return p.Check.trailer()
}

// Encode writes one packet, computing its length and check.
func (p Profile) Encode(packet Packet) ([]byte, error) { return p.Append(nil, packet) }

// Append adds to dst what [Profile.Encode] returns.
func (p Profile) Append(dst []byte, packet Packet) ([]byte, error) {
	if err := p.check(); err != nil {
		return dst, err
	}
	w := p.begin(dst, &packet)
	w.Bytes(packet.Data)
	return p.finish(dst, &w, &packet)
}

// begin writes all that precedes the data, with a blank for the primary header.
func (p *Profile) begin(dst []byte, packet *Packet) wire.Writer {
	w := wire.NewWriter(packetUnit, dst)
	w.Bytes(make([]byte, primaryHeaderLen))
	if packet.NoHeader {
		return w
	}
	w.Const(4, p.versionNumber())
	if packet.Type == ccsds.Telecommand {
		wire.Put(&w, "ack", 4, packet.Ack)
		w.Bytes([]byte{packet.Service, packet.Subtype})
		wire.Put(&w, "source", p.optionalBits(p.SourceBytes), packet.Source)
	} else {
		wire.Put(&w, "time status", 4, packet.TimeStatus)
		w.Bytes([]byte{packet.Service, packet.Subtype})
		wire.Put(&w, "counter", p.optionalBits(p.CounterBytes), packet.Counter)
		wire.Put(&w, "destination", p.optionalBits(p.DestinationBytes), packet.Destination)
		w.Nested(func(dst []byte) ([]byte, error) { return p.Time.append(dst, packet.Timestamp) })
	}
	if len(packet.Spare) == 0 {
		w.Text("spare", p.spareBytes(packet), "", 0)
	} else {
		w.Exact("spare", p.spareBytes(packet), packet.Spare)
	}
	return w
}

// finish fills in the primary header, now that the length is known, and the check.
func (p *Profile) finish(dst []byte, w *wire.Writer, packet *Packet) ([]byte, error) {
	trailer := p.trailer(packet)
	w.Const(8*trailer.Algorithm.Size(), 0)
	b, err := w.Done()
	if err != nil {
		return dst, err
	}
	start := len(dst)
	b, err = ccsds.Packet{
		Type: packet.Type, SecondaryHeader: !packet.NoHeader, APID: packet.APID,
		Sequence: packet.Sequence, Count: packet.Count, Data: b[start+primaryHeaderLen:],
	}.AppendBinary(b[:start])
	if err != nil {
		return dst, err
	}
	return trailer.Append(b[:start], b[start:len(b)-trailer.Algorithm.Size()])
}
