package hritdcs

import (
	"encoding/binary"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	sequenceMask = 1<<24 - 1
	// maxGap is about a day of the broadcast. A longer jump is more likely another count.
	maxGap = 1 << 20
	// sameTransmission covers the disagreement of two stations about a carrier's
	// start. A platform repeats itself no sooner than this.
	sameTransmission = 2 * time.Second

	usualMemory           = 1 << 14
	trackerUnit wire.Unit = "hritdcs: tracker"
)

// TrackerOptions holds the limit of a [Tracker].
type TrackerOptions struct {
	MaxPending int // blocks remembered; 0 means 16,384, some twenty minutes of the broadcast
}

// TrackerStats counts what a [Tracker] has found.
type TrackerStats struct {
	Blocks     int64
	Gaps       int64
	Missing    int64 // blocks in the gaps that have not come since
	Late       int64
	Duplicates int64
	Restarts   int64
}

// Arrival is how a block stands to those before it. The zero value is the next in order.
type Arrival struct {
	// Missing is how many sequence numbers were passed over just before this one.
	Missing int
	// Late is a block from before the newest, whose number had not been seen.
	Late bool
	// Restart is a number too far from the last to be of the same count.
	Restart bool
	// Duplicate is a transmission that has been seen: the same platform and
	// data within two seconds, from a repeated file or from another station.
	Duplicate bool
}

// Tracker finds gaps and duplicates among the blocks of one broadcast, across
// files. Legacy records have no sequence number, so they show only duplicates.
// It keeps nothing of a block's bytes. The zero value is ready for use.
type Tracker struct {
	memory int
	err    error
	stats  TrackerStats

	// A position is a sequence number that does not wrap.
	newest, oldest int64
	sequence       uint32             // of newest
	positions      map[int64]struct{} // seen
	starts         map[transmission]int64
	recent         []remembered // a ring, from next on
	next           int
}

// transmission tells messages apart, but for the error in their times.
type transmission struct {
	address Address
	missed  bool
	period  int64 // the start in units of sameTransmission
	digest  uint64
}

type remembered struct {
	transmission
	start    int64 // Unix milliseconds
	position int64 // 0 for none
}

// NewTracker starts with nothing seen.
func NewTracker(opts TrackerOptions) *Tracker {
	t := &Tracker{memory: opts.MaxPending}
	t.err = resolveLimit(trackerUnit, "MaxPending", &t.memory, usualMemory)
	return t
}

// Stats returns the counts so far.
func (t *Tracker) Stats() TrackerStats { return t.stats }

// Push takes the next sound block. It fails only with wrong options.
func (t *Tracker) Push(b Block) (a Arrival, err error) {
	if t.err != nil {
		return a, t.err
	}
	if t.starts == nil {
		t.starts, t.positions = map[transmission]int64{}, map[int64]struct{}{}
		if t.memory == 0 {
			t.memory = usualMemory
		}
	}
	now := remembered{transmission: transmission{address: b.Address()}, start: b.Time().UnixMilli()}
	now.period = now.start / sameTransmission.Milliseconds()
	switch b.Kind {
	case MessageBlock:
		now.digest, now.position = digest(b.Message.Data), t.follow(b.Message.Sequence, &a)
	case MissedBlock:
		now.missed, now.position = true, t.follow(b.Missed.Sequence, &a)
	case LegacyBlock:
		now.digest = digest(b.Legacy.Data)
	default:
		return a, nil
	}
	t.stats.Blocks++
	if a.Duplicate = t.seen(now); a.Duplicate {
		t.stats.Duplicates++
	}
	t.remember(now)
	return a, nil
}

// follow places a sequence number, and returns its position.
func (t *Tracker) follow(sequence uint32, a *Arrival) int64 {
	step := int64(int32((sequence-t.sequence)<<8) >> 8)
	position := t.newest + step
	switch {
	case t.newest == 0 || step > maxGap || -step >= int64(t.memory):
		if a.Restart = t.newest != 0; a.Restart {
			t.stats.Restarts++
		}
		position = t.newest + 2*sequenceMask // clear of all that is remembered
		t.oldest = position
	case step <= 0:
		if _, seen := t.positions[position]; !seen {
			a.Late = true
			t.stats.Late++
			if position > t.oldest && t.stats.Missing > 0 {
				t.stats.Missing--
			}
		}
		return position
	case step > 1:
		a.Missing = int(step - 1)
		t.stats.Gaps++
		t.stats.Missing += step - 1
	}
	t.newest, t.sequence = position, sequence
	return position
}

func (t *Tracker) seen(now remembered) bool {
	near := now.transmission
	for near.period = now.period - 1; near.period <= now.period+1; near.period++ {
		if start, ok := t.starts[near]; ok && max(start-now.start, now.start-start) < sameTransmission.Milliseconds() {
			return true
		}
	}
	return false
}

// remember adds what is new about a block, and forgets the oldest to make room.
func (t *Tracker) remember(now remembered) {
	_, knownStart := t.starts[now.transmission]
	if _, known := t.positions[now.position]; known {
		now.position = 0
	}
	if knownStart && now.position == 0 {
		return
	}
	if len(t.recent) < t.memory {
		t.recent = append(t.recent, now)
	} else {
		old := t.recent[t.next]
		delete(t.starts, old.transmission)
		delete(t.positions, old.position)
		t.recent[t.next], t.next = now, (t.next+1)%t.memory
	}
	t.starts[now.transmission] = now.start
	if now.position != 0 {
		t.positions[now.position] = struct{}{}
	}
}

// digest hashes data without its parity bits, which legacy records lack.
func digest(data []byte) uint64 {
	const odd = 0x9E3779B97F4A7C15
	h := uint64(len(data))
	for len(data) > 0 {
		var word [8]byte
		data = data[copy(word[:], data):]
		h = (h ^ h>>32 ^ binary.LittleEndian.Uint64(word[:])&^(parityBit*eachByte)) * odd
	}
	return h
}
