package wod

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	ax25Unit    wire.Unit = "wod: AX.25 frame"
	addressUnit wire.Unit = "wod: address"
)

// The control and protocol bytes of the frames that carry whole-orbit data.
const (
	ControlUI    = 0x03 // unnumbered information
	PIDNone      = 0xF0 // no further protocol
	PIDFile      = 0xBB // PACSAT file broadcasts and requests, and text replies
	PIDDirectory = 0xBD // PACSAT directory broadcasts and requests
)

const (
	callsignSize = 6
	addressSize  = callsignSize + 1
	maxRepeaters = 8
	// The usual limit on an information field.
	maxInfoSize = 256

	controlPoll  = 0x10
	lastAddress  = 0x01
	ssidMask     = 0x1E
	reservedBits = 0x60
)

// Callsign is six characters of 7 bits, padded with spaces.
type Callsign [callsignSize]byte

func (c Callsign) String() string { return string(bytes.TrimRight(c[:], " ")) }

// MarshalText gives the callsign without its padding.
func (c Callsign) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText takes up to six characters.
func (c *Callsign) UnmarshalText(text []byte) error {
	if len(text) > callsignSize {
		return addressUnit.Invalid("callsign", "is %q, want at most %d characters", text, callsignSize)
	}
	*c = callsign(string(text))
	return nil
}

func callsign(text string) Callsign {
	c := Callsign{' ', ' ', ' ', ' ', ' ', ' '}
	copy(c[:], text)
	return c
}

// Regular reports whether c is capitals and digits, as AX.25 demands. Decoding
// does not insist: TIGRISAT sends a quotation mark.
func (c Callsign) Regular() bool {
	text := bytes.TrimRight(c[:], " ")
	for _, char := range text {
		if (char < 'A' || char > 'Z') && (char < '0' || char > '9') {
			return false
		}
	}
	return len(text) > 0
}

// Address is a station, or a name such as QST-1 that stands for a service.
type Address struct {
	Callsign Callsign
	SSID     uint8 // 4 bits
	// Flags is the rest of the SSID's byte: 0x80 for a command or a frame that
	// was repeated, and the reserved 0x60, which FalconSat-3 clears and others set.
	Flags uint8
}

// ParseAddress reads the usual notation, such as "PFS3-11", in either case.
// It sets the reserved bits.
func ParseAddress(text string) (Address, error) {
	name, digits, numbered := strings.Cut(strings.ToUpper(text), "-")
	a := Address{Callsign: callsign(name), Flags: reservedBits}
	if len(name) > callsignSize || !a.Callsign.Regular() {
		return Address{}, addressUnit.Invalid("callsign", "is %+q, want 1 to %d letters and digits", name, callsignSize)
	}
	if numbered {
		ssid, err := strconv.ParseUint(digits, 10, 4)
		if err != nil {
			return Address{}, addressUnit.Invalid("SSID", "is %+q, want 0 to 15", digits)
		}
		a.SSID = uint8(ssid)
	}
	return a, nil
}

func (a Address) String() string {
	if a.SSID == 0 {
		return a.Callsign.String()
	}
	return fmt.Sprintf("%v-%d", a.Callsign, a.SSID)
}

// AX25Frame is a frame without its FCS, as KISS carries it and [HDLCReader] yields it.
type AX25Frame struct {
	Destination, Source Address
	Repeaters           []Address // at most 8
	Control             uint8     // ControlUI for all that satellites broadcast
	PID                 uint8     // only in UI and I frames
	Info                []byte
	// Unshifted is a UI frame with two addresses in plain ASCII, as SE01 sends
	// against the standard. Their Flags then include the lowest bit.
	Unshifted bool
}

// IsUI reports whether f is unnumbered information, with or without the poll bit.
func (f AX25Frame) IsUI() bool { return f.Control&^controlPoll == ControlUI }

func (f AX25Frame) hasPID() bool { return f.IsUI() || f.Control&1 == 0 }

func (f AX25Frame) isUITo(name string) bool {
	return f.IsUI() && f.Destination.Callsign == callsign(name)
}

func uiFrame(to string, ssid uint8, source Address, pid uint8, info []byte) AX25Frame {
	return AX25Frame{
		Destination: Address{Callsign: callsign(to), SSID: ssid, Flags: reservedBits},
		Source:      source, Control: ControlUI, PID: pid, Info: info,
	}
}

