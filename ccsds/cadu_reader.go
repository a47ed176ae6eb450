package ccsds

import (
	"cmp"
	"errors"
	"io"
	"iter"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
)

// CADU is a frame as a [CADUReader] received it.
type CADU struct {
	Frame Frame
	Bytes []byte // the frame, derandomized and corrected, without marker and parity
	// Offset is the place of the marker's first bit. On a convolutional link it
	// counts decoded bits.
	Offset       int64
	State        SyncState
	Inverted     bool
	MarkerErrors int // wrong bits
	Slip         int // bits that it came late, or early if negative
	Corrected    int // bytes that Reed-Solomon changed
}

// SyncState is how the synchronizer came by a frame.
type SyncState uint8

// The states, numbered as in TIMED's ground receipt header.
const (
	SyncSearch   SyncState = iota // found by a search
	SyncCheck                     // where the frame before said; not yet trusted
	SyncLock                      // where a run of frames said
	SyncFlywheel                  // the same, but its marker was not recognized
)

func (s SyncState) String() string {
	return enumName("SyncState", s, "search", "check", "lock", "flywheel")
}

// CADUReaderOptions configures a [CADUReader]. For each number, 0 means the
// default and -1 means none.
type CADUReaderOptions struct {
	Soft         bool // the input is soft symbols, not packed bits
	MarkerErrors int  // wrong marker bits in a search; by default a tenth, 3 of 32
	LockErrors   int  // the same where a marker is due; by default a fifth, 6 of 32
	MaxSlip      int  // bits that a marker may be early or late; by default 3, at most 7
	Check        int  // frames between search and lock; by default 1, at most 64
	Flywheel     int  // markers in a row that may be missed; by default 3, at most 64
}

// CADUStats counts what a [CADUReader] has read.
type CADUStats struct {
	FrameStats
	Uncorrectable int64 // blocks that Reed-Solomon refused
	Corrected     int64 // bytes that it changed
	MarkerErrors  int64 // wrong bits
	Inverted      int64 // CADUs
	Slips         int64
	Flywheels     int64 // CADUs whose marker was not recognized
	Searches      int64 // CADUs found by a search: one for each burst or loss of lock
	SkippedBits   int64 // in no CADU
}

// CADUReader finds and decodes the frames of a [Link], at any bit offset and in
// either polarity. Bits between CADUs are counted, and are no error.
//
// A marker that a search finds is believed when its frame passes Reed-Solomon
// or the FECF, when the next marker follows it, or when it has no wrong bit. So
// the first frame of a burst is kept, and so is one that comes alone. Where a
// marker is due and missing, the frame is kept if it passes those checks or if
// a later marker is in its place.
type CADUReader struct {
	in    stream.Window
	coder caduCoder
	rules syncRules
	syncPosition
	block    []byte
	sequence []byte // the randomizer's, for one block
	stats    CADUStats
}

// NewCADUReader reads a link from r: packed hard bits, or soft symbols.
func NewCADUReader(r io.Reader, link Link, opts CADUReaderOptions) *CADUReader {
	c := new(CADUReader)
	var err error
	if c.coder, err = link.coder(); err == nil {
		c.rules, err = newSyncRules(&c.coder, opts)
	}
	if err != nil {
		c.in.Fail(err)
		return c
	}
	c.in = stream.NewWindow(link.bitsOf(r, opts.Soft))
	return c
}

// All yields each CADU as soon as it is whole and believed, valid until the
// next. One that is damaged comes with its error, and its frame as received;
// one that the end of the input cuts has no Bytes.
func (r *CADUReader) All() iter.Seq2[CADU, error] {
	// As stream.All, but without the copies of a CADU that it would make.
	return func(yield func(CADU, error) bool) {
		for {
			var c CADU
			found, err := r.next(&c)
			if !found && err == io.EOF || !yield(c, err) { //nolint:errorlint // An I/O error that wraps io.EOF is passed on.
				return
			}
		}
	}
}

// Stats returns the counts so far.
func (r *CADUReader) Stats() CADUStats { return r.stats }

func (s *CADUStats) countCADU(c *CADU, err error) {
	if err != nil && errors.Is(err, fec.ErrUncorrectable) {
		s.Uncorrectable++
	} else {
		s.count(err)
	}
	s.Corrected += int64(c.Corrected)
	s.MarkerErrors += int64(c.MarkerErrors)
	if c.Inverted {
		s.Inverted++
	}
	if c.Slip != 0 {
		s.Slips++
	}
	switch c.State {
	case SyncSearch:
		s.Searches++
	case SyncFlywheel:
		s.Flywheels++
	}
}

// syncRules are the options with their defaults filled in.
type syncRules struct {
	search, lock    fec.Marker
	slip            int64
	check, flywheel int
	markerBits      int64
	period          int64 // bits from one marker to the next
}

func usualLockErrors(markerBits int) int { return markerBits / 5 }

func newSyncRules(c *caduCoder, opts CADUReaderOptions) (syncRules, error) {
	var err error
	setting := func(name string, value, usual, most int) int {
		if value < -1 || value > most {
			err = cmp.Or(err, linkUnit.Invalid(name, "is %d, want -1 to %d", value, most))
		}
		return max(0, cmp.Or(value, usual))
	}
	bits := c.marker.Bits
	s := syncRules{search: c.marker, lock: c.marker, markerBits: int64(bits), period: 8 * int64(c.size)}
	s.search.MaxErrors = setting("MarkerErrors", opts.MarkerErrors, bits/10, bits/3)
	s.lock.MaxErrors = setting("LockErrors", opts.LockErrors, max(usualLockErrors(bits), s.search.MaxErrors), bits/3)
	s.slip = int64(setting("MaxSlip", opts.MaxSlip, 3, 7))
	s.check = setting("Check", opts.Check, 1, 64)
	s.flywheel = setting("Flywheel", opts.Flywheel, 3, 64)
	return s, err
}
