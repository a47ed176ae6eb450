package pus

import (
	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/layout"
	"github.com/satcodec/satcodec/internal/wire"
)

const timeService = 9

// Report is a packet, of either direction, with what its [Mission] knows of it.
type Report struct {
	// Packet has all the data as it was sent, a structure ID included. A time
	// packet has no header, so its Service, Subtype and Time are filled in.
	Packet
	Name      string // empty for an unknown kind of packet
	Structure uint32 // of TM[3,25] and TM[3,26]
	// Value points to the struct of the packet's [Definition]. It is nil if there
	// is none, or if the data does not fit it.
	Value any
}

// Decode reads one packet and the struct that it holds, which is all that it
// allocates besides that struct's strings and lists.
//
// An unknown service or structure is no error: Value is nil. Nor is there a Value
// with data of the wrong size, for which the error gives both sizes. With a wrong
// check or an impossible time, there is.
func (m *Mission) Decode(b []byte) (r Report, err error) {
	if err := m.ready(); err != nil {
		return r, err
	}
	at, err := m.profile.read(&r.Packet, b)
	if at == 0 || !m.identify(&r.Packet) {
		return r, err
	}
	k, data := newKey(r.Type, r.Service, r.Subtype), r.Data
	if k.hasStructure() {
		size := m.profile.Widths.structure() / 8
		if len(data) < size {
			r.Name = m.find(k, 0).name
			return r, join(err, packetUnit.Errorf(satcodec.ErrTruncated, int64(at), "structure ID", "is cut short: %d of %d bytes", len(data), size))
		}
		for _, c := range data[:size] {
			r.Structure = r.Structure<<8 | uint32(c)
		}
		k, data, at = k.withStructure(r.Structure), data[size:], at+size
	}
	e := m.find(k, r.APID)
	if r.Name = e.name; e.layout == nil {
		return r, err
	}
	var fault error
	if r.Value, fault = e.layout.New(data); fault != nil {
		return r, join(err, wire.Rename(wire.Shift(fault, int64(at)), label(k, r.Structure)))
	}
	if t, ok := r.Value.(*TimeReport); ok && r.NoHeader {
		r.Timestamp = t.Timestamp
	}
	return r, err
}

// identify reports whether a packet holds one whole message of a known kind. It
// gives a time packet the kind that its APID of 0 implies.
func (m *Mission) identify(p *Packet) bool {
	switch {
	case p.Sequence != ccsds.Unsegmented:
		return false
	case !p.NoHeader:
		return true
	case p.APID != 0 || p.Type != ccsds.Telemetry:
		return false
	}
	if p.Service, p.Subtype = timeService, 3; m.profile.Time.Kind == TimeCUC {
		p.Subtype = 2
	}
	return true
}

// Encode writes one packet. Its data is made of Structure and Value, a struct or
// a pointer to one; if Value is nil, it is Data as it stands.
func (m *Mission) Encode(r Report) ([]byte, error) { return m.Append(nil, r) }

// Append adds to dst what [Mission.Encode] returns.
func (m *Mission) Append(dst []byte, r Report) ([]byte, error) {
	l, k, err := m.layoutOf(&r)
	if err != nil {
		return dst, err
	}
	w := m.profile.begin(dst, &r.Packet)
	if l == nil {
		w.Bytes(r.Data)
	} else {
		if k.hasStructure() {
			wire.Put(&w, "structure ID", m.profile.Widths.structure(), r.Structure)
		}
		w.Nested(func(dst []byte) ([]byte, error) { return l.Append(dst, r.Value) })
	}
	return m.profile.finish(dst, &w, &r.Packet)
}

// Parameters lists the values of a report by name, in wire order. It has none
// if its Value is nil.
func (m *Mission) Parameters(r Report) ([]Parameter, error) {
	l, _, err := m.layoutOf(&r)
	if l == nil {
		return nil, err
	}
	return parameters(l, r.Value)
}

// layoutOf returns neither layout nor error for a report without Value.
func (m *Mission) layoutOf(r *Report) (l *layout.Layout, k key, err error) {
	if err := m.ready(); err != nil || r.Value == nil {
		return nil, k, err
	}
	if !m.identify(&r.Packet) {
		return nil, k, missionUnit.Invalid("Value", "is set in a segment, or in a packet with neither header nor APID 0")
	}
	if k = newKey(r.Type, r.Service, r.Subtype); k.hasStructure() {
		k = k.withStructure(r.Structure)
	}
	if l = m.find(k, r.APID).layout; l == nil {
		return nil, k, missionUnit.Invalid("Value", "is a %T, but %s has no struct", r.Value, label(k, r.Structure))
	}
	return l, k, nil
}
