package fec

import (
	"io"
)

// ViterbiReaderOptions configures a [ViterbiReader].
type ViterbiReaderOptions struct {
	// Hard says that the input is packed hard symbols, not soft ones.
	Hard bool
}

// ViterbiStats counts what a [ViterbiReader] has done.
type ViterbiStats struct {
	Symbols      int64 // symbols decoded
	Bits         int64 // bits made of them
	Realignments int64 // changes of pairing after the first was chosen
}

// ViterbiReader is an io.Reader of the packed bits that a stream of soft
// symbols encodes. It finds the symbol pairing itself.
type ViterbiReader struct {
	r     io.Reader
	code  Convolutional
	opts  ViterbiReaderOptions
	out   []byte
	err   error
	stats ViterbiStats
}

// NewViterbiReader decodes the soft symbols of r: an int8 each, positive for 1.
// A wrong code is the error of every Read.
func NewViterbiReader(r io.Reader, code Convolutional, opts ViterbiReaderOptions) *ViterbiReader {
	return &ViterbiReader{r: r, code: code, opts: opts, err: code.check()}
}

// Stats returns the counts so far.
func (v *ViterbiReader) Stats() ViterbiStats { return v.stats }

func (v *ViterbiReader) Read(p []byte) (int, error) {
	if v.err == nil {
		v.decodeAll()
	}
	if len(v.out) == 0 {
		return 0, v.err
	}
	n := copy(p, v.out)
	v.out = v.out[n:]
	return n, nil
}

func (v *ViterbiReader) decodeAll() {
	soft, err := io.ReadAll(v.r)
	if v.err = err; err == nil {
		v.err = io.EOF
	}
	if v.opts.Hard {
		soft = AppendSoft(nil, soft)
	}
	s := v.code.schedule()
	phase, least := 0, int32(1<<30)
	for p := range min(s.symbols, len(soft)) {
		if _, cost := plainViterbi(&s, soft[p:min(len(soft), p+32768)], false); cost < least {
			phase, least = p, cost
		}
	}
	v.out, _ = plainViterbi(&s, soft[phase:], false)
	v.stats = ViterbiStats{Symbols: int64(len(soft)), Bits: int64(s.bitsFor(len(soft) - phase))}
}

func decodeBlock(s *schedule, soft []byte, size int) []byte {
	out, _ := plainViterbi(s, soft, true)
	return out[:size]
}

func plainViterbi(s *schedule, soft []byte, terminated bool) ([]byte, int32) {
	n := s.bitsFor(len(soft))
	costs := make([][4]int32, n+s.bits)
	for i, c := range soft {
		sl := s.slots[i%s.symbols]
		for b := range uint8(4) {
			if v := int32(int8(c)); (b>>sl.g2&1^sl.inverted == 1) != (v > 0) {
				costs[i/s.symbols*s.bits+int(sl.bit)][b] += max(v, -v)
			}
		}
	}
	var metrics, next [1 << memoryBits]int32
	for i := 1; terminated && i < 64; i++ {
		metrics[i] = 1 << 20
	}
	decisions := make([]uint64, n)
	for t := range n {
		for to := range uint8(64) {
			a, b := metrics[to>>1]+costs[t][branch(to)], metrics[to>>1|32]+costs[t][branch(to|64)]
			next[to] = min(a, b)
			decisions[t] |= uint64(uint32(b-a)>>31) << to
		}
		metrics = next
	}
	state := 0
	for i, m := range metrics {
		if m < metrics[state] && !terminated {
			state = i
		}
	}
	cost := metrics[state]
	out := make([]byte, (n+7)/8)
	for t := n - 1; t >= 0; t-- {
		out[t/8] |= byte(state&1) << (7 - t%8)
		state = state>>1 | int(decisions[t]>>state&1)<<5
	}
	return out, cost
}
