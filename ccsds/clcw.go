package ccsds

import "github.com/satcodec/satcodec/internal/wire"

const clcwUnit wire.Unit = "ccsds: CLCW"

// CLCW is a communications link control word (CCSDS 232.0): the spacecraft's
// report on the uplink, carried in a frame's OCF.
type CLCW struct {
	Version        uint8
	Status         uint8 // the mission's own
	COP            uint8 // the procedure in effect: 1 is COP-1
	VirtualChannel uint8 // of the uplink
	Spare          uint8 // the two bits after VirtualChannel
	NoRF           bool
	NoBitLock      bool
	Lockout        bool
	Wait           bool
	Retransmit     bool
	FARMBCount     uint8 // bypass frames accepted, modulo 4
	Reserved       bool  // the bit before Report
	Report         uint8 // the sequence number that is expected next
}

// DecodeCLCW reads the four bytes of an OCF. One that begins with a 1 bit is
// another kind of report, and an error.
func DecodeCLCW(b []byte) (CLCW, error) {
	r := wire.NewReader(clcwUnit, b)
	r.Expect("control word type", 1, 0)
	c := CLCW{
		Version:        wire.Bits[uint8](&r, "version", 2),
		Status:         wire.Bits[uint8](&r, "status", 3),
		COP:            wire.Bits[uint8](&r, "COP", 2),
		VirtualChannel: wire.Bits[uint8](&r, "virtual channel", 6),
		Spare:          wire.Bits[uint8](&r, "spare", 2),
		NoRF:           r.Flag("no RF"),
		NoBitLock:      r.Flag("no bit lock"),
		Lockout:        r.Flag("lockout"),
		Wait:           r.Flag("wait"),
		Retransmit:     r.Flag("retransmit"),
		FARMBCount:     wire.Bits[uint8](&r, "FARM-B count", 2),
		Reserved:       r.Flag("reserved"),
		Report:         wire.Bits[uint8](&r, "report", 8),
	}
	return c, r.Done()
}

// AppendBinary adds the control word to dst.
func (c CLCW) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(clcwUnit, dst)
	w.Const(1, 0)
	wire.Put(&w, "version", 2, c.Version)
	wire.Put(&w, "status", 3, c.Status)
	wire.Put(&w, "COP", 2, c.COP)
	wire.Put(&w, "virtual channel", 6, c.VirtualChannel)
	wire.Put(&w, "spare", 2, c.Spare)
	w.Flag(c.NoRF)
	w.Flag(c.NoBitLock)
	w.Flag(c.Lockout)
	w.Flag(c.Wait)
	w.Flag(c.Retransmit)
	wire.Put(&w, "FARM-B count", 2, c.FARMBCount)
	w.Flag(c.Reserved)
	wire.Put(&w, "report", 8, c.Report)
	return w.Done()
}
