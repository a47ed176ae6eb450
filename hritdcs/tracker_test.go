package hritdcs

import (
	"fmt"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestTrackerFollowsTheSequence(t *testing.T) {
	var tracker Tracker
	const last = sequenceMask
	for _, step := range []struct {
		n    int
		want Arrival
	}{
		{last - 1, Arrival{}}, {last, Arrival{}}, {last + 1, Arrival{}}, {last + 5, Arrival{Missing: 3}},
		{last + 3, Arrival{Late: true}}, {last + 3, Arrival{Duplicate: true}}, {last, Arrival{Duplicate: true}},
		{last - 2, Arrival{Late: true}}, {last + 6, Arrival{}}, {5_000_000, Arrival{Restart: true}}, {5_000_001, Arrival{}},
	} {
		same(t, fmt.Sprint("block ", step.n), must(tracker.Push(numbered(t, step.n, 9))), step.want)
		same(t, "another kind of block", must(tracker.Push(Block{})), Arrival{})
	}
	same(t, "stats", tracker.Stats(), TrackerStats{Blocks: 11, Gaps: 1, Missing: 2, Late: 2, Duplicates: 2, Restarts: 1})
}

func TestTrackerKnowsATransmissionFromAnotherStation(t *testing.T) {
	for _, c := range []struct {
		change    func(*Legacy)
		duplicate bool
	}{
		{func(l *Legacy) { l.Start = l.Start.Add(-1999 * time.Millisecond) }, true},
		{func(l *Legacy) { l.Start = l.Start.Add(1999 * time.Millisecond) }, true},
		{func(l *Legacy) { l.Start = l.Start.Add(2 * time.Second) }, false},
		{func(l *Legacy) { l.Address++ }, false},
		{func(l *Legacy) { l.Data[116]++ }, false},
	} {
		tracker, first := NewTracker(TrackerOptions{}), realMessage(t)
		must(tracker.Push(first))
		record, _ := first.DOMSAT(ConvertOptions{})
		second := Legacy{DOMSAT: record, Start: first.Message.Start}
		c.change(&second)
		same(t, "arrival", must(tracker.Push(Block{Kind: LegacyBlock, Legacy: second})), Arrival{Duplicate: c.duplicate})
	}
}

func TestTrackerForgets(t *testing.T) {
	tracker := NewTracker(TrackerOptions{MaxPending: 4})
	for n := range 10 {
		must(tracker.Push(numbered(t, n, 9)))
	}
	same(t, "remembered", must(tracker.Push(numbered(t, 6, 9))), Arrival{Duplicate: true})
	same(t, "forgotten", must(tracker.Push(numbered(t, 5, 9))), Arrival{Restart: true})
	_, err := NewTracker(TrackerOptions{MaxPending: -1}).Push(Block{})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "MaxPending")
}
