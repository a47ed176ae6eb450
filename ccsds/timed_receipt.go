package ccsds

import (
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const timedReceiptUnit wire.Unit = "ccsds: TIMED ground receipt header"

const timedReceiptLen = 22

// TIMEDReceipt is the ground receipt header that begins every ground record
// (table 4a). Its flags are as they were written; see [TIMEDReceipt.In].
type TIMEDReceipt struct {
	Size         uint16          // of the whole record; encoding a record sets it
	Type         TIMEDRecordType // likewise
	Spare        uint8
	Version      uint8 // 2, but such headers were labelled 1 until December 1999
	Spacecraft   uint16
	Seconds      uint32 // of receipt, in GPS time
	Microseconds uint32
	Source       TIMEDSource
	Path         TIMEDPath
	FrontEnd     TIMEDFrontEnd

	RSEnabled       bool
	RSPassed        bool // correct or corrected
	RSCorrected     uint8
	CRCEnabled      bool
	CRCPassed       bool
	SequenceChecked bool // the master channel's frame count
	SequenceError   bool
	Sync            SyncState
	Good            bool // no Reed-Solomon, CRC or recorder error
	MarkerErrors    uint8
	Slip            TIMEDSlip
	Archive         bool
	RecorderError   bool
	Reserved        uint32 // the last 22 bits
}

// DecodeTIMEDReceipt reads the 22 bytes of a header alone.
func DecodeTIMEDReceipt(b []byte) (TIMEDReceipt, error) {
	r := wire.NewReader(timedReceiptUnit, b)
	h := readTIMEDReceipt(&r)
	return h, r.Done()
}

func readTIMEDReceipt(r *wire.Reader) TIMEDReceipt {
	return TIMEDReceipt{
		Size:            wire.Bits[uint16](r, "size", 16),
		Type:            wire.Bits[TIMEDRecordType](r, "data type", 8),
		Spare:           wire.Bits[uint8](r, "spare", 8),
		Version:         wire.Bits[uint8](r, "version", 6),
		Spacecraft:      wire.Bits[uint16](r, "spacecraft", 10),
		Seconds:         wire.Bits[uint32](r, "receipt time", 32),
		Microseconds:    wire.Bits[uint32](r, "receipt time vernier", 32),
		Source:          wire.Bits[TIMEDSource](r, "source", 8),
		Path:            wire.Bits[TIMEDPath](r, "path", 4),
		FrontEnd:        wire.Bits[TIMEDFrontEnd](r, "front end", 4),
		RSEnabled:       r.Flag("R-S decode flag"),
		RSPassed:        r.Flag("R-S status"),
		RSCorrected:     wire.Bits[uint8](r, "R-S error count", 7),
		CRCEnabled:      r.Flag("CRC flag"),
		CRCPassed:       r.Flag("CRC status"),
		SequenceChecked: r.Flag("sequence checked"),
		SequenceError:   r.Flag("sequence error"),
		Sync:            wire.Bits[SyncState](r, "sync mode", 2),
		Good:            r.Flag("quality"),
		MarkerErrors:    wire.Bits[uint8](r, "sync pattern errors", 4),
		Slip:            wire.Bits[TIMEDSlip](r, "bit slips", 4),
		Archive:         r.Flag("archive"),
		RecorderError:   r.Flag("recorder error"),
		Reserved:        wire.Bits[uint32](r, "reserved", 22), // from bit 154; the memo misprints 152
	}
}

// AppendBinary adds the header alone to dst, with Size and Type as they are.
func (h TIMEDReceipt) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(timedReceiptUnit, dst)
	h.write(&w)
	return w.Done()
}

func (h *TIMEDReceipt) write(w *wire.Writer) {
	w.Const(16, uint64(h.Size))
	w.Const(8, uint64(h.Type))
	w.Const(8, uint64(h.Spare))
	wire.Put(w, "version", 6, h.Version)
	wire.Put(w, "spacecraft", 10, h.Spacecraft)
	w.Const(32, uint64(h.Seconds))
	w.Const(32, uint64(h.Microseconds))
	w.Const(8, uint64(h.Source))
	wire.Put(w, "path", 4, h.Path)
	wire.Put(w, "front end", 4, h.FrontEnd)
	w.Flag(h.RSEnabled)
	w.Flag(h.RSPassed)
	wire.Put(w, "R-S error count", 7, h.RSCorrected)
	w.Flag(h.CRCEnabled)
	w.Flag(h.CRCPassed)
	w.Flag(h.SequenceChecked)
	w.Flag(h.SequenceError)
	wire.Put(w, "sync mode", 2, h.Sync)
	w.Flag(h.Good)
	wire.Put(w, "sync pattern errors", 4, h.MarkerErrors)
	wire.Put(w, "bit slips", 4, h.Slip)
	w.Flag(h.Archive)
	w.Flag(h.RecorderError)
	wire.Put(w, "reserved", 22, h.Reserved)
}

// Time is when the frame was received, in UTC. The memo calls the count elapsed
// seconds, so it is taken to include leap seconds.
func (h TIMEDReceipt) Time() time.Time { return timedTime(h.Seconds, 1000*int64(h.Microseconds)) }

// TIMEDEra is how an old header differs from table 4a. The version label does
// not tell. The zero value is a header as the table has it.
type TIMEDEra struct {
	Version1    bool // Archive and RecorderError were spare bits, until about 1998-07-01
	InvertedCRC bool // APL's front ends wrote 1 for a failed CRC, until about 1999-11-15
}

// LikelyEra guesses the era from the receipt time, the label and the front end.
// The memo's dates are approximate, and a test may have set any time.
func (h TIMEDReceipt) LikelyEra() TIMEDEra {
	before := func(year int, month time.Month, day int) bool {
		return h.Time().Before(time.Date(year, month, day, 0, 0, 0, 0, time.UTC))
	}
	return TIMEDEra{
		Version1:    h.Version == 1 && before(1998, time.July, 1),
		InvertedCRC: h.CRCEnabled && h.FrontEnd >= TIMEDFE1 && h.FrontEnd <= TIMEDFE4 && before(1999, time.November, 15),
	}
}

// In returns the header with its flags as table 4a means them, given the era
// in which it was written.
func (h TIMEDReceipt) In(era TIMEDEra) TIMEDReceipt {
	if era.Version1 {
		h.Archive, h.RecorderError = false, false
	}
	h.CRCPassed = h.CRCPassed != era.InvertedCRC
	return h
}
