package ccsds

import "encoding/binary"

const (
	// A hunt looks this far ahead at first, and twice as far each time it fails.
	firstHorizon = 1 << 10
	lastHorizon  = 512 << 10

	huntHops    = 16 // lengths followed from a doubtful header
	huntMaxLost = 16 // packets by which a count may be ahead and still continue another
)

// hunt discards bytes up to the next believable packet, or to the end.
func (r *Reader) hunt() {
	r.in.Discard(1)
	r.trusted = true
	for horizon, scanned := firstHorizon, 0; ; {
		anchor, found := r.findAnchor(scanned, horizon)
		if start, ok := r.findChain(r.in.Bytes()[:anchor], found); ok {
			r.in.Discard(start)
			return
		}
		if found {
			r.in.Discard(anchor)
			return
		}
		if scanned = horizon; horizon < lastHorizon {
			horizon *= 2
		} else {
			scanned /= 2
			r.in.Discard(scanned)
		}
	}
}

// findAnchor returns the first sure boundary before the horizon: a header that
// continues an earlier packet's count, or the end of the stream.
func (r *Reader) findAnchor(from, horizon int) (anchor int, found bool) {
	for at := from; at < horizon; at++ {
		if !r.in.Fill(at + packetHeaderLen) {
			return r.in.Len(), true
		}
		if r.continues(r.in.Bytes()[at:]) {
			return at, true
		}
	}
	return horizon, false
}

// findChain returns the first header in b whose lengths lead to one that
// continues its count, or to the end of b if that is an anchor.
func (r *Reader) findChain(b []byte, anchored bool) (start int, found bool) {
	for start := range b {
		first := b[start:]
		for rest, hop := first, 0; hop < huntHops && r.plausible(rest) && packetSize(rest) <= len(rest); hop++ {
			rest = rest[packetSize(rest):]
			if len(rest) == 0 && anchored || r.plausible(rest) && follows(first, rest) {
				return start, true
			}
		}
	}
	return 0, false
}

// swallowsPackets doubts the first packet of an APID: one in eight stretches of
// garbage begins like a header. It waits for more input only if packets lie inside.
func (r *Reader) swallowsPackets(size int) bool {
	inside := r.in.Bytes()[1:size]
	_, found := r.findChain(inside, false)
	for at := 0; at < len(inside) && !found; at++ {
		found = r.continues(inside[at:])
	}
	const enoughHeaders = 3
	for hop := 0; found && hop < enoughHeaders; hop++ {
		if !r.in.Fill(size + packetHeaderLen) {
			return r.in.Len() != size
		}
		if !r.plausible(r.in.Bytes()[size:]) {
			return true
		}
		size += packetSize(r.in.Bytes()[size:])
	}
	return false
}

func (r *Reader) plausible(b []byte) bool {
	return len(b) >= packetHeaderLen && packetVersion(b) == 0 && !isZeroHeader(b) &&
		!r.refused[packetAPID(b)] && packetSize(b) <= r.maxSize
}

// continues reports whether b begins with a header that an earlier packet leads one to expect.
func (r *Reader) continues(b []byte) bool {
	if !r.plausible(b) {
		return false
	}
	by, seen := r.ahead(b)
	return seen && by >= 0 && by <= huntMaxLost
}

func (r *Reader) ahead(header []byte) (by int, seen bool) {
	return r.sequence.ahead(PacketType(header[0]>>4), packetAPID(header), packetCount(header))
}

// follows reports whether two headers are of one APID, with counts close together.
func follows(first, second []byte) bool {
	return first[0] == second[0] && first[1] == second[1] && (packetCount(second)-packetCount(first)-1)&packetCountMask <= huntMaxLost
}

func isZeroHeader(b []byte) bool {
	return binary.BigEndian.Uint32(b) == 0 && binary.BigEndian.Uint16(b[4:]) == 0
}
