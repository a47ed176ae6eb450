package pus

import (
	"cmp"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const profileUnit wire.Unit = "pus: profile"

// Profile is what a mission chooses and its packets do not say. It reads and
// writes their headers; a [Mission] also reads what they hold.
//
// The zero value is PUS-C with a CRC and the seven-byte CDS time.
type Profile struct {
	Version Version
	// VersionNumber is what opens a secondary header. 0 means the standard's: 1
	// for PUS-A and 2 for PUS-C. It cannot tell them apart, for LUME-1 sends
	// PUS-C with a 1.
	VersionNumber uint8
	Time          TimeFormat
	Check         Check

	// The optional fields of PUS-A, 0 where absent. PUS-C fixes each at 2 bytes,
	// and there they must be left 0.
	CounterBytes     int // up to 2
	DestinationBytes int // up to 4
	SourceBytes      int // up to 4

	// Padding at the end of the secondary header, up to 255 bytes.
	TMSpareBytes, TCSpareBytes int

	Widths Widths
}

var _ satcodec.Codec[Packet] = Profile{}

// Version is an edition of the standard.
type Version uint8

// The editions.
const (
	VersionC Version = iota // ECSS-E-ST-70-41C, 2016
	VersionA                // ECSS-E-70-41A, 2003
)

func (v Version) String() string { return enumName("Version", v, "PUS-C", "PUS-A") }

// Check is the packet error control (PEC) that ends a packet and covers all of it.
type Check uint8

// The kinds of check.
const (
	CheckCRC Check = iota // CRC-16/CCITT-FALSE
	CheckISO              // the ISO 8473 sum; a check byte of 00 is accepted, and written back as FF
	CheckNone
)

func (c Check) String() string { return enumName("Check", c, "CRC", "ISO", "none") }

func (c Check) trailer() checksum.Trailer {
	switch c {
	case CheckCRC:
		return checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse}
	case CheckISO:
		return checksum.Trailer{Algorithm: checksum.ISO255}
	default:
		return checksum.Trailer{}
	}
}

func (p *Profile) check() error {
	switch {
	case p.Version > VersionA:
		return profileUnit.Invalid("Version", "is unknown: %v", p.Version)
	case p.VersionNumber > 15:
		return profileUnit.Invalid("VersionNumber", "is %d, which does not fit 4 bits", p.VersionNumber)
	case p.Check > CheckNone:
		return profileUnit.Invalid("Check", "is unknown: %v", p.Check)
	case p.Version == VersionC && p.CounterBytes|p.DestinationBytes|p.SourceBytes != 0:
		return profileUnit.Invalid("Version", "is PUS-C, which fixes the sizes of counter, destination and source")
	}
	return cmp.Or(
		checkSize("CounterBytes", p.CounterBytes, 2),
		checkSize("DestinationBytes", p.DestinationBytes, 4),
		checkSize("SourceBytes", p.SourceBytes, 4),
		checkSize("TMSpareBytes", p.TMSpareBytes, 255),
		checkSize("TCSpareBytes", p.TCSpareBytes, 255),
		p.Time.check(),
	)
}

func checkSize(field string, size, most int) error {
	if size < 0 || size > most {
		return profileUnit.Invalid(field, "is %d, want 0 to %d", size, most)
	}
	return nil
}

func (p *Profile) versionNumber() uint64 {
	switch {
	case p.VersionNumber != 0:
		return uint64(p.VersionNumber)
	case p.Version == VersionA:
		return 1
	default:
		return 2
	}
}

// optionalBits is the width of a field that only PUS-A leaves to the mission.
func (p *Profile) optionalBits(size int) int {
	if p.Version == VersionC {
		return 16
	}
	return 8 * size
}

func enumName[T ~uint8](kind string, v T, names ...string) string {
	if int(v) >= len(names) {
		return fmt.Sprintf("%s(%d)", kind, v)
	}
	return names[v]
}
