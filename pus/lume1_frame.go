package pus

import (
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/wire"
)

// What LUME-1 puts in its frames.
const (
	LUME1Spacecraft      = 0x41
	LUME1BeaconChannel   = 1 // a whole packet in each frame
	LUME1ReliableChannel = 2 // frames of one length, over CSP's RDP; no real one is known
	// LUME1NoFirstHeader is the FirstHeader of a frame in which no packet begins.
	LUME1NoFirstHeader = 0x7FF
)

const frameUnit wire.Unit = "pus: LUME-1 frame"

const (
	frameHeaderLen = 5
	frameOCFLen    = 4
	frameCheckLen  = 2
)

// LUME1Frame is LUME-1's transfer frame, which is the data of a CSP packet. It is
// not the CCSDS TM frame. On the wire, in bits:
//
//	version:2 (0)  spacecraft:10  channel:4  counter:8
//	first header:11  empty:1  OCF:1  sequence flags:2  fixed length:1
//	data  packet errors:16  frame errors:16  check:16
//
// The check is that of [CheckISO], which the document does not say.
type LUME1Frame struct {
	Spacecraft  uint16
	Channel     uint8
	Counter     uint8
	FirstHeader uint16 // where in Data the first packet begins
	Empty       bool   // Data is only fill
	// NoOCF is a frame without the two counts of errors. All known frames have them.
	NoOCF       bool
	Sequence    ccsds.SequenceFlags
	FixedLength bool
	// Data is one packet on the beacon channel. On any channel, a
	// [LUME1Assembler] finds the packets.
	Data                      []byte
	PacketErrors, FrameErrors uint16
}

// DecodeLUME1Frame reads a frame that fills b. With a wrong check the frame
// still comes back.
func DecodeLUME1Frame(b []byte) (LUME1Frame, error) {
	if len(b) < frameHeaderLen+frameCheckLen {
		return LUME1Frame{}, frameUnit.Errorf(satcodec.ErrTruncated, 0, "frame", "is %d bytes, want at least %d", len(b), frameHeaderLen+frameCheckLen)
	}
	r := wire.NewReader(frameUnit, b)
	r.Trailer("frame error control", CheckISO.trailer())
	r.Expect("version", 2, 0)
	f := LUME1Frame{
		Spacecraft:  wire.Bits[uint16](&r, "spacecraft", 10),
		Channel:     wire.Bits[uint8](&r, "channel", 4),
		Counter:     wire.Bits[uint8](&r, "counter", 8),
		FirstHeader: wire.Bits[uint16](&r, "first header pointer", 11),
		Empty:       r.Flag("empty"),
		NoOCF:       !r.Flag("OCF presence"),
		Sequence:    wire.Bits[ccsds.SequenceFlags](&r, "sequence flags", 2) ^ 3,
		FixedLength: r.Flag("fixed length"),
	}
	if !f.NoOCF {
		if counts := r.Tail("error counts", frameOCFLen); counts != nil {
			f.PacketErrors, f.FrameErrors = binary.BigEndian.Uint16(counts), binary.BigEndian.Uint16(counts[2:])
		}
	}
	f.Data = r.Rest()
	return f, r.Err()
}

// AppendBinary adds the frame to dst, computing its check.
func (f LUME1Frame) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(frameUnit, dst)
	w.Const(2, 0)
	wire.Put(&w, "spacecraft", 10, f.Spacecraft)
	wire.Put(&w, "channel", 4, f.Channel)
	wire.Put(&w, "counter", 8, f.Counter)
	wire.Put(&w, "first header pointer", 11, f.FirstHeader)
	w.Flag(f.Empty)
	w.Flag(!f.NoOCF)
	wire.Put(&w, "sequence flags", 2, f.Sequence^3)
	w.Flag(f.FixedLength)
	w.Bytes(f.Data)
	width := 16
	if f.NoOCF {
		width = 0
	}
	wire.Put(&w, "packet errors", width, f.PacketErrors)
	wire.Put(&w, "frame errors", width, f.FrameErrors)
	w.Trailer(CheckISO.trailer())
	return w.Done()
}
