package csp

import "slices"

const (
	// Erasures are tried 2, 4 and so on up to this many.
	maxErasures = 20
	// falseAcceptsPerTry makes 1e-8 over the ten tries of a block.
	falseAcceptsPerTry = 1e-9

	// The descrambler of mode 6 adds to each bit those this far before it.
	nearTap, farTap = 12, 17
)

// softBlock is the soft symbols of one block.
type softBlock struct {
	symbols    []byte // from lead symbols before the block to its end
	lead       int
	scrambled  bool // lead is then at least farTap
	noErasures bool

	flipped []byte
	order   [maxErasures]int
}

// upright returns the block's symbols as they were sent.
func (s *softBlock) upright(inverted bool) []byte {
	if !inverted {
		return s.symbols[s.lead:]
	}
	s.flipped = s.flipped[:0]
	for _, symbol := range s.symbols[s.lead:] {
		s.flipped = append(s.flipped, byte(-max(int8(symbol), -127)))
	}
	return s.flipped
}

// weakest lists the bytes most likely to be wrong, the likeliest first: by
// their weakest bit, and then by all eight.
func (s *softBlock) weakest() []int {
	var keys [maxBlockLen]uint32
	n := (len(s.symbols) - s.lead) / 8
	for i := range n {
		least, sum := uint32(128), uint32(0)
		for bit := range 8 {
			confidence := s.confidence(s.lead + 8*i + bit)
			least, sum = min(least, confidence), sum+confidence
		}
		keys[i] = least<<20 | sum<<8 | uint32(i)
	}
	slices.Sort(keys[:n])
	for i := range s.order {
		s.order[i] = int(keys[i] & 0xFF)
	}
	return s.order[:]
}

func (s *softBlock) confidence(i int) uint32 {
	if s.scrambled {
		return min(magnitude(s.symbols[i]), magnitude(s.symbols[i-nearTap]), magnitude(s.symbols[i-farTap]))
	}
	return magnitude(s.symbols[i])
}

func magnitude(symbol byte) uint32 {
	v := int32(int8(symbol))
	return uint32(max(v, -v))
}

// retryWithErasures corrects block, a copy of received, by setting aside more
// and more of its weakest bytes. It returns how many it took, or 0 if it failed.
//
// Each erasure spends parity that would have exposed a wrong result, so a result
// counts only if random bytes come as close to a codeword less often than risk.
func retryWithErasures(block, received []byte, weakest []int, risk float64) int {
	for erasures := 2; erasures <= len(weakest); erasures += 2 {
		if _, err := blockCode().CorrectErasures(block, weakest[:erasures]); err != nil {
			continue
		}
		errs := differences(block, received)
		for _, i := range weakest[:erasures] {
			if block[i] != received[i] {
				errs--
			}
		}
		if chanceOfCodeword(len(block), erasures, errs) <= risk {
			return erasures
		}
		copy(block, received)
	}
	return 0
}

// chanceOfCodeword is the share of all blocks of n bytes that, some erasures
// aside, are within errs bytes of a codeword.
func chanceOfCodeword(n, erasures, errs int) float64 {
	sphere, shell := 1.0, 1.0
	for i := range errs {
		shell *= 255 * float64(n-erasures-i) / float64(i+1)
		sphere += shell
	}
	for range parityLen - erasures {
		sphere /= 256
	}
	return sphere
}
