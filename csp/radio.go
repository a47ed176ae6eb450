package csp

import (
	"cmp"
	"encoding/binary"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	radioUnit wire.Unit = "csp: radio frame"

	markerAX100 = 0x930B51DE
	markerU482C = 0xC3AA6655
	markerLen   = 4
	golayLen    = 3

	maxBlockLen = 255
	parityLen   = 32
)

var _ satcodec.Codec[RadioFrame] = Radio{}

// RadioMode is the framing of a GomSpace radio.
type RadioMode uint8

// A block is the data and 32 bytes of Reed-Solomon parity.
const (
	Mode5     RadioMode = iota // AX100: marker, length in a Golay word, randomized block
	Mode6                      // AX100: marker, length byte, block; the whole line is scrambled
	ModeU482C                  // as mode 5, but flags in the Golay word give the coding
)

func (m RadioMode) String() string { return enumName("RadioMode", m, "mode 5", "mode 6", "U482C") }

// RadioFlags is the four bits beside the length in a Golay word. In mode 5 they
// mean nothing: real radios send zeros, whatever their coding.
type RadioFlags uint8

// The codings of a U482C frame. The fourth bit is reserved, and kept.
const (
	RadioConvolutional RadioFlags = 1 << iota
	RadioRandomizer
	RadioReedSolomon
)

// Has reports whether all the given flags are set.
func (f RadioFlags) Has(flags RadioFlags) bool { return f&flags == flags }

func (f RadioFlags) String() string {
	return flagNames(uint8(f), "convolutional", "randomizer", "Reed-Solomon")
}

// RadioFrame is what a radio sends behind one marker. Only Data and Flags are
// encoded; the rest tells how the frame was received.
type RadioFrame struct {
	Data  []byte // usually one packet; at most 223 bytes with Reed-Solomon
	Flags RadioFlags

	Offset       int64 // of the marker, in bits or symbols
	Inverted     bool  // every bit was
	MarkerErrors int   // wrong bits
	LengthErrors int   // wrong bits, corrected
	Corrected    int   // wrong bytes, corrected by Reed-Solomon
	Erasures     int   // weak bytes that had to be set aside for that
}

// Radio is the settings of a GomSpace radio. The zero value is an AX100 in
// mode 5, as on LUME-1.
//
// Its methods handle one frame, from the marker to the last byte of the block.
// The preamble, and the scrambler of mode 6, belong to the line: see
// [RadioReader] and [RadioWriter].
type Radio struct {
	Mode RadioMode
	// Marker is the sync word; 0 means 930B51DE, or C3AA6655 for the U482C.
	Marker uint32
	// NoRandomizer turns off the CCSDS randomizer, or the G3RUH scrambler of
	// mode 6. A U482C frame is read as its flags say.
	NoRandomizer bool
	// NoReedSolomon leaves out the parity, and with it all proof that a frame is
	// one. For the U482C it admits frames whose flags announce none.
	NoReedSolomon bool
}

// Decode reads and corrects exactly one frame, of either polarity. Data is a
// copy. With [fec.ErrUncorrectable] it comes back as it was received.
func (r Radio) Decode(b []byte) (RadioFrame, error) {
	if err := r.check(); err != nil {
		return RadioFrame{}, err
	}
	if len(b) < r.headLen() {
		return RadioFrame{}, radioUnit.Errorf(satcodec.ErrTruncated, 0, "header", "is cut short: %d of %d bytes", len(b), r.headLen())
	}
	marker := r.marker(r.usualMarkerErrors())
	match, found := marker.At(b, 0)
	if !found {
		return RadioFrame{}, radioUnit.Errorf(satcodec.ErrInvalid, 0, "marker", "is %x, want %08x", b[:markerLen], marker.Pattern)
	}
	d := radioDecoder{radio: r, marker: marker}
	fault := d.readHead(b, match)
	switch extra := len(b) - d.frameLen(); {
	case fault != noFault:
	case extra < 0:
		fault = blockCutShort
	case extra > 0:
		return d.frame, radioUnit.Errorf(satcodec.ErrInvalid, int64(d.frameLen()), "length", "is %d bytes more than one frame", extra)
	default:
		fault = d.readBlock(b, 8*r.headLen(), nil)
	}
	return d.frame, d.explain(fault)
}

// Encode writes one frame. A U482C frame is coded as its Flags say; where they
// lack Reed-Solomon and the radio does not, the radio's own coding is added.
func (r Radio) Encode(f RadioFrame) ([]byte, error) { return r.Append(nil, f) }

