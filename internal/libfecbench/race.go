//go:build libfec

package main

import (
	"fmt"
	"math"
	"time"
)

// A round is shorter than a time slice, so that some run undisturbed on a busy machine.
const roundTime = 500 * time.Microsecond

// race returns the seconds that a call of each function takes at best. Their
// rounds alternate, so that both meet the same conditions.
func race(theirs, ours func()) (theirTime, ourTime float64) {
	theirCalls, ourCalls := callsPerRound(theirs), callsPerRound(ours)
	theirTime, ourTime = math.Inf(1), math.Inf(1)
	for range *rounds {
		theirTime = min(theirTime, secondsPerCall(theirs, theirCalls))
		ourTime = min(ourTime, secondsPerCall(ours, ourCalls))
	}
	return theirTime, ourTime
}

func callsPerRound(f func()) int {
	best := math.Inf(1)
	for range 5 {
		best = min(best, secondsPerCall(f, 1))
	}
	return max(1, int(roundTime.Seconds()/max(best, 1e-9)))
}

func secondsPerCall(f func(), calls int) float64 {
	start := time.Now()
	for range calls {
		f()
	}
	return time.Since(start).Seconds() / float64(calls)
}

// speedup races two functions that each handle the same number of units, and
// gives the time for one unit.
func speedup(units int, theirs, ours func()) result {
	theirTime, ourTime := race(theirs, ours)
	microseconds := func(t float64) string { return fmt.Sprintf("%.3g µs", t*1e6/float64(units)) }
	return result{theirTime / ourTime, microseconds(theirTime), microseconds(ourTime)}
}
