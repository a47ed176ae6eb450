package ccsds

import "fmt"

// TIMEDSource is where a frame came from: 16 times its source type, plus its
// index (table 4b).
type TIMEDSource uint8

// The sources that a station is likely to write. String knows all.
const (
	TIMEDFromSimulation TIMEDSource = 0x22
	TIMEDFromLoopBack   TIMEDSource = 0x31
	TIMEDFromSpacecraft TIMEDSource = 0x41
	TIMEDFromGSE        TIMEDSource = 0x51
)

// Type is 1 for an emulator, 2 a simulation, 3 a loop-back, 4 the spacecraft,
// 5 ground support equipment and 8 the user's own.
func (s TIMEDSource) Type() uint8 { return uint8(s >> 4) }

// Index tells the sources of one type apart.
func (s TIMEDSource) Index() uint8 { return uint8(s & 0xF) }

var timedSourceNames = [...]string{
	0x11: "GUVI spacecraft emulator", "SABER spacecraft emulator", "SEE spacecraft emulator", "TIDI spacecraft emulator",
	"GNS mini-MOC 1", "GNS mini-MOC 2", "G&C mini-MOC 1", "G&C mini-MOC 2", "IEM mini-MOC 1", "IEM mini-MOC 2",
	0x21: "TOPS", "software simulation",
	0x31: "front-end hardware simulation",
	0x41: "spacecraft",
	0x51: "GSE", "MPCF sc1_rt", "MPCF sc2_rt", "MPCF dev", "MPCF tops", "MPCF iem_mm1_rt", "MPCF iem_mm2_rt",
}

func (s TIMEDSource) String() string {
	const userDefined = 8
	if s.Type() == userDefined {
		return fmt.Sprintf("user-defined %d", s.Index())
	}
	return enumName("TIMEDSource", s, timedSourceNames[:]...)
}

// Equipment lists what table 4b puts behind a source. Several share one.
func (s TIMEDSource) Equipment() []string {
	switch s {
	case 21:
		return []string{"GPS Simulator PC 1"}
	case 23:
		return []string{"TASTIE 1"}
	case 24:
		return []string{"TASTIE 2"}
	case 25:
		return []string{"PASS 1", "IEM Test Bed 1"}
	case 26:
		return []string{"IEM Test Bed 2", "PASS 2"}
	case 33:
		return []string{"TASTIE - TOPS"}
	case TIMEDFromGSE:
		return []string{
			"60 ft Antenna Controller", "Blockhouse Control Unit", "Front End 1", "Front End 2", "Front End 3", "Front End 4",
			"GPS Simulator PC 2", "RFGE", "Solar Array Simulator", "TASTIE - TINTS", "USN",
		}
	}
	return nil
}

// TIMEDPath is the way through a station: 0 at APL, and a front-end processor
// from 1 to 4 in the Universal Space Network.
type TIMEDPath uint8

func (p TIMEDPath) String() string {
	return enumName("TIMEDPath", p, "APL", "USN FEP1", "USN FEP2", "USN FEP3", "USN FEP4")
}

// TIMEDFrontEnd is the equipment or station that received a frame.
type TIMEDFrontEnd uint8

// The front ends of table 4a.
const (
	TIMEDFE1 TIMEDFrontEnd = iota + 1
	TIMEDFE2
	TIMEDFE3 // the primary station, at APL
	TIMEDFE4
	TIMEDGCEmulator
	TIMEDGPSEmulator
	TIMEDMOC
	TIMEDUSNManagement
	TIMEDUSNAlaska
	TIMEDUSNAustralia
	TIMEDUSNHawaii
	TIMEDUSNSweden
	TIMEDUSNOther
	TIMEDWDISC
)

func (f TIMEDFrontEnd) String() string {
	return enumName("TIMEDFrontEnd", f, "", "FE1", "FE2", "FE3", "FE4", "G&C bench-test emulator", "GPS bench-test emulator",
		"MOC", "USN NMC", "USAK01 Alaska", "AUWA01 Australia", "USHI01 Hawaii", "SEKI01 Sweden", "USN other", "TDRSS WDISC")
}

// TIMEDSlip is the code for a bit slip. It is not two's complement: 9 to 11 are
// 1 to 3 bits late, and 13 to 15 are 1 to 3 bits early.
type TIMEDSlip uint8

const (
	timedLate  = 8
	timedEarly = 12
)

// Bits is how late the marker came, negative for early. It reports false for a
// code that the memo does not define.
func (s TIMEDSlip) Bits() (bits int, ok bool) {
	switch {
	case s > timedLate && s < timedEarly:
		return int(s) - timedLate, true
	case s > timedEarly && s < 16:
		return timedEarly - int(s), true
	}
	return 0, s == 0
}

func (s TIMEDSlip) String() string {
	return enumName("TIMEDSlip", s, "none", "", "", "", "", "", "", "",
		"", "1 bit late", "2 bits late", "3 bits late", "", "1 bit early", "2 bits early", "3 bits early")
}

// timedSlipOf writes a longer slip as one of three bits.
func timedSlipOf(bits int) TIMEDSlip {
	switch {
	case bits > 0:
		return TIMEDSlip(timedLate + min(bits, 3))
	case bits < 0:
		return TIMEDSlip(timedEarly + min(-bits, 3))
	}
	return 0
}
