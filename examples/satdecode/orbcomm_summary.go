package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/orbcomm"
)

// orbcommSummary adds up all the files of a run.
type orbcommSummary struct {
	byType             [256]int64
	repaired, withheld int64
	satellites         []string
	lastSatellite      uint8

	streamed, inverted, bad, slips, frames, lostFrames int64
}

func (s *orbcommSummary) addPacket(p *orbcomm.Packet) {
	s.byType[p.Type]++
	if p.Repaired {
		s.repaired++
	}
	if p.Type == orbcomm.TypeSync && p.Sync.Satellite != s.lastSatellite {
		s.lastSatellite = p.Sync.Satellite
		if name := p.Sync.Name(); !slices.Contains(s.satellites, name) {
			s.satellites = append(s.satellites, name)
		}
	}
}

func (s *orbcommSummary) addStream(stats orbcomm.Stats) {
	s.streamed += stats.Packets
	s.inverted += stats.Inverted
	s.bad += stats.BadPackets
	s.slips += stats.Slips
	s.frames += stats.Frames
	s.lostFrames += stats.LostFrames
}

func (s *orbcommSummary) note(out *output) {
	if s.satellites != nil {
		out.note("heard %s", strings.Join(s.satellites, ", "))
	}
	var types []string
	for t, n := range s.byType {
		if n > 0 {
			types = append(types, fmt.Sprintf("%v: %d", orbcomm.Type(t), n))
		}
	}
	if types != nil {
		out.note("%s", strings.Join(types, ", "))
	}
	if s.streamed > 0 {
		out.note("%s, %s, %s, %s", counted(s.frames, "frames"), counted(s.lostFrames, "lost frames"),
			counted(s.bad, "bad packets"), counted(s.slips, "slips"))
	}
	if s.inverted > 0 {
		out.note("%s came inverted, as from a mirrored spectrum", counted(s.inverted, "packets"))
	}
	if s.repaired > 0 {
		out.note("%s repaired", counted(s.repaired, "packets"))
	}
	if s.withheld > 0 {
		out.note("%s of type 21 left out; pass -type21 to have them", counted(s.withheld, "good packets"))
	}
}
