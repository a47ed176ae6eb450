package hritdcs

import (
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

// VCDU reads and writes the 892-byte AOS frames of both broadcasts, as goesrecv
// hands them on. It takes any spacecraft, because fill frames name another.
var VCDU = ccsds.FrameCodec{Type: ccsds.AOS, Length: 892}

// The links of the two broadcasts, from the demodulator's symbols up. For CADUs
// that a receiver has already decoded in part, clear those fields in a copy.
var (
	// HRITLink is the broadcast of GOES-16 and later, at 927,000 symbols a second.
	HRITLink = broadcastLink(true)
	// LRITLink is that of earlier satellites, which lacks NRZ-M.
	LRITLink = broadcastLink(false)
)

func broadcastLink(nrzm bool) ccsds.Link {
	return ccsds.Link{
		Frame:       VCDU,
		ReedSolomon: &fec.ReedSolomon{Interleave: 4},
		Randomizer:  fec.TM255,
		NRZM:        nrzm,
		// GOES does not invert the second symbol, as CCSDS would.
		Convolutional: &fec.Convolutional{Convention: fec.ConventionPlain},
	}
}
