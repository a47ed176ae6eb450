package csp

import (
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
)

// radioLine holds a stretch of the input both as it came and as descrambled
// hard bits. Places count symbols from the start of the stream.
type radioLine struct {
	in              stream.Window
	soft, scrambled bool
	start, end      int64     // of the stretch; start is a multiple of 8
	hard            []byte    // its last byte may be partly filled
	descrambler     fec.G3RUH // as it is after the last whole byte
}

// fill reads until the stretch reaches end, and reports whether it does. What
// lies before from may be dropped.
func (l *radioLine) fill(from, end int64) bool {
	if end <= l.end {
		return true
	}
	perByte := 1 // bytes of input for each of hard
	if l.soft {
		perByte = 8
	}
	drop, whole := l.index(from)/8, l.index(l.end)/8
	l.in.Discard(drop * perByte)
	l.start += 8 * int64(drop)
	l.hard = l.hard[:copy(l.hard, l.hard[drop:whole])]

	l.in.Fill((l.index(end)*perByte + 7) / 8)
	l.decide(l.in.Bytes()[len(l.hard)*perByte:])
	l.end = l.start + int64(l.in.Len()*8/perByte)
	return end <= l.end
}

// decide adds input to the hard bits.
func (l *radioLine) decide(input []byte) {
	first, whole := len(l.hard), len(l.hard)+len(input)
	if l.soft {
		l.hard, whole = fec.AppendHard(l.hard, input), first+len(input)/8
	} else {
		l.hard = append(l.hard, input...)
	}
	if l.scrambled {
		l.descrambler.Decode(l.hard[first:first], l.hard[first:whole])
		// A partly filled byte is decided again when the rest of it has come.
		ahead := l.descrambler
		ahead.Decode(l.hard[whole:whole], l.hard[whole:])
	}
}

// index turns a place into a bit of hard, or a soft symbol of the window.
func (l *radioLine) index(place int64) int { return int(place - l.start) }
