package ccsds

import "github.com/satcodec/satcodec/fec"

// TIMEDSpacecraft is TIMED's CCSDS spacecraft identifier.
const TIMEDSpacecraft = 0x1E3

// The lengths of TIMED's telemetry units, in bytes.
const (
	TIMEDPacketSize = 262
	TIMEDFrameSize  = 1070
)

// TIMED's three downlink modes (table 2 of the memo). Modes a and b differ only in rate.
var (
	// TIMEDMode1 is the high rate, with Reed-Solomon coding alone.
	TIMEDMode1 = timedLink(&fec.ReedSolomon{Interleave: 5}, nil)
	// TIMEDMode2 is the low rate, with both codes.
	TIMEDMode2 = timedLink(&fec.ReedSolomon{Interleave: 5}, &fec.Convolutional{})
	// TIMEDMode3 has the convolutional code alone. It was built, but not planned for use.
	TIMEDMode3 = timedLink(nil, &fec.Convolutional{})
)

func timedLink(outer *fec.ReedSolomon, inner *fec.Convolutional) Link {
	return Link{Frame: timedFrameCodec(), ReedSolomon: outer, Randomizer: fec.TM255, Convolutional: inner}
}

func timedFrameCodec() FrameCodec {
	return FrameCodec{Type: TM, Length: TIMEDFrameSize, Spacecraft: TIMEDSpacecraft, FECF: true, OCF: true}
}

// TIMEDChannel is a virtual channel of TIMED's downlink (table 14).
type TIMEDChannel uint8

// The channels in use.
const (
	TIMEDFill     TIMEDChannel = 0
	TIMEDDump     TIMEDChannel = 6 // from the recorder
	TIMEDRealTime TIMEDChannel = 7
)

func (c TIMEDChannel) String() string {
	return enumName("TIMEDChannel", c, "fill", "", "", "", "", "", "dump", "real time")
}
