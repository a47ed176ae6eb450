package layout

import (
	"bytes"
	"math"
	"reflect"
	"unsafe"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

// New returns a pointer to a new value read from b. With an error that could
// have shifted a field, which is any but a bad leaf of fixed size, it is nil.
func (l *Layout) New(b []byte) (any, error) {
	v := reflect.New(l.typ)
	usable, err := l.decode(v.UnsafePointer(), b)
	if !usable {
		return nil, err
	}
	return v.Interface(), err
}

// Decode is [Layout.New] for a type known at compile time, with zero for nil.
func Decode[T any](l *Layout, b []byte) (v T, err error) {
	switch {
	case reflect.TypeFor[T]() != l.typ:
		return v, l.unit.Invalid("report", "is a %v, want a %v", reflect.TypeFor[T](), l.typ)
	case l.flat && len(b) == l.minSize:
		l.decodeFlat(unsafe.Pointer(&v), b)
		return v, nil
	}
	onHeap := new(T)
	usable, err := l.decode(unsafe.Pointer(onHeap), b)
	if !usable {
		return v, err
	}
	return *onHeap, err
}

// decodeFlat cannot fail. It calls nothing that would move base to the heap.
func (l *Layout) decodeFlat(base unsafe.Pointer, b []byte) {
	r := wire.NewReader(l.unit, b)
	for i := range l.steps {
		switch s := &l.steps[i]; {
		case s.field == nil:
			s.run.decode(base, r.Bytes("", s.run.size))
		case s.field.isNumber():
			s.field.decodeNumber(&r, base)
		case s.field.size > 0:
			s.field.decodeBytes(&r, base, s.field.size)
		}
	}
}

func (f *field) decodeNumber(r *wire.Reader, base unsafe.Pointer) {
	f.store(base, f.extend(f.get(r), f.bits))
}

func (f *field) get(r *wire.Reader) uint64 {
	if f.little {
		return wire.LE[uint64](r, f.name, f.bits)
	}
	return wire.Bits[uint64](r, f.name, f.bits)
}

func (f *field) decodeBytes(r *wire.Reader, base unsafe.Pointer, n int) {
	switch p, b := unsafe.Add(base, f.at), r.Bytes(f.name, n); {
	case f.kind == kindBytes:
		*(*[]byte)(p) = b
	case f.extent == extentFixed:
		*(*string)(p) = string(bytes.TrimRight(b, "\x00"))
	default:
		*(*string)(p) = string(b)
	}
}

// decoder knows at each moment the least size that what it has read implies,
// and stops as soon as that is more than it has. So no read can pass the end,
// and nothing is allocated for bytes that are not there.
type decoder struct {
	r    wire.Reader
	top  *Layout
	b    []byte
	need int64
	// badLeaf is the first fault that moved no other field.
	badLeaf error
}

func (l *Layout) decode(base unsafe.Pointer, b []byte) (usable bool, err error) {
	d := decoder{r: wire.NewReader(l.unit, b), top: l, b: b}
	if err := d.claim(int64(l.minSize)); err != nil {
		return false, err
	}
	if err := d.layout(l, base); err != nil {
		return false, err
	}
	if d.need < int64(len(b)) {
		return false, l.unit.Errorf(satcodec.ErrInvalid, d.need, "size", "is %d bytes, want %d", len(b), d.need)
	}
	return true, d.badLeaf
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
			s.field.decodeNumber(&d.r, base)
		case s.field.kind == kindLeaf:
			err = d.leaf(s.field, base)
		default:
			err = d.sequence(s.field, base)
		}
	}
	return err
}

func (d *decoder) leaf(f *field, base unsafe.Pointer) error {
	start, size := d.r.Offset(), f.leaf.minSize
	if f.leaf.size != nil {
		size = f.leaf.size(d.b[start : start+size])
		if err := d.claim(int64(size - f.leaf.minSize)); err != nil {
			return err
		}
	}
	err := wire.Shift(f.leaf.decode(unsafe.Add(base, f.at), d.r.Bytes(f.name, size)), int64(start))
	if f.leaf.size != nil {
		return err
	}
	if d.badLeaf == nil {
		d.badLeaf = err
	}
	return nil
}

func (d *decoder) sequence(f *field, base unsafe.Pointer) error {
	n, err := d.length(f, base)
	if err != nil || n == 0 {
		return err
	}
	if f.kind != kindList {
		f.decodeBytes(&d.r, base, n)
		return nil
	}
	list := f.value(base)
	list.Grow(n)
	list.SetLen(n)
	for i := 0; i < n && err == nil; i++ {
		err = d.layout(f.element, f.element.index(list, i))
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
		n = f.get(&d.r)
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
