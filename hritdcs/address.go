package hritdcs

import (
	"math/bits"
	"strconv"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	addressUnit      wire.Unit = "hritdcs: address"
	addressGenerator           = 0x769 // x^10+x^9+x^8+x^6+x^5+x^3+1
	addressCheckBits           = 10
	addressIDBits              = 21
	addressCodeBits            = addressIDBits + addressCheckBits
)

// Address names a data collection platform. It is a BCH(31,21) codeword:
//
//	identity:21  check:10  0:1
type Address uint32

// NewAddress adds the check bits to a 21-bit identity.
func NewAddress(identity uint32) (Address, error) {
	if identity>>addressIDBits != 0 {
		return 0, addressUnit.Invalid("identity", "is %d, which does not fit %d bits", identity, addressIDBits)
	}
	a := Address(identity << (addressCheckBits + 1))
	return a | Address(a.syndrome()<<1), nil
}

// ParseAddress reads eight hex digits. It leaves the check bits to [Address.Valid].
func ParseAddress(s string) (Address, error) {
	v, err := strconv.ParseUint(s, 16, 32)
	if err != nil || len(s) != 8 {
		return 0, addressUnit.Errorf(satcodec.ErrInvalid, 0, "text", "is %+.20q, want 8 hex digits", s)
	}
	return Address(v), nil
}

// String gives eight upper-case hex digits.
func (a Address) String() string { return string(appendHex(make([]byte, 0, 8), uint32(a), 8)) }

// MarshalText gives the same as String.
func (a Address) MarshalText() ([]byte, error) { return appendHex(nil, uint32(a), 8), nil }

// UnmarshalText is [ParseAddress].
func (a *Address) UnmarshalText(text []byte) (err error) {
	*a, err = ParseAddress(string(text))
	return err
}

// Valid reports whether the check bits hold and the last bit is 0.
func (a Address) Valid() bool { return a&1 == 0 && a.syndrome() == 0 }

// Correct repairs up to two wrong bits of the codeword, clears the last bit,
// and counts the bits that it changed. With more it returns a as it is and
// [fec.ErrUncorrectable], or else another platform's address: about half of
// all 32-bit values are within two bits of one.
func (a Address) Correct() (corrected Address, changed int, err error) {
	wrong, ok := errorPattern(a.syndrome())
	if !ok {
		return a, 0, addressUnit.Errorf(fec.ErrUncorrectable, wire.Nowhere, "codeword", "%v has more than 2 wrong bits", a)
	}
	corrected = a&^1 ^ Address(wrong<<1)
	return corrected, bits.OnesCount32(uint32(a ^ corrected)), nil
}

func (a Address) syndrome() uint32 {
	rest := uint32(a >> 1)
	for bit := addressCodeBits - 1; bit >= addressCheckBits; bit-- {
		rest ^= rest >> bit * (addressGenerator << (bit - addressCheckBits))
	}
	return rest
}

// errorPattern finds the at most two bits of a codeword that give a syndrome.
func errorPattern(syndrome uint32) (wrong uint32, ok bool) {
	if syndrome == 0 {
		return 0, true
	}
	var ofBit [addressCodeBits]uint32
	for i := range ofBit {
		if ofBit[i] = (Address(2) << i).syndrome(); ofBit[i] == syndrome {
			return 1 << i, true
		}
		for j, other := range ofBit[:i] {
			if ofBit[i]^other == syndrome {
				return 1<<i | 1<<j, true
			}
		}
	}
	return 0, false
}
