package orbcomm_test

import (
	"bytes"
	"testing"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

func TestCorrectOnlyUniqueCures(t *testing.T) {
	repaired, ambiguous := 0, 0
	for _, sent := range samples(t) {
		for bit := range 8 * len(sent) {
			received := flipped(sent, bit)
			cures := 0
			for try := range 8 * len(sent) {
				if b := flipped(received, try); bytes.Equal(seal(b), b) && orbcomm.Type(b[0]).Size() == len(b) {
					cures++
				}
			}
			b := bytes.Clone(received)
			p, err := orbcomm.Correct(b)
			switch {
			case cures == 1 && err == nil && p.Repaired && bytes.Equal(b, sent) && bytes.Equal(encode(t, p), sent):
				repaired++
			case cures > 1 && err != nil && !p.Repaired && bytes.Equal(b, received):
				ambiguous++
			default:
				t.Fatalf("%x has %d cures; it became %x, repaired %v, error %v", received, cures, b, p.Repaired, err)
			}
		}
	}
	if ambiguous == 0 || repaired < 2*ambiguous {
		t.Errorf("%d repaired and %d ambiguous, want about three to one", repaired, ambiguous)
	}
}

func TestCorrectLeavesAlone(t *testing.T) {
	if p, err := orbcomm.Correct(codectest.Hex(t, paperSync)); err != nil || p.Repaired {
		t.Errorf("a good packet gives %+v and %v", p, err)
	}
	unknown := seal(codectest.Hex(t, "77"+fm109Type13[2:]))
	for _, b := range [][]byte{flipped(make([]byte, 12), 8), flipped(unknown, 8)} {
		_, err := codectest.Decode(t, b, orbcomm.Correct)
		codectest.WantFault(t, err, checksum.ErrMismatch, "checksum")
	}
}
