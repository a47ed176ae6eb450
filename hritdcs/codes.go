package hritdcs

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/internal/wire"
)

// Rate is the code of a platform's data rate.
type Rate uint8

// The rates, named in bits a second. Codes 4 to 7 are reserved.
const (
	RateUndefined Rate = iota
	Rate100
	Rate300
	Rate1200
)

// Baud is the rate in bits a second, or 0 where the code does not give one.
func (r Rate) Baud() int {
	if r > Rate1200 {
		return 0
	}
	return [...]int{0, 100, 300, 1200}[r]
}

func (r Rate) String() string {
	return nameOf("Rate", r, "undefined rate", "100 bit/s", "300 bit/s", "1200 bit/s")
}

// Flags are the five bits that share a byte with the [Rate], in their places.
type Flags uint8

// The flags of a message. The others, and all of a missed message, are reserved.
const (
	FlagCS2          Flags = 0x08 // certification standard 2, not 1
	FlagParityErrors Flags = 0x10
	FlagNoEOT        Flags = 0x20 // the message had no end-of-transmission mark

	rateMask = 0x07
)

func (f Flags) String() string { return bitNames(f, "", "", "", "CS2", "parity errors", "no EOT") }

// ARM holds the abnormal received message flags. They compare a message with
// NOAA's platform description table (PDT), and do not mean that its data is bad.
type ARM uint8

// The ARM flags. The top bit is reserved.
const (
	ARMAddressCorrected ARM = 1 << iota
	ARMBadAddress           // not correctable
	ARMNotInPDT
	ARMPDTIncomplete
	ARMOutsideWindow
	ARMUnexpected
	ARMWrongChannel
)

func (a ARM) String() string {
	return bitNames(a, "address corrected", "bad address", "not in PDT", "PDT incomplete",
		"outside window", "unexpected", "wrong channel")
}

// Spacecraft is the satellite that relayed a message. Its value is the letter
// that text formats have for it; a block's reserved codes, 5 to 15, are themselves.
type Spacecraft uint8

// The spacecraft.
const (
	SpacecraftUnknown Spacecraft = 0
	SpacecraftEast    Spacecraft = 'E'
	SpacecraftWest    Spacecraft = 'W'
	SpacecraftCentral Spacecraft = 'C'
	SpacecraftTest    Spacecraft = 'T'

	// spacecraftOfCode is Table 5.
	spacecraftOfCode = "\x00EWCT\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f"
)

func (s Spacecraft) String() string {
	return letterName("Spacecraft", s, "\x00EWCT", "unknown", "GOES-East", "GOES-West", "GOES-Central", "GOES-Test")
}

// Modulation is the phase modulation index. Its value is its letter.
type Modulation uint8

// The modulation indices.
const (
	ModulationUnknown Modulation = 0
	ModulationNormal  Modulation = 'N'
	ModulationHigh    Modulation = 'H'
	ModulationLow     Modulation = 'L'

	// modulationOfCode is Table 4.
	modulationOfCode = "\x00NHL"
)

func (m Modulation) String() string {
	return letterName("Modulation", m, modulationOfCode, "unknown", "normal", "high", "low")
}

// Quality grades a message by its share of good phase. Its value is its letter.
type Quality uint8

// The grades.
const (
	QualityUnknown Quality = 0
	QualityGood    Quality = 'N' // normal
	QualityFair    Quality = 'F'
	QualityPoor    Quality = 'P'
)

func (q Quality) String() string {
	return letterName("Quality", q, "\x00NFP", "unknown", "good", "fair", "poor")
}

func letterName[T ~uint8](kind string, v T, letters string, names ...string) string {
	if i := strings.IndexByte(letters, byte(v)); i >= 0 {
		return names[i]
	}
	if isGraphic(byte(v)) {
		return fmt.Sprintf("%s(%c)", kind, byte(v))
	}
	return nameOf(kind, v)
}

// codeOf finds a letter in one of the tables above.
func codeOf[T ~uint8](w *wire.Writer, field string, v T, table string) uint8 {
	code := strings.IndexByte(table, byte(v))
	if code < 0 {
		w.Invalid(field, "is %v, which has no code", v)
	}
	return uint8(max(code, 0))
}

// Source is the two-character code of the ground station that received a message.
type Source [2]byte

// String gives the two characters. Bytes above 127 are taken as Latin-1.
func (s Source) String() string { return string([]rune{rune(s[0]), rune(s[1])}) }

// MarshalText gives the same as String.
func (s Source) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText reads what String gives.
func (s *Source) UnmarshalText(text []byte) error {
	chars := []rune(string(text))
	if len(chars) != len(s) || chars[0]|chars[1] > 0xFF {
		return wire.Unit("hritdcs: source").Invalid("code", "is %+.20q, want 2 characters", text)
	}
	*s = Source{byte(chars[0]), byte(chars[1])}
	return nil
}

// Name is the station's entry in Table 6, or "" if it has none.
func (s Source) Name() string {
	switch string(s[:]) {
	case "UP":
		return "NOAA WCDA prime, Wallops Island VA"
	case "UB":
		return "NOAA WCDA backup, Wallops Island VA"
	case "NP":
		return "NOAA NSOF prime, Suitland MD"
	case "NB":
		return "NOAA NSOF backup, Suitland MD"
	case "XE":
		return "USGS EDDN East, Sioux Falls SD"
	case "XW":
		return "USGS EDDN West, Sioux Falls SD"
	case "RE":
		return "USACE MVR East, Rock Island IL"
	case "RW":
		return "USACE MVR West, Rock Island IL"
	case "d1":
		return "NIFC West unit 1, Boise ID"
	case "d2":
		return "NIFC West unit 2, Boise ID"
	case "LE":
		return "USACE LRD East, Cincinnati OH"
	case "SF":
		return "SFWMD East, West Palm Beach FL"
	case "OW":
		return "USACE NOW, Omaha NE"
	}
	return ""
}
