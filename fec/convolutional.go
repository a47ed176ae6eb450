package fec

import (
	"fmt"
	"math/bits"
)

// The generators of the K=7 code as masks of its register, newest bit lowest.
const (
	generator1 = 0x4F // G1, 171 octal read from the other end
	generator2 = 0x6D // G2, 133 octal
	memoryBits = 6
)

// Convention is the order and polarity in which a link sends the two symbols
// that the convolutional code makes of each bit.
type Convention uint8

// The conventions in use. At a punctured rate none inverts a symbol.
const (
	ConventionCCSDS   Convention = iota // G1, then G2 inverted
	ConventionDSN                       // G2 inverted, then G1
	ConventionPlain                     // G1, then G2
	ConventionSwapped                   // G2, then G1, as the GomSpace U482C sends
)

func (c Convention) String() string {
	if c > ConventionSwapped {
		return fmt.Sprintf("Convention(%d)", uint8(c))
	}
	return [...]string{"CCSDS", "DSN", "plain", "swapped"}[c]
}

// Rate is the number of bits that a convolutional code carries per symbol.
type Rate uint8

// The basic rate, and the punctured ones of CCSDS 131.0.
const (
	Rate1of2 Rate = iota
	Rate2of3
	Rate3of4
	Rate5of6
	Rate7of8
)

// punctures marks with 1 the symbols that are sent, for each bit of a period.
var punctures = [...]struct{ g1, g2 string }{
	Rate1of2: {"1", "1"},
	Rate2of3: {"10", "11"},
	Rate3of4: {"101", "110"},
	Rate5of6: {"10101", "11010"},
	Rate7of8: {"1000101", "1111010"},
}

func (r Rate) String() string {
	if r > Rate7of8 {
		return fmt.Sprintf("Rate(%d)", uint8(r))
	}
	period := len(punctures[r].g1)
	return fmt.Sprintf("%d/%d", period, period+1)
}

// Convolutional is the K=7 convolutional code with generators 171 and 133
// octal. The zero value is the CCSDS code of rate 1/2.
//
// Its methods handle terminated blocks: the register starts at zero, and one
// zero byte after the data brings it back there. For a code that runs on across
// frames, see [ConvolutionalWriter] and [ViterbiReader].
type Convolutional struct {
	Convention Convention
	Rate       Rate
}

func (c Convolutional) check() error {
	if c.Convention > ConventionSwapped {
		return fmt.Errorf("%w: convolutional code: unknown %v", ErrInvalid, c.Convention)
	}
	if c.Rate > Rate7of8 {
		return fmt.Errorf("%w: convolutional code: unknown %v", ErrInvalid, c.Rate)
	}
	return nil
}

// A slot is what one symbol of a puncturing period carries.
type slot struct {
	bit      uint8 // which bit of the period
	g2       uint8 // 0 for G1, 1 for G2
	inverted uint8 // 0 or 1
}

// A schedule lists the symbols of a period as they are sent. Every rate sends
// one more symbol than it takes bits.
type schedule struct {
	slots         [8]slot
	bits, symbols int
}

func (c Convolutional) schedule() schedule {
	keep := punctures[c.Rate]
	order := [2]uint8{0, 1}
	if c.Convention == ConventionDSN || c.Convention == ConventionSwapped {
		order = [2]uint8{1, 0}
	}
	s := schedule{bits: len(keep.g1)}
	for bit := range s.bits {
		for _, g2 := range order {
			if [2]string{keep.g1, keep.g2}[g2][bit] == '0' {
				continue
			}
			s.slots[s.symbols] = slot{bit: uint8(bit), g2: g2}
			if c.Rate == Rate1of2 && c.Convention <= ConventionDSN {
				s.slots[s.symbols].inverted = g2
			}
			s.symbols++
		}
	}
	return s
}

// symbolsFor is the number of symbols sent for the first n bits.
func (s *schedule) symbolsFor(n int) int {
	if rest := n % s.bits; rest > 0 {
		return n/s.bits*s.symbols + rest + 1 // only a period's first bit sends both
	}
	return n / s.bits * s.symbols
}

// bitsFor is the number of bits that the first n symbols send in full.
func (s *schedule) bitsFor(n int) int {
	return n/s.symbols*s.bits + max(n%s.symbols-1, 0)
}

// branch returns G1 in bit 0 and G2 in bit 1 for a register.
func branch(register uint8) uint8 {
	return uint8(bits.OnesCount8(register&generator1)&1 | bits.OnesCount8(register&generator2)&1<<1)
}

// Encode returns the packed symbols of a terminated block: 2*(len(data)+1)
// bytes at rate 1/2. At other rates zeros fill the last byte.
func (c Convolutional) Encode(data []byte) ([]byte, error) { return c.Append(nil, data) }

// Append appends what Encode returns to dst, which must not overlap data.
func (c Convolutional) Append(dst, data []byte) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	e := convolver{schedule: c.schedule()}
	return e.terminate(e.append(dst, data)), nil
}

// Decode returns the likeliest data for the packed hard symbols of a terminated
// block. The code cannot tell when that is wrong; the only error is
// [ErrInvalid], for a length that no block has.
func (c Convolutional) Decode(symbols []byte) ([]byte, error) {
	return c.DecodeSoft(AppendSoft(nil, symbols))
}

// DecodeSoft is Decode for soft symbols of any amplitude: an int8 each,
// positive for 1. Those that fill the block's last byte may be left out.
func (c Convolutional) DecodeSoft(soft []byte) ([]byte, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	s := c.schedule()
	size := s.bitsFor(len(soft)) / 8 // with the tail
	sent := s.symbolsFor(8 * size)
	if size == 0 || len(soft) > (sent+7)&^7 {
		return nil, fmt.Errorf("%w: convolutional code: no terminated block of rate %v has %d symbols", ErrInvalid, c.Rate, len(soft))
	}
	return decodeTerminated(c, soft[:sent], size)[:size-1], nil
}
