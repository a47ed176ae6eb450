package csp

import (
	"bytes"
	"math/bits"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
)

// radioFault is why no frame follows a marker. It is not an error yet, since
// most markers are noise and nobody is told.
type radioFault uint8

const (
	noFault radioFault = iota
	lengthCutShort
	lengthUncorrectable
	lengthImpossible
	parityAbsent
	blockCutShort
	blockUncorrectable
	blockIdle
	blockHoldsFrame
)

// radioDecoder reads what follows one marker.
type radioDecoder struct {
	radio    Radio
	marker   fec.Marker
	frame    RadioFrame
	blockLen int // on the air
	// doubt counts the wrong bits of the marker and the length. The fewer, the
	// less likely that noise made them.
	doubt int

	received, corrected [maxBlockLen]byte
}

// What a length field adds to the doubt when its wrong bits cannot be counted.
const (
	doubtOfLengthByte = 2
	doubtOfLostLength = 4
)

func (d *radioDecoder) frameLen() int { return d.radio.headLen() + d.blockLen }

func (d *radioDecoder) begin(match fec.Match) {
	d.frame = RadioFrame{Inverted: match.Inverted, MarkerErrors: match.Errors}
	d.blockLen, d.doubt = 0, match.Errors+doubtOfLostLength
}

// readHead reads the length field behind a marker in hard.
func (d *radioDecoder) readHead(hard []byte, match fec.Match) radioFault {
	d.begin(match)
	field := fec.AppendBits(d.received[:0], hard, match.Bit+8*markerLen, d.radio.headLen()-markerLen, match.Inverted)
	if d.radio.Mode == Mode6 {
		d.blockLen, d.doubt = int(field[0])-1, match.Errors+doubtOfLengthByte
	} else {
		word, wrong, err := fec.DecodeGolay(uint32(field[0])<<16 | uint32(field[1])<<8 | uint32(field[2]))
		if err != nil {
			return lengthUncorrectable
		}
		d.frame.Flags, d.frame.LengthErrors = RadioFlags(word>>8), wrong
		d.blockLen, d.doubt = int(word&0xFF), match.Errors+wrong
	}
	coding := d.radio.coding(d.frame.Flags)
	switch {
	case !coding.Has(RadioReedSolomon) && !d.radio.NoReedSolomon:
		return parityAbsent
	case dataLen(coding, d.blockLen) < 1, coding.Has(RadioConvolutional) && d.blockLen%2 != 0:
		return lengthImpossible
	}
	return noFault
}

// readBlock decodes the block at a bit of hard. Its soft symbols may be nil.
func (d *radioDecoder) readBlock(hard []byte, bit int, soft *softBlock) radioFault {
	coding := d.radio.coding(d.frame.Flags)
	received := fec.AppendBits(d.received[:0], hard, bit, d.blockLen, d.frame.Inverted)
	if coding.Has(RadioConvolutional) {
		plain, err := d.unconvolve(received, soft)
		if err != nil {
			return lengthImpossible
		}
		// The symbols say little of which bytes the Viterbi decoder got wrong.
		received, soft = received[:copy(received, plain)], nil
	}
	if coding.Has(RadioRandomizer) {
		randomize(received)
	}
	n := dataLen(coding, d.blockLen)
	d.frame.Data = received[:n:n]
	if !coding.Has(RadioReedSolomon) {
		return noFault
	}
	return d.correct(received, soft)
}

func (d *radioDecoder) unconvolve(received []byte, soft *softBlock) ([]byte, error) {
	if soft == nil {
		return innerCode().Decode(received)
	}
	return innerCode().DecodeSoft(soft.upright(d.frame.Inverted))
}

// maxRetryDoubt spares nearly all false markers the cost of erasure decoding.
const maxRetryDoubt = 6

