package pus

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"sync"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/layout"
	"github.com/satcodec/satcodec/internal/wire"
)

const missionUnit wire.Unit = "pus: mission"

// Definition says what one kind of packet holds.
type Definition struct {
	Type             ccsds.PacketType
	Service, Subtype uint8
	// Structure is the ID that opens a housekeeping or diagnostic report,
	// TM[3,25] or TM[3,26]. Value describes what follows it.
	Structure uint32
	// APID, unless 0, confines the definition to one application process, where
	// it outranks a general one.
	APID uint16
	Name string
	// Value is any value of the tagged struct, or nil to leave the data unread.
	Value any
}

// Mission maps packets to the structs that they hold. It has the standard
// reports of its version, and its own definitions. The zero value has only the
// standard reports, in the zero [Profile]. It is safe for concurrent use.
type Mission struct {
	declare func() (Profile, []Definition) // so that a ready-made mission is built on first use
	once    sync.Once
	err     error

	profile Profile
	own     []Definition
	entries map[key]entry
	byAPID  bool // some definition has one
}

var _ satcodec.Codec[Report] = (*Mission)(nil)

// key has no padding, which lets a map hash it in one step.
type key struct {
	structure        uint32
	apid             uint16 // and in its spare bits, the flags below
	service, subtype uint8
}

const (
	keyTelecommand = 1 << 15
	keyStructure   = 1 << 14
)

type entry struct {
	name   string
	layout *layout.Layout // nil where the data is not described
}

func newKey(t ccsds.PacketType, service, subtype uint8) key {
	k := key{service: service, subtype: subtype}
	if t == ccsds.Telecommand {
		k.apid = keyTelecommand
	}
	return k
}

// hasStructure reports whether packets of this kind open with a structure ID.
func (k key) hasStructure() bool {
	return k.service == 3 && (k.subtype == 25 || k.subtype == 26) && k.apid&keyTelecommand == 0
}

func (k key) withStructure(id uint32) key {
	k.structure, k.apid = id, k.apid|keyStructure
	return k
}

// NewMission checks the profile and the definitions, and works out each layout
// once. A definition may replace a standard report, but not another definition.
func NewMission(p Profile, definitions ...Definition) (*Mission, error) {
	m := &Mission{declare: func() (Profile, []Definition) { return p, slices.Clone(definitions) }}
	if err := m.ready(); err != nil {
		return nil, err
	}
	return m, nil
}

// Profile returns the mission's profile, which reads the headers alone.
func (m *Mission) Profile() Profile {
	if m.ready() != nil {
		return Profile{}
	}
	return m.profile
}

// Definitions returns a copy of the mission's own definitions, from which
// [NewMission] can make a variant of it.
func (m *Mission) Definitions() []Definition {
	if m.ready() != nil {
		return nil
	}
	return slices.Clone(m.own)
}

func (m *Mission) ready() error {
	if m == nil {
		return missionUnit.Invalid("mission", "is nil")
	}
	m.once.Do(func() { m.err = m.build() })
	return m.err
}

func (m *Mission) build() error {
	if m.declare != nil {
		m.profile, m.own = m.declare()
	}
	if err := cmp.Or(m.profile.check(), checkID("Widths.Structure", m.profile.Widths.structure())); err != nil {
		return err
	}
	m.entries = map[key]entry{}
	b := builder{m, m.profile.layoutConfig(), map[reflect.Type]*layout.Layout{}}
	for _, d := range m.own {
		k, err := m.keyOf(d)
		if err == nil {
			err = b.add(k, d)
		}
		if err != nil {
			return wire.Rename(err, "definition of "+d.label())
		}
		m.byAPID = m.byAPID || d.APID != 0
	}
	for _, d := range standardDefinitions(m.profile.Version) {
		k := newKey(d.Type, d.Service, d.Subtype)
		if _, replaced := m.entries[k]; replaced {
			continue
		}
		if err := b.add(k, d); err != nil {
			return wire.Rename(err, "standard report "+d.label())
		}
	}
	return nil
}

func (d *Definition) label() string {
	return label(newKey(d.Type, d.Service, d.Subtype), d.Structure)
}

// label names a kind of packet in an error.
func label(k key, structure uint32) string {
	name := kind(ccsds.PacketType(k.apid/keyTelecommand), k.service, k.subtype)
	if k.hasStructure() {
		return fmt.Sprintf("%s structure %d", name, structure)
	}
	return name
}

func (m *Mission) keyOf(d Definition) (key, error) {
	k := newKey(d.Type, d.Service, d.Subtype)
	switch bits := m.profile.Widths.structure(); {
	case d.Type > ccsds.Telecommand:
		return k, missionUnit.Invalid("Type", "is unknown: %v", d.Type)
	case d.APID > ccsds.IdleAPID:
		return k, missionUnit.Invalid("APID", "is %d, which does not fit 11 bits", d.APID)
	case uint64(d.Structure)>>bits != 0:
		return k, missionUnit.Invalid("Structure", "does not fit %d bits", bits)
	case k.hasStructure():
		k = k.withStructure(d.Structure)
	case d.Structure != 0:
		return k, missionUnit.Invalid("Structure", "is %d, but only TM[3,25] and TM[3,26] have one", d.Structure)
	}
	k.apid |= d.APID
	if _, taken := m.entries[k]; taken {
		return k, missionUnit.Invalid("definition", "is given twice")
	}
	return k, nil
}

type builder struct {
	*Mission
	config  layout.Config
	layouts map[reflect.Type]*layout.Layout
}

func (b *builder) add(k key, d Definition) (err error) {
	t := reflect.TypeOf(d.Value)
	if t != nil && t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t != nil && b.layouts[t] == nil {
		b.layouts[t], err = compile(t, b.config)
	}
	b.entries[k] = entry{d.Name, b.layouts[t]}
	return err
}

// find prefers a definition for the APID, and for an unknown structure gives the
// name of its kind.
func (m *Mission) find(k key, apid uint16) entry {
	if m.byAPID {
		narrow := k
		narrow.apid |= apid & ccsds.IdleAPID
		if e, ok := m.entries[narrow]; ok {
			return e
		}
	}
	e, ok := m.entries[k]
	if !ok && k.apid&keyStructure != 0 {
		return m.entries[key{service: k.service, subtype: k.subtype}]
	}
	return e
}
