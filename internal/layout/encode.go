package layout

import (
	"reflect"
	"unsafe"

	"github.com/satcodec/satcodec/internal/wire"
)

// Append adds v, a value of the layout's type or a pointer to one, to dst.
func (l *Layout) Append(dst []byte, v any) ([]byte, error) {
	base, err := l.address(v)
	if err != nil {
		return dst, err
	}
	w := wire.NewWriter(l.unit, dst)
	l.encode(&w, base)
	return w.Done()
}

func (l *Layout) encode(w *wire.Writer, base unsafe.Pointer) {
	for i := range l.steps {
		switch f, run := l.steps[i].field, &l.steps[i].run; {
		case f == nil:
			w.Nested(func(dst []byte) ([]byte, error) { return run.append(dst, base), nil })
		case f.isNumber() && f.partner != nil:
			f.put(w, f.label(), uint64(f.partner.value(base).Len()))
		case f.isNumber():
			f.put(w, f.label(), f.load(base))
		case f.kind == kindLeaf:
			w.Nested(func(dst []byte) ([]byte, error) { return f.leaf.append(dst, unsafe.Add(base, f.at)) })
		default:
			f.putSequence(w, f.value(base))
		}
	}
}

func (f *field) put(w *wire.Writer, name string, v uint64) {
	switch signed := f.kind == kindInt; {
	case signed && f.little:
		wire.PutLE(w, name, f.bits, int64(v))
	case signed:
		wire.Put(w, name, f.bits, int64(v))
	case f.little:
		wire.PutLE(w, name, f.bits, v)
	default:
		wire.Put(w, name, f.bits, v)
	}
}

func (f *field) putSequence(w *wire.Writer, v reflect.Value) {
	n := v.Len()
	switch {
	case f.extent == extentFixed && f.kind == kindString:
		w.Text(f.label(), f.size, v.String(), 0)
		return
	case f.extent == extentFixed && n == 0:
		v, n = reflect.MakeSlice(f.typ, f.size, f.size), f.size // as an array would be
	case f.extent == extentFixed && n != f.size:
		w.Invalid(f.label(), "has the length %d, want %d", n, f.size)
	case f.max > 0 && n > f.max:
		w.Invalid(f.label(), "has the length %d, want at most %d", n, f.max)
	case f.extent == extentPrefix:
		f.put(w, "count of "+f.label(), uint64(n))
	}
	switch f.kind {
	case kindString:
		w.Text(f.label(), n, v.String(), 0)
	case kindBytes:
		w.Bytes(v.Bytes())
	default:
		for i := range n {
			f.element.encode(w, f.element.index(v, i))
		}
	}
}