func (d *radioDecoder) correct(received []byte, soft *softBlock) radioFault {
	block := d.corrected[:copy(d.corrected[:], received)]
	corrections, err := blockCode().Correct(block)
	erasures := 0
	if err != nil {
		if soft == nil || soft.noErasures || d.doubt > maxRetryDoubt {
			return blockUncorrectable
		}
		if erasures = retryWithErasures(block, received, soft.weakest(), falseAcceptsPerTry); erasures == 0 {
			return blockUncorrectable
		}
		corrections = differences(block, received)
	}
	if corrections > 0 || d.frame.MarkerErrors > 0 {
		if fault := d.impostor(block, received); fault != noFault {
			return fault
		}
		if d.radio.Mode == Mode6 {
			block = d.trimToRealLength(block, received)
			corrections = differences(block, received)
		}
	}
	n := len(block) - parityLen
	d.frame.Data, d.frame.Corrected, d.frame.Erasures = block[:n:n], corrections, erasures
	return noFault
}

// impostor finds the codewords that follow false markers far more often than
// chance would have it.
func (d *radioDecoder) impostor(block, received []byte) radioFault {
	// The code is cyclic: zeros and then a codeword are a codeword too. So a
	// real frame just behind a false marker has its own marker "corrected" away.
	zeros := len(block) - len(bytes.TrimLeft(block, "\x00"))
	for i := range zeros - markerLen {
		if _, found := d.marker.At(received, 8*i); found {
			return blockHoldsFrame
		}
	}
	// A line that does not change, as when the squelch closes, can be a codeword.
	var onAir [maxBlockLen]byte
	line := onAir[:copy(onAir[:], block)]
	if d.radio.coding(d.frame.Flags).Has(RadioRandomizer) {
		randomize(line)
	}
	if bytes.Equal(line[1:], line[:len(line)-1]) {
		return blockIdle
	}
	return noFault
}

// trimToRealLength undoes an error in the length byte of mode 6. A length too
// great still decodes, with what followed the frame "corrected" to zeros. One
// such zero is left alone, since one real block in 256 ends so.
func (d *radioDecoder) trimToRealLength(block, received []byte) []byte {
	n := len(bytes.TrimRight(block, "\x00"))
	for n < len(block) && received[n] == 0 {
		n++
	}
	if len(block)-n < 2 || n <= parityLen {
		return block
	}
	d.frame.LengthErrors = bits.OnesCount8(uint8(n+1) ^ uint8(len(block)+1))
	d.blockLen = n
	return block[:n]
}

// differences counts the bytes of a that b does not have in the same place.
func differences(a, b []byte) (n int) {
	for i := range a {
		if a[i] != b[i] {
			n++
		}
	}
	return n
}

// explain words a fault, at its byte of the frame.
func (d *radioDecoder) explain(fault radioFault) error {
	block := int64(d.radio.headLen())
	switch fault {
	case lengthCutShort:
		return radioUnit.Errorf(satcodec.ErrTruncated, markerLen, "length", "is cut short")
	case lengthUncorrectable:
		return radioUnit.Errorf(fec.ErrUncorrectable, markerLen, "length", "has more than 3 wrong bits")
	case lengthImpossible:
		return radioUnit.Errorf(satcodec.ErrInvalid, markerLen, "length", "is %d, which no frame has", d.blockLen+d.radio.lengthBias())
	case parityAbsent:
		return radioUnit.Errorf(satcodec.ErrInvalid, markerLen, "flags", "announce no Reed-Solomon parity")
	case blockCutShort:
		return radioUnit.Errorf(satcodec.ErrTruncated, block, "block", "of %d bytes is cut short", d.blockLen)
	case blockUncorrectable:
		return radioUnit.Errorf(fec.ErrUncorrectable, block, "block", "of %d bytes has too many errors to correct", d.blockLen)
	case blockIdle:
		return radioUnit.Errorf(satcodec.ErrInvalid, block, "block", "is an idle line")
	case blockHoldsFrame:
		return radioUnit.Errorf(satcodec.ErrInvalid, block, "block", "begins with another frame's marker")
	}
	return nil
}
