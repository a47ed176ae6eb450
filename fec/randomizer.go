package fec

import (
	"crypto/subtle"
	"fmt"
	"math/bits"
)

// Randomizer is a CCSDS pseudo-random sequence, which starts anew for each
// block and is added to it bit by bit. Applying it twice restores the block.
type Randomizer uint8

// The zero value leaves a block as it is.
const (
	NoRandomizer Randomizer = iota
	TM255                   // telemetry, period 255 bits; also GomSpace radios
	TM131071                // telemetry, period 131071 bits
	TC                      // telecommand, period 255 bits
)

func (r Randomizer) String() string {
	if r > TC {
		return fmt.Sprintf("Randomizer(%d)", uint8(r))
	}
	return [...]string{"none", "TM 255", "TM 131071", "TC"}[r]
}

// Apply randomizes or derandomizes a block in place. The only error is
// [ErrInvalid], for an unknown Randomizer.
func (r Randomizer) Apply(block []byte) error {
	if r > TC {
		return fmt.Errorf("%w: unknown %v", ErrInvalid, r)
	}
	for r != NoRandomizer && len(block) > 0 {
		block = block[subtle.XORBytes(block, block, r.sequence()):]
	}
	return nil
}

var sequences [TC + 1]lazy[[]byte]

// sequence returns whole periods, enough to cover a usual block in one pass.
func (r Randomizer) sequence() []byte {
	return *sequences[r].get(func(s *[]byte) {
		switch r {
		case TM255:
			*s = shiftRegister(8, 1<<7|1<<5|1<<3|1, 0xFF, 8*255)
		case TM131071:
			*s = shiftRegister(17, 1<<14|1, 0b11000111000111000, 131071)
		case TC:
			*s = shiftRegister(8, 1<<6|1<<4|1<<3|1<<2|1<<1|1, 0xFF, 8*255)
		}
	})
}

// shiftRegister packs the sequence in which s[n+degree] is the sum of s[n+k] for
// each bit k of taps. Bit k of state is s[k].
func shiftRegister(degree int, taps, state uint32, size int) []byte {
	out := make([]byte, size)
	for i := range 8 * size {
		out[i/8] = out[i/8]<<1 | byte(state&1)
		state = state>>1 | uint32(bits.OnesCount32(state&taps)&1)<<(degree-1)
	}
	return out
}
