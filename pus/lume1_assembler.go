package pus

import (
	"bytes"
	"cmp"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/wire"
)

const assemblerUnit wire.Unit = "pus: LUME-1 assembler"

const lume1Channels = 16

// LUME1AssemblerOptions holds the limits of a [LUME1Assembler].
type LUME1AssemblerOptions struct {
	MaxSize    int // bytes in a packet; 0 means 65,542, the longest there is
	MaxPending int // packets in progress, of which a channel has one; 0 means 16
}

// LUME1AssemblerStats counts what a [LUME1Assembler] was given.
type LUME1AssemblerStats struct {
	Frames       int64
	Duplicates   int64 // of the frame before, in a channel of fixed length
	Packets      int64 // without idle ones
	Lost         int64 // packets that were begun and not delivered
	SkippedBytes int64 // of packets whose start or header was unusable
}

// LUME1Assembler finds the packets in LUME-1's frames, also those that share a
// frame or span several. Frames must come in order: on the reliable channel, put
// the CSP packets through RDP's reassembly first.
//
// No real frame of that channel is known, so this takes the pointer to mean what
// it does in CCSDS. It also accepts a pointer of 0 in a frame that is flagged as
// a continuation, and as fill either idle packets or one repeated byte.
type LUME1Assembler struct {
	opts     LUME1AssemblerOptions
	channels [lume1Channels]channel
	stats    LUME1AssemblerStats

	// What the current call returns.
	packets [][]byte
	err     error
	joined  []byte // holds the packet that it completed
}

type channel struct {
	last    LUME1Frame // Data is a copy, and kept only with FixedLength
	partial []byte
}

// NewLUME1Assembler starts with no packet in progress.
func NewLUME1Assembler(opts LUME1AssemblerOptions) *LUME1Assembler {
	return &LUME1Assembler{opts: opts}
}

// Stats returns the counts so far.
func (a *LUME1Assembler) Stats() LUME1AssemblerStats { return a.stats }

// Push takes a frame whose check holds. It returns the packets that the frame
// completes, for [Mission.Decode], and an error for any that were lost. They are
// valid until the next call, and may point into the frame's Data.
func (a *LUME1Assembler) Push(f LUME1Frame) ([][]byte, error) {
	switch {
	case a.opts.MaxSize < 0 || a.opts.MaxPending < 0:
		return nil, assemblerUnit.Invalid("limits", "are %d and %d, want 0 for the default or more", a.opts.MaxSize, a.opts.MaxPending)
	case f.Channel >= lume1Channels:
		return nil, assemblerUnit.Invalid("channel", "is %d, which does not fit 4 bits", f.Channel)
	}
	a.packets, a.err = a.packets[:0], nil
	a.stats.Frames++
	c := &a.channels[f.Channel]
	if c.repeats(&f) {
		a.stats.Duplicates++
		return nil, nil
	}
	if len(c.partial) > 0 && (f.Counter != c.last.Counter+1 || f.Spacecraft != c.last.Spacecraft) {
		a.drop(c, fmt.Sprintf("frame %d comes next", f.Counter))
	}
	c.remember(f)
	if !f.Empty {
		a.extract(c, &f)
	}
	return a.packets, a.err
}

// Flush ends the input. It completes no packet, and reports those in progress as lost.
func (a *LUME1Assembler) Flush() ([][]byte, error) {
	a.err = nil
	for i := range a.channels {
		a.drop(&a.channels[i], "the input ends")
		a.channels[i] = channel{}
	}
	return nil, a.err
}

func (c *channel) repeats(f *LUME1Frame) bool {
	return f.FixedLength && c.last.FixedLength && f.Counter == c.last.Counter &&
		f.Spacecraft == c.last.Spacecraft && bytes.Equal(f.Data, c.last.Data)
}

func (c *channel) remember(f LUME1Frame) {
	kept := c.last.Data[:0]
	if f.FixedLength {
		kept = append(kept, f.Data...)
	}
	c.last, c.last.Data = f, kept
}

func (a *LUME1Assembler) extract(c *channel, f *LUME1Frame) {
	continues := f.Sequence == ccsds.MiddleSegment || f.Sequence == ccsds.LastSegment
	first := int(f.FirstHeader)
	switch {
	case first == LUME1NoFirstHeader, first == 0 && continues && len(c.partial) > 0:
		a.stats.SkippedBytes += int64(len(a.resume(c, f.Data)))
		return
	case first > 0 && first >= len(f.Data):
		a.drop(c, "the next frame is unusable")
		a.skip(c, f.Data, satcodec.ErrInvalid, "first header pointer", "is %d, beyond %d bytes of data", first, len(f.Data))
		return
	}
	a.stats.SkippedBytes += int64(len(a.resume(c, f.Data[:first])))
	a.drop(c, "another packet begins")
	a.split(c, f.Data[first:])
}