// Append adds to dst what [Radio.Encode] returns.
func (r Radio) Append(dst []byte, f RadioFrame) ([]byte, error) {
	if err := r.check(); err != nil {
		return dst, err
	}
	if r.Mode == ModeU482C && !r.NoReedSolomon && !f.Flags.Has(RadioReedSolomon) {
		f.Flags |= r.ownCoding()
	}
	coding := r.coding(f.Flags)
	if f.Flags > 0x0F || r.Mode == Mode6 && f.Flags != 0 {
		return dst, radioUnit.Invalid("flags", "are %#02x, which %v has no room for", uint8(f.Flags), r.Mode)
	}
	if most := dataLen(coding, maxBlockLen-r.lengthBias()); len(f.Data) == 0 || len(f.Data) > most {
		return dst, radioUnit.Invalid("data", "is %d bytes, want 1 to %d", len(f.Data), most)
	}
	out := binary.BigEndian.AppendUint32(dst, r.pattern())
	out = append(out, make([]byte, r.headLen()-markerLen)...)
	start := len(out)
	out, err := appendBlock(out, f.Data, coding)
	if err != nil {
		return dst, radioUnit.Invalid("data", "cannot be coded: %v", err)
	}
	length, field := len(out)-start+r.lengthBias(), out[len(dst)+markerLen:start]
	if r.Mode == Mode6 {
		field[0] = byte(length)
	} else {
		word := fec.EncodeGolay(uint16(f.Flags)<<8 | uint16(length))
		field[0], field[1], field[2] = byte(word>>16), byte(word>>8), byte(word)
	}
	return out, nil
}

// AppendBinary adds to dst the frame as the zero [Radio] sends it.
func (f RadioFrame) AppendBinary(dst []byte) ([]byte, error) { return Radio{}.Append(dst, f) }

func blockCode() fec.ReedSolomon { return fec.ReedSolomon{Basis: fec.Conventional} }

func innerCode() fec.Convolutional { return fec.Convolutional{Convention: fec.ConventionSwapped} }

// randomize is its own inverse. Only an unknown randomizer fails.
func randomize(block []byte) { _ = fec.TM255.Apply(block) }

func appendBlock(dst, data []byte, coding RadioFlags) (out []byte, err error) {
	if !coding.Has(RadioReedSolomon) {
		out = append(dst, data...)
	} else if out, err = blockCode().Append(dst, data); err != nil {
		return dst, err
	}
	block := out[len(dst):]
	if coding.Has(RadioRandomizer) {
		randomize(block)
	}
	if coding.Has(RadioConvolutional) {
		var plain [maxBlockLen]byte
		return innerCode().Append(out[:len(dst)], plain[:copy(plain[:], block)])
	}
	return out, nil
}

// coding is what is applied to the block of a frame with the given flags.
func (r Radio) coding(flags RadioFlags) RadioFlags {
	if r.Mode == ModeU482C {
		return flags
	}
	return r.ownCoding()
}

func (r Radio) ownCoding() (coding RadioFlags) {
	if !r.NoReedSolomon {
		coding |= RadioReedSolomon
	}
	if !r.NoRandomizer && r.Mode != Mode6 {
		coding |= RadioRandomizer
	}
	return coding
}

// dataLen is how much data a block of the given length on the air holds.
func dataLen(coding RadioFlags, blockLen int) int {
	if coding.Has(RadioConvolutional) {
		blockLen = blockLen/2 - 1 // one byte of tail
	}
	if coding.Has(RadioReedSolomon) {
		blockLen -= parityLen
	}
	return blockLen
}

// headLen is the size of the marker and the length field.
func (r Radio) headLen() int {
	if r.Mode == Mode6 {
		return markerLen + 1
	}
	return markerLen + golayLen
}

// lengthBias is 1 where the length field counts itself.
func (r Radio) lengthBias() int {
	if r.Mode == Mode6 {
		return 1
	}
	return 0
}

func (r Radio) scrambled() bool { return r.Mode == Mode6 && !r.NoRandomizer }

func (r Radio) pattern() uint32 {
	if r.Mode == ModeU482C {
		return cmp.Or(r.Marker, markerU482C)
	}
	return cmp.Or(r.Marker, markerAX100)
}

func (r Radio) marker(maxErrors int) fec.Marker {
	return fec.Marker{Pattern: uint64(r.pattern()), Bits: 8 * markerLen, MaxErrors: maxErrors, EitherPolarity: true}
}

// usualMarkerErrors is generous where parity weeds out the false markers: real
// frames begin before the receiver has settled, and some have 5 or 6 errors.
func (r Radio) usualMarkerErrors() int {
	if r.NoReedSolomon {
		return 2
	}
	return 6
}

func (r Radio) check() error {
	if r.Mode > ModeU482C {
		return radioUnit.Invalid("mode", "is %d, want Mode5, Mode6 or ModeU482C", uint8(r.Mode))
	}
	return nil
}
