package pus

import (
	"cmp"
	"reflect"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/layout"
	"github.com/satcodec/satcodec/internal/wire"
)

// Layout reads and writes one tagged struct with no packet around it, for a
// beacon that is sent bare or a report whose type is known. The package comment
// describes the tags. It is safe for concurrent use.
//
// Decoding allocates only for strings, lists, times and packets.
type Layout[T any] struct{ engine *layout.Layout }

var _ satcodec.Codec[EventReport] = Layout[EventReport]{}

var errNoLayout = &satcodec.Error{
	Format: "pus", Field: "layout", Offset: wire.Nowhere, Detail: "was not made by NewLayout", Err: satcodec.ErrInvalid,
}

// NewLayout works out the layout of T, or says which field is wrongly declared.
// The profile matters only to a [Timestamp] and to tags that name its [Widths].
func NewLayout[T any](p Profile) (Layout[T], error) {
	if err := p.check(); err != nil {
		return Layout[T]{}, err
	}
	engine, err := compile(reflect.TypeFor[T](), p.layoutConfig())
	return Layout[T]{engine}, err
}

// Decode reads a value that fills b. If b has another size, the error gives both
// and the value is zero, since its fields could be shifted. With an impossible
// time the value still comes back.
func (l Layout[T]) Decode(b []byte) (T, error) {
	if l.engine == nil {
		var none T
		return none, errNoLayout
	}
	return layout.Decode[T](l.engine, b)
}

// Encode writes a value, computing its counts.
func (l Layout[T]) Encode(v T) ([]byte, error) { return l.Append(nil, v) }

// Append adds to dst what [Layout.Encode] returns.
func (l Layout[T]) Append(dst []byte, v T) ([]byte, error) {
	if l.engine == nil {
		return dst, errNoLayout
	}
	return l.engine.Append(dst, &v)
}

// Parameters lists the values of v by name, in wire order.
func (l Layout[T]) Parameters(v T) ([]Parameter, error) {
	if l.engine == nil {
		return nil, errNoLayout
	}
	return parameters(l.engine, &v)
}

func compile(t reflect.Type, config layout.Config) (*layout.Layout, error) {
	return layout.Compile(wire.Unit("pus: "+cmp.Or(t.Name(), "report")), t, config)
}

func (p *Profile) layoutConfig() layout.Config {
	format := p.Time
	return layout.Config{Widths: p.Widths.byName(), Leaves: []*layout.Leaf{
		layout.NewLeaf(format.size(), nil, format.decode, format.append),
		layout.NewLeaf(primaryHeaderLen, packetSize, ccsds.Decode,
			func(dst []byte, p ccsds.Packet) ([]byte, error) { return p.AppendBinary(dst) }),
	}}
}
