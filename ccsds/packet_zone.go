package ccsds

import (
	"cmp"

	"github.com/satcodec/satcodec"
)

// extract cuts one data field into packets. The first begins at start.
func (a *PacketAssembler) extract(c *packetChannel, data []byte, start int) {
	switch {
	case start == noStart:
		a.resume(c, data, false)
		return
	case start > len(data):
		a.stats.BadPointers++
		a.stats.SkippedBytes += int64(len(data))
		a.fault(c, satcodec.ErrInvalid, "pointer", "is %d, beyond the %d bytes of frame %d", start, len(data), c.count)
		a.drop(c)
		return
	case start > 0 || len(c.partial) > 0:
		a.resume(c, data[:start], true)
	}
	for rest := data[start:]; len(rest) > 0; {
		size := a.sizeOf(rest)
		switch {
		case size < 0:
			a.stats.BadHeaders++
			a.stats.SkippedBytes += int64(len(rest))
			a.fault(c, satcodec.ErrInvalid, "packet version", "is %d, want 0: dropped the last %d bytes of frame %d",
				packetVersion(rest), len(rest), c.count)
			return
		case size > a.maxSize():
			size = min(size, len(rest))
			a.stats.SkippedBytes += int64(size)
			a.tooLong(c)
		case size == 0 || size > len(rest):
			if size == 0 {
				a.stats.SplitHeaders++
			}
			c.partial = append(c.partial, rest...)
			return
		default:
			a.deliver(c, rest[:size])
		}
		rest = rest[size:]
	}
}

// resume adds to the packet in progress, which must end with these bytes if
// another starts after them.
func (a *PacketAssembler) resume(c *packetChannel, more []byte, mustEnd bool) {
	if len(c.partial) == 0 {
		a.stats.SkippedBytes += int64(len(more))
		return
	}
	c.partial = append(c.partial, more...)
	switch size, got := a.sizeOf(c.partial), len(c.partial); {
	case size > a.maxSize():
		a.tooLong(c)
		a.drop(c)
	case size == got:
		a.deliver(c, c.partial)
		c.partial, a.spare = a.spare[:0], c.partial
	case mustEnd || size != 0 && size < got:
		a.stats.PointerConflicts++
		if size == 0 {
			a.fault(c, satcodec.ErrInvalid, "pointer", "of frame %d ends a packet %d bytes into its header", c.count, got)
		} else {
			a.fault(c, satcodec.ErrInvalid, "pointer", "of frame %d gives %d bytes to a packet of %d", c.count, got, size)
		}
		a.drop(c)
	}
}

// sizeOf is the length of the packet that b begins: 0 while its header is not
// whole, and negative for a version that the link does not carry.
func (a *PacketAssembler) sizeOf(b []byte) int {
	switch version := packetVersion(b); {
	case version == 0 && len(b) >= packetHeaderLen:
		return packetSize(b)
	case version == 0:
		return 0
	case version == encapsulationVersion && a.opts.Encapsulation:
		return encapsulationSize(b)
	}
	return -1
}

func (a *PacketAssembler) maxSize() int { return cmp.Or(a.opts.MaxSize, MaxPacketSize) }

func (a *PacketAssembler) tooLong(c *packetChannel) {
	a.stats.OverLimit++
	a.fault(c, satcodec.ErrLimit, "packet length", "is more than %d bytes, in frame %d", a.maxSize(), c.count)
}

func (a *PacketAssembler) deliver(c *packetChannel, b []byte) {
	if packetVersion(b) != 0 {
		a.deliverEncapsulated(c, b)
	} else if a.keep(packetAPID(b) == IdleAPID) {
		a.packets = append(a.packets, Packet{})
		a.packets[len(a.packets)-1].parse(b)
	}
}

func (a *PacketAssembler) deliverEncapsulated(c *packetChannel, b []byte) {
	p, err := DecodeEncapsulationPacket(b)
	if err != nil {
		a.stats.BadHeaders++
		a.stats.SkippedBytes += int64(len(b))
		a.fault(c, satcodec.ErrInvalid, "packet length", "is less than its own header, in frame %d", c.count)
	} else if a.keep(p.Idle()) {
		a.encapsulated = append(a.encapsulated, p)
	}
}

// keep counts a packet, and reports whether the caller wants it.
func (a *PacketAssembler) keep(idle bool) bool {
	if idle {
		a.stats.IdlePackets++
		return a.opts.KeepIdle
	}
	a.stats.Packets++
	return true
}

// isIdleStart reports whether the first bytes of a packet show it to be idle.
func isIdleStart(b []byte) bool {
	if packetVersion(b) == encapsulationVersion {
		return b[0]>>2&7 == 0
	}
	return len(b) >= 2 && packetAPID(b) == IdleAPID
}
