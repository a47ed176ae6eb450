package csp

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const usualMaxCANSize = 64 << 10

// CANAssemblerOptions holds the version and the limits of a [CANAssembler].
type CANAssemblerOptions struct {
	Version    Version
	MaxSize    int // bytes in a packet; 0 means 65,536
	MaxPending int // packets in progress; 0 means 64
}

// CANAssemblerStats counts what a [CANAssembler] has been given.
type CANAssemblerStats struct {
	Frames  int64
	Packets int64 // whole ones
	Lost    int64 // packets given up
}

// CANAssembler joins the frames of a bus into packets, for [Link.Decode].
// Packets may be interleaved, but the frames of each must be in order.
//
// Version 2 has no length and counts frames modulo 8, so only a CRC shows the
// loss of exactly eight in a row.
type CANAssembler struct {
	opts    CANAssemblerOptions
	packets pending[uint32, canPacket]
	out     [1][]byte
	stats   CANAssemblerStats
}

type canPacket struct {
	id   uint32 // of the first frame heard
	data []byte
	size int   // as version 1 announces it
	next uint8 // the counter that is due
	// lost marks a packet that has been reported, and whose rest is passed over.
	lost bool
}

// NewCANAssembler starts with no packets. A wrong option is the error of every Push.
func NewCANAssembler(opts CANAssemblerOptions) *CANAssembler { return &CANAssembler{opts: opts} }

// Stats returns the counts so far.
func (a *CANAssembler) Stats() CANAssemblerStats { return a.stats }

// Push takes the next frame, and returns the packet that it completes, valid
// until the next call. A lost packet is one error.
func (a *CANAssembler) Push(f CANFrame) ([][]byte, error) {
	limit, err := limits{a.opts.MaxSize, a.opts.MaxPending}.resolve(canUnit, usualMaxCANSize)
	if err = cmp.Or(err, a.opts.Version.check(canUnit)); err != nil {
		return nil, err
	}
	a.stats.Frames++
	if f.ID >= 1<<canIDBits {
		return nil, canUnit.Invalid("identifier", "is %08x, which does not fit 29 bits", f.ID)
	}
	if len(f.Data) > canDataLen {
		return nil, canUnit.Invalid("data", "is %d bytes in one frame, want at most 8", len(f.Data))
	}
	place := a.opts.Version.canPlace(f.ID)
	e := a.packets.find(place.packet)
	switch {
	case e == nil:
		e = a.packets.add(place.packet)
		err = a.begin(&e.value, f, place)
	case place.first:
		err = errors.Join(a.cutShort(&e.value), a.begin(&e.value, f, place))
	default:
		err = a.extend(&e.value, f, place)
	}
	p := &e.value
	if max(len(p.data), p.size) > limit.maxSize {
		err = errors.Join(err, a.lose(p, satcodec.ErrLimit, "length", "is more than %d bytes", limit.maxSize))
	}
	if a.opts.Version == V1 && (len(p.data) > p.size || place.last && len(p.data) < p.size) {
		err = errors.Join(err, a.lose(p, satcodec.ErrInvalid, "length", "makes %d bytes, and the frames hold %d", p.size, len(p.data)))
	}
	if place.last {
		a.packets.remove(e)
		return a.deliver(p), err
	}
	if oldest := a.packets.removeOldest(limit.maxPending); oldest != nil {
		err = errors.Join(err, a.lose(&oldest.value, satcodec.ErrLimit, "MaxPending", "is %d, and this is the oldest", limit.maxPending))
	}
	return nil, err
}

// Flush ends the input. No packet is whole then, so it returns only an error
// for each that is not.
func (a *CANAssembler) Flush() ([][]byte, error) {
	var errs []error
	for _, e := range a.packets.entries {
		errs = append(errs, a.cutShort(&e.value))
	}
	a.packets = pending[uint32, canPacket]{}
	return nil, errors.Join(errs...)
}

func (a *CANAssembler) begin(p *canPacket, f CANFrame, place canPlace) error {
	*p = canPacket{id: f.ID, data: p.data[:0], next: place.next}
	headLen := headerLenV1 + canLengthLen
	if a.opts.Version == V2 {
		headLen = headerLenV2 - canIDHeaderLen
	}
	switch {
	case !place.first:
		return a.lose(p, satcodec.ErrTruncated, "first frame", "is missing")
	case len(f.Data) < headLen:
		return a.lose(p, satcodec.ErrTruncated, "header", "is cut short: %d of %d bytes", len(f.Data), headLen)
	case a.opts.Version == V2:
		p.data = append(binary.BigEndian.AppendUint16(p.data, uint16(f.ID>>canHeaderV2)), f.Data...)
	default:
		p.size = headerLenV1 + int(binary.BigEndian.Uint16(f.Data[headerLenV1:]))
		p.data = append(append(p.data, f.Data[:headerLenV1]...), f.Data[headLen:]...)
	}
	return nil
}

func (a *CANAssembler) extend(p *canPacket, f CANFrame, place canPlace) error {
	switch {
	case p.lost:
	case place.count != p.next:
		return a.lose(p, satcodec.ErrTruncated, "frame counter", "is %d, want %d", place.count, p.next)
	default:
		p.data, p.next = append(p.data, f.Data...), place.next
	}
	return nil
}

func (a *CANAssembler) deliver(p *canPacket) [][]byte {
	if p.lost {
		return nil
	}
	a.stats.Packets++
	a.out[0] = p.data[:len(p.data):len(p.data)]
	return a.out[:]
}

func (a *CANAssembler) cutShort(p *canPacket) error {
	return a.lose(p, satcodec.ErrTruncated, "last frame", "is missing")
}

// lose gives up a packet, and reports that once.
func (a *CANAssembler) lose(p *canPacket, kind error, field, detail string, args ...any) error {
	if p.lost {
		return nil
	}
	p.lost = true
	a.stats.Lost++
	return wire.Unit(fmt.Sprintf("%s %08x", canUnit, p.id)).Errorf(kind, int64(len(p.data)), field, detail, args...)
}
