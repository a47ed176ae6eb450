package ccsds

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const assemblerUnit wire.Unit = "ccsds: packet assembler"

const usualMaxChannels = 256

// PacketAssemblerOptions configures a [PacketAssembler].
type PacketAssemblerOptions struct {
	MaxSize    int // bytes of a packet; 0 means MaxPacketSize
	MaxPending int // channels followed at once; 0 means 256
	KeepIdle   bool
	// Encapsulation says that the link also carries encapsulation packets; see
	// [PacketAssembler.Encapsulated]. Without it their version is damage.
	Encapsulation bool
}

// PacketAssemblerStats counts what a [PacketAssembler] has found and lost.
type PacketAssemblerStats struct {
	Frames       int64 // all that were pushed
	IdleFrames   int64
	OtherFrames  int64 // that hold something other than packets
	Packets      int64 // idle ones left out
	IdlePackets  int64
	SplitHeaders int64 // packet headers that a frame's end cut

	Gaps         int64 // jumps of a channel's frame count
	LostFrames   int64 // that those jumps pass over, on channels that are not all idle
	SkippedBytes int64 // of data fields, that are in no whole packet

	// Packets, or the rests of frames, that were dropped.
	CutByGap         int64
	CutByEnd         int64 // by Flush
	PointerConflicts int64 // a packet does not end where the pointer says
	BadPointers      int64 // beyond the data field
	BadHeaders       int64 // a wrong version or an impossible length
	OverLimit        int64
}

// PacketAssembler extracts the packets from a link's frames. It follows each
// virtual channel of each spacecraft, and each USLP MAP, on its own. Where a
// packet's length and a frame's pointer disagree, the pointer wins.
//
// Push only frames that decoded without error: a damaged frame is a lost one.
type PacketAssembler struct {
	opts         PacketAssemblerOptions
	wrongOptions error
	channels     []*packetChannel
	spare        []byte // holds the last packet that was joined
	packets      []Packet
	encapsulated []EncapsulationPacket
	faults       []error
	stats        PacketAssemblerStats
}

// channelID names the frames that share a count.
type channelID struct {
	spacecraft uint16
	number     uint8
	bypass     bool
}

type packetChannel struct {
	id       channelID
	mapID    uint8
	busy     bool // it has had a frame that is not idle
	count    uint64
	lastUsed int64
	partial  []byte
}

// NewPacketAssembler returns an assembler with no packet begun. Wrong options
// are the error of every Push.
func NewPacketAssembler(opts PacketAssemblerOptions) *PacketAssembler {
	err := cmp.Or(notNegative(assemblerUnit, "MaxSize", opts.MaxSize), notNegative(assemblerUnit, "MaxPending", opts.MaxPending))
	return &PacketAssembler{opts: opts, wrongOptions: err}
}

// Push takes the next frame and returns the packets that end in it, with an
// error for whatever was lost. They may point into the frame's Data, and are
// valid until the next Push.
func (a *PacketAssembler) Push(f Frame) ([]Packet, error) {
	if a.wrongOptions != nil {
		return nil, a.wrongOptions
	}
	a.packets, a.encapsulated = a.packets[:0], a.encapsulated[:0]
	a.stats.Frames++
	if f.Type != TM && f.VirtualChannel == IdleChannel { // its count means nothing
		a.stats.IdleFrames++
		return nil, nil
	}
	c := a.follow(&f)
	switch start, packets := f.packetStart(); {
	case f.idle():
		a.stats.IdleFrames++
	case !packets:
		a.stats.OtherFrames++
	default:
		c.busy = true
		a.extract(c, f.Data, start)
	}
	return a.packets, a.takeFaults()
}

// Encapsulated returns the encapsulation packets that the last Push completed.
func (a *PacketAssembler) Encapsulated() []EncapsulationPacket { return a.encapsulated }

