package wod

import (
	"bytes"
	"encoding/binary"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	usualMaxAO16Size    = 1 << 20
	usualMaxAO16Waiting = 1024
)

// AO16AssemblerOptions holds the limits of an [AO16Assembler].
type AO16AssemblerOptions struct {
	// MaxSize is the bytes of records in a survey, and of frames that wait;
	// 0 means 1 MiB. A longer survey is delivered in parts.
	MaxSize int
	// MaxPending is the frames that may wait for their channel list; 0 means 1,024.
	MaxPending int
}

// AO16AssemblerStats counts what an [AO16Assembler] was given and made of it.
type AO16AssemblerStats struct {
	Lists   int64 // good channel lists, repeats included
	Records int64 // new ones
	Repeats int64 // records that were already held
	Damaged int64 // frames lost in whole or in part
	Ignored int64 // frames to other addresses
	Surveys int64
}

// AO16Assembler gathers a survey from the frames that AO-16 repeats all through
// a pass. A survey has no end mark, so it is delivered when another channel list
// arrives, or by Flush.
//
// Only the list gives the size of a record. Data that comes before any list, or
// whose stamps do not fit the present one, waits for the next.
type AO16Assembler struct {
	opts  AO16AssemblerOptions
	wrong error

	source   Callsign
	channels []uint16
	records  []byte         // end to end, as they came
	offsets  map[uint32]int // into records, by stamp

	waiting     []ao16Data
	waitingSize int

	done   []Survey
	faults []error
	stats  AO16AssemblerStats
}

type ao16Data struct {
	source Callsign
	data   []byte
}

// NewAO16Assembler starts with no survey. A wrong option is the error of every Push.
func NewAO16Assembler(opts AO16AssemblerOptions) *AO16Assembler {
	d := defaults{unit: ao16DataUnit}
	opts.MaxSize = d.of("MaxSize", opts.MaxSize, usualMaxAO16Size)
	opts.MaxPending = d.of("MaxPending", opts.MaxPending, usualMaxAO16Waiting)
	return &AO16Assembler{opts: opts, wrong: d.err, offsets: map[uint32]int{}}
}

// Push takes any frame, and ignores those of other kinds. It returns the survey
// that the frame ends, with its records in order of time. The caller may keep it.
func (a *AO16Assembler) Push(frame AX25Frame) ([]Survey, error) {
	if a.offsets == nil {
		*a = *NewAO16Assembler(a.opts)
	}
	if a.wrong != nil {
		return nil, a.wrong
	}
	switch d := (ao16Data{frame.Source.Callsign, frame.Info}); {
	case !frame.IsAO16():
		a.stats.Ignored++
	case frame.isUITo(ao16ListCallsign):
		a.pushList(d)
	case d.fits(a.source, a.channels):
		a.add(d.data)
	default:
		a.wait(d)
	}
	return a.results()
}

// Flush returns the survey in progress, reports the data that never got a list,
// and forgets everything.
func (a *AO16Assembler) Flush() ([]Survey, error) {
	for _, d := range a.takeWaiting() {
		a.salvage(d)
	}
	a.deliver()
	a.channels = nil
	return a.results()
}

// Stats returns the counts so far.
func (a *AO16Assembler) Stats() AO16AssemblerStats { return a.stats }

func (a *AO16Assembler) results() ([]Survey, error) {
	done, err := a.done, errors.Join(a.faults...)
	a.done, a.faults = nil, nil
	return done, err
}

func (a *AO16Assembler) lose(kind error, offset int, field, detail string, args ...any) {
	a.stats.Damaged++
	a.faults = append(a.faults, ao16DataUnit.Errorf(kind, int64(offset), field, detail, args...))
}

func (d ao16Data) fits(source Callsign, channels []uint16) bool {
	return channels != nil && d.source == source && len(soundAO16(d.data, stampSize+len(channels))) == len(d.data)
}