// resume adds to the packet in progress, and returns the bytes that are neither its nor fill.
func (a *LUME1Assembler) resume(c *channel, b []byte) (rest []byte) {
	if len(c.partial) == 0 {
		return b
	}
	if b = c.take(b, primaryHeaderLen); len(c.partial) < primaryHeaderLen {
		return nil
	}
	size, ok := a.admit(c, c.partial)
	if !ok {
		c.partial = c.partial[:0]
		return b
	}
	if b = c.take(b, size); len(c.partial) == size {
		a.joined, c.partial = c.partial, a.joined[:0]
		a.deliver(a.joined)
	}
	if c.isFill(b) {
		return nil
	}
	return b
}

// take moves bytes from b until the packet in progress has size of them.
func (c *channel) take(b []byte, size int) (rest []byte) {
	n := min(len(b), max(0, size-len(c.partial)))
	c.partial = append(c.partial, b[:n]...)
	return b[n:]
}

// split takes bytes that begin with a packet.
func (a *LUME1Assembler) split(c *channel, b []byte) {
	for len(b) >= primaryHeaderLen {
		if c.isFill(b[:primaryHeaderLen]) && c.isFill(b) {
			return
		}
		size, ok := a.admit(c, b)
		switch {
		case size == 0, !ok && size > len(b):
			return
		case size > len(b):
			a.hold(c, b)
			return
		case ok:
			a.deliver(b[:size])
		}
		b = b[size:]
	}
	a.hold(c, b)
}

// admit judges the packet that b begins with. Its size is 0 if it is no packet.
func (a *LUME1Assembler) admit(c *channel, b []byte) (size int, ok bool) {
	if !startsPacket(b) || c.isFill(b[:primaryHeaderLen]) {
		a.skip(c, b, satcodec.ErrInvalid, "packet header", "is %x, which begins no packet", b[:primaryHeaderLen])
		return 0, false
	}
	size = packetSize(b)
	limit := cmp.Or(a.opts.MaxSize, ccsds.MaxPacketSize)
	if size > limit && !isIdle(b) {
		a.stats.Lost++
		a.skip(c, b[:min(size, len(b))], satcodec.ErrLimit, "packet", "is %d bytes, more than %d", size, limit)
	}
	return size, size <= limit
}

func (a *LUME1Assembler) hold(c *channel, b []byte) {
	if len(b) == 0 {
		return
	}
	pending := 0
	for i := range a.channels {
		pending += min(1, len(a.channels[i].partial))
	}
	if pending >= cmp.Or(a.opts.MaxPending, lume1Channels) {
		a.stats.Lost++
		a.skip(c, b, satcodec.ErrLimit, "packet", "cannot be held: %d are in progress", pending)
		return
	}
	c.partial = append(c.partial, b...)
}

func (a *LUME1Assembler) deliver(packet []byte) {
	if !isIdle(packet) {
		a.stats.Packets++
		a.packets = append(a.packets, packet[:len(packet):len(packet)])
	}
}

// drop gives up the packet in progress. A few last bytes of a frame were held
// because only the next frame tells whether they were fill.
func (a *LUME1Assembler) drop(c *channel, why string) {
	if held := c.partial; len(held) > 0 && !c.isFill(held) && !isIdle(held) {
		a.stats.Lost++
		a.fail(c, satcodec.ErrTruncated, "packet", "is cut short after %d bytes: %s", len(held), why)
	}
	c.partial = c.partial[:0]
}

func (a *LUME1Assembler) skip(c *channel, b []byte, kind error, field, detail string, args ...any) {
	a.stats.SkippedBytes += int64(len(b))
	a.fail(c, kind, field, detail, args...)
}

func (a *LUME1Assembler) fail(c *channel, kind error, field, detail string, args ...any) {
	e := frameUnit.Errorf(kind, wire.Nowhere, field, detail, args...)
	e.Unit = fmt.Sprintf("LUME-1 frame %d of channel %d", c.last.Counter, c.last.Channel)
	a.err = join(a.err, e)
}

// isFill reports whether b is one repeated byte, in a channel that needs fill.
func (c *channel) isFill(b []byte) bool {
	return c.last.FixedLength && (len(b) == 0 || bytes.Equal(b[1:], b[:len(b)-1]))
}

func isIdle(packet []byte) bool {
	return len(packet) >= 2 && (int(packet[0])<<8|int(packet[1]))&ccsds.IdleAPID == ccsds.IdleAPID
}
