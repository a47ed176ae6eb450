package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/ccsds"
)

// timedPacketUnit has a receipt if it came in a ground record.
type timedPacketUnit struct {
	spacePacketUnit
	timed   ccsds.TIMEDPacket
	receipt *ccsds.TIMEDReceipt
}

func (u timedPacketUnit) text(t *text) {
	p, when, channel := u.timed, "no time", ""
	if !p.Untimed {
		when = utc(p.Time())
	}
	if u.from != nil {
		channel = fmt.Sprintf("%-9v  ", ccsds.TIMEDChannel(u.from.VirtualChannel))
	}
	t.line("%-27s  %sAPID %03X  count %5d  %s  %s%s", when, channel, p.APID, p.Count, preview(p.Data, 6), timedName(p.APID),
		joinSet([]setFlag{{u.recorderError(), "recorder error"}}))
}

func timedName(apid uint16) string {
	a, listed := ccsds.LookupTIMEDAPID(apid)
	if !listed {
		return ccsds.TIMEDAPIDOwner(apid)
	}
	if a.Side != 0 {
		a.Subsystem += fmt.Sprintf(" #%d", a.Side)
	}
	return strings.TrimSpace(a.Subsystem + " " + a.Description)
}

func (u timedPacketUnit) recorderError() bool {
	if u.from == nil {
		return u.receipt != nil && u.receipt.RecorderError
	}
	f, _ := ccsds.TIMEDFrameOf(*u.from) // an STP has only the header, which is all that is needed
	return f.RecorderError
}

func (u timedPacketUnit) json() fields {
	p := u.timed
	var channel any
	if u.from != nil {
		channel = u.from.VirtualChannel
	}
	return slices.Concat(fields{
		{"time", p.Time()}, {"gps_seconds", p.Seconds}, {"vc", channel}, {"apid", p.APID}, {"name", timedName(p.APID)},
		{"sequence", p.Sequence}, {"count", p.Count}, {"recorder_error", u.recorderError()},
	}, receiptFields(u.receipt), fields{{"data", p.Data}})
}

func (u timedPacketUnit) csv() []fields { return []fields{u.json()} }

func receiptFields(h *ccsds.TIMEDReceipt) fields {
	if h == nil {
		return nil
	}
	return fields{
		{"record", h.Type}, {"receipt_time", h.Time()}, {"source", h.Source}, {"path", h.Path}, {"front_end", h.FrontEnd},
		{"sync", h.Sync}, {"corrected", h.RSCorrected}, {"good", h.Good},
	}
}

type timedFrameUnit struct {
	frameUnit
	timed   ccsds.TIMEDFrame
	receipt *ccsds.TIMEDReceipt
}

// newTIMEDFrameUnit shows a frame that is not of TIMED's form as any other.
func newTIMEDFrameUnit(plain frameUnit, receipt *ccsds.TIMEDReceipt) unit {
	timed, err := ccsds.TIMEDFrameOf(plain.frame)
	if err != nil {
		return plain
	}
	return timedFrameUnit{plain, timed, receipt}
}

func (u timedFrameUnit) text(t *text) {
	f, reception := u.timed, u.reception()
	if h := u.receipt; h != nil {
		reception = fmt.Sprintf("  received %s by %v", utc(h.Time()), h.FrontEnd)
	}
	t.line("%s  %-9v  count %3d  master %3d%s%s%s", utc(f.Time()), f.Channel, f.Count, f.TM.MasterCount, u.control(), reception,
		joinSet([]setFlag{{f.RecorderError, "recorder error"}}))
}

func (u timedFrameUnit) json() fields {
	f := u.timed
	return slices.Concat(fields{
		{"time", f.Time()}, {"gps_seconds", f.Seconds}, {"channel", f.Channel},
		{"recorder_error", f.RecorderError}, {"recorder_diagnostic", f.RecorderDiagnostic},
	}, receiptFields(u.receipt), u.frameUnit.json())
}

func (u timedFrameUnit) csv() []fields { return []fields{u.json()} }
