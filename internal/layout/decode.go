package layout

import (
	"bytes"
	"math"
	"reflect"
	"unsafe"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// New returns a pointer to a new value read from b, or nil and an error.
func (l *Layout) New(b []byte) (any, error) {
	v := reflect.New(l.typ)
	if err := l.decode(v.UnsafePointer(), b); err != nil {
		return nil, err
	}
	return v.Interface(), nil
}

// Decode returns the value read from b, or a zero one and an error. Unlike
// [Layout.New], it needs the type at compile time.
func Decode[T any](l *Layout, b []byte) (v T, err error) {
	if reflect.TypeFor[T]() != l.typ {
		return v, l.unit.Invalid("report", "is a %v, want a %v", reflect.TypeFor[T](), l.typ)
	}
	if err := l.decode(unsafe.Pointer(&v), b); err != nil {
		var none T
		return none, err
	}
	return v, nil
}

// decoder knows at each moment the least size that what it has read implies,
// and stops as soon as that is more than it has. So no read can pass the end,
// and nothing is allocated for bytes that are not there.
type decoder struct {
	r    wire.Reader
	top  *Layout
	b    []byte
	need int64
}

func (l *Layout) decode(base unsafe.Pointer, b []byte) error {
	d := decoder{r: wire.NewReader(l.unit, b), top: l, b: b}
	if err := d.claim(int64(l.minSize)); err != nil {
		return err
	}
	if err := d.layout(l, base); err != nil {
		return err
	}
	if d.need < int64(len(b)) {
		return l.unit.Errorf(satcodec.ErrInvalid, d.need, "size", "is %d bytes, want %d", len(b), d.need)
	}
	return nil
}

func (d *decoder) claim(size int64) error {
	if d.need += size; d.need <= int64(len(d.b)) {
		return nil
	}
	detail := "is %d bytes, want %d"
	if d.top.variable {
		detail = "is %d bytes, want at least %d"
	}
	return d.top.unit.Errorf(satcodec.ErrTruncated, int64(len(d.b)), "size", detail, len(d.b), d.need)
}

func (d *decoder) layout(l *Layout, base unsafe.Pointer) (err error) {
	for i := 0; i < len(l.steps) && err == nil; i++ {
		switch s := &l.steps[i]; {
		case s.field == nil:
			s.run.decode(base, d.r.Bytes("", s.run.size))
		case s.field.isNumber():
			s.field.store(base, s.field.extend(d.number(s.field), s.field.bits))
		case s.field.kind == kindLeaf:
			err = d.leaf(s.field, base)
		default:
			err = d.sequence(s.field, base)
		}
	}
	return err
}

func (d *decoder) number(f *field) uint64 {
	if f.little {
		return wire.LE[uint64](&d.r, f.name, f.bits)
	}
	return wire.Bits[uint64](&d.r, f.name, f.bits)
}

func (d *decoder) leaf(f *field, base unsafe.Pointer) error {
	start, size := d.r.Offset(), f.leaf.MinSize
	if f.leaf.Size != nil {
		size = f.leaf.Size(d.b[start : start+size])
		if err := d.claim(int64(size - f.leaf.MinSize)); err != nil {
			return err
		}
	}
	return wire.Shift(f.leaf.Decode(f.value(base).Addr().Interface(), d.r.Bytes(f.name, size)), int64(start))
}

func (d *decoder) sequence(f *field, base unsafe.Pointer) error {
	n, err := d.length(f, base)
	if err != nil || n == 0 {
		return err
	}
	switch p := unsafe.Add(base, f.at); f.kind {
	case kindBytes:
		*(*[]byte)(p) = d.r.Bytes(f.name, n)
	case kindString:
		text := d.r.Bytes(f.name, n)
		if f.extent == extentFixed {
			text = bytes.TrimRight(text, "\x00")
		}
		*(*string)(p) = string(text)
	default:
		list := reflect.MakeSlice(f.typ, n, n)
		f.value(base).Set(list)
		for i := 0; i < n && err == nil; i++ {
			err = d.layout(f.element, list.Index(i).Addr().UnsafePointer())
		}
	}
	return err
}

// length finds the number of elements, and claims their bytes.
func (d *decoder) length(f *field, base unsafe.Pointer) (int, error) {
	var n uint64
	start, size := int64(d.r.Offset()), int64(f.elementSize())
	switch f.extent {
	case extentFixed:
		return f.size, nil
	case extentPrefix:
		n = d.number(f)
	case extentField:
		n = f.partner.load(base)
	case extentTail:
		n = uint64((int64(len(d.b)) - d.need) / size)
	}
	if f.max > 0 && n > uint64(f.max) {
		return 0, d.top.unit.Errorf(satcodec.ErrInvalid, start, f.label(), "has the length %d, want at most %d", n, f.max)
	}
	return int(n), d.claim(int64(min(n, math.MaxUint32)) * size)
}
