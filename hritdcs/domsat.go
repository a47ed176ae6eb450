package hritdcs

import (
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const domsatUnit wire.Unit = "hritdcs: DOMSAT record"

const (
	domsatHeaderLen = 37
	maxTextData     = 99999 // five digits
	frequencyStepHz = 50
)

// DOMSAT is a message as NOAA's older relay sent it, and as LRGS servers and
// hydrology tools still exchange it. The header is text; in characters:
//
//	address:8  YYDDDHHMMSS:11  failure code:1  reception:6
//	channel:3  spacecraft:1  source:2  data length:5  data
type DOMSAT struct {
	Address    Address
	Time       time.Time
	Failure    FailureCode
	Reception  Reception
	Channel    uint16
	Spacecraft Spacecraft
	Source     Source
	Data       []byte // flag word first, without parity bits
}

// Reception is the summary of a signal in a [DOMSAT] or [DAMSNT] header:
//
//	dBm:2  sign:1  steps in hex:1  modulation:1  quality:1
type Reception struct {
	SignalDBm      uint8
	BelowCenter    bool  // the sign of the offset, kept apart because -0 occurs
	FrequencySteps uint8 // of 50 Hz; 10 stands for that or more
	Modulation     Modulation
	Quality        Quality
}

// FrequencyOffsetHz is the distance from the channel's center, cut to 50 Hz.
func (r Reception) FrequencyOffsetHz() float64 {
	hertz := frequencyStepHz * int(r.FrequencySteps)
	if r.BelowCenter {
		hertz = -hertz
	}
	return float64(hertz)
}

// FailureCode tells a message from a status report about one. Its value is its letter.
type FailureCode uint8

// The first two mark messages. The others mark reports, whose data is NOAA's text.
const (
	FailureNone             FailureCode = 'G'
	FailureParity           FailureCode = '?'
	FailureAddressCorrected FailureCode = 'A'
	FailureBadAddress       FailureCode = 'B'
	FailureNotInPDT         FailureCode = 'I'
	FailurePDTIncomplete    FailureCode = 'N'
	FailureOutsideWindow    FailureCode = 'T'
	FailureUnexpected       FailureCode = 'U'
	FailureWrongChannel     FailureCode = 'W'
	FailureMissed           FailureCode = 'M'
	FailureDuplicate        FailureCode = 'D'
)

func (f FailureCode) String() string {
	return letterName("FailureCode", f, "G?ABINTUWMD", "good", "parity errors", "address corrected", "bad address",
		"not in PDT", "PDT incomplete", "outside window", "unexpected", "wrong channel", "missed", "duplicate")
}

// DecodeDOMSAT reads one record that fills b. Hex digits may be of either case,
// and are written again in upper case.
func DecodeDOMSAT(b []byte) (d DOMSAT, err error) {
	c := newTextCursor(b)
	d.parse(&c)
	return d, c.done(domsatUnit)
}

func (d *DOMSAT) parse(c *textCursor) {
	d.Address = Address(c.hex("address", 8))
	d.Time = c.time("time", secondsDigits)
	d.Failure = FailureCode(c.char("failure code"))
	d.Reception.parse(c)
	d.Channel = uint16(c.decimal("channel", 3))
	d.Spacecraft = Spacecraft(c.letter("spacecraft"))
	copy(d.Source[:], c.take("source", len(d.Source)))
	d.Data = c.data()
}

// AppendBinary adds the record to dst. Records go end to end, with nothing between.
func (d DOMSAT) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(domsatUnit, dst)
	d.put(&w)
	return w.Done()
}

func (d *DOMSAT) put(w *wire.Writer) {
	putHex(w, "address", 8, uint32(d.Address))
	putTime(w, "time", secondsDigits, d.Time)
	putChar(w, "failure code", byte(d.Failure))
	d.Reception.put(w)
	putDecimal(w, "channel", 3, uint64(d.Channel))
	putLetter(w, "spacecraft", byte(d.Spacecraft))
	w.Bytes(d.Source[:])
	putData(w, d.Data)
}

func (r *Reception) parse(c *textCursor) {
	r.SignalDBm = uint8(c.decimal("signal", 2))
	sign := c.char("frequency sign")
	c.require(sign == '+' || sign == '-', "+ or -")
	r.BelowCenter = sign == '-'
	r.FrequencySteps = uint8(c.hex("frequency offset", 1))
	r.Modulation = Modulation(c.letter("modulation"))
	r.Quality = Quality(c.letter("quality"))
}

func (r *Reception) put(w *wire.Writer) {
	putDecimal(w, "signal", 2, uint64(r.SignalDBm))
	sign := byte('+')
	if r.BelowCenter {
		sign = '-'
	}
	putChar(w, "frequency sign", sign)
	putHex(w, "frequency offset", 1, uint32(r.FrequencySteps))
	putLetter(w, "modulation", byte(r.Modulation))
	putLetter(w, "quality", byte(r.Quality))
}
