package ccsds

import (
	"cmp"

	"github.com/satcodec/satcodec/internal/wire"
)

const farmUnit wire.Unit = "ccsds: FARM"

const (
	usualFARMWindow = 10
	maxFARMWindow   = 254
)

// FARMOptions configures a [FARM].
type FARMOptions struct {
	VirtualChannel uint8
	// Window is W, an even number from 2 to 254; 0 means 10. A sequence number
	// W/2 or more ahead, or more than W/2 behind, causes a lockout.
	Window int
	// Buffers is how many AD frames can be accepted and not yet released. 0
	// means no limit, and no need to call Release.
	Buffers int
	VR      uint8 // the sequence number that is expected first
}

// FARMVerdict is what a [FARM] did with a frame.
type FARMVerdict uint8

// The verdicts. Only an accepted frame's data is to be delivered.
const (
	FARMInvalid   FARMVerdict = iota // comes with an error, and changes nothing
	FARMAccepted                     // a BD frame, or the AD frame that was due
	FARMControl                      // a valid BC frame
	FARMAhead                        // frames before it are missing; sets Retransmit
	FARMBehind                       // a repeat
	FARMNoBuffer                     // was due, but there is no room; sets Wait and Retransmit
	FARMLockedOut                    // outside the window, which sets Lockout, or in a lockout
)

func (v FARMVerdict) String() string {
	return enumName("FARMVerdict", v, "invalid", "accepted", "control", "ahead", "behind", "no buffer", "locked out")
}

// FARMStats counts the frames that got each [FARMVerdict].
type FARMStats struct {
	Invalid, Accepted, Control, Ahead, Behind, NoBuffer, LockedOut int64
}

// FARM is FARM-1 (CCSDS 232.1), the spacecraft's end of COP-1 on one virtual
// channel. It accepts AD frames once each and in order, and reports in a [CLCW].
type FARM struct {
	opts         FARMOptions
	wrongOptions error
	state        CLCW // V(R), the flags and the counter, as they are reported
	held         int  // buffers in use
	counts       [FARMLockedOut + 1]int64
}

// NewFARM returns a FARM in the open state. Wrong options are the error of every Push.
func NewFARM(opts FARMOptions) *FARM {
	f := &FARM{opts: opts, state: CLCW{Report: opts.VR}}
	switch {
	case opts.VirtualChannel>>6 != 0:
		f.wrongOptions = farmUnit.Invalid("VirtualChannel", "is %d, which does not fit 6 bits", opts.VirtualChannel)
	case opts.Window < 0 || opts.Window > maxFARMWindow || opts.Window%2 != 0:
		f.wrongOptions = farmUnit.Invalid("Window", "is %d, want an even number up to %d", opts.Window, maxFARMWindow)
	default:
		f.wrongOptions = notNegative(farmUnit, "Buffers", opts.Buffers)
	}
	return f
}

// Push takes a frame that decoded without error. Discarding one is part of the
// protocol and no error; a frame of another channel or an unknown command is.
func (f *FARM) Push(frame TCFrame) (FARMVerdict, error) {
	verdict, err := f.judge(frame)
	f.counts[verdict]++
	return verdict, err
}

// Release frees the buffer of one accepted AD frame, which ends any wait.
func (f *FARM) Release() {
	if f.held > 0 {
		f.held--
		f.state.Wait = false
	}
}

// CLCW is the report for the downlink. Status, NoRF and NoBitLock are the
// caller's to set.
func (f *FARM) CLCW() CLCW {
	c := f.state
	c.COP, c.VirtualChannel = 1, f.opts.VirtualChannel
	return c
}

// Stats returns the counts so far.
func (f *FARM) Stats() FARMStats {
	n := &f.counts
	return FARMStats{
		Invalid: n[FARMInvalid], Accepted: n[FARMAccepted], Control: n[FARMControl],
		Ahead: n[FARMAhead], Behind: n[FARMBehind], NoBuffer: n[FARMNoBuffer], LockedOut: n[FARMLockedOut],
	}
}

func (f *FARM) judge(frame TCFrame) (FARMVerdict, error) {
	switch {
	case f.wrongOptions != nil:
		return FARMInvalid, f.wrongOptions
	case frame.VirtualChannel != f.opts.VirtualChannel:
		return FARMInvalid, farmUnit.Invalid("virtual channel", "is %d, want %d", frame.VirtualChannel, f.opts.VirtualChannel)
	case frame.Type == TCTypeAD:
		return f.sequenced(frame.Sequence), nil
	case frame.Type == TCTypeBD:
		f.countBypass()
		return FARMAccepted, nil
	case frame.Type != TCTypeBC:
		return FARMInvalid, farmUnit.Invalid("type", unknownTCType, frame.Type)
	}
	command, err := DecodeTCControl(frame.Data)
	if err != nil {
		return FARMInvalid, wire.Shift(err, tcHeaderLen)
	}
	f.obey(command)
	return FARMControl, nil
}

func (f *FARM) sequenced(sequence uint8) FARMVerdict {
	s := &f.state
	half := cmp.Or(f.opts.Window, usualFARMWindow) / 2
	switch ahead := int(int8(sequence - s.Report)); {
	case s.Lockout || ahead >= half || ahead < -half:
		s.Lockout = true
		return FARMLockedOut
	case ahead < 0:
		return FARMBehind
	case ahead > 0:
		s.Retransmit = true
		return FARMAhead
	case f.opts.Buffers > 0 && f.held == f.opts.Buffers:
		s.Wait, s.Retransmit = true, true
		return FARMNoBuffer
	}
	f.held = min(f.held+1, f.opts.Buffers)
	s.Report++
	s.Retransmit = false
	return FARMAccepted
}

func (f *FARM) obey(command TCControl) {
	f.countBypass()
	s := &f.state
	if command.SetVR {
		if s.Lockout {
			return
		}
		s.Report = command.VR
	}
	s.Lockout, s.Wait, s.Retransmit = false, false, false
}

func (f *FARM) countBypass() { f.state.FARMBCount = (f.state.FARMBCount + 1) % 4 }