func (a *AO16Assembler) pushList(list ao16Data) {
	channels, err := decodeAO16List(list.data)
	if err != nil {
		a.stats.Damaged++
		a.faults = append(a.faults, err)
		return
	}
	a.stats.Lists++
	var early []ao16Data
	for _, d := range a.takeWaiting() {
		if a.channels == nil || d.fits(list.source, channels) {
			early = append(early, d)
		} else {
			a.salvage(d)
		}
	}
	if list.source != a.source || !slices.Equal(channels, a.channels) {
		a.deliver()
		a.source, a.channels = list.source, channels
	}
	for _, d := range early {
		a.salvage(d)
	}
}

func (a *AO16Assembler) wait(d ao16Data) {
	a.waiting = append(a.waiting, ao16Data{d.source, slices.Clone(d.data)})
	a.waitingSize += len(d.data)
	for len(a.waiting) > a.opts.MaxPending || a.waitingSize > a.opts.MaxSize {
		a.waitingSize -= len(a.waiting[0].data)
		a.waiting[0], a.waiting = ao16Data{}, a.waiting[1:]
		a.lose(satcodec.ErrLimit, wire.Nowhere, "channel list",
			"has not come within %d frames and %d bytes: the oldest is dropped", a.opts.MaxPending, a.opts.MaxSize)
	}
}

func (a *AO16Assembler) takeWaiting() []ao16Data {
	waiting := a.waiting
	a.waiting, a.waitingSize = nil, 0
	return waiting
}

// salvage takes what the present list explains of a frame that can wait no longer.
func (a *AO16Assembler) salvage(d ao16Data) {
	if a.channels == nil || d.source != a.source {
		a.lose(satcodec.ErrTruncated, wire.Nowhere, "channel list", "never came for %d bytes from %+q", len(d.data), d.source.String())
		return
	}
	sound := soundAO16(d.data, stampSize+len(a.channels))
	a.add(sound)
	if len(sound) < len(d.data) {
		a.lose(satcodec.ErrInvalid, len(sound), "record",
			"does not fit the list of %d channels: %d bytes are dropped", len(a.channels), len(d.data)-len(sound))
	}
}

func (a *AO16Assembler) add(data []byte) {
	size, differs := stampSize+len(a.channels), false
	for at := 0; at < len(data); at += size {
		record := data[at : at+size]
		stamp := binary.LittleEndian.Uint32(record)
		if offset, held := a.offsets[stamp]; held {
			a.stats.Repeats++
			if !differs && !bytes.Equal(record, a.records[offset:offset+size]) {
				differs = true
				a.lose(satcodec.ErrInvalid, at, "record", "of %s differs from the first of that time, which is kept",
					unixTime(stamp).Format(time.RFC3339))
			}
			continue
		}
		if len(a.records)+size > a.opts.MaxSize && len(a.records) > 0 {
			a.deliver()
			a.faults = append(a.faults, ao16DataUnit.Errorf(satcodec.ErrLimit, int64(at), "survey",
				"is more than %d bytes: it is delivered in parts", a.opts.MaxSize))
		}
		a.stats.Records++
		a.offsets[stamp] = len(a.records)
		a.records = append(a.records, record...)
	}
}

func (a *AO16Assembler) deliver() {
	if len(a.records) == 0 {
		return
	}
	s := Survey{Format: FormatAO16, Satellite: a.source.String(), Channels: slices.Clone(a.channels)}
	sorted := make([]byte, 0, len(a.records))
	for _, stamp := range slices.Sorted(maps.Keys(a.offsets)) {
		sorted = append(sorted, a.records[a.offsets[stamp]:][:s.recordSize()]...)
	}
	s.readRecords(sorted, 0)
	s.describeRecords()
	a.stats.Surveys++
	a.done = append(a.done, s)
	a.records, a.offsets = a.records[:0], map[uint32]int{}
}