// Flush ends the input: it reports the packets that are unfinished, and forgets
// the frame counts. It never has a packet to return.
func (a *PacketAssembler) Flush() ([]Packet, error) {
	for _, c := range a.channels {
		if len(c.partial) > 0 && !isIdleStart(c.partial) {
			a.stats.CutByEnd++
			a.fault(c, satcodec.ErrTruncated, "packet", "is cut by the end of the input, after %d bytes", len(c.partial))
		}
		a.drop(c)
	}
	a.channels, a.encapsulated = nil, nil
	return nil, a.takeFaults()
}

// Stats returns the counts so far.
func (a *PacketAssembler) Stats() PacketAssemblerStats { return a.stats }

// follow checks the frame's count, and returns its channel.
func (a *PacketAssembler) follow(f *Frame) *packetChannel {
	id := channelID{f.Spacecraft, f.VirtualChannel, f.USLP.Bypass}
	mask := uint64(1)<<f.countBits() - 1
	var own *packetChannel
	var lost uint64
	busy := !f.idle()
	for _, c := range a.channels {
		if c.id != id {
			continue
		}
		if c.mapID == f.USLP.MAP {
			own = c
		}
		if lost = (f.Count - c.count - 1) & mask; lost != 0 && len(c.partial) > 0 {
			a.stats.CutByGap++
			a.drop(c)
		}
		c.count, busy = f.Count, busy || c.busy
	}
	if own == nil {
		own = a.addChannel(&packetChannel{id: id, mapID: f.USLP.MAP, count: f.Count})
	}
	own.lastUsed = a.stats.Frames
	if lost != 0 {
		// Some spacecraft do not count the frames of a channel that is always idle.
		if a.stats.Gaps++; busy {
			a.reportGap(own, lost, mask)
		}
	}
	return own
}

func (a *PacketAssembler) reportGap(c *packetChannel, lost, mask uint64) {
	want := (c.count - lost) & mask
	if lost == mask || mask > 0xFF && lost > mask/2 {
		a.fault(c, satcodec.ErrInvalid, "frame count", "is %d, want %d: it repeats or steps back", c.count, want)
		return
	}
	a.stats.LostFrames += int64(lost)
	a.fault(c, satcodec.ErrTruncated, "frame count", "is %d, want %d: %d lost", c.count, want, lost)
}

// addChannel makes room by giving up the channel that has been silent longest.
func (a *PacketAssembler) addChannel(c *packetChannel) *packetChannel {
	limit := cmp.Or(a.opts.MaxPending, usualMaxChannels)
	if len(a.channels) < limit {
		a.channels = append(a.channels, c)
		return c
	}
	oldest := slices.MinFunc(a.channels, func(x, y *packetChannel) int { return cmp.Compare(x.lastUsed, y.lastUsed) })
	if len(oldest.partial) > 0 {
		a.stats.OverLimit++
		a.fault(oldest, satcodec.ErrLimit, "packet", "is given up: more than %d channels are in use", limit)
		a.drop(oldest)
	}
	*oldest = *c
	return oldest
}

func (a *PacketAssembler) drop(c *packetChannel) {
	a.stats.SkippedBytes += int64(len(c.partial))
	c.partial = c.partial[:0]
}

func (a *PacketAssembler) fault(c *packetChannel, kind error, field, detail string, args ...any) {
	unit := wire.Unit(fmt.Sprintf("ccsds: virtual channel %d", c.id.number))
	a.faults = append(a.faults, unit.Errorf(kind, wire.Nowhere, field, detail, args...))
}

func (a *PacketAssembler) takeFaults() error { return takeJoined(&a.faults) }

// takeJoined empties a list of faults into one error.
func takeJoined(faults *[]error) error {
	taken := *faults
	switch len(taken) {
	case 0:
		return nil
	case 1:
		*faults = taken[:0]
		return taken[0]
	}
	*faults = taken[:0]
	return errors.Join(taken...)
}
