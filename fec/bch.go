package fec

import "fmt"

const (
	bchDataSize  = 7
	bchGenerator = 0x8A // x^7+x^6+x^2+1 without its top term, in a byte's high 7 bits
)

// BCH is the (63,56) code of CCSDS telecommand links. A codeblock is seven data
// bytes and a check byte: seven inverted parity bits, then a filler bit that is
// sent as 0 and never checked.
//
// The zero value only detects, and refuses any one, two or three wrong bits.
type BCH struct {
	// Correcting corrects one wrong bit and refuses two; three may pass for one.
	Correcting bool
}

// Encode returns the codeblock for exactly seven bytes.
func (c BCH) Encode(data []byte) ([]byte, error) { return c.Append(nil, data) }

// Append appends what Encode returns to dst. To seal bytes that are already in
// place, call Append(b[:start], b[start:]).
func (BCH) Append(dst, data []byte) ([]byte, error) {
	if len(data) != bchDataSize {
		return dst, fmt.Errorf("%w: BCH: data is %d bytes, want %d", ErrInvalid, len(data), bchDataSize)
	}
	var codeblock [bchDataSize + 1]byte
	copy(codeblock[:], data)
	codeblock[bchDataSize] = bchTables.get((*bchTable).build).check(data)
	return append(dst, codeblock[:]...), nil
}

// Decode returns the data of one codeblock: part of it, or a copy if a bit had to
// be corrected. With [ErrUncorrectable] it returns the data as received.
func (c BCH) Decode(codeblock []byte) ([]byte, error) {
	at, flip, err := c.locate(codeblock)
	if len(codeblock) != bchDataSize+1 {
		return nil, err
	}
	data := codeblock[:bchDataSize:bchDataSize]
	if flip != 0 && at < bchDataSize {
		data = append([]byte(nil), data...)
		data[at] ^= flip
	}
	return data, err
}

// Correct checks one codeblock in place and returns the number of bits that it
// corrected, 0 or 1. With an error the codeblock is unchanged.
func (c BCH) Correct(codeblock []byte) (int, error) {
	at, flip, err := c.locate(codeblock)
	if flip == 0 {
		return 0, err
	}
	codeblock[at] ^= flip
	return 1, nil
}

// locate returns the byte and the mask of the wrong bit, or a mask of 0.
func (c BCH) locate(codeblock []byte) (at int, flip byte, err error) {
	if len(codeblock) != bchDataSize+1 {
		return 0, 0, fmt.Errorf("%w: BCH: codeblock is %d bytes, want %d", ErrInvalid, len(codeblock), bchDataSize+1)
	}
	t := bchTables.get((*bchTable).build)
	syndrome := (t.check(codeblock[:bchDataSize]) ^ codeblock[bchDataSize]) >> 1
	if syndrome == 0 {
		return 0, 0, nil
	}
	bit := int(t.wrongBit[syndrome]) - 1
	if !c.Correcting || bit < 0 {
		return 0, 0, ErrUncorrectable
	}
	return bit / 8, 0x80 >> (bit % 8), nil
}

type bchTable struct {
	remainder [256]byte
	wrongBit  [128]uint8 // by syndrome, counted from 1; 0 where no single bit gives it
}

var bchTables lazy[bchTable]

func (t *bchTable) build() {
	timesX := func(r byte) byte { return r<<1 ^ bchGenerator&-(r>>7) }
	for i := range t.remainder {
		r := byte(i)
		for range 8 {
			r = timesX(r)
		}
		t.remainder[i] = r
	}
	for bit, r := uint8(63), byte(2); bit > 0; bit, r = bit-1, timesX(r) {
		t.wrongBit[r>>1] = bit
	}
}

func (t *bchTable) check(data []byte) byte {
	var r byte
	for _, b := range data {
		r = t.remainder[r^b]
	}
	return ^r &^ 1
}
