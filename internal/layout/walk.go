package layout

import (
	"math"
	"strconv"
	"unsafe"
)

// Visit receives one value: a uint64, int64, bool, float32, float64, string,
// []byte, or a value of one of the leaf types.
type Visit func(name string, meaning Meaning, raw any)

// Walk visits the values of v in wire order, but not spare or absent ones.
func (l *Layout) Walk(v any, visit Visit) error {
	base, err := l.address(v)
	if err == nil {
		l.walk("", base, visit)
	}
	return err
}

func (l *Layout) walk(prefix string, base unsafe.Pointer, visit Visit) {
	for i := range l.fields {
		switch f := &l.fields[i]; {
		case f.spare || f.isNumber() && f.bits == 0:
		case f.kind == kindList:
			list := f.value(base)
			for n := range list.Len() {
				f.element.walk(join(join(prefix, f.name), strconv.Itoa(n)), f.element.index(list, n), visit)
			}
		default:
			visit(join(prefix, f.name), f.Meaning, f.raw(base))
		}
	}
}

func (f *field) raw(base unsafe.Pointer) any {
	switch f.kind {
	case kindUint:
		return f.load(base)
	case kindInt:
		return int64(f.load(base))
	case kindBool:
		return f.load(base) != 0
	case kindFloat:
		if f.bits == 32 {
			return math.Float32frombits(uint32(f.load(base)))
		}
		return math.Float64frombits(f.load(base))
	case kindString:
		return f.value(base).String()
	case kindBytes:
		return f.value(base).Bytes()
	}
	return f.value(base).Interface()
}
