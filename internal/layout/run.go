package layout

import (
	"encoding/binary"
	"unsafe"
)

// step is one field, or if that is nil a run of them.
type step struct {
	field *field
	run   run
}

// run is consecutive big-endian numbers that fill their Go types, which is most
// of any beacon. Sorted by size, they are copied without a branch on type.
type run struct {
	size                  int
	by8, by16, by32, by64 []move
}

type move struct{ from, to uint32 }

func plan(fields []field) (steps []step) {
	phase := 0 // bits into a byte
	for i := range fields {
		f := &fields[i]
		plain := f.isNumber() && !f.little && f.partner == nil && phase == 0 && f.bits == 8*f.memory && f.at < 1<<31
		phase = (phase + f.bits) % 8
		if !plain {
			steps = append(steps, step{field: f})
			continue
		}
		if len(steps) == 0 || steps[len(steps)-1].field != nil {
			steps = append(steps, step{})
		}
		steps[len(steps)-1].run.add(f)
	}
	return steps
}

func (r *run) add(f *field) {
	m := move{uint32(r.size), uint32(f.at)}
	r.size += f.bits / 8
	switch f.bits {
	case 8:
		r.by8 = append(r.by8, m)
	case 16:
		r.by16 = append(r.by16, m)
	case 32:
		r.by32 = append(r.by32, m)
	default:
		r.by64 = append(r.by64, m)
	}
}

func (r *run) decode(base unsafe.Pointer, b []byte) {
	for _, m := range r.by8 {
		*(*uint8)(unsafe.Add(base, m.to)) = b[m.from]
	}
	for _, m := range r.by16 {
		*(*uint16)(unsafe.Add(base, m.to)) = binary.BigEndian.Uint16(b[m.from : m.from+2])
	}
	for _, m := range r.by32 {
		*(*uint32)(unsafe.Add(base, m.to)) = binary.BigEndian.Uint32(b[m.from : m.from+4])
	}
	for _, m := range r.by64 {
		*(*uint64)(unsafe.Add(base, m.to)) = binary.BigEndian.Uint64(b[m.from : m.from+8])
	}
}

func (r *run) append(dst []byte, base unsafe.Pointer) []byte {
	dst = append(dst, make([]byte, r.size)...)
	b := dst[len(dst)-r.size:]
	for _, m := range r.by8 {
		b[m.from] = *(*uint8)(unsafe.Add(base, m.to))
	}
	for _, m := range r.by16 {
		binary.BigEndian.PutUint16(b[m.from:], *(*uint16)(unsafe.Add(base, m.to)))
	}
	for _, m := range r.by32 {
		binary.BigEndian.PutUint32(b[m.from:], *(*uint32)(unsafe.Add(base, m.to)))
	}
	for _, m := range r.by64 {
		binary.BigEndian.PutUint64(b[m.from:], *(*uint64)(unsafe.Add(base, m.to)))
	}
	return dst
}
