package orbcomm

import (
	"encoding/binary"
	"math/bits"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

// packing is how a stream of bytes holds the bits of the downlink.
type packing uint8

const (
	hardBits packing = iota
	softSymbols
	packetBytes // a byte is sent from its lowest bit, so these are hard bits mirrored
)

func choosePacking(unit wire.Unit, soft, raw bool) (packing, error) {
	switch {
	case soft && raw:
		return 0, unit.Invalid("Raw", "cannot be set along with Soft")
	case soft:
		return softSymbols, nil
	case raw:
		return packetBytes, nil
	}
	return hardBits, nil
}

// appendPacked adds the bytes of packets to dst, as the stream holds them.
func (p packing) appendPacked(dst, packets []byte) []byte {
	if p == packetBytes {
		return append(dst, packets...)
	}
	var frame [MinorFrameSize]byte
	hard := appendMirrored(frame[:0], packets)
	if p == softSymbols {
		return fec.AppendSoft(dst, hard)
	}
	return append(dst, hard...)
}

func appendMirrored(dst, b []byte) []byte {
	for _, c := range b {
		dst = append(dst, bits.Reverse8(c))
	}
	return dst
}

// bitStream addresses the input by bit, however it is packed.
type bitStream struct {
	in      stream.Window
	packing packing
	scratch []byte
}

// shift turns a count of bits into one of bytes.
func (s *bitStream) shift() uint {
	if s.packing == softSymbols {
		return 0
	}
	return 3
}

// arrived is the end of what has been read.
func (s *bitStream) arrived() int64 { return (s.in.Offset() + int64(s.in.Len())) << s.shift() }

// reach reads up to the given bit, and returns false if the stream ends first.
func (s *bitStream) reach(end int64) bool {
	return s.in.Fill(int((end-1)>>s.shift() + 1 - s.in.Offset()))
}

// release lets go of what lies before the given bit.
func (s *bitStream) release(bit int64) {
	s.in.Discard(int(max(0, bit>>s.shift()-s.in.Offset())))
}

// held returns the bytes that have arrived, from the one that holds the given bit.
func (s *bitStream) held(bit int64) []byte { return s.in.Bytes()[bit>>s.shift()-s.in.Offset():] }

// hard returns n bits as packed hard bits, and the place of the first in them.
func (s *bitStream) hard(from int64, n int) (packed []byte, first int) {
	if s.packing == softSymbols {
		s.scratch = fec.AppendHard(s.scratch[:0], s.held(from)[:n])
		return s.scratch, 0
	}
	first = int(from & 7)
	packed = s.held(from)[:(first+n+7)/8]
	if s.packing == packetBytes {
		s.scratch = appendMirrored(s.scratch[:0], packed)
		return s.scratch, first
	}
	return packed, first
}

// load copies the slot that begins at a bit into dst, as the bytes of a packet.
func (s *bitStream) load(dst []byte, at int64, inverted bool) {
	if s.packing == packetBytes && at&7 == 0 && !inverted {
		copy(dst, s.held(at)[:SlotSize])
		return
	}
	b, first := s.hard(at, slotBits)
	head := binary.BigEndian.Uint64(b)<<first | uint64(b[8])>>(8-first)
	tail := binary.BigEndian.Uint32(b[8:])<<first | uint32(b[len(b)-1])>>(8-first)
	if inverted {
		head, tail = ^head, ^tail
	}
	binary.LittleEndian.PutUint64(dst, bits.Reverse64(head))
	binary.LittleEndian.PutUint32(dst[8:], bits.Reverse32(tail))
}

// doubts reports whether one of the n bits from a place was received no more
// surely than their mean. Hard bits are all alike.
func (s *bitStream) doubts(from int64, n, bit int) bool {
	if s.packing != softSymbols {
		return true
	}
	confidence := func(symbol byte) int { return max(int(int8(symbol)), -int(int8(symbol))) }
	symbols, total := s.held(from)[:n], 0
	for _, symbol := range symbols {
		total += confidence(symbol)
	}
	// One count of slack, for hard decisions written as 127 and -128.
	return (confidence(symbols[bit])-1)*n <= total
}
