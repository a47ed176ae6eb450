package hritdcs

import (
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestRealAddressesHold(t *testing.T) {
	for _, text := range []string{"244B8132", "CE77B816", "DDFE2720", "336410C6"} {
		a := must(ParseAddress(text))
		if !a.Valid() || a.String() != text || must(NewAddress(uint32(a>>11))) != a {
			t.Errorf("%s parses as %v, valid %t", text, a, a.Valid())
		}
	}
	same(t, "lower case", must(ParseAddress("ce77b816")), 0xCE77B816)
	for _, text := range []string{"", "244B813", "244B81320", "244B813G", "+44B8132"} {
		_, err := ParseAddress(text)
		codectest.WantFault(t, err, satcodec.ErrInvalid, "text")
	}
	_, err := NewAddress(1 << 21)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "identity")
}

func TestAddressCorrectsEveryTwoBits(t *testing.T) {
	const sent Address = 0x244B8132
	for i := range 32 {
		for j := range i + 1 {
			received := sent ^ (1<<i | 1<<j)
			got, changed, err := received.Correct()
			if want := 1 + min(i-j, 1); received.Valid() || got != sent || changed != want || err != nil {
				t.Fatalf("%v corrects to %v with %d changes, error %v", received, got, changed, err)
			}
		}
	}
}

// Of the 1,024 syndromes, 1 + 31 + 465 belong to at most two wrong bits.
func TestAddressRefusesTheOtherSyndromes(t *testing.T) {
	refused := 0
	for syndrome := range Address(1024) {
		a := 0x244B8132 ^ syndrome<<1
		if got, _, err := a.Correct(); err != nil {
			codectest.WantFault(t, err, fec.ErrUncorrectable, "codeword")
			same(t, "an address that cannot be corrected", got, a)
			refused++
		}
	}
	same(t, "refused", refused, 1024-497)
}
