package ccsds

import (
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	cdsUnit            wire.Unit = "ccsds: CDS time"
	cdsID                        = 4
	millisecondsPerDay           = 1000 * secondsPerDay
)

// CDS is a day-segmented time code (CCSDS 301.0). The P-field that may precede
// it is, in bits:
//
//	0:1  id:3 (4)  agency epoch:1  24-bit day:1  resolution:2
type CDS struct {
	Day         uint32
	Millisecond uint32 // of the UTC day; up to 86,400,999 in a leap second
	Picosecond  uint32 // of the millisecond, whatever the code's resolution

	// What the P-field says. A CDSCodec sets Layout and reads neither.
	Layout      CDSCodec
	AgencyEpoch bool
}

// CDSCodec is the layout of a CDS, and reads and writes one without a P-field.
// The zero value is six bytes: a 16-bit day and milliseconds.
type CDSCodec struct {
	LongDay    bool // 24 bits
	Resolution CDSResolution
}

// CDSResolution is the unit of a CDS's last field.
type CDSResolution uint8

// The resolutions.
const (
	Milliseconds CDSResolution = iota
	Microseconds
	Picoseconds
)

func (r CDSResolution) String() string {
	return enumName("CDSResolution", r, "milliseconds", "microseconds", "picoseconds")
}

// DecodeCDS reads a time code that begins with its P-field and fills b.
func DecodeCDS(b []byte) (CDS, error) {
	r := wire.NewReader(cdsUnit, b)
	r.Expect("time code id", 4, cdsID)
	t := CDS{AgencyEpoch: r.Flag("epoch")}
	t.Layout = CDSCodec{r.Flag("day length"), wire.Bits[CDSResolution](&r, "resolution", 2)}
	if t.Layout.Resolution > Picoseconds {
		r.Invalid("resolution", "is 3, which is reserved")
		return t, r.Err()
	}
	t.read(&r)
	return t, r.Done()
}

func (t *CDS) read(r *wire.Reader) {
	t.Day = wire.Bits[uint32](r, "day", t.Layout.dayBits())
	t.Millisecond = wire.Bits[uint32](r, "millisecond", 32)
	if t.Millisecond >= millisecondsPerDay+1000 {
		r.Invalid("millisecond", "is %d, beyond the end of the day", t.Millisecond)
	}
	width, tick := t.Layout.lastField()
	ticks := wire.Bits[uint32](r, "submillisecond", width)
	if ticks >= 1e9/tick {
		r.Invalid("submillisecond", "is %d %v, a millisecond or more", ticks, t.Layout.Resolution)
		return
	}
	t.Picosecond = ticks * tick
}

// AppendBinary adds the time code to dst, P-field first.
func (t CDS) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(cdsUnit, dst)
	w.Const(4, cdsID)
	w.Flag(t.AgencyEpoch)
	w.Flag(t.Layout.LongDay)
	w.Const(2, uint64(t.Layout.Resolution))
	t.Layout.write(&w, t)
	return w.Done()
}

// Time is the instant in UTC, rounded down to a nanosecond. A CDS counts
// calendar days, so only the epoch's Start matters. A leap second repeats 23:59:59.
func (t CDS) Time(epoch Epoch) time.Time {
	ms := int64(t.Millisecond)
	if t.InLeapSecond() {
		ms -= 1000
	}
	return epoch.reading(int64(t.Day)*secondsPerDay, ms*1e6+int64(t.Picosecond/1000))
}

// InLeapSecond reports whether the time of day is 23:59:60.
func (t CDS) InLeapSecond() bool { return t.Millisecond >= millisecondsPerDay }

// Size is the length of the time code in bytes, without a P-field.
func (c CDSCodec) Size() int {
	width, _ := c.lastField()
	return (c.dayBits() + 32 + width) / 8
}

// Decode reads a time code without P-field that fills b.
func (c CDSCodec) Decode(b []byte) (CDS, error) {
	if c.Resolution > Picoseconds {
		return CDS{}, cdsUnit.Invalid("resolution", "is unknown: %v", c.Resolution)
	}
	r := wire.NewReader(cdsUnit, b)
	t := CDS{Layout: c}
	t.read(&r)
	return t, r.Done()
}

// Encode writes a time code without P-field. It refuses a time that is finer
// than the layout; [CDSCodec.At] makes one that fits.
func (c CDSCodec) Encode(t CDS) ([]byte, error) { return c.Append(nil, t) }

// Append is Encode onto dst.
func (c CDSCodec) Append(dst []byte, t CDS) ([]byte, error) {
	w := wire.NewWriter(cdsUnit, dst)
	c.write(&w, t)
	return w.Done()
}

// At returns the time code for t, rounded down to the layout's resolution.
func (c CDSCodec) At(t time.Time, epoch Epoch) (CDS, error) {
	seconds, ns := epoch.count(t)
	if seconds < 0 || seconds/secondsPerDay>>c.dayBits() != 0 {
		return CDS{}, cdsUnit.Invalid("day", "is %d s from the epoch, which does not fit %d bits", seconds, c.dayBits())
	}
	_, tick := c.lastField()
	return CDS{
		Day:         uint32(seconds / secondsPerDay),
		Millisecond: uint32(seconds%secondsPerDay)*1000 + uint32(ns/1e6),
		Picosecond:  uint32(ns%1e6) * 1000 / tick * tick,
		Layout:      c,
		AgencyEpoch: epoch.agency(),
	}, nil
}

func (c CDSCodec) write(w *wire.Writer, t CDS) {
	if c.Resolution > Picoseconds {
		w.Invalid("resolution", "is unknown: %v", c.Resolution)
	}
	wire.Put(w, "day", c.dayBits(), t.Day)
	if t.Millisecond >= millisecondsPerDay+1000 {
		w.Invalid("millisecond", "is %d, beyond the end of the day", t.Millisecond)
	}
	w.Const(32, uint64(t.Millisecond))
	width, tick := c.lastField()
	if t.Picosecond >= 1e9 || t.Picosecond%tick != 0 {
		w.Invalid("submillisecond", "is %d ps, want whole %v below a millisecond", t.Picosecond, c.Resolution)
	}
	w.Const(width, uint64(t.Picosecond/tick))
}

func (c CDSCodec) dayBits() int {
	if c.LongDay {
		return 24
	}
	return 16
}

// lastField returns the width of the submillisecond field, and its unit in picoseconds.
func (c CDSCodec) lastField() (width int, tick uint32) {
	switch c.Resolution {
	case Microseconds:
		return 16, 1e6
	case Picoseconds:
		return 32, 1
	default:
		return 0, 1e9
	}
}
