package ccsds

import (
	"iter"
	"sort"
)

// TIMEDAPID is what the memo says of an application process identifier (table 16).
type TIMEDAPID struct {
	APID        uint16
	Subsystem   string
	Side        int  // 1 or 2; 0 where there are no sides
	Diagnostic  bool // sent on the diagnostic channel
	Description string
}

// LookupTIMEDAPID reports whether the memo lists an APID. Most of those of the
// instruments are not listed; [TIMEDAPIDOwner] still knows whose they are.
func LookupTIMEDAPID(apid uint16) (TIMEDAPID, bool) {
	for side, rowAPID := range [...]uint16{apid, apid - timedSideOffset} {
		i := sort.Search(len(timedAPIDRows), func(i int) bool { return timedAPIDRows[i].apid >= rowAPID })
		if i == len(timedAPIDRows) || timedAPIDRows[i].apid != rowAPID {
			continue
		}
		row := &timedAPIDRows[i]
		found := TIMEDAPID{apid, row.subsystem, int(row.sides), row.sides == timedBothDiagnostic, row.description}
		if row.sides >= timedBoth {
			found.Side = 1 + side
		} else if side > 0 {
			continue
		}
		return found, true
	}
	return TIMEDAPID{APID: apid}, false
}

// TIMEDAPIDs yields the 283 APIDs that the memo lists, in order.
func TIMEDAPIDs() iter.Seq[TIMEDAPID] {
	return func(yield func(TIMEDAPID) bool) {
		for apid := range uint16(IdleAPID + 1) {
			if found, ok := LookupTIMEDAPID(apid); ok && !yield(found) {
				return
			}
		}
	}
}

// TIMEDAPIDOwner names the subsystem or instrument in whose range of 128 an
// APID lies (table 15). It is empty above 2047.
func TIMEDAPIDOwner(apid uint16) string {
	switch {
	case apid > IdleAPID:
		return ""
	case apid == IdleAPID:
		return "Idle Packets"
	}
	return [...]string{
		"C&DH #1", "C&DH #2", "G&C #1", "G&C #2", "Active G&C", "Inactive G&C", "GNS #1", "GNS #2",
		"Ground System", "GUVI", "TIDI", "SABER", "SEE", "Power #1", "Power #2", "spare",
	}[apid>>7]
}
