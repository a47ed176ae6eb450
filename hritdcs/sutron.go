package hritdcs

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const sutronUnit wire.Unit = "hritdcs: Sutron B"

// SutronB is the pseudo-binary B format of Sutron's loggers. In characters:
//
//	B  group:1  age:1  values:3 each  [battery:1]  [other text]
//
// The values run newest first, one sensor after another. How many each sensor
// has, and their scale, only the station's owner knows. Pseudo-binary that a
// station appends, such as its position, looks like more values.
type SutronB struct {
	Group      SutronGroup
	AgeMinutes uint8 // of the newest value, up to 63
	Values     []Count
	HasBattery bool
	Battery    int8   // see BatteryVolts
	Rest       []byte // from the first character that is not pseudo-binary
}

// SutronGroup is why a message was sent.
type SutronGroup uint8

// The groups.
const (
	SutronScheduled SutronGroup = 1 + iota
	SutronAlarm
	SutronForced
	SutronResent
)

func (g SutronGroup) String() string {
	return nameOf("SutronGroup", g, "none", "scheduled", "alarm", "forced", "resent")
}

// BatteryVolts is the voltage of the logger's battery, if HasBattery.
func (s SutronB) BatteryVolts() float64 { return float64(10600+234*int(s.Battery)) / 1000 }

// Time is when the newest value was measured, given when the message was sent.
func (s SutronB) Time(sent time.Time) time.Time { return minutesBefore(sent, int64(s.AgeMinutes)) }

// minutesBefore counts back from the start of t's minute, as loggers do.
func minutesBefore(t time.Time, minutes int64) time.Time {
	return time.Unix(t.Truncate(time.Minute).Unix()-60*minutes, 0).UTC()
}

// DecodeSutronB reads the Data of a [Payload]. Where the characters do not
// divide into values and a battery, the end of the values is not known: they
// all stay in Rest, with an error. DEL is written again as ?.
func DecodeSutronB(b []byte) (s SutronB, err error) {
	c := newTextCursor(b)
	c.literal("format", "B", "B")
	s.Group = SutronGroup(c.decimal("group", 1))
	c.require(SutronScheduled <= s.Group && s.Group <= SutronResent, "1 to 4")
	age := c.take("age", 1)
	c.require(age != nil && isPseudoBinary(age[0]), "a pseudo-binary character")
	if c.fault != noFault {
		return SutronB{}, c.err(sutronUnit)
	}
	s.AgeMinutes, s.Rest = age[0]&63, b[c.pos:len(b):len(b)]

	n := 0
	for n < len(s.Rest) && (isPseudoBinary(s.Rest[n]) || s.Rest[n] == missingChar) {
		n++
	}
	valuesEnd := n - n%usualWidth
	if n-valuesEnd > 1 || n > valuesEnd && s.Rest[valuesEnd] == missingChar {
		return s, sutronUnit.Errorf(satcodec.ErrInvalid, int64(c.pos), "values", "are %d characters, not threes and a battery", n)
	}
	values, err := PseudoBinary{}.Decode(s.Rest[:valuesEnd])
	if err != nil {
		return s, wire.Rename(wire.Shift(err, int64(c.pos)), "Sutron B")
	}
	if s.HasBattery = n > valuesEnd; s.HasBattery {
		s.Battery = int8(s.Rest[valuesEnd]<<2) >> 2
	}
	s.Values, s.Rest = values, s.Rest[n:]
	return s, nil
}

// AppendBinary adds the Data of a [Payload] to dst.
func (s SutronB) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(sutronUnit, dst)
	w.Bytes([]byte("B"))
	if s.Group < SutronScheduled || s.Group > SutronResent {
		w.Invalid("group", "is %d, want 1 to 4", uint8(s.Group))
	}
	putDecimal(&w, "group", 1, uint64(s.Group))
	PseudoBinary{Unsigned: true}.put(&w, "age", 1, Count{Value: int64(s.AgeMinutes)})
	for _, value := range s.Values {
		PseudoBinary{}.put(&w, "value", usualWidth, value)
	}
	if s.HasBattery {
		PseudoBinary{}.put(&w, "battery", 1, Count{Value: int64(s.Battery)})
	}
	w.Bytes(s.Rest)
	return w.Done()
}
