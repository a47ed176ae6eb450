package wod

import (
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// A UoSAT-3 file is
//
//	start:4 end:4 period:2 n:1, n channels of a byte, then records of n 16-bit values
//
// Nothing marks it, so these bounds stand in for a magic number.
const (
	uosat3FixedSize = 11
	firstYear       = 1990 // UoSAT-3 was launched
	lastYear        = 2069
	longestSurvey   = 92 * 24 * time.Hour
	longestPeriod   = time.Hour
	largestCount    = 1<<12 - 1 // of the converters
)

func readUoSAT3Header(r *wire.Reader) Survey {
	const notUoSAT3 = ": this is not a UoSAT-3 survey"
	s := Survey{Start: readTime(r, "start time")}
	if !plausibleTime(s.Start) {
		r.Invalid("start time", "is not in %d to %d"+notUoSAT3, firstYear, lastYear)
	}
	// FalconSat-3 leaves the end at 0.
	if s.End = readTime(r, "end time"); !s.End.IsZero() && (s.End.Before(s.Start) || s.End.Sub(s.Start) > longestSurvey) {
		r.Invalid("end time", "is not within 92 days after the start"+notUoSAT3)
	}
	if s.Period = readPeriod(r); s.Period == 0 || s.Period > longestPeriod {
		r.Invalid("period", "is %v"+notUoSAT3, s.Period)
	}
	count := wire.LE[uint8](r, "channel count", 8)
	if count == 0 {
		r.Invalid("channel count", "is 0"+notUoSAT3)
	}
	list := r.Bytes("channel list", int(count))
	s.Channels = make([]uint16, len(list))
	var listed [256]bool
	repeats := 0
	for i, channel := range list {
		if listed[channel] {
			repeats++
		}
		s.Channels[i], listed[channel] = uint16(channel), true
	}
	if 8*repeats > len(list) {
		r.Invalid("channel list", "has %d repeats in %d"+notUoSAT3, repeats, len(list))
	}
	return s
}

func plausibleTime(t time.Time) bool {
	year := t.Year()
	return year >= firstYear && year <= lastYear
}

// checkValues asks for more proof where the end time does not account for the
// records, which begin at the given offset: most values must then be 12-bit counts.
func (s *Survey) checkValues(offset int) error {
	if s.Format != FormatUoSAT3 || !s.End.IsZero() && len(s.Records) <= int(s.End.Sub(s.Start)/s.Period)+2 {
		return nil
	}
	const enoughRecords = 64
	records := s.Records[:min(len(s.Records), enoughRecords)]
	wide := 0
	for _, record := range records {
		wide += countWide(record.Values)
	}
	if total := len(records) * len(s.Channels); 3*wide > 2*total {
		return surveyUnit.Errorf(satcodec.ErrInvalid, int64(offset), "values",
			"exceed 12 bits in %d of %d places: this is not a UoSAT-3 survey", wide, total)
	}
	return nil
}

func countWide(values []uint16) (wide int) {
	for _, v := range values {
		if v > largestCount {
			wide++
		}
	}
	return wide
}

func (s *Survey) putUoSAT3Header(w *wire.Writer) {
	putTime(w, "start time", s.Start)
	putTime(w, "end time", s.End)
	putPeriod(w, s.Period)
	wire.PutLE(w, "channel count", 8, uint(len(s.Channels)))
	for _, channel := range s.Channels {
		wire.PutLE(w, "channel", 8, channel)
	}
}
