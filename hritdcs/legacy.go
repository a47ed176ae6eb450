package hritdcs

import (
	"encoding/binary"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const legacyUnit wire.Unit = "hritdcs: legacy record"

const legacyMark = "\x02\x02"

// Legacy is a record of a DCSD file, which GOES broadcast before DCSH. It has
// no CRC of its own, so only the file's CRC vouches for its data. In bytes:
//
//	02 02  flags, big-endian:2  DOMSAT record  [start:14  space  end:14]
type Legacy struct {
	Flags LegacyFlags
	DOMSAT
	Start, End time.Time // of the carrier, with [LegacyCarrierTimes]
}

// LegacyFlags is the flag word that an LRGS server keeps with a message.
type LegacyFlags uint16

// The single flags. Bits 2 to 4 name the server's input, and 10 and 11 hold the rate.
const (
	LegacyPresent          LegacyFlags = 0x0001
	LegacyNoSequence       LegacyFlags = 0x0040
	LegacyDuplicate        LegacyFlags = 0x0080
	LegacyTimesEstimated   LegacyFlags = 0x0100
	LegacyBinary           LegacyFlags = 0x0200
	LegacyCarrierTimes     LegacyFlags = 0x1000
	LegacyAddressCorrected LegacyFlags = 0x4000
)

// Rate is the platform's data rate.
func (f LegacyFlags) Rate() Rate { return Rate(f >> 10 & 3) }

func (f LegacyFlags) String() string {
	return bitNames(f, "present", "", "", "", "", "", "no sequence", "duplicate", "times estimated", "binary",
		"", "", "carrier times", "", "address corrected")
}

// DecodeLegacy reads one record that fills b, with the leniency of [DecodeDOMSAT].
func DecodeLegacy(b []byte) (l Legacy, err error) {
	c := newTextCursor(b)
	l.parse(&c)
	return l, c.done(legacyUnit)
}

func (l *Legacy) parse(c *textCursor) {
	c.literal("mark", legacyMark, "02 02")
	if flags := c.take("flags", 2); flags != nil {
		l.Flags = LegacyFlags(binary.BigEndian.Uint16(flags))
	}
	l.DOMSAT.parse(c)
	if l.Flags&LegacyCarrierTimes != 0 {
		l.Start, l.End = c.carrierTimes()
	}
}

// AppendBinary adds the record to dst.
func (l Legacy) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(legacyUnit, dst)
	w.Bytes([]byte(legacyMark))
	wire.Put(&w, "flags", 16, l.Flags)
	l.put(&w)
	if l.Flags&LegacyCarrierTimes != 0 {
		putCarrierTimes(&w, l.Start, l.End)
	}
	return w.Done()
}
