package wod

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const surveyUnit wire.Unit = "wod: survey"

// Format is a layout of whole-orbit data.
type Format uint8

// The layouts, named for the satellites that introduced them.
const (
	FormatUoSAT3   Format = iota // a file of unstamped records: UO-22, FalconSat-3
	FormatExtended               // a file of stamped records: TO-31
	FormatAO16                   // stamped records of 8-bit values, in AX.25 frames
	FormatUO11                   // numbered lines of text; provisional, see [UO11]
)

func (f Format) String() string {
	if names := [...]string{"UoSAT-3", "extended UoSAT", "AO-16", "UO-11"}; int(f) < len(names) {
		return names[f]
	}
	return fmt.Sprintf("Format(%d)", uint8(f))
}

// Survey is some channels, sampled again and again.
type Survey struct {
	Format Format
	// Satellite is the name in an extended header, or the callsign that sent
	// an AO-16 survey. Description is only in an extended header.
	Satellite, Description string
	// Start, End and Period are what the header says. FalconSat-3 leaves End
	// zero and does not keep to its Period. AO-16 has no header, so they
	// describe the records received.
	Start, End time.Time
	Period     time.Duration
	Channels   []uint16
	Records    []Record
	// Tail is what follows the last whole record of a file that is cut short.
	Tail []byte
	// Unexplained is the rest of an extended header. Where it is nil, Encode
	// writes what TO-31 does.
	Unexplained *Unexplained
	// Header is the PACSAT header above the survey, or nil.
	Header *FileHeader
}

// Record is one sample of every channel.
type Record struct {
	// Index is the place in the survey, from 0. It skips records that were
	// lost, except in an AO-16 survey, which does not number them.
	Index int
	// Time is the record's stamp. Formats without one do not encode it, and
	// decode it as Start + Index*Period, or from a [Profile]'s clock.
	Time   time.Time
	Spare  uint16   // follows the stamp in the extended format
	Values []uint16 // raw counts with all their bits, in the order of Channels
}

// Decode reads a UoSAT-3 or extended file, bare or under a PACSAT header. A
// file that is cut short or fails a checksum gives its whole records with the
// error. The UoSAT-3 format has no magic number, so a file whose times, period,
// channels or values are implausible gives [satcodec.ErrInvalid] and no records.
//
// Use [Profile.Decode] where the satellite is known: FalconSat-3's times are
// wrong without it.
func Decode(b []byte) (Survey, error) { return Profile{}.Decode(b) }

// Encode writes what [Decode] reads. A PACSAT header gets the size and the
// checksums of what is written, so that of a cut file changes. An AO-16 survey
// gives its records end to end, and a UO-11 survey its text: see [SplitAO16]
// and [SplitUO11] for their frames and lines.
func Encode(s Survey) ([]byte, error) { return s.AppendBinary(nil) }

// AppendBinary adds what [Encode] returns to dst.
func (s Survey) AppendBinary(dst []byte) ([]byte, error) {
	if s.Header == nil {
		return s.appendBare(dst)
	}
	body, err := s.appendBare(nil)
	if err != nil {
		return dst, err
	}
	return File{Header: *s.Header, Body: body}.AppendBinary(dst)
}

func (s Survey) appendBare(dst []byte) ([]byte, error) {
	w := wire.NewWriter(surveyUnit, dst)
	switch s.Format {
	case FormatUoSAT3:
		s.putUoSAT3Header(&w)
	case FormatExtended:
		s.putExtendedHeader(&w)
	case FormatAO16:
	case FormatUO11:
		return s.appendUO11(dst)
	default:
		w.Invalid("format", "is %v, which is unknown", s.Format)
	}
	if len(s.Channels) == 0 {
		w.Invalid("channel count", "is 0")
	}
	if len(s.Tail) >= s.recordSize() {
		w.Invalid("tail", "is %d bytes, want less than a record", len(s.Tail))
	}
	w.Nested(s.appendRecords)
	w.Bytes(s.Tail)
	return w.Done()
}

// recordSize is for the binary formats.
func (s *Survey) recordSize() int {
	switch s.Format {
	case FormatExtended:
		return stampSize + 2 + 2*len(s.Channels)
	case FormatAO16:
		return stampSize + len(s.Channels)
	}
	return 2 * len(s.Channels)
}

const stampSize = 4

func (s Survey) appendRecords(dst []byte) ([]byte, error) {
	w := wire.NewWriter(surveyUnit, slices.Grow(dst, s.encodedRecordsSize()))
	values := make([]byte, 2*len(s.Channels))
	for i, record := range s.Records {
		if len(record.Values) != len(s.Channels) {
			w.Invalid("values", "are %d in record %d, for %d channels", len(record.Values), i, len(s.Channels))
			break
		}
		switch s.Format {
		case FormatAO16:
			putTime(&w, "time", record.Time)
			for _, v := range record.Values {
				wire.PutLE(&w, "value", 8, v)
			}
			continue
		case FormatExtended:
			putTime(&w, "time", record.Time)
			wire.PutLE(&w, "spare", 16, record.Spare)
		default:
			// Closing up a hole would move every later record in time.
			if record.Index != 0 && record.Index != i {
				w.Invalid("index", "is %d in record %d, and the format cannot skip records", record.Index, i)
			}
		}
		for j, v := range record.Values {
			binary.LittleEndian.PutUint16(values[2*j:], v)
		}
		w.Bytes(values)
	}
	return w.Done()
}

