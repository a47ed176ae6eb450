package ccsds

import (
	"encoding/binary"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	timedRecordUnit wire.Unit = "ccsds: TIMED record"
	// Size, type and spacecraft are enough to know a record by.
	timedRecordIDLen = 6
)

// TIMEDRecord is an STF, an STP or a PTP, as Receipt.Type says.
type TIMEDRecord struct {
	Receipt TIMEDReceipt
	Offset  int64  // in the stream
	Bytes   []byte // the whole record, for DecodeTIMEDSTF, DecodeTIMEDSTP or DecodeTIMEDPTP
}

// TIMEDRecordReaderOptions configures a [TIMEDRecordReader]. It has no settings yet.
type TIMEDRecordReaderOptions struct{}

// TIMEDRecordStats counts what a [TIMEDRecordReader] has read.
type TIMEDRecordStats struct {
	STF, STP, PTP int64
	Damaged       int64 // places where a record is cut or missing
	SkippedBytes  int64
}

// TIMEDRecordReader reads ground records that lie back to back, in any mix.
// After damage it goes on at the next header with TIMED's spacecraft identifier.
type TIMEDRecordReader struct {
	in    stream.Window
	last  int // bytes of the last record, which the window still begins with
	stats TIMEDRecordStats
}

// NewTIMEDRecordReader reads records from r.
func NewTIMEDRecordReader(r io.Reader, _ TIMEDRecordReaderOptions) *TIMEDRecordReader {
	return &TIMEDRecordReader{in: stream.NewWindow(r)}
}

// All yields each record as soon as it is whole, valid until the next.
func (r *TIMEDRecordReader) All() iter.Seq2[TIMEDRecord, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *TIMEDRecordReader) Stats() TIMEDRecordStats { return r.stats }

func (r *TIMEDRecordReader) next() (TIMEDRecord, error) {
	if !r.in.Fill(r.last + 1) {
		return TIMEDRecord{}, r.in.End()
	}
	record := TIMEDRecord{Offset: r.in.Offset() + int64(r.last)}
	size := r.sizeAt(r.last)
	if size == 0 {
		return record, r.hunt(record.Offset)
	}
	r.in.Discard(r.last)
	r.last = 0
	if !r.in.Fill(size) {
		r.stats.Damaged++
		err := cutShort(timedRecordUnit, record.Offset, "data", r.in.Len(), size)
		r.in.Discard(1)
		r.skipToRecord()
		r.stats.SkippedBytes += r.in.Offset() - record.Offset
		return record, err
	}
	r.last, record.Bytes = size, r.in.Bytes()[:size:size]
	record.Receipt, _ = DecodeTIMEDReceipt(record.Bytes[:timedReceiptLen]) // any 22 bytes decode
	*[...]*int64{&r.stats.STF, &r.stats.STP, &r.stats.PTP}[record.Receipt.Type-TIMEDTypeSTF]++
	return record, nil
}

// sizeAt is the length of the record that begins there in the window, or 0.
func (r *TIMEDRecordReader) sizeAt(at int) int {
	if !r.in.Fill(at + timedRecordIDLen) {
		return 0
	}
	b := r.in.Bytes()[at:]
	if size := TIMEDRecordType(b[2]).Size(); size == int(binary.BigEndian.Uint16(b)) {
		return size
	}
	return 0
}

// hunt looks for the record that is not where it is due. It may begin inside
// the last one, if that was cut short.
func (r *TIMEDRecordReader) hunt(due int64) error {
	r.stats.Damaged++
	r.in.Discard(1)
	r.last = 0
	r.skipToRecord()
	skipped := r.in.Offset() - due
	if skipped < 0 {
		return timedRecordUnit.Errorf(satcodec.ErrTruncated, r.in.Offset(), "header", "comes early: the record before it lacks %d bytes", -skipped)
	}
	r.stats.SkippedBytes += skipped
	return timedRecordUnit.Errorf(satcodec.ErrInvalid, due, "header", "is not that of an STF, STP or PTP: skipped %d bytes", skipped)
}

func (r *TIMEDRecordReader) skipToRecord() {
	for r.in.Fill(1) && (r.sizeAt(0) == 0 || binary.BigEndian.Uint16(r.in.Bytes()[4:])&0x3FF != TIMEDSpacecraft) {
		r.in.Discard(1)
	}
}
