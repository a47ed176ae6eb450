package hritdcs

import (
	"encoding/binary"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

// A stamp is the decimal number YYDDDHHMMSSmmm, which every DCS time is or
// begins: in BCD in a block, as text elsewhere.
const (
	stampDigits   = 14
	secondsDigits = 11 // without the milliseconds
	bcdLen        = stampDigits / 2
	firstYear     = 2000
	firstYearUnix = 946684800
)

func stampTime(stamp uint64) (t time.Time, ok bool) {
	if stamp == 0 {
		return t, true
	}
	date, clock := uint32(stamp/1e9), uint32(stamp%1e9)
	year, day := date/1000, date%1000
	hour, minute, second := clock/1e7, clock/1e5%100, clock/1e3%100
	if day == 0 || day > 366 || day == 366 && year%4 != 0 || hour > 23 || minute > 59 || second > 59 {
		return t, false
	}
	days := 365*year + (year+3)/4 + day - 1 // every fourth year leaps until 2100
	seconds := ((days*24+hour)*60+minute)*60 + second
	return time.Unix(firstYearUnix+int64(seconds), int64(clock%1e3)*1e6).UTC(), true
}

func timeStamp(t time.Time) (stamp uint64, ok bool) {
	if t.IsZero() {
		return 0, true
	}
	t = t.UTC()
	year := t.Year() - firstYear
	if year < 0 || year > 99 {
		return 0, false
	}
	hour, minute, second := t.Clock()
	return uint64(year*1000+t.YearDay())*1e9 + uint64(hour*1e7+minute*1e5+second*1e3+t.Nanosecond()/1e6), true
}

func checkedStamp(w *wire.Writer, field string, t time.Time) uint64 {
	stamp, ok := timeStamp(t)
	if !ok {
		w.Invalid(field, "is in the year %d, want 2000 to 2099", t.UTC().Year())
	}
	return stamp
}

// bcdDigits returns the 14 digits of a time that is stored lowest digit first.
func bcdDigits(b []byte) uint64 {
	return uint64(binary.LittleEndian.Uint32(b)) | uint64(binary.LittleEndian.Uint32(b[3:]))<<24
}

func bcdTime(b []byte) (t time.Time, ok bool) {
	v := bcdDigits(b)
	if v>>3&(v>>2|v>>1)&0x1111111111111111 != 0 { // a digit above 9
		return t, false
	}
	v -= v >> 4 & 0x0F0F0F0F0F0F0F0F * (1<<4 - 10)
	v -= v >> 8 & 0x00FF00FF00FF00FF * (1<<8 - 100)
	v -= v >> 16 & 0x0000FFFF0000FFFF * (1<<16 - 10000)
	return stampTime(v>>32*1e8 + v&0xFFFFFFFF)
}

func putBCDTime(w *wire.Writer, field string, t time.Time) {
	stamp := checkedStamp(w, field, t)
	var b [bcdLen]byte
	for i := range b {
		pair := byte(stamp % 100)
		b[i], stamp = pair/10<<4|pair%10, stamp/100
	}
	w.Bytes(b[:])
}

func wholeSecond(t time.Time) time.Time { return t.Add(-time.Duration(t.Nanosecond())) }