// encodedRecordsSize is an upper bound that counts only values which exist.
func (s *Survey) encodedRecordsSize() (size int) {
	for _, record := range s.Records {
		size += stampSize + 2 + 2*len(record.Values)
	}
	return size + len(s.Tail)
}

// readRecords adds the whole records of b, of which the first has the given index.
func (s *Survey) readRecords(b []byte, index int) {
	size, width := s.recordSize(), len(s.Channels)
	count := len(b) / size
	values := make([]uint16, count*width)
	s.Records = slices.Grow(s.Records, count)
	start, period := s.Start.Unix(), int64(s.Period/time.Second)
	for i := range count {
		data := b[i*size : (i+1)*size]
		record := Record{Index: index + i, Values: values[i*width : (i+1)*width : (i+1)*width]}
		switch {
		case s.Format != FormatUoSAT3:
			record.Time, data = unixTime(binary.LittleEndian.Uint32(data)), data[stampSize:]
		case !s.Start.IsZero():
			record.Time = time.Unix(start+int64(record.Index)*period, 0).UTC()
		}
		if s.Format == FormatExtended {
			record.Spare, data = binary.LittleEndian.Uint16(data), data[2:]
		}
		if s.Format == FormatAO16 {
			for j, v := range data {
				record.Values[j] = uint16(v)
			}
		} else {
			readWords(record.Values, data)
		}
		s.Records = append(s.Records, record)
	}
}

func readWords(dst []uint16, b []byte) {
	for ; len(dst) >= 4 && len(b) >= 8; dst, b = dst[4:], b[8:] {
		v := binary.LittleEndian.Uint64(b)
		dst[0], dst[1], dst[2], dst[3] = uint16(v), uint16(v>>16), uint16(v>>32), uint16(v>>48)
	}
	for i := range dst {
		dst[i] = binary.LittleEndian.Uint16(b[2*i:])
	}
}

// decodeSurveyHeader also returns the offset of the first record.
func decodeSurveyHeader(b []byte) (Survey, int, error) {
	r := wire.NewReader(surveyUnit, b)
	var s Survey
	if bytes.HasPrefix(b, []byte(extendedMagic)) {
		s = readExtendedHeader(&r)
	} else {
		s = readUoSAT3Header(&r)
	}
	return s, r.Offset(), r.Err()
}

func decodeBare(b []byte) (Survey, error) {
	s, at, err := decodeSurveyHeader(b)
	if err != nil {
		return Survey{}, err
	}
	s.readRecords(b[at:], 0)
	if err := s.checkValues(at); err != nil {
		return Survey{}, err
	}
	err = s.keepTail(surveyUnit, b, at)
	return s, err
}

// keepTail keeps and reports a record that b ends within. Its records begin at first.
func (s *Survey) keepTail(unit wire.Unit, b []byte, first int) error {
	left := (len(b) - first) % s.recordSize()
	if left == 0 {
		return nil
	}
	s.Tail = slices.Clip(b[len(b)-left:])
	return unit.Errorf(satcodec.ErrTruncated, int64(len(b)-left), "record",
		"%d is cut short: %d of %d bytes", len(s.Records), left, s.recordSize())
}

func decodeSurvey(b []byte) (Survey, error) {
	if !bytes.HasPrefix(b, []byte(headerMagic)) {
		return decodeBare(b)
	}
	file, fileErr := DecodeFile(b)
	if file.Body == nil {
		// One start time in 65,536 begins with the same two bytes.
		if s, err := decodeBare(b); len(s.Channels) > 0 {
			return s, err
		}
		return Survey{}, fileErr
	}
	if err := file.Header.checkSurvey(); err != nil {
		return Survey{Header: &file.Header}, errors.Join(fileErr, err)
	}
	s, err := decodeBare(file.Body)
	s.Header = &file.Header
	if errors.Is(fileErr, satcodec.ErrTruncated) && s.Tail != nil {
		return s, fileErr // one cut is one fault
	}
	return s, errors.Join(fileErr, wire.Shift(err, int64(file.Header.size())))
}

// checkSurvey refuses a header which says that its body is something else.
func (h FileHeader) checkSurvey() error {
	if kind := h.Type(); kind != FileTypeWOD {
		return h.fault(satcodec.ErrInvalid, ItemType, "is %v, not whole-orbit data", kind)
	}
	if method := h.number(ItemCompression); method != 0 {
		return h.fault(satcodec.ErrInvalid, ItemCompression, "is method %d: unpack the body first", method)
	}
	return nil
}
