// Package layout packs tagged structs, and lists their fields. It is the engine
// behind package pus, whose comment describes the tags.
//
// Compile flattens a type once into fields at fixed offsets in memory. Those
// offsets come from reflect alone, never from input, and every exported method
// checks the type of its argument before it uses them.
package layout

import (
	"cmp"
	"reflect"
	"unsafe"

	"github.com/satcodec/satcodec/internal/wire"
)

// Config is what a declaration may refer to.
type Config struct {
	// Widths are the numbers of bits that tags name as @Name.
	Widths map[string]int
	Leaves []*Leaf
}

func (c *Config) leaf(t reflect.Type) *Leaf {
	for _, leaf := range c.Leaves {
		if leaf.typ == t {
			return leaf
		}
	}
	return nil
}

// Leaf reads and writes a type that has a wire form of its own.
type Leaf struct {
	typ     reflect.Type
	minSize int
	size    func(start []byte) int
	decode  func(to unsafe.Pointer, b []byte) error
	append  func(dst []byte, from unsafe.Pointer) ([]byte, error)
}

// NewLeaf describes a T of at least minSize bytes. Given those, size returns its
// whole size; if nil, that is minSize.
func NewLeaf[T any](minSize int, size func(start []byte) int, decode func([]byte) (T, error), appendTo func([]byte, T) ([]byte, error)) *Leaf {
	return &Leaf{
		typ: reflect.TypeFor[T](), minSize: minSize, size: size,
		decode: func(to unsafe.Pointer, b []byte) (err error) {
			*(*T)(to), err = decode(b)
			return err
		},
		append: func(dst []byte, from unsafe.Pointer) ([]byte, error) { return appendTo(dst, *(*T)(from)) },
	}
}

// Layout is the wire form of a type. It is safe for concurrent use.
type Layout struct {
	unit     wire.Unit
	typ      reflect.Type
	fields   []field
	steps    []step
	minSize  int // bytes, with every list empty
	variable bool
	flat     bool // of one size, with no list or leaf
}

type kind uint8

const (
	kindUint kind = iota
	kindInt
	kindBool
	kindFloat
	kindString
	kindBytes
	kindList
	kindLeaf
)

// extent is what decides the length of a string or slice.
type extent uint8

const (
	extentTail   extent = iota // whatever the other fields leave
	extentFixed                // size=
	extentPrefix               // count= with a width
	extentField                // count= with the name of a field
)

// Meaning is what a tag says of a value.
type Meaning struct {
	Unit          string
	Scale, Offset float64
}

type field struct {
	Meaning
	name   string
	kind   kind
	typ    reflect.Type
	at     uintptr // in memory, from the start of the struct
	memory int     // its size there
	bits   int     // of a number, or of the prefix of a list
	little bool
	spare  bool

	extent  extent
	size    int // elements, with extentFixed
	max     int // elements; 0 is no limit
	partner *field
	element *Layout
	leaf    *Leaf
}

func (f *field) isNumber() bool { return f.kind <= kindFloat }

// elementSize is the least that one element takes on the wire.
func (f *field) elementSize() int {
	if f.kind == kindList {
		return f.element.minSize
	}
	return 1
}

// Fields is the number of values in the type, with each list as one.
func (l *Layout) Fields() int { return len(l.fields) }

// address finds the value behind a *T, or a copy of a T.
func (l *Layout) address(v any) (unsafe.Pointer, error) {
	switch value := reflect.ValueOf(v); {
	case value.Kind() == reflect.Pointer && value.Type().Elem() == l.typ:
		if value.IsNil() {
			return nil, l.unit.Invalid("report", "is a nil pointer")
		}
		return value.UnsafePointer(), nil
	case value.IsValid() && value.Type() == l.typ:
		copied := reflect.New(l.typ)
		copied.Elem().Set(value)
		return copied.UnsafePointer(), nil
	}
	return nil, l.unit.Invalid("report", "is a %T, want a %v", v, l.typ)
}

// value is the field of the struct at base.
func (f *field) value(base unsafe.Pointer) reflect.Value {
	return reflect.NewAt(f.typ, unsafe.Add(base, f.at)).Elem()
}

// index is the address of an element of a list of the layout's type.
func (l *Layout) index(list reflect.Value, i int) unsafe.Pointer {
	return unsafe.Add(list.UnsafePointer(), uintptr(i)*l.typ.Size())
}

// load returns the bits of a number, a signed one extended. Floats are moved as
// integers, because a conversion would change a signaling NaN.
func (f *field) load(base unsafe.Pointer) uint64 {
	var v uint64
	switch p := unsafe.Add(base, f.at); f.memory {
	case 1:
		v = uint64(*(*uint8)(p))
	case 2:
		v = uint64(*(*uint16)(p))
	case 4:
		v = uint64(*(*uint32)(p))
	default:
		v = *(*uint64)(p)
	}
	return f.extend(v, 8*f.memory)
}

func (f *field) store(base unsafe.Pointer, v uint64) {
	switch p := unsafe.Add(base, f.at); f.memory {
	case 1:
		*(*uint8)(p) = uint8(v)
	case 2:
		*(*uint16)(p) = uint16(v)
	case 4:
		*(*uint32)(p) = uint32(v)
	default:
		*(*uint64)(p) = v
	}
}

func (f *field) extend(v uint64, bits int) uint64 {
	if f.kind != kindInt {
		return v
	}
	return uint64(int64(v<<(64-bits)) >> (64 - bits))
}

// label names a field in an error, also where it is the whole element of a list.
func (f *field) label() string { return cmp.Or(f.name, "element") }
