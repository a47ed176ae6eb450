package ccsds

import "github.com/satcodec/satcodec/internal/wire"

const (
	tcControlUnit wire.Unit = "ccsds: TC control command"

	tcUnlock = 0x00
	tcSetVR  = 0x82
)

// TCControl is the data of a BC frame: a command to the [FARM]. The zero value
// is Unlock.
type TCControl struct {
	SetVR bool  // the command is Set V(R)
	VR    uint8 // the sequence number that it makes the FARM expect
}

// DecodeTCControl reads Unlock (00) or Set V(R) (82 00 and the value).
func DecodeTCControl(b []byte) (c TCControl, err error) {
	r := wire.NewReader(tcControlUnit, b)
	switch code := wire.Bits[uint8](&r, "command", 8); code {
	case tcUnlock:
	case tcSetVR:
		r.Expect("qualifier", 8, 0)
		c = TCControl{SetVR: true, VR: wire.Bits[uint8](&r, "V(R)", 8)}
	default:
		r.Invalid("command", "is %02x, want 00 (Unlock) or 82 (Set V(R))", code)
	}
	return c, r.Done()
}

// AppendBinary adds the command to dst.
func (c TCControl) AppendBinary(dst []byte) ([]byte, error) {
	switch {
	case c.SetVR:
		return append(dst, tcSetVR, 0, c.VR), nil
	case c.VR != 0:
		return dst, tcControlUnit.Invalid("V(R)", "is %d, but Unlock has none: set SetVR", c.VR)
	}
	return append(dst, tcUnlock), nil
}
