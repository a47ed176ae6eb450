package wod

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	ao16ListUnit wire.Unit = "wod: AO-16 channel list"
	ao16DataUnit wire.Unit = "wod: AO-16 data"
)

// AO-16 sends UI frames of two kinds:
//
//	to WODCH  "WOD: " and two hex digits a channel
//	to WOD    records of time:4 and a byte a channel
const (
	ao16ListCallsign = "WODCH"
	ao16DataCallsign = "WOD"
	ao16ListPrefix   = "WOD:"
	ao16MaxChannels  = (maxInfoSize - len(ao16ListPrefix+" ")) / 2
)

// IsAO16 reports whether f is addressed as the channel list or the data of an AO-16 survey.
func (f AX25Frame) IsAO16() bool { return f.isUITo(ao16ListCallsign) || f.isUITo(ao16DataCallsign) }

// DecodeAO16 reads the Info of a frame to WOD, given that of a frame to WODCH.
// The list's white space and case are not kept. For frames as they come, see
// [AO16Assembler].
func DecodeAO16(list, data []byte) (Survey, error) {
	channels, err := decodeAO16List(list)
	if err != nil {
		return Survey{}, err
	}
	s := Survey{Format: FormatAO16, Channels: channels}
	s.readRecords(data, 0)
	s.describeRecords()
	err = s.keepTail(ao16DataUnit, data, 0)
	return s, err
}

func decodeAO16List(b []byte) ([]uint16, error) {
	digits, found := bytes.CutPrefix(b, []byte(ao16ListPrefix))
	if !found {
		return nil, ao16ListUnit.Errorf(satcodec.ErrInvalid, 0, "prefix", "is not %q", ao16ListPrefix)
	}
	// The line ending is not known, so any is taken.
	numbers, err := hex.AppendDecode(nil, bytes.Join(bytes.Fields(bytes.TrimRight(digits, "\x00")), nil))
	if err != nil || len(numbers) == 0 || len(numbers) > ao16MaxChannels {
		return nil, ao16ListUnit.Errorf(satcodec.ErrInvalid, int64(len(ao16ListPrefix)), "channels",
			"are not 1 to %d pairs of hex digits", ao16MaxChannels)
	}
	channels := make([]uint16, len(numbers))
	for i, number := range numbers {
		channels[i] = uint16(number)
	}
	return channels, nil
}

// describeRecords stands in for the header that AO-16 does not send.
func (s *Survey) describeRecords() {
	for i := range s.Records {
		record := &s.Records[i]
		record.Index = i
		if i == 0 {
			s.Start = record.Time
		} else if step := record.Time.Sub(s.End); step > 0 && (s.Period == 0 || step < s.Period) {
			s.Period = step
		}
		s.End = record.Time
	}
}

// soundAO16 returns the start of data that records of a size account for. AO-16
// has no CRC of its own, so the stamps are the only check: each must follow the
// one before, and vouches for that record's length.
func soundAO16(data []byte, size int) []byte {
	const longestStep = 6 * 60 * 60
	at := size
	for ; at+stampSize <= len(data); at += size {
		step := binary.LittleEndian.Uint32(data[at:]) - binary.LittleEndian.Uint32(data[at-size:])
		if step == 0 || step > longestStep {
			return data[:at-size]
		}
	}
	if at == len(data) {
		return data
	}
	return data[:at-size]
}

// SplitAO16 returns the frames in which source would send a survey: the channel
// list, then as many records to a frame as fit 256 bytes.
func SplitAO16(s Survey, source Address) ([]AX25Frame, error) {
	if len(s.Channels) > ao16MaxChannels {
		return nil, ao16ListUnit.Invalid("channel count", "is %d, at most %d fit", len(s.Channels), ao16MaxChannels)
	}
	list := []byte(ao16ListPrefix + " ")
	for _, channel := range s.Channels {
		if channel > 0xFF {
			return nil, ao16ListUnit.Invalid("channel", "is %d, which does not fit 8 bits", channel)
		}
		list = fmt.Appendf(list, "%02X", channel)
	}
	s.Format, s.Tail = FormatAO16, nil
	data, err := s.appendBare(nil)
	if err != nil {
		return nil, err
	}
	frames := []AX25Frame{uiFrame(ao16ListCallsign, 0, source, PIDNone, list)}
	for info := range slices.Chunk(data, maxInfoSize-maxInfoSize%s.recordSize()) {
		frames = append(frames, uiFrame(ao16DataCallsign, 0, source, PIDNone, info))
	}
	return frames, nil
}
