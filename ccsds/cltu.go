package ccsds

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

// The tail sequences in use. Each is a codeblock that fails its check.
const (
	CLTUTail    uint64 = 0xC5C5C5C5C5C5C579
	CLTUOldTail uint64 = 0x5555555555555555 // of the first issues of the standard
)

const (
	cltuUnit wire.Unit = "ccsds: CLTU"

	cltuStart    = 0xEB90
	cltuStartLen = 2
	cltuDataLen  = 7 // of a codeblock
	cltuBlockLen = 8
	cltuFill     = 0x55
)

// CLTUCodec is the coding of an uplink (CCSDS 231.0). It turns one or more
// encoded frames into a communications link transmission unit, and back:
//
//	start sequence EB90 | codeblocks: 7 bytes and a BCH check byte | tail sequence
//
// The zero value has no randomizer, detects errors, and has the usual tail.
type CLTUCodec struct {
	Randomizer fec.Randomizer // fec.TC or none
	// RandomizeFill also randomizes the 55s that fill the last codeblock.
	// Senders differ in this, and the frame that is received is the same.
	RandomizeFill bool
	BCH           fec.BCH // the receiver's mode
	Tail          uint64  // 0 means CLTUTail
}

var _ satcodec.Codec[[]byte] = CLTUCodec{}

// Decode returns a copy of the data of one CLTU that fills b, with its fill,
// for [TCFrameCodec.AppendFrames]. The data before a bad codeblock comes back
// with the error. Corrected bits, and the unchecked last bit of each codeblock,
// are not kept.
func (c CLTUCodec) Decode(b []byte) ([]byte, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	r := wire.NewReader(cltuUnit, b)
	r.Expect("start sequence", 16, cltuStart)
	data := make([]byte, 0, r.Len()/cltuBlockLen*cltuDataLen)
	for r.Err() == nil {
		block := wire.Bits[uint64](&r, "codeblock or tail", 64)
		if block == c.tail() {
			if len(data) == 0 {
				r.Invalid("data", "is empty")
			}
			break
		}
		var passed bool
		if data, _, passed = c.appendData(data, block); !passed {
			r.Fail(fec.ErrUncorrectable, "codeblock", "%s", c.refusal(block))
		}
	}
	c.randomize(data)
	return data, r.Done()
}

// Encode returns the CLTU for data: 10 bytes, and 8 for every 7 begun.
func (c CLTUCodec) Encode(data []byte) ([]byte, error) { return c.Append(nil, data) }

// Append is Encode onto dst. The data may lie in dst, or in its spare room.
func (c CLTUCodec) Append(dst, data []byte) ([]byte, error) {
	if err := c.check(); err != nil {
		return dst, err
	}
	if len(data) == 0 {
		return dst, cltuUnit.Invalid("data", "is empty")
	}
	blocks := (len(data) + cltuDataLen - 1) / cltuDataLen
	size := cltuStartLen + (blocks+1)*cltuBlockLen
	dst = slices.Grow(dst, size)
	// The data is randomized at the far end of the room, where the codeblocks
	// never catch up with it.
	plain := dst[len(dst)+size-blocks*cltuDataLen : len(dst)+size]
	for i := copy(plain, data); i < len(plain); i++ {
		plain[i] = cltuFill
	}
	if c.RandomizeFill {
		c.randomize(plain)
	} else {
		c.randomize(plain[:len(data)])
	}
	dst = binary.BigEndian.AppendUint16(dst, cltuStart)
	for ; len(plain) > 0; plain = plain[cltuDataLen:] {
		dst, _ = c.BCH.Append(dst, plain[:cltuDataLen]) // fails only on another length
	}
	return binary.BigEndian.AppendUint64(dst, c.tail()), nil
}

// appendData adds the data of a codeblock to dst, if it passes its check.
func (c CLTUCodec) appendData(dst []byte, block uint64) (_ []byte, corrected int, passed bool) {
	var b [cltuBlockLen]byte
	binary.BigEndian.PutUint64(b[:], block)
	corrected, err := c.BCH.Correct(b[:])
	if err != nil {
		return dst, 0, false
	}
	return append(dst, b[:cltuDataLen]...), corrected, true
}

func (c CLTUCodec) passes(block uint64) bool {
	var room [cltuDataLen]byte
	_, _, passed := c.appendData(room[:0], block)
	return passed
}

// refusal says why a block that is not the tail ends the data.
func (c CLTUCodec) refusal(block uint64) string {
	switch block {
	case CLTUTail:
		return "is the tail sequence CLTUTail, but another is configured"
	case CLTUOldTail:
		return "is alternating bits: the tail is missing, or is CLTUOldTail"
	}
	return "fails its BCH check"
}

func (c CLTUCodec) randomize(data []byte) { _ = c.Randomizer.Apply(data) } // check has refused an unknown one

func (c CLTUCodec) tail() uint64 { return cmp.Or(c.Tail, CLTUTail) }

func (c CLTUCodec) check() error {
	switch {
	case c.Randomizer != fec.NoRandomizer && c.Randomizer != fec.TC:
		return cltuUnit.Invalid("randomizer", "is %v, want TC or none", c.Randomizer)
	case c.Tail != 0 && c.passes(c.Tail):
		return cltuUnit.Invalid("tail", "%016x passes for a codeblock, so it cannot end a CLTU", c.Tail)
	}
	return nil
}
