package wod

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// Piece is a run of bytes at an offset in a file.
type Piece struct {
	Offset int
	Data   []byte
}

func (p Piece) end() int { return p.Offset + len(p.Data) }

// ReceivedFile is all that has been heard of one file.
type ReceivedFile struct {
	Source Callsign
	Number uint32
	Type   FileType
	// Header is the newest from the file or the directory, or nil.
	Header *FileHeader
	// Size is what the header or the end flag says, or more if later bytes
	// came. It is 0 where neither was heard.
	Size int
	// Pieces are in order, with a hole between each two.
	Pieces []Piece
	// Complete says that there is one piece, for [DecodeFile], and that both
	// its checksums hold.
	Complete bool
}

// Holes lists what is missing, up to Size or else to the last byte received.
func (f ReceivedFile) Holes() (holes []Range) {
	at := 0
	for _, p := range f.Pieces {
		if p.Offset > at {
			holes = append(holes, Range{at, p.Offset})
		}
		at = max(at, p.end())
	}
	if at < f.Size {
		holes = append(holes, Range{at, f.Size})
	}
	return holes
}

// from returns the bytes received from an offset up to the next hole.
func (f ReceivedFile) from(offset int) []byte {
	for _, p := range f.Pieces {
		if p.Offset >= 0 && p.Offset <= offset && offset < p.end() {
			return p.Data[offset-p.Offset:]
		}
	}
	return nil
}

func fileUnit(number uint32) wire.Unit { return wire.Unit(fmt.Sprintf("wod: file %#x", number)) }

// inFile names the file that an error is about.
func inFile(err error, number uint32) error {
	if err == nil {
		return nil
	}
	return wire.Rename(err, fmt.Sprintf("file %#x", number))
}

// shortfall says why a file is not complete.
func (f ReceivedFile) shortfall() error {
	unit, holes := fileUnit(f.Number), f.Holes()
	if len(holes) == 0 {
		if f.Header == nil {
			return unit.Errorf(satcodec.ErrTruncated, 0, "header", "was not received whole")
		}
		_, err := DecodeFile(f.from(0))
		return inFile(err, f.Number)
	}
	const shown = 8
	var list []string
	missing := 0
	for i, hole := range holes {
		if missing += hole.To - hole.From; i < shown {
			list = append(list, fmt.Sprintf("%d-%d", hole.From, hole.To-1))
		}
	}
	if len(holes) > shown {
		list = append(list, fmt.Sprintf("and %d more holes", len(holes)-shown))
	}
	if f.Size == 0 {
		list = append(list, "and perhaps the end")
	}
	return unit.Errorf(satcodec.ErrTruncated, int64(holes[0].From), "data", "lacks %d bytes: %s", missing, strings.Join(list, ", "))
}

// DecodeReceived gives each whole record among the pieces of a file. The holes
// are no error here, since the assembler has reported them.
//
// Where the survey's own header was lost, the profile's Layout stands in for
// it if the records bear that out. Start, End and Period are then zero.
func (p Profile) DecodeReceived(f ReceivedFile) (Survey, error) {
	s, err := p.decodeReceived(f)
	s.Header = f.Header
	return s, inFile(err, f.Number)
}

func (p Profile) decodeReceived(f ReceivedFile) (Survey, error) {
	if f.Complete {
		return p.Decode(f.from(0))
	}
	body := p.HeaderSize
	switch {
	case f.Header != nil:
		if err := f.Header.checkSurvey(); err != nil {
			return Survey{}, err
		}
		body = f.Header.size()
	case f.Type != FileTypeWOD:
		return Survey{}, surveyUnit.Invalid("file type", "is %v, not whole-orbit data", f.Type)
	case body <= 0 || body > maxHeaderSize:
		return Survey{}, surveyUnit.Errorf(satcodec.ErrTruncated, 0, "header", "was not received, so the records cannot be found")
	}
	s, size, err := decodeSurveyHeader(f.from(body))
	if errors.Is(err, satcodec.ErrTruncated) {
		return p.assumeLayout(f, body)
	}
	if err == nil {
		s.readPieces(f.Pieces, body+size)
		err = s.checkValues(size)
	}
	if err != nil {
		return Survey{}, wire.Shift(err, int64(body))
	}
	p.applyClock(&s)
	return s, nil
}

// readPieces adds the whole records, of which record 0 is at the offset first.
func (s *Survey) readPieces(pieces []Piece, first int) {
	size := s.recordSize()
	for _, p := range pieces {
		if p.Offset < 0 || p.Offset > offsetLimit {
			continue
		}
		index := (max(p.Offset-first, 0) + size - 1) / size
		if skip := first + index*size - p.Offset; skip < len(p.Data) {
			s.readRecords(p.Data[skip:], index)
		}
	}
}

// assumeLayout reads a UoSAT-3 survey whose header at the offset body was lost.
func (p Profile) assumeLayout(f ReceivedFile, body int) (Survey, error) {
	const lost = "was not received, and "
	s := Survey{Channels: slices.Clone(p.Layout)}
	high, low, clocked := p.clockAmong(s.Channels)
	if !clocked {
		return Survey{}, surveyUnit.Errorf(satcodec.ErrTruncated, int64(body), "channel list", lost+"no usual one is known")
	}
	s.readPieces(f.Pieces, body+uosat3FixedSize+len(s.Channels))
	p.applyClock(&s)
	// Under a wrong layout the wide halves of the clock fall among the counts.
	fitting := 0
	for _, r := range s.Records {
		if plausibleTime(r.Time) && countWide(r.Values) == countWide([]uint16{r.Values[high], r.Values[low]}) {
			fitting++
		}
	}
	if 4*fitting < 3*len(s.Records) {
		return Survey{}, surveyUnit.Errorf(satcodec.ErrInvalid, int64(body), "channel list",
			lost+"the usual one fits only %d of %d records", fitting, len(s.Records))
	}
	return s, nil
}
