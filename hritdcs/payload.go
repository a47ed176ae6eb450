package hritdcs

import (
	"encoding/binary"
	"math/bits"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const payloadUnit wire.Unit = "hritdcs: payload"

const (
	parityBit = 0x80
	eachByte  = 0x0101010101010101
)

// Payload is the data of a message, checked and made readable. What it means is
// up to the platform: try [DecodeSHEF], [DecodeSutronB] or [PseudoBinary] on Data.
type Payload struct {
	HasFlagWord bool
	FlagWord    FlagWord
	Data        []byte // after the flag word, without parity bits; binary data as it came
	BadParity   []int  // where parity fails in the message's data, whose byte 0 is the flag word
}

// FlagWord is the first byte of a message at 300 or 1200 bit/s, without its parity bit.
type FlagWord uint8

// Format is the form that the platform claims for its data. It is only a hint:
// many that claim ASCII send pseudo-binary.
func (f FlagWord) Format() Format { return Format(f >> 5 & 3) }

// ClockUpdated reports that the platform has set its clock since its last message.
func (f FlagWord) ClockUpdated() bool { return f&0x02 != 0 }

// Compressed reports a bit that is set aside for compression.
func (f FlagWord) Compressed() bool { return f&0x04 != 0 }

// NewCoding reports a bit that is set aside for a later channel code.
func (f FlagWord) NewCoding() bool { return f&0x08 != 0 }

func (f FlagWord) String() string {
	if rest := f &^ 0x60; rest != 0 {
		return f.Format().String() + ", " + bitNames(rest, "", "clock updated", "compressed", "new coding")
	}
	return f.Format().String()
}

// Format is the form of a message's data.
type Format uint8

// The formats. Only binary data has no parity bits.
const (
	FormatReserved Format = iota
	FormatASCII
	FormatBinary
	FormatPseudoBinary
)

func (f Format) String() string {
	return nameOf("Format", f, "reserved", "ASCII", "binary", "pseudo-binary")
}

// Payload decodes the data of a message or a legacy record, as [PayloadCodec]
// does. Other blocks, and legacy status reports, have an empty one.
func (b Block) Payload() (Payload, error) {
	switch {
	case b.Kind == MessageBlock:
		return PayloadCodec{NoFlagWord: b.Message.Rate == Rate100}.Decode(b.Message.Data)
	case b.Kind == LegacyBlock && b.Legacy.isMessage():
		return PayloadCodec{NoFlagWord: b.Legacy.Flags.Rate() == Rate100, NoParity: true}.Decode(b.Legacy.Data)
	}
	return Payload{}, nil
}

// PayloadCodec says what the data of a message does not. The zero value suits a
// DCSH message at 300 or 1200 bit/s.
type PayloadCodec struct {
	NoFlagWord bool // as at 100 bit/s
	NoParity   bool // it is already stripped, as in DOMSAT; all bytes stay as they are
}

var _ satcodec.Codec[Payload] = PayloadCodec{}

// Decode checks that every byte has odd parity, and copies b to strip it. Bad
// parity gives [checksum.ErrMismatch], with the whole payload.
func (c PayloadCodec) Decode(b []byte) (p Payload, err error) {
	data := b[:len(b):len(b)]
	if p.HasFlagWord = !c.NoFlagWord && len(b) > 0; p.HasFlagWord {
		p.FlagWord, data = FlagWord(b[0]), data[1:]
	}
	if p.Data = data; c.NoParity {
		return p, nil
	}
	p.FlagWord &^= parityBit
	if p.isBinary() {
		b = b[:1]
	} else {
		p.Data = stripParity(data)
	}
	if p.BadParity = badParity(b); p.BadParity != nil {
		err = payloadUnit.Errorf(checksum.ErrMismatch, int64(p.BadParity[0]), "parity", "fails in %d of %d bytes", len(p.BadParity), len(b))
	}
	return p, err
}

func (p *Payload) isBinary() bool { return p.HasFlagWord && p.FlagWord.Format() == FormatBinary }

// Encode gives the data of a message. The bytes that BadParity lists get bad parity again.
func (c PayloadCodec) Encode(p Payload) ([]byte, error) {
	return c.Append(make([]byte, 0, 1+len(p.Data)), p)
}

// Append adds to dst what Encode gives.
func (c PayloadCodec) Append(dst []byte, p Payload) ([]byte, error) {
	if p.HasFlagWord == c.NoFlagWord && (p.HasFlagWord || len(p.Data) > 0) {
		return dst, payloadUnit.Invalid("HasFlagWord", "is %t, and so is NoFlagWord", p.HasFlagWord)
	}
	out := dst
	if p.HasFlagWord {
		out = append(out, byte(p.FlagWord))
	}
	out = append(out, p.Data...)
	guarded := out[len(dst):]
	switch {
	case c.NoParity:
		guarded = nil
	case p.isBinary():
		guarded = guarded[:1]
	}
	for i, char := range guarded {
		if char&parityBit != 0 {
			return dst, payloadUnit.Errorf(satcodec.ErrInvalid, int64(i), "data", "is %#x, which does not fit 7 bits", char)
		}
		guarded[i] = withParity(char)
	}
	for _, at := range p.BadParity {
		if at < 0 || at >= len(guarded) {
			return dst, payloadUnit.Invalid("BadParity", "holds %d, but %d bytes have parity", at, len(guarded))
		}
		guarded[at] ^= parityBit
	}
	return out, nil
}

func oddParity(c byte) bool { return bits.OnesCount8(c)&1 != 0 }

func withParity(c byte) byte {
	if oddParity(c) {
		return c
	}
	return c | parityBit
}

func stripParity(b []byte) []byte {
	out := make([]byte, len(b))
	i := 0
	for ; i+8 <= len(b); i += 8 {
		binary.LittleEndian.PutUint64(out[i:], binary.LittleEndian.Uint64(b[i:])&^(parityBit*eachByte))
	}
	for ; i < len(b); i++ {
		out[i] = b[i] &^ parityBit
	}
	return out
}

// badParity lists the bytes of even parity. It passes eight good ones at a time.
func badParity(b []byte) (bad []int) {
	for i := 0; i < len(b); i += 8 {
		group := b[i:min(i+8, len(b))]
		if len(group) == 8 {
			v := binary.LittleEndian.Uint64(group)
			v ^= v >> 4
			v ^= v >> 2
			if (v^v>>1)&eachByte == eachByte {
				continue
			}
		}
		for j, c := range group {
			if !oddParity(c) {
				bad = append(bad, i+j)
			}
		}
	}
	return bad
}
