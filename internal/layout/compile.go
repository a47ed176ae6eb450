package layout

import (
	"cmp"
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strconv"

	"github.com/satcodec/satcodec/internal/wire"
)

// maxSize is the most that a space packet holds.
const maxSize = 1 << 16

// Compile works out the layout of a struct type. Errors about data name unit.
func Compile(unit wire.Unit, t reflect.Type, config Config) (*Layout, error) {
	if t == nil || t.Kind() != reflect.Struct {
		return nil, unit.Invalid("declaration", "is a %v, want a struct", t)
	}
	c := compiler{Layout: &Layout{unit: unit, typ: t}, config: config}
	if err := c.addStruct(place{path: cmp.Or(t.Name(), "struct")}, t); err != nil {
		return nil, err
	}
	return c.finish(cmp.Or(t.Name(), "struct"))
}

type compiler struct {
	*Layout
	config  Config
	bits    int
	names   map[string]bool
	tail    string         // the path of the field that takes what is left
	parents []reflect.Type // of the lists around this element
}

// place is where a value is in its declaration.
type place struct {
	path  string // in Go, for errors
	name  string // as a parameter
	at    uintptr
	spare bool
	// siblings are the numbers before it in its struct, as indexes of fields.
	siblings map[string]int
}

func join(prefix, name string) string {
	if prefix == "" || name == "" {
		return prefix + name
	}
	return prefix + "_" + name
}

func (c *compiler) addStruct(p place, t reflect.Type) error {
	siblings := map[string]int{}
	for i := range t.NumField() {
		f := t.Field(i)
		tag := f.Tag.Get("pus")
		if tag == "-" {
			continue
		}
		name, o := parseTag(tag, c.config.Widths)
		embedded := f.Anonymous && f.Type.Kind() == reflect.Struct && c.config.leaf(f.Type) == nil
		if !embedded {
			name = cmp.Or(name, f.Name)
		}
		inner := place{p.path + "." + f.Name, join(p.name, name), p.at + f.Offset, o.flag("spare") || p.spare, siblings}
		if !f.IsExported() && !embedded {
			return c.unit.Invalid(inner.path, `is not exported: export it, or tag it "-"`)
		}
		if err := c.add(inner, f.Type, o); err != nil {
			return err
		}
		if k := f.Type.Kind(); k >= reflect.Uint8 && k <= reflect.Uint64 {
			siblings[f.Name] = len(c.fields) - 1
		}
	}
	return nil
}

func (c *compiler) add(p place, t reflect.Type, o *options) error {
	f := field{name: p.name, typ: t, at: p.at, memory: int(t.Size()), spare: p.spare, leaf: c.config.leaf(t)}
	var err error
	switch k := t.Kind(); {
	case f.leaf != nil:
		f.kind = kindLeaf
		c.addBytes(o, f.leaf.minSize, f.leaf.size != nil)
	case k == reflect.Struct:
		if err := o.done(); err != nil {
			return c.unit.Invalid(p.path, "%v", err)
		}
		return c.addStruct(p, t)
	case k == reflect.Array:
		return c.addArray(p, t, o)
	case k == reflect.String || k == reflect.Slice:
		err = c.addSequence(p, &f, o)
	default:
		c.addNumber(&f, o)
	}
	if err != nil {
		return err
	}
	return c.keep(p, f, o)
}

func (c *compiler) keep(p place, f field, o *options) error {
	if c.bits > 8*maxSize {
		o.failf("ends past the %d bytes that a packet holds", maxSize)
	}
	if c.names == nil {
		c.names = map[string]bool{}
	}
	if !f.spare {
		if c.names[f.name] {
			o.failf("repeats the name %q", f.name)
		}
		c.names[f.name] = true
	}
	if err := o.done(); err != nil {
		return c.unit.Invalid(p.path, "%v", err)
	}
	c.fields = append(c.fields, f)
	return nil
}

func (c *compiler) addArray(p place, t reflect.Type, o *options) error {
	for i := range t.Len() {
		element := p
		element.name, element.at = join(p.name, strconv.Itoa(i)), p.at+uintptr(i)*t.Elem().Size()
		before := c.bits
		if err := c.add(element, t.Elem(), o.clone()); err != nil {
			return err
		}
		if c.bits == before {
			return c.unit.Invalid(p.path, "has elements that take no bits")
		}
	}
	return nil
}

