package ccsds

import (
	"cmp"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

const timedStationUnit wire.Unit = "ccsds: TIMED station"

// TIMEDStationOptions says what a station puts in its receipt headers.
type TIMEDStationOptions struct {
	CADUReaderOptions
	Source    TIMEDSource // 0 means TIMEDFromSpacecraft
	Path      TIMEDPath
	FrontEnd  TIMEDFrontEnd
	NoArchive bool
	// Clock gives the time at which a bit of the stream was received, as in
	// CADU.Offset. Nil means the time of decoding.
	Clock func(bit int64) time.Time
	Leaps LeapSeconds
}

// TIMEDStation does a ground station's job: it turns the downlink into STF
// records, whose headers say what the synchronizer and the checks found.
type TIMEDStation struct {
	cadus       CADUReader
	opts        TIMEDStationOptions
	counted     bool
	masterCount uint8
}

// NewTIMEDStation reads a downlink from r. The link is one of TIMED's modes,
// perhaps with NRZ-M or another symbol convention.
func NewTIMEDStation(r io.Reader, link Link, opts TIMEDStationOptions) *TIMEDStation {
	s := &TIMEDStation{cadus: *NewCADUReader(r, link, opts.CADUReaderOptions), opts: opts}
	switch {
	case link.Frame != timedFrameCodec():
		s.cadus.in.Fail(timedStationUnit.Invalid("link", "does not have TIMED's frames"))
	case opts.Path > 15 || opts.FrontEnd > 15:
		s.cadus.in.Fail(timedStationUnit.Invalid("path or front end", "does not fit 4 bits"))
	}
	return s
}

// All yields a record for each CADU, valid until the next. That of a damaged
// frame is marked so, and comes with the error. A record without a Frame is
// only an error: the end of the input cut its CADU.
func (s *TIMEDStation) All() iter.Seq2[TIMEDSTF, error] {
	return func(yield func(TIMEDSTF, error) bool) {
		for cadu, err := range s.cadus.All() {
			var record TIMEDSTF
			if cadu.Bytes != nil {
				record = TIMEDSTF{Receipt: s.receipt(&cadu, err), Marker: ASM, Frame: cadu.Bytes}
				if clockErr := s.stamp(&record.Receipt, cadu.Offset); clockErr != nil {
					err = errors.Join(err, clockErr)
				}
			}
			if !yield(record, err) {
				return
			}
		}
	}
}

// Stats returns the counts so far.
func (s *TIMEDStation) Stats() CADUStats { return s.cadus.Stats() }

func (s *TIMEDStation) receipt(c *CADU, err error) TIMEDReceipt {
	coded := s.cadus.coder.parity > 0
	h := TIMEDReceipt{
		Version: 2, Spacecraft: TIMEDSpacecraft,
		Source: cmp.Or(s.opts.Source, TIMEDFromSpacecraft), Path: s.opts.Path, FrontEnd: s.opts.FrontEnd,
		RSEnabled: coded, RSPassed: coded && !errors.Is(err, fec.ErrUncorrectable), RSCorrected: uint8(min(c.Corrected, 127)),
		CRCEnabled: true, CRCPassed: err == nil || frameFECF.Holds(c.Bytes),
		Sync: c.State, MarkerErrors: uint8(min(c.MarkerErrors, 15)), Slip: timedSlipOf(c.Slip),
		Archive: !s.opts.NoArchive,
	}
	// What a damaged frame says of itself is not to be trusted.
	if err == nil {
		header, err := timedHeaderOf(&c.Frame)
		h.RecorderError = err == nil && header.RecorderError
		h.Good = !h.RecorderError
		h.SequenceChecked = s.counted
		h.SequenceError = s.counted && header.TM.MasterCount != s.masterCount+1
		s.counted, s.masterCount = true, header.TM.MasterCount
	}
	return *h.as(TIMEDTypeSTF)
}

func (s *TIMEDStation) stamp(h *TIMEDReceipt, bit int64) error {
	var now time.Time
	if s.opts.Clock != nil {
		now = s.opts.Clock(bit)
	} else {
		now = time.Now()
	}
	seconds, nanoseconds := GPSEpoch.count(s.opts.Leaps.Convert(now, UTC, GPS))
	if seconds>>32 != 0 {
		return timedStationUnit.Invalid("receipt time", "is %s, outside 1980 to 2116", now.UTC().Format(time.RFC3339))
	}
	h.Seconds, h.Microseconds = uint32(seconds), uint32(nanoseconds/1000)
	return nil
}
