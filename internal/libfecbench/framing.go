//go:build libfec

package main

import (
	"fmt"
	"hash/crc32"
	"log"
	"math/bits"
	"math/rand/v2"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
)

// libfec has neither a CRC nor a marker search, so these rows have other yardsticks.
func framingRows() []row {
	return []row{
		{name: "CRC-16 time, over hash/crc32's", targets: [3]float64{0, 1.5, 1.5}, atMost: true, measure: measureCRC16},
		{name: "Marker search, over a popcount loop", targets: [3]float64{10, 20, 20}, measure: measureMarker},
	}
}

func measureCRC16() result {
	const calls = 100 // outweigh the call of the function around them
	frame := randomBytes(rand.New(rand.NewPCG(4, 0)), timedFrameSize-2)
	theirs, ours := race(func() {
		for range calls {
			crc32.ChecksumIEEE(frame)
		}
	}, func() {
		for range calls {
			checksum.CRC16CCITTFalse.Sum(frame)
		}
	})
	nanoseconds := func(t float64) string { return fmt.Sprintf("%.3g ns", t*1e9/calls) }
	return result{ours / theirs, nanoseconds(theirs), nanoseconds(ours)}
}

// measureMarker finds every match in noise, with a CADU reader's usual settings.
func measureMarker() result {
	marker := fec.Marker{Pattern: ccsds.ASM, Bits: 32, MaxErrors: 3, EitherPolarity: true}
	noise := randomBytes(rand.New(rand.NewPCG(5, 0)), 64<<10)
	copy(noise[len(noise)-4:], "\x1a\xcf\xfc\x1d")
	var want, got int
	theirs, ours := race(func() { want = countMarkers(noise, ccsds.ASM, marker.MaxErrors) }, func() {
		got = 0
		for match, ok := marker.Find(noise, 0); ok; match, ok = marker.Find(noise, match.Bit+1) {
			got++
		}
	})
	if got != want {
		log.Fatalf("found %d markers, want %d", got, want)
	}
	gigabits := 8 * float64(len(noise)) / 1e9
	return throughput("Gbit/s", gigabits/theirs, gigabits/ours)
}

// countMarkers is the usual search: shift in a bit, and count the wrong ones.
func countMarkers(b []byte, pattern uint32, maxErrors int) (n int) {
	var window uint32
	for i := range 8 * len(b) {
		window = window<<1 | uint32(b[i>>3]>>(7-i&7)&1)
		if wrong := bits.OnesCount32(window ^ pattern); (wrong <= maxErrors || wrong >= 32-maxErrors) && i >= 31 {
			n++
		}
	}
	return n
}
