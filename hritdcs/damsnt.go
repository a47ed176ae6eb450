package hritdcs

import (
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	damsntUnit wire.Unit = "hritdcs: DAMS-NT record"

	damsntMessageMark   = "SM\r\n"
	damsntMissedMark    = "MM\r\n"
	damsntKeepAliveMark = "NONE"
	lineEnd             = "\r\n"
)

// DAMSNT is one record of the DAMS-NT 8.2 message interface, the TCP stream
// that a DCS demodulator sends. In characters, with ¶ for CR LF:
//
//	SM¶  slot:3  channel:3  spacecraft:1  baud:4  YYDDDHHMMSS:11  reception:6
//	     flags:2  received address:8  address:8  data length:5  data¶
//	     [start:14  space  end:14¶]  [statistics¶]
//	MM¶  slot:3  channel:3  spacecraft:1  baud:4  start:14  end:14  address:8
//	NONE¶
type DAMSNT struct {
	Kind       DAMSNTKind
	Slot       uint16 // the demodulator's
	Channel    uint16
	Spacecraft Spacecraft
	Baud       uint16
	Address    Address
	// Start and End bound the carrier, with [DAMSNTCarrierTimes], or a missed window.
	Start, End time.Time

	// The rest is only in a message.
	Time            time.Time
	Reception       Reception
	Flags           DAMSNTFlags
	ReceivedAddress Address // before correction
	Data            []byte
	Statistics      SignalStatistics // with [DAMSNTStatistics]
}

// DAMSNTKind says which record a [DAMSNT] is.
type DAMSNTKind uint8

// A server sends a keep-alive, which has no fields, after ten idle seconds.
const (
	DAMSNTMessage DAMSNTKind = iota
	DAMSNTMissed
	DAMSNTKeepAlive
)

func (k DAMSNTKind) String() string {
	return nameOf("DAMSNTKind", k, "message", "missed", "keep-alive")
}

// DAMSNTFlags tells of faults in a message, and of the lines that follow it.
type DAMSNTFlags uint8

// The flags.
const (
	DAMSNTParityErrors DAMSNTFlags = 1 << iota
	DAMSNTBinary
	DAMSNTBinaryErrors
	DAMSNTNoEOT
	DAMSNTCarrierTimes
	DAMSNTStatistics
)

func (f DAMSNTFlags) String() string {
	return bitNames(f, "parity errors", "binary", "binary errors", "no EOT", "carrier times", "statistics")
}

// DecodeDAMSNT reads one record that fills b. Hex digits are written again in
// upper case, and statistics in their usual form.
func DecodeDAMSNT(b []byte) (d DAMSNT, err error) {
	c := newTextCursor(b)
	d.parse(&c)
	return d, c.done(damsntUnit)
}

func (d *DAMSNT) parse(c *textCursor) {
	switch string(c.take("start pattern", len(damsntMessageMark))) {
	case damsntMessageMark:
		d.parseChannel(c)
		d.parseMessage(c)
	case damsntMissedMark:
		d.Kind = DAMSNTMissed
		d.parseChannel(c)
		d.Start = c.time("window start", stampDigits)
		d.End = c.time("window end", stampDigits)
		d.Address = Address(c.hex("address", 8))
	case damsntKeepAliveMark:
		d.Kind = DAMSNTKeepAlive
		c.endLine()
	default:
		c.require(false, "SM, MM or NONE")
	}
}

func (d *DAMSNT) parseChannel(c *textCursor) {
	d.Slot = uint16(c.decimal("slot", 3))
	d.Channel = uint16(c.decimal("channel", 3))
	d.Spacecraft = Spacecraft(c.letter("spacecraft"))
	d.Baud = uint16(c.decimal("baud", 4))
}

func (d *DAMSNT) parseMessage(c *textCursor) {
	d.Time = c.time("time", secondsDigits)
	d.Reception.parse(c)
	d.Flags = DAMSNTFlags(c.hex("flags", 2))
	d.ReceivedAddress = Address(c.hex("received address", 8))
	d.Address = Address(c.hex("address", 8))
	d.Data = c.data()
	c.endLine()
	if d.Flags&DAMSNTCarrierTimes != 0 {
		d.Start, d.End = c.carrierTimes()
		c.endLine()
	}
	if d.Flags&DAMSNTStatistics != 0 {
		d.Statistics.parse(c)
		c.endLine()
	}
}

func (c *textCursor) endLine() { c.literal("line end", lineEnd, "CR LF") }

// AppendBinary adds the record to dst.
func (d DAMSNT) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(damsntUnit, dst)
	switch d.Kind {
	case DAMSNTMessage:
		d.putChannel(&w, damsntMessageMark)
		d.putMessage(&w)
	case DAMSNTMissed:
		d.putChannel(&w, damsntMissedMark)
		putTime(&w, "window start", stampDigits, d.Start)
		putTime(&w, "window end", stampDigits, d.End)
		putHex(&w, "address", 8, uint32(d.Address))
	case DAMSNTKeepAlive:
		w.Bytes([]byte(damsntKeepAliveMark + lineEnd))
	default:
		w.Invalid("kind", "is %v", d.Kind)
	}
	return w.Done()
}

func (d *DAMSNT) putChannel(w *wire.Writer, mark string) {
	w.Bytes([]byte(mark))
	putDecimal(w, "slot", 3, uint64(d.Slot))
	putDecimal(w, "channel", 3, uint64(d.Channel))
	putLetter(w, "spacecraft", byte(d.Spacecraft))
	putDecimal(w, "baud", 4, uint64(d.Baud))
}

func (d *DAMSNT) putMessage(w *wire.Writer) {
	putTime(w, "time", secondsDigits, d.Time)
	d.Reception.put(w)
	putHex(w, "flags", 2, uint32(d.Flags))
	putHex(w, "received address", 8, uint32(d.ReceivedAddress))
	putHex(w, "address", 8, uint32(d.Address))
	putData(w, d.Data)
	w.Bytes([]byte(lineEnd))
	if d.Flags&DAMSNTCarrierTimes != 0 {
		putCarrierTimes(w, d.Start, d.End)
		w.Bytes([]byte(lineEnd))
	}
	if d.Flags&DAMSNTStatistics != 0 {
		d.Statistics.put(w)
		w.Bytes([]byte(lineEnd))
	}
}
