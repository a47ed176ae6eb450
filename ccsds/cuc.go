package ccsds

import (
	"cmp"
	"math/bits"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const cucUnit wire.Unit = "ccsds: CUC time"

// CUC is an unsegmented time code (CCSDS 301.0): seconds and a binary fraction.
// The P-field that may precede it is, in bits:
//
//	extended:1  epoch:3 (1 standard, 2 agency)  coarse bytes minus 1:2  fine bytes:2
//	0:1  more coarse bytes:2  more fine bytes:3  spare:2     (only if extended)
type CUC struct {
	Seconds  uint64
	Fraction uint64 // in 2^-64 s whatever the code's width, so 1<<63 is half a second
	Residue  uint16 // fine bytes 9 and 10, in 2^-80 s

	// What the P-field says. A CUCCodec sets these and does not read them.
	Layout      CUCCodec
	AgencyEpoch bool
	Extension   uint8 // the second P-field byte, with the top bit set; 0 for the shortest P-field
}

// CUCCodec is the layout of a CUC, and reads and writes one without a P-field.
// The zero value is four bytes of whole seconds.
type CUCCodec struct {
	CoarseBytes int // 1 to 7; 0 means 4
	FineBytes   int // 0 to 10
}

const cucExtended = 0x80

// DecodeCUC reads a time code that begins with its P-field and fills b.
func DecodeCUC(b []byte) (CUC, error) {
	r := wire.NewReader(cucUnit, b)
	extended := r.Flag("P-field")
	id := wire.Bits[uint8](&r, "time code id", 3)
	if id != 1 && id != 2 {
		r.Invalid("time code id", "is %d, want 1 or 2", id)
	}
	t := CUC{AgencyEpoch: id == 2}
	t.Layout.CoarseBytes = 1 + int(wire.Bits[uint8](&r, "coarse bytes", 2))
	t.Layout.FineBytes = int(wire.Bits[uint8](&r, "fine bytes", 2))
	if extended {
		r.Expect("P-field extension", 1, 0)
		t.Extension = cucExtended | wire.Bits[uint8](&r, "P-field extension", 7)
		coarse, fine := t.extraBytes()
		t.Layout.CoarseBytes += coarse
		t.Layout.FineBytes += fine
	}
	t.read(&r)
	return t, r.Done()
}

func (t *CUC) extraBytes() (coarse, fine int) {
	return int(t.Extension >> 5 & 3), int(t.Extension >> 2 & 7)
}

func (t *CUC) read(r *wire.Reader) {
	t.Seconds = wire.Bits[uint64](r, "coarse time", 8*t.Layout.coarse())
	high, low := t.Layout.fineBits()
	t.Fraction = wire.Bits[uint64](r, "fine time", high) << (64 - high)
	t.Residue = wire.Bits[uint16](r, "fine time", low) << (16 - low)
}

// AppendBinary adds the time code to dst, P-field first.
func (t CUC) AppendBinary(dst []byte) ([]byte, error) {
	if err := t.Layout.check(); err != nil {
		return dst, err
	}
	coarse, fine := t.Layout.coarse(), t.Layout.FineBytes
	if t.Extension == 0 && (coarse > 4 || fine > 3) {
		t.Extension = uint8(cucExtended | max(coarse-4, 0)<<5 | max(fine-3, 0)<<2)
	}
	extraCoarse, extraFine := t.extraBytes()
	w := wire.NewWriter(cucUnit, dst)
	w.Flag(t.Extension != 0)
	w.Const(1, 0)
	w.Flag(t.AgencyEpoch)
	w.Flag(!t.AgencyEpoch)
	wire.Put(&w, "coarse bytes", 2, uint(coarse-extraCoarse-1))
	wire.Put(&w, "fine bytes", 2, uint(fine-extraFine))
	if t.Extension != 0 {
		w.Const(8, uint64(t.Extension&^cucExtended))
	}
	t.Layout.write(&w, t)
	return w.Done()
}

// Nanosecond is the fraction of the second, rounded down.
func (t CUC) Nanosecond() int {
	ns, below := bits.Mul64(t.Fraction, 1e9)
	_, carry := bits.Add64(below, uint64(t.Residue)*1e9>>16, 0)
	return int(ns + carry)
}

// Time is the instant in UTC, rounded down to a nanosecond.
func (t CUC) Time(epoch Epoch) time.Time {
	return epoch.utc(int64(t.Seconds), int64(t.Nanosecond()))
}

// Size is the length of the time code in bytes, without a P-field.
func (c CUCCodec) Size() int { return c.coarse() + c.FineBytes }

// Decode reads a time code without P-field that fills b.
func (c CUCCodec) Decode(b []byte) (CUC, error) {
	if err := c.check(); err != nil {
		return CUC{}, err
	}
	r := wire.NewReader(cucUnit, b)
	t := CUC{Layout: c}
	t.read(&r)
	return t, r.Done()
}

// Encode writes a time code without P-field. It refuses a fraction that is
// finer than the layout; [CUCCodec.At] makes one that fits.
func (c CUCCodec) Encode(t CUC) ([]byte, error) { return c.Append(nil, t) }

// Append is Encode onto dst.
func (c CUCCodec) Append(dst []byte, t CUC) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	w := wire.NewWriter(cucUnit, dst)
	c.write(&w, t)
	return w.Done()
}

// At returns the time code for t, rounded down to the layout's resolution.
func (c CUCCodec) At(t time.Time, epoch Epoch) (CUC, error) {
	if err := c.check(); err != nil {
		return CUC{}, err
	}
	seconds, ns := epoch.count(epoch.Leaps.Convert(t, UTC, epoch.Scale))
	if seconds>>(8*c.coarse()) != 0 {
		return CUC{}, cucUnit.Invalid("coarse time", "is %d s from the epoch, which does not fit %d bytes", seconds, c.coarse())
	}
	// Time rounds down, so the tick just after t may still read as t.
	high, _ := c.fineBits()
	exact, rest := bits.Div64(uint64(ns), 0, 1e9)
	fraction := exact >> (64 - high) << (64 - high)
	next := fraction + 1<<(64-high)
	if (fraction != exact || rest != 0) && next != 0 && (CUC{Fraction: next}).Nanosecond() == ns {
		fraction = next
	}
	return CUC{
		Seconds: uint64(seconds), Fraction: fraction,
		Layout: c, AgencyEpoch: epoch.agency() || epoch.Scale != TAI,
	}, nil
}

func (c CUCCodec) write(w *wire.Writer, t CUC) {
	wire.Put(w, "coarse time", 8*c.coarse(), t.Seconds)
	high, low := c.fineBits()
	if t.Fraction<<high != 0 || t.Residue<<low != 0 {
		w.Invalid("fine time", "has more bits than %d bytes hold", c.FineBytes)
	}
	w.Const(high, t.Fraction>>(64-high))
	w.Const(low, uint64(t.Residue>>(16-low)))
}

func (c CUCCodec) coarse() int { return cmp.Or(c.CoarseBytes, 4) }

// fineBits divides the fine time between Fraction and Residue.
func (c CUCCodec) fineBits() (high, low int) {
	return 8 * min(c.FineBytes, 8), 8 * max(c.FineBytes-8, 0)
}

func (c CUCCodec) check() error {
	switch {
	case c.CoarseBytes < 0 || c.CoarseBytes > 7:
		return cucUnit.Invalid("coarse bytes", "is %d, want 1 to 7", c.CoarseBytes)
	case c.FineBytes < 0 || c.FineBytes > 10:
		return cucUnit.Invalid("fine bytes", "is %d, want 0 to 10", c.FineBytes)
	}
	return nil
}
