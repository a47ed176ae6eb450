package orbcomm

import (
	"cmp"
	"io"
	"iter"
	"math"

	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const readerUnit wire.Unit = "orbcomm: stream"

// In slots. The most keeps a count of bits within 32 bits.
const (
	usualMaxPending = framesPerMajor * SlotsPerFrame
	leastMaxPending = 8
	mostMaxPending  = 1 << 20
)

// ReaderOptions says what a [Reader] reads. The zero value is packed
// hard bits, without repair.
type ReaderOptions struct {
	// Soft is for input of one soft symbol a bit.
	Soft bool
	// Raw is for input of packets or frames back to back, as [Encode] writes them.
	Raw bool
	// Repair mends one wrong bit as [Correct] does. With Soft, that bit must also
	// have been no stronger than the mean of its packet.
	Repair bool
	// MaxPending is how many slots are held while the grid is in doubt; 0 means
	// 800, or 16 seconds. The reader looks back at least half as far.
	MaxPending int
}

// Reader reads the packets of a demodulated downlink, of either polarity
// and at any alignment.
//
// Packets lie on a grid of 96 bits, which sync packets and the known fills
// reveal. While all is well each packet is yielded as soon as it is whole. At the
// start and after damage the reader waits for the grid to be proved, which takes
// a second at most on a good signal, and then looks back, so that the packets in
// between are still yielded, in order.
//
// A run of damaged slots is one error, as are a slip and the loss of the signal.
// What comes before the signal is only counted.
type Reader struct {
	bits        bitStream
	repair      bool
	pendingBits int64

	at           grid // of the next packet; only its bit has meaning until locked
	locked       bool
	noSyncBefore int64 // how far the search for a sync packet has come
	ended        bool

	current       candidate
	queue         []event // what looking back has found
	yielded       int     // events of the queue
	before, after []candidate
	tally         tally
}

// event is a packet, an error, or a damaged packet with its error.
type event struct {
	candidate
	err error
}

// NewReader reads packets from r.
func NewReader(r io.Reader, opts ReaderOptions) *Reader {
	pending := cmp.Or(opts.MaxPending, usualMaxPending)
	packing, err := choosePacking(readerUnit, opts.Soft, opts.Raw)
	if pending < leastMaxPending {
		err = readerUnit.Invalid("MaxPending", "is %d, want 0 or at least %d", pending, leastMaxPending)
	}
	reader := &Reader{
		bits:        bitStream{in: stream.NewWindow(r), packing: packing},
		repair:      opts.Repair,
		pendingBits: int64(min(pending, mostMaxPending)) * slotBits,
		at:          grid{slot: unknownSlot},
		locked:      opts.Raw,
	}
	if err != nil {
		reader.bits.in.Fail(err)
		reader.ended = true
	}
	return reader
}

// All yields the packets in the order sent. Data is valid until the next. A
// packet that comes with an error is damaged, or has only Offset and Slot.
func (r *Reader) All() iter.Seq2[Packet, error] { return stream.All(r.next) }

// Stats returns the counts so far.
func (r *Reader) Stats() Stats { return r.tally.Stats }

func (r *Reader) next() (p Packet, err error) {
	for r.yielded == len(r.queue) {
		if r.ended {
			return p, r.bits.in.End()
		}
		r.bits.release(r.earliest())
		if r.readInStep() {
			r.deliver(&p, &r.current)
			return p, nil
		}
		r.queue, r.yielded = r.queue[:0], 0
		r.regainGrid()
	}
	e := &r.queue[r.yielded]
	r.yielded++
	if e.err == nil {
		r.deliver(&p, &e.candidate)
	} else {
		e.parse(&p)
	}
	return p, e.err
}

// readInStep takes the next packet, if nothing about it casts doubt on the grid.
func (r *Reader) readInStep() bool {
	if !r.locked || !r.bits.reach(r.at.bit+slotBits) {
		return false
	}
	c := &r.current
	r.bits.examine(c, r.at, math.MaxInt64)
	if c.credibility < usual || c.typ() == TypeSync && c.slot != 0 {
		return false
	}
	r.at = c.next()
	return true
}

func (r *Reader) deliver(p *Packet, c *candidate) {
	c.parse(p)
	r.tally.count(p, c.inverted)
}

// parse leaves out the checks, which judge has made.
func (c *candidate) parse(p *Packet) {
	p.Repaired, p.Slot, p.Offset = c.repaired, c.slot, c.bit
	b := c.bytes()
	switch body := b[: len(b)-checksumSize : len(b)-checksumSize]; {
	case c.typ() == TypeFill: // four packets in five
		p.Type, p.Data = TypeFill, body[1:]
	case c.raw != [maxPacketSize]byte{}:
		r := wire.NewReader(packetUnit, body)
		p.read(&r)
	}
}