// DecodeAX25 reads a frame of any kind, with a control field of one byte. It
// allocates only for repeaters.
func DecodeAX25(b []byte) (AX25Frame, error) {
	r := wire.NewReader(ax25Unit, b)
	f := AX25Frame{Unshifted: isUnshifted(b)}
	var last bool
	if f.Destination, last = readAddress(&r, "destination", f.Unshifted); last && !f.Unshifted {
		r.Invalid("destination", "is marked as the last address")
	}
	f.Source, last = readAddress(&r, "source", f.Unshifted)
	for !last && r.Err() == nil {
		var repeater Address
		repeater, last = readAddress(&r, "repeater", false)
		if f.Repeaters = append(f.Repeaters, repeater); len(f.Repeaters) > maxRepeaters {
			r.Invalid("repeater", "is one more than the %d allowed", maxRepeaters)
		}
	}
	if f.Control = wire.LE[uint8](&r, "control", 8); f.hasPID() {
		f.PID = wire.LE[uint8](&r, "PID", 8)
	}
	f.Info = r.Rest()
	return f, r.Err()
}

// isUnshifted cannot take a standard frame for one: shifted letters are not ASCII.
func isUnshifted(b []byte) bool {
	return len(b) > 2*addressSize && b[0] >= 'A' && b[0] <= 'Z' && b[2*addressSize] == ControlUI &&
		Callsign(b).Regular() && Callsign(b[addressSize:]).Regular()
}

func readAddress(r *wire.Reader, field string, unshifted bool) (a Address, last bool) {
	var b [addressSize]byte
	r.Fill(field, b[:])
	tail := b[callsignSize]
	a = Address{Callsign: Callsign(b[:]), SSID: tail & ssidMask >> 1, Flags: tail &^ ssidMask}
	if unshifted {
		return a, true
	}
	var lowBits byte
	for i, char := range a.Callsign {
		a.Callsign[i], lowBits = char>>1, lowBits|char
	}
	if lowBits&lastAddress != 0 {
		r.Invalid(field, "is not a callsign")
	}
	a.Flags &^= lastAddress
	return a, tail&lastAddress != 0
}

// AppendBinary adds the frame to dst, without an FCS.
func (f AX25Frame) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(ax25Unit, dst)
	f.putAddress(&w, "destination", f.Destination, false)
	f.putAddress(&w, "source", f.Source, len(f.Repeaters) == 0)
	if len(f.Repeaters) > maxRepeaters {
		w.Invalid("repeater", "count is %d, at most %d fit", len(f.Repeaters), maxRepeaters)
	}
	for i, repeater := range f.Repeaters {
		f.putAddress(&w, "repeater", repeater, i == len(f.Repeaters)-1)
	}
	wire.PutLE(&w, "control", 8, f.Control)
	if f.Unshifted && (len(f.Repeaters) > 0 || !isUnshifted(w.Written())) {
		w.Invalid("addresses", "can be unshifted only in a UI frame with two regular callsigns")
	}
	if f.hasPID() {
		wire.PutLE(&w, "PID", 8, f.PID)
	}
	w.Bytes(f.Info)
	return w.Done()
}

func (f AX25Frame) putAddress(w *wire.Writer, field string, a Address, last bool) {
	if a.SSID > ssidMask>>1 || a.Flags&(ssidMask|flag(!f.Unshifted, lastAddress)) != 0 {
		w.Invalid(field, "has SSID %d and flags %#02x, which do not fit their bits", a.SSID, a.Flags)
	}
	var b [addressSize]byte
	for i, char := range a.Callsign {
		if char > 0x7F {
			w.Invalid(field, "has a character that is not ASCII")
		}
		b[i] = char << flag(!f.Unshifted, 1)
	}
	b[callsignSize] = a.Flags | a.SSID<<1 | flag(last && !f.Unshifted, lastAddress)
	w.Bytes(b[:])
}

// beginsAsAX25 reports whether b opens with two regular callsigns, which noise does not.
func beginsAsAX25(b []byte) bool {
	if len(b) < 2*addressSize || (b[0]|b[1]|b[2]|b[3]|b[4]|b[5]|b[7]|b[8]|b[9]|b[10]|b[11]|b[12])&lastAddress != 0 {
		return false
	}
	r := wire.NewReader(ax25Unit, b)
	destination, _ := readAddress(&r, "destination", false)
	source, _ := readAddress(&r, "source", false)
	return destination.Callsign.Regular() && source.Callsign.Regular()
}
