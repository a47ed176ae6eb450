package pus

import "cmp"

// Widths are the sizes, in bits, that the standard leaves to the mission. The
// standard reports use them, and so may your own tags, as in bits=@Event.
type Widths struct {
	// In these, 0 means the width in brackets.
	Count       int // of the entries of a list [8]
	Status      int // of anything that is enabled or disabled [8]
	Checksum    int // of memory or of a request sequence [16]
	Step        int // service 1 [8]
	FailureCode int // service 1 [16]
	Structure   int // service 3: a structure ID, in whole bytes [16]
	Interval    int // service 3: between collections [32]
	Function    int // service 3: a functional reporting definition [8]
	Parameter   int // services 3 and 20: a parameter ID [16]
	Event       int // service 5 [16]
	Memory      int // service 6: a memory ID [8]
	Address     int // service 6 [32]
	Length      int // service 6 [16]
	Source      int // service 11: who sent a request [16]
	Store       int // service 15: a packet store ID [8]
	Percent     int // service 15 [8]
	Sequence    int // service 21: a request sequence's name, in whole bytes [64]

	// These fields are optional: 0 leaves them out.
	DumpChecksum   int // service 6: after each dumped area
	TimeRate       int // service 9: the rate exponent
	TimeStatus     int // service 9
	SubSchedule    int // service 11
	Group          int // service 11
	RangeRetrieval int // service 15: the status of retrieval by time range
}

func (w *Widths) structure() int { return cmp.Or(w.Structure, 16) }
func (w *Widths) parameter() int { return cmp.Or(w.Parameter, 16) }

func (w *Widths) byName() map[string]int {
	return map[string]int{
		"Count":       cmp.Or(w.Count, 8),
		"Status":      cmp.Or(w.Status, 8),
		"Checksum":    cmp.Or(w.Checksum, 16),
		"Step":        cmp.Or(w.Step, 8),
		"FailureCode": cmp.Or(w.FailureCode, 16),
		"Structure":   w.structure(),
		"Interval":    cmp.Or(w.Interval, 32),
		"Function":    cmp.Or(w.Function, 8),
		"Parameter":   w.parameter(),
		"Event":       cmp.Or(w.Event, 16),
		"Memory":      cmp.Or(w.Memory, 8),
		"Address":     cmp.Or(w.Address, 32),
		"Length":      cmp.Or(w.Length, 16),
		"Source":      cmp.Or(w.Source, 16),
		"Store":       cmp.Or(w.Store, 8),
		"Percent":     cmp.Or(w.Percent, 8),
		"Sequence":    cmp.Or(w.Sequence, 64),

		"DumpChecksum":   w.DumpChecksum,
		"TimeRate":       w.TimeRate,
		"TimeStatus":     w.TimeStatus,
		"SubSchedule":    w.SubSchedule,
		"Group":          w.Group,
		"RangeRetrieval": w.RangeRetrieval,
	}
}

// checkID refuses the width of an ID that is not read through a tag.
func checkID(field string, bits int) error {
	if bits < 8 || bits > 32 || bits%8 != 0 {
		return profileUnit.Invalid(field, "is %d bits, want 8, 16, 24 or 32", bits)
	}
	return nil
}
