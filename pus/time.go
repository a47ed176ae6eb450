package pus

import (
	"cmp"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/wire"
)

const timeUnit wire.Unit = "pus: time"

// Timestamp is a time in a mission's [TimeFormat], in a header or a report.
//
// To encode one, set either field. If both are set and disagree, Time is
// written; if neither is, the epoch.
type Timestamp struct {
	Time     time.Time // UTC; zero where the code is opaque or impossible
	TimeCode []byte    // as on the wire
}

// TimeFormat is how a mission writes a time. The zero value takes seven bytes: a
// P-field, 16 bits of days since 1958, and milliseconds.
type TimeFormat struct {
	Kind     TimeKind
	CDS      ccsds.CDSCodec // with TimeCDS
	CUC      ccsds.CUCCodec // with TimeCUC
	Size     int            // with TimeOpaque: up to 255 bytes, and 0 for no time at all
	NoPField bool
	Epoch    ccsds.Epoch
}

// TimeKind is a family of time codes.
type TimeKind uint8

// The kinds of time code.
const (
	TimeCDS    TimeKind = iota // days and milliseconds
	TimeCUC                    // seconds and a binary fraction
	TimeOpaque                 // the mission's own: kept, and not read
)

func (k TimeKind) String() string { return enumName("TimeKind", k, "CDS", "CUC", "opaque") }

func (f *TimeFormat) check() error {
	switch {
	case f.Kind > TimeOpaque:
		return profileUnit.Invalid("Time.Kind", "is unknown: %v", f.Kind)
	case f.Kind != TimeCDS && f.CDS != ccsds.CDSCodec{}, f.Kind != TimeCUC && f.CUC != ccsds.CUCCodec{}, f.Kind != TimeOpaque && f.Size != 0:
		return profileUnit.Invalid("Time.Kind", "is %v, but the layout of another kind is set", f.Kind)
	case f.CDS.Resolution > ccsds.Picoseconds:
		return profileUnit.Invalid("Time.CDS.Resolution", "is unknown: %v", f.CDS.Resolution)
	}
	return cmp.Or(
		checkSize("Time.CUC.CoarseBytes", f.CUC.CoarseBytes, 7),
		checkSize("Time.CUC.FineBytes", f.CUC.FineBytes, 10),
		checkSize("Time.Size", f.Size, 255),
	)
}

func (f *TimeFormat) size() int {
	switch f.Kind {
	case TimeCDS:
		return f.pFieldSize() + f.CDS.Size()
	case TimeCUC:
		return f.pFieldSize() + f.CUC.Size()
	default:
		return f.Size
	}
}

func (f *TimeFormat) pFieldSize() int {
	switch {
	case f.NoPField:
		return 0
	case f.CUC.CoarseBytes > 4 || f.CUC.FineBytes > 3:
		return 2
	default:
		return 1
	}
}

// decode reads a code of the format's size, and keeps it even if it is impossible.
func (f *TimeFormat) decode(b []byte) (Timestamp, error) {
	var t time.Time
	var err error
	switch f.Kind {
	case TimeCDS:
		t, err = f.decodeCDS(b)
	case TimeCUC:
		t, err = f.decodeCUC(b)
	default:
		return Timestamp{TimeCode: b}, nil
	}
	if err == nil && !writable(t) {
		err = timeUnit.Errorf(satcodec.ErrInvalid, 0, "time", "is outside the years 1 to 9999")
	}
	if err != nil {
		return Timestamp{TimeCode: b}, err
	}
	return Timestamp{t, b}, nil
}

// writable reports whether RFC 3339, and so JSON, can hold t.
func writable(t time.Time) bool {
	const year1, year10000 = -62135596800, 253402300800
	return t.Unix() >= year1 && t.Unix() < year10000
}

func (f *TimeFormat) decodeCDS(b []byte) (time.Time, error) {
	var code ccsds.CDS
	var err error
	if f.NoPField {
		code, err = f.CDS.Decode(b)
	} else if code, err = ccsds.DecodeCDS(b); code.Layout != f.CDS {
		err = wrongPField(b)
	}
	return code.Time(f.Epoch), err
}

func (f *TimeFormat) decodeCUC(b []byte) (time.Time, error) {
	var code ccsds.CUC
	var err error
	if f.NoPField {
		code, err = f.CUC.Decode(b)
	} else if code, err = ccsds.DecodeCUC(b); code.Layout.Size() != f.CUC.Size() || code.Layout.FineBytes != f.CUC.FineBytes {
		err = wrongPField(b)
	}
	return code.Time(f.Epoch), err
}

func wrongPField(b []byte) error {
	return timeUnit.Errorf(satcodec.ErrInvalid, 0, "P-field", "is %#02x, which is not the profile's time format", b[0])
}

func (f *TimeFormat) append(dst []byte, t Timestamp) ([]byte, error) {
	switch size := f.size(); {
	case len(t.TimeCode) > 0 && len(t.TimeCode) != size:
		if t.Time.IsZero() || f.Kind == TimeOpaque {
			return dst, timeUnit.Invalid("time code", "is %d bytes, want %d", len(t.TimeCode), size)
		}
	case len(t.TimeCode) > 0:
		// The code may hold what Time cannot: a leap second, or less than a nanosecond.
		if read, _ := f.decode(t.TimeCode); t.Time.IsZero() || read.Time.Equal(t.Time) {
			return append(dst, t.TimeCode...), nil
		}
	}
	switch {
	case f.Kind == TimeCDS:
		return f.appendCDS(dst, t.Time)
	case f.Kind == TimeCUC:
		return f.appendCUC(dst, t.Time)
	case !t.Time.IsZero():
		return dst, timeUnit.Invalid("time", "cannot be written in an opaque format: set only TimeCode")
	}
	return append(dst, make([]byte, f.Size)...), nil
}

func (f *TimeFormat) appendCDS(dst []byte, t time.Time) ([]byte, error) {
	if t.IsZero() {
		t = ccsds.CDS{}.Time(f.Epoch)
	}
	switch code, err := f.CDS.At(t, f.Epoch); {
	case err != nil:
		return dst, err
	case f.NoPField:
		return f.CDS.Append(dst, code)
	default:
		return code.AppendBinary(dst)
	}
}

func (f *TimeFormat) appendCUC(dst []byte, t time.Time) ([]byte, error) {
	if t.IsZero() {
		t = ccsds.CUC{}.Time(f.Epoch)
	}
	switch code, err := f.CUC.At(t, f.Epoch); {
	case err != nil:
		return dst, err
	case f.NoPField:
		return f.CUC.Append(dst, code)
	default:
		return code.AppendBinary(dst)
	}
}
