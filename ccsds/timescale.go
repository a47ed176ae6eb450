package ccsds

import "time"

// TimeScale is a way of labelling instants. A [time.Time] on a scale other than
// UTC holds what a clock on that scale reads.
type TimeScale uint8

// The time scales.
const (
	TAI TimeScale = iota // atomic time
	GPS                  // 19 s behind TAI
	UTC                  // behind TAI by the leap seconds
)

func (s TimeScale) String() string { return enumName("TimeScale", s, "TAI", "GPS", "UTC") }

const gpsBehindTAI = 19 * time.Second

// LeapSecond is a step of UTC against TAI.
type LeapSecond struct {
	From        time.Time // the UTC midnight after the step
	TAIMinusUTC int       // in seconds, from then on
}

// LeapSeconds is a table of steps, oldest first. An empty one stands for
// [KnownLeapSeconds]. Before the first step, that step's offset applies.
type LeapSeconds []LeapSecond

// The Unix times from which TAI-UTC is 10 s, 11 s and so on.
var knownSteps = [...]int64{
	63072000, 78796800, 94694400, 126230400, 157766400, 189302400, 220924800, // 1972 to 1977
	252460800, 283996800, 315532800, 362793600, 394329600, 425865600, 489024000, // 1978 to 1985
	567993600, 631152000, 662688000, 709948800, 741484800, 773020800, 820454400, // 1988 to 1996
	867715200, 915148800, 1136073600, 1230768000, 1341100800, 1435708800, 1483228800, // 1997 to 2017
}

// KnownLeapSeconds returns a copy of the built-in table, to which a new step
// can be appended. It runs from 1972 to the step of 2017-01-01.
func KnownLeapSeconds() LeapSeconds {
	table := make(LeapSeconds, len(knownSteps))
	for i := range table {
		table[i] = LeapSeconds(nil).step(i)
	}
	return table
}

func (l LeapSeconds) last() int {
	if len(l) == 0 {
		return len(knownSteps) - 1
	}
	return len(l) - 1
}

func (l LeapSeconds) step(i int) LeapSecond {
	if len(l) == 0 {
		return LeapSecond{time.Unix(knownSteps[i], 0).UTC(), 10 + i}
	}
	return l[i]
}

func (s LeapSecond) offset() time.Duration { return time.Duration(s.TAIMinusUTC) * time.Second }

// Convert changes a reading from one scale to another. A [time.Time] cannot
// hold 23:59:60, so a leap second repeats 23:59:59; see [LeapSeconds.Inside].
func (l LeapSeconds) Convert(t time.Time, from, to TimeScale) time.Time {
	if from == to {
		return t.UTC()
	}
	t = l.toTAI(t.UTC(), from)
	switch to {
	case GPS:
		return t.Add(-gpsBehindTAI)
	case UTC:
		utc, _ := l.toUTC(t)
		return utc
	default:
		return t
	}
}

// Inside reports whether a TAI or GPS reading falls in a leap second.
func (l LeapSeconds) Inside(t time.Time, scale TimeScale) bool {
	_, inside := l.toUTC(l.toTAI(t, scale))
	return inside
}

func (l LeapSeconds) toTAI(t time.Time, from TimeScale) time.Time {
	switch from {
	case GPS:
		return t.Add(gpsBehindTAI)
	case UTC:
		i := l.last()
		for i > 0 && t.Before(l.step(i).From) {
			i--
		}
		return t.Add(l.step(i).offset())
	default:
		return t
	}
}

func (l LeapSeconds) toUTC(tai time.Time) (utc time.Time, inLeapSecond bool) {
	for i := l.last(); i > 0; i-- {
		step := l.step(i)
		utc = tai.Add(-step.offset())
		if !utc.Before(step.From) {
			return utc, false
		}
		if !tai.Add(-l.step(i - 1).offset()).Before(step.From) {
			return utc, true
		}
	}
	return tai.Add(-l.step(0).offset()), false
}

// Epoch says what a time code counts. The zero value is the standard's: TAI
// seconds since 1958-01-01.
type Epoch struct {
	Start time.Time // count 0, read on Scale; the zero value is 1958-01-01
	Scale TimeScale // UTC is a count that leaves leap seconds out, as Unix time does
	Leaps LeapSeconds
}

// Epochs that many missions use.
var (
	GPSEpoch  = Epoch{Start: time.Date(1980, 1, 6, 0, 0, 0, 0, time.UTC), Scale: GPS}
	UnixEpoch = Epoch{Start: time.Date(1970, 1, 1, 0, 0, 0, 0, time.UTC), Scale: UTC}
)

const (
	secondsPerDay = 86400
	unix1958      = -4383 * secondsPerDay
)

func (e Epoch) start() time.Time {
	if e.Start.IsZero() {
		return time.Unix(unix1958, 0)
	}
	return e.Start
}

// agency reports whether a P-field must call the epoch agency-defined.
func (e Epoch) agency() bool { return !e.start().Equal(time.Unix(unix1958, 0)) }

// reading adds a count to the start. It avoids time.Duration, which spans only 292 years.
func (e Epoch) reading(seconds, nanoseconds int64) time.Time {
	start := e.start()
	return time.Unix(start.Unix()+seconds, int64(start.Nanosecond())+nanoseconds).UTC()
}

// count is the inverse of reading.
func (e Epoch) count(reading time.Time) (seconds int64, nanoseconds int) {
	start := e.start()
	reading = reading.Add(-time.Duration(start.Nanosecond()))
	return reading.Unix() - start.Unix(), reading.Nanosecond()
}

func (e Epoch) utc(seconds, nanoseconds int64) time.Time {
	return e.Leaps.Convert(e.reading(seconds, nanoseconds), e.Scale, UTC)
}
