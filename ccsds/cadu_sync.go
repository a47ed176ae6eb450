package ccsds

import (
	"crypto/subtle"
	"errors"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

// syncPosition is where the synchronizer stands, in bits of the stream.
type syncPosition struct {
	locked   bool
	due      int64 // the next marker, if locked
	missed   int   // markers before due that were not there
	coastTo  int64 // frames are taken up to here, with or without a marker
	from     int64 // where a search would go on
	end      int64 // of the last CADU
	proven   bool  // that CADU passed a check
	inverted bool
	streak   int   // CADUs since the last search
	trials   int   // doubtful markers whose frames have been tried,
	trialsTo int64 // in the stretch that ends here
}

// maxTrials in the length of one CADU keeps a flood of markers cheap. Noise
// causes less than one.
const maxTrials = 8

// next reads the next CADU into a zero c. Without one it returns the stream's end.
func (r *CADUReader) next(c *CADU) (found bool, err error) {
	for r.locked {
		if found, err = r.track(c); found {
			return true, err
		}
	}
	if found, err = r.search(c, math.MaxInt64); found {
		return true, err
	}
	r.stats.SkippedBits += max(0, r.arrived()-r.end)
	r.end = r.arrived()
	*c = CADU{}
	return false, r.in.End()
}

// track deals with the place where a marker is due.
func (r *CADUReader) track(c *CADU) (found bool, err error) {
	if r.due < r.coastTo {
		r.place(c, r.due, SyncFlywheel)
		return true, r.accept(c, r.read(c))
	}
	if !r.markerNear(c, r.due) {
		return r.miss(c)
	}
	if r.missed > 0 && c.Slip == 0 {
		r.rewind(r.due)
		return false, nil
	}
	if !r.have(c.Offset + r.rules.period) {
		return true, r.cut(c)
	}
	if c.State = SyncLock; r.streak <= r.rules.check {
		c.State = SyncCheck
	}
	return true, r.accept(c, r.read(c))
}

// miss deals with a marker that is due and not there. A real marker nearby
// comes first: a Reed-Solomon block that is read a few whole bytes off would
// decode, since the code is cyclic.
func (r *CADUReader) miss(c *CADU) (found bool, err error) {
	next := r.due + r.rules.period
	if found, err = r.search(c, next-r.rules.markerBits+1); found {
		return true, err
	}
	if r.missed == r.rules.flywheel || !r.have(next) {
		r.locked, r.missed = false, 0
		return false, nil
	}
	if r.place(c, r.due, SyncFlywheel); r.provesItself(c) {
		r.rewind(next)
	} else {
		r.due, r.missed = next, r.missed+1
	}
	return false, nil
}

// rewind goes back for the frames whose markers were missed.
func (r *CADUReader) rewind(upTo int64) {
	r.due -= int64(r.missed) * r.rules.period
	r.missed, r.coastTo = 0, upTo
}

// search takes the first believable CADU that starts before limit.
func (r *CADUReader) search(c *CADU, limit int64) (found bool, err error) {
	for r.findMarker(c, limit) {
		inside := c.Offset < r.end-r.rules.slip
		if !r.have(c.Offset + r.rules.period) {
			if c.MarkerErrors == 0 && !inside {
				return true, r.cut(c)
			}
			continue
		}
		if r.believable(c, inside) {
			r.lookBack(c)
			err = r.read(c)
			if err != nil && r.stats.Frames == 0 {
				err = r.explainSpacing(c, err)
			}
			return true, r.accept(c, err)
		}
	}
	return false, nil
}

// believable judges a marker that a search found, perhaps inside the last CADU.
func (r *CADUReader) believable(c *CADU, inside bool) bool {
	if !inside && (c.MarkerErrors == 0 || c.Offset == 0) {
		return true
	}
	if r.mayTry(c.Offset) {
		trial := *c
		err := r.read(&trial)
		if r.passed(err) && (err == nil || !inside) || err == nil && !inside && r.coder.frame.checksSpacecraft() {
			return true
		}
	}
	var following CADU
	return (!inside || !r.proven) && r.markerNear(&following, c.Offset+r.rules.period)
}

func (r *CADUReader) mayTry(at int64) bool {
	if at >= r.trialsTo {
		r.trials, r.trialsTo = 0, at+r.rules.period
	}
	r.trials++
	return r.trials <= maxTrials
}

// lookBack moves c to the frame before it, if that one is there with a marker
// too damaged for the search.
func (r *CADUReader) lookBack(c *CADU) {
	at := c.Offset - r.rules.period
	if at < r.end {
		return
	}
	var before CADU
	r.inverted = c.Inverted
	r.place(&before, at, SyncSearch)
	if before.MarkerErrors <= r.rules.lock.MaxErrors || r.provesItself(&before) {
		*c = before
	}
}

// provesItself reports whether a frame with no marker to speak for it is real.
func (r *CADUReader) provesItself(c *CADU) bool {
	if !r.protected() {
		return false
	}
	trial := *c
	return (r.coder.frame.FECF || !r.isIdlePattern(c)) && r.read(&trial) == nil
}

// isIdlePattern recognizes what a transmitter sends between frames: a byte
// that repeats is a Reed-Solomon codeword, also when it is derandomized.
func (r *CADUReader) isIdlePattern(c *CADU) bool {
	const stride = 8 // a multiple of the interleaves at which a longer pattern is one too
	block, same := r.copyBlock(c), 0
	for i := stride; i < len(block); i++ {
		if block[i] == block[i-stride] {
			same++
		}
	}
	return same > len(block)/2
}

func (r *CADUReader) protected() bool { return r.coder.parity > 0 || r.coder.frame.FECF }

// passed reports whether the link has a check, and a frame with this error met it.
func (r *CADUReader) passed(err error) bool {
	return r.protected() && (err == nil || !errors.Is(err, fec.ErrUncorrectable) && !errors.Is(err, checksum.ErrMismatch))
}

// explainSpacing adds to the error of a first frame that the next marker is off
// by the length of a Reed-Solomon parity.
func (r *CADUReader) explainSpacing(c *CADU, err error) error {
	markerAfter := func(size int) bool {
		at := c.Offset + 8*int64(size)
		if size <= 0 || !r.have(at+r.rules.markerBits) {
			return false
		}
		_, ok := r.rules.search.At(r.in.Bytes(), r.index(at))
		return ok
	}
	if size := r.coder.size; !r.passed(err) && !markerAfter(size) {
		for _, parity := range paritySizes {
			for _, spacing := range [...]int{size - parity, size + parity} {
				if markerAfter(spacing) {
					return errors.Join(err, wrongLength(caduUnit, spacing, size))
				}
			}
		}
	}
	return err
}

// read decodes the block of a CADU that has been placed and has arrived.
func (r *CADUReader) read(c *CADU) error {
	at := r.index(c.Offset + r.rules.markerBits)
	if at%8 != 0 || c.Inverted {
		return r.coder.decode(c, r.copyBlock(c))
	}
	// In a file of whole CADUs, one pass both copies and derandomizes.
	if r.sequence == nil {
		r.sequence, r.block = make([]byte, r.coder.blockLen()), make([]byte, r.coder.blockLen())
		_ = r.coder.randomizer.Apply(r.sequence) // it has been checked
	}
	subtle.XORBytes(r.block, r.in.Bytes()[at/8:], r.sequence)
	return r.coder.correct(c, r.block)
}

func (r *CADUReader) copyBlock(c *CADU) []byte {
	r.block = fec.AppendBits(r.block[:0], r.in.Bytes(), r.index(c.Offset+r.rules.markerBits), r.coder.blockLen(), c.Inverted)
	return r.block
}

// accept counts a CADU and locks on it.
func (r *CADUReader) accept(c *CADU, err error) error {
	r.stats.countCADU(c, err)
	if c.Slip == 0 || r.missed > 0 {
		r.stats.SkippedBits += max(0, c.Offset-r.end)
	}
	if c.State == SyncSearch {
		r.streak = 0
	}
	r.streak = min(r.streak, r.rules.check) + 1
	r.locked, r.missed, r.inverted, r.proven = true, 0, c.Inverted, r.passed(err)
	r.from, r.end = c.Offset+r.rules.markerBits, c.Offset+r.rules.period
	r.due = r.end
	if err != nil {
		return wire.At(err, satcodec.Bit, c.Offset)
	}
	return nil
}

// cut reports a CADU that the end of the stream leaves unfinished.
func (r *CADUReader) cut(c *CADU) error {
	r.stats.Truncated++
	r.stats.SkippedBits += max(0, c.Offset-r.end)
	r.locked, r.missed, r.from, r.end = false, 0, r.arrived(), r.arrived()
	return wire.At(cutShort(caduUnit, 0, "block", int((r.end-c.Offset)/8), r.coder.size), satcodec.Bit, c.Offset)
}
