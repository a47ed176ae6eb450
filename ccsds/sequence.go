package ccsds

// SequenceChecker finds the gaps in each APID's packet count. It follows
// telemetry and commands apart, and passes over idle packets. The zero value is ready.
type SequenceChecker struct {
	next  [2 * (IdleAPID + 1)]uint16 // the count that is due, with sequenceSeen
	stats SequenceStats
}

// SequenceStats counts what a [SequenceChecker] has found.
type SequenceStats struct {
	Gaps int64 // counts that are not the one due
	Lost int64 // packets that the forward ones pass over
}

const sequenceSeen = 1 << 15

// Check returns how many packets of p's APID are missing before it. A count
// that repeats or steps back, by up to half its range, gives a negative number.
func (s *SequenceChecker) Check(p Packet) (missing int) {
	if p.APID >= IdleAPID {
		return 0
	}
	missing, _ = s.ahead(p.Type, p.APID, p.Count)
	s.next[sequenceIndex(p.Type, p.APID)] = (p.Count+1)&packetCountMask | sequenceSeen
	if missing != 0 {
		s.stats.Gaps++
		s.stats.Lost += int64(max(missing, 0))
	}
	return missing
}

// Stats returns the counts so far.
func (s *SequenceChecker) Stats() SequenceStats { return s.stats }

// ahead is how far a count is past the one due, if the APID has been seen.
func (s *SequenceChecker) ahead(t PacketType, apid, count uint16) (by int, seen bool) {
	next := s.next[sequenceIndex(t, apid)]
	if next == 0 {
		return 0, false
	}
	return int(int16((count-next)<<2) >> 2), true
}

func sequenceIndex(t PacketType, apid uint16) uint16 { return uint16(t&1)<<11 | apid&IdleAPID }