func (c *compiler) addNumber(f *field, o *options) {
	switch f.typ.Kind() {
	case reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64:
		f.kind, f.bits = kindUint, o.number("bits", f.typ.Bits(), f.typ.Bits())
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		f.kind, f.bits = kindInt, o.number("bits", f.typ.Bits(), f.typ.Bits())
	case reflect.Float32, reflect.Float64:
		f.kind, f.bits = kindFloat, f.typ.Bits()
	case reflect.Bool:
		f.kind, f.bits = kindBool, o.number("bits", 1, 1)
		c.bits += f.bits
		return
	default:
		o.failf("has the type %v, which has no fixed form on the wire", f.typ)
	}
	f.Unit, _ = o.take("unit")
	f.Scale, f.Offset = o.float("scale", 1), o.float("offset", 0)
	if f.Scale == 0 {
		o.failf("has a scale of 0")
	}
	f.little = o.flag("le")
	c.addBits(f, o)
}

func (c *compiler) addBits(f *field, o *options) {
	if f.little && (c.bits%8 != 0 || f.bits%8 != 0) {
		o.failf("is little-endian, so must be whole bytes")
	}
	c.bits += f.bits
}

// addBytes makes room for something that is read by the byte.
func (c *compiler) addBytes(o *options, size int, variable bool) {
	if c.bits%8 != 0 {
		o.failf("begins %d bits into a byte", c.bits%8)
	}
	if variable && c.tail != "" {
		o.failf("varies in size after %s, which has neither size nor count", c.tail)
	}
	c.bits += 8 * size
	c.variable = c.variable || variable
}

func (c *compiler) addSequence(p place, f *field, o *options) error {
	c.chooseExtent(p, f, o)
	switch {
	case f.typ.Kind() == reflect.String:
		f.kind = kindString
	case f.typ.Elem() == reflect.TypeFor[byte]() && !o.has("unit") && !o.has("scale") && !o.has("offset"):
		f.kind = kindBytes
	default:
		f.kind = kindList
		if err := c.compileElement(p, f, o); err != nil {
			return err
		}
	}
	uneven := f.kind == kindList && f.element.variable
	c.addBytes(o, int(min(int64(f.size)*int64(f.elementSize()), maxSize+1)), f.extent != extentFixed || uneven)
	if f.extent == extentTail {
		if uneven || len(c.parents) > 0 {
			o.failf("needs a size or a count")
		}
		c.tail = p.path
	}
	return nil
}

func (c *compiler) chooseExtent(p place, f *field, o *options) {
	switch count := o.left["count"]; {
	case o.has("size"):
		f.extent, f.size = extentFixed, o.number("size", 0, maxSize)
		return
	case token.IsIdentifier(count):
		o.take("count")
		index, ok := p.siblings[count]
		if !ok || c.fields[index].partner != nil {
			o.failf("has count=%s, want an earlier unsigned field that counts nothing else", count)
			break
		}
		counter := c.fields[index]
		f.extent, f.partner = extentField, &counter
		c.fields[index].partner = &field{typ: f.typ, at: f.at}
	case o.has("count"):
		f.extent, f.bits = extentPrefix, o.number("count", 8, 32)
		if f.bits == 0 {
			o.failf("has a count of no bits")
		}
		f.little = o.has("le") // the elements take it too, if they can
		if f.typ.Kind() == reflect.String || f.typ.Elem().Size() == 1 || f.typ.Elem().Kind() == reflect.Struct {
			o.flag("le")
		}
		c.addBits(f, o)
	}
	f.max = o.number("max", 0, maxSize)
}

// compileElement hands the options that are left to the elements of a list.
func (c *compiler) compileElement(p place, f *field, o *options) (err error) {
	t := f.typ.Elem()
	if slices.Contains(c.parents, t) {
		return c.unit.Invalid(p.path, "contains itself")
	}
	inner := compiler{Layout: &Layout{unit: c.unit, typ: t}, config: c.config, parents: append(slices.Clip(c.parents), t)}
	if err := inner.add(place{path: p.path}, t, o); err != nil {
		return err
	}
	clear(o.left)
	if inner.bits == 0 {
		return c.unit.Invalid(p.path, "has elements that take no bits")
	}
	f.element, err = inner.finish(fmt.Sprintf("an element of %s", p.path))
	return err
}

func (c *compiler) finish(what string) (*Layout, error) {
	if c.bits%8 != 0 {
		return nil, c.unit.Invalid(what, "takes %d bits, which is not whole bytes", c.bits)
	}
	c.minSize, c.steps = c.bits/8, plan(c.fields)
	c.flat = !c.variable && !slices.ContainsFunc(c.fields, func(f field) bool { return f.kind >= kindList })
	return c.Layout, nil
}
