package orbcomm

import (
	"cmp"
	"errors"
	"io"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const writerUnit wire.Unit = "orbcomm: downlink"

// DownlinkWriterOptions says what a [DownlinkWriter] writes. The zero value is
// packed hard bits.
type DownlinkWriterOptions struct {
	Soft bool // write one soft symbol a bit
	Raw  bool // write minor frames back to back
	// MaxPending is how many slots of packets may wait for a frame; 0 means 800.
	MaxPending int
}

// DownlinkWriter builds a continuous downlink, for simulators and for testing
// receivers. Each frame has its sync packet, whatever the satellite's schedule
// calls for, the packets given to Send, and the fill cycle in the slots left.
type DownlinkWriter struct {
	w           io.Writer
	downlink    Downlink
	packing     packing
	maxPending  int
	early, late []byte // the encoded lists
	err         error  // of the configuration, or of w

	frames       int64
	pending      []byte
	frame, coded []byte
}

// NewDownlinkWriter writes to w. A wrong configuration is the error of each call.
func NewDownlinkWriter(w io.Writer, d Downlink, opts DownlinkWriterOptions) *DownlinkWriter {
	writer := &DownlinkWriter{w: w, downlink: d, maxPending: cmp.Or(opts.MaxPending, usualMaxPending)}
	writer.err = writer.configure(opts)
	return writer
}

func (w *DownlinkWriter) configure(opts DownlinkWriterOptions) (err error) {
	if w.maxPending < 0 {
		return writerUnit.Invalid("MaxPending", "is %d, want 0 or more", w.maxPending)
	}
	if w.packing, err = choosePacking(writerUnit, opts.Soft, opts.Raw); err != nil {
		return err
	}
	early, late := w.downlink.lists()
	if w.early, err = appendPackets(nil, early...); err != nil {
		return err
	}
	if w.late, err = appendPackets(nil, late...); err != nil {
		return err
	}
	_, err = appendPackets(nil, w.downlink.sync(0), Packet{Type: TypeElements, Elements: w.downlink.Elements})
	return err
}

func (w *DownlinkWriter) check() error {
	if w.w == nil {
		return writerUnit.Invalid("writer", "is nil")
	}
	return w.err
}

// appendPackets adds all the packets to dst, or none.
func appendPackets(dst []byte, packets ...Packet) ([]byte, error) {
	b := dst
	for i := range packets {
		var err error
		if b, err = packets[i].AppendBinary(b); err != nil {
			return dst, err
		}
	}
	return b, nil
}

// Send queues packets for the next free slots, in order. With an error it queues
// none of them. Sync packets are the writer's own, and are refused.
func (w *DownlinkWriter) Send(packets ...Packet) error {
	if err := w.check(); err != nil {
		return err
	}
	slots := w.Pending()
	for i := range packets {
		if packets[i].Type == TypeSync {
			return writerUnit.Invalid("type", "is sync, which only begins a frame")
		}
		slots += packets[i].Type.slots()
	}
	if slots > w.maxPending {
		return writerUnit.Errorf(satcodec.ErrLimit, wire.Nowhere, "queue", "would be %d slots, more than %d", slots, w.maxPending)
	}
	var err error
	w.pending, err = appendPackets(w.pending, packets...)
	return err
}

// Pending is the number of slots that the queued packets still need.
func (w *DownlinkWriter) Pending() int { return len(w.pending) / SlotSize }

// WriteFrame writes the next second of the downlink, in one Write. The caller
// sets the pace. An error of the [io.Writer] is passed on, and ends the downlink.
func (w *DownlinkWriter) WriteFrame() error {
	if err := w.check(); err != nil {
		return err
	}
	if err := w.startFrame(); err != nil {
		return err
	}
	if w.frames%w.downlink.Generation.schedule().lists == 0 && w.late != nil {
		w.fillTo(uplinkSlot)
		w.frame = append(w.frame, w.late...)
	}
	w.fillTo(SlotsPerFrame)
	w.frames++
	w.coded = w.packing.appendPacked(w.coded[:0], w.frame)
	_, w.err = w.w.Write(w.coded)
	return w.err
}

// startFrame lays out the sync packet and what the schedule puts after it. With
// the longest lists that takes 35 slots, which leaves 15 for the uplink list.
func (w *DownlinkWriter) startFrame() error {
	d, every := &w.downlink, w.downlink.Generation.schedule()
	var faults error
	add := func(p Packet, err error) {
		if err == nil {
			w.frame, err = p.AppendBinary(w.frame)
		}
		faults = errors.Join(faults, err)
	}
	w.frame = w.frame[:0]
	add(d.sync(w.frames), nil)
	for slot := 1; slot < every.firstSlot; slot++ {
		w.frame = append(w.frame, fill(d.Generation.fillIndex(slot))...)
	}
	if w.frames%every.lists == 0 {
		w.frame = append(w.frame, w.early...)
	}
	if w.frames%every.ephemeris == 0 && d.Orbit != nil {
		add(d.ephemeris(w.frames))
	}
	if w.frames%every.elements == 0 && d.Elements != (Elements{}) {
		add(Packet{Type: TypeElements, Elements: d.Elements}, nil)
	}
	return faults
}

// fillTo takes the frame up to a slot, with queued packets and then with fill.
func (w *DownlinkWriter) fillTo(end int) {
	sent := 0
	for slot := len(w.frame) / SlotSize; slot < end; slot = len(w.frame) / SlotSize {
		if rest := w.pending[sent:]; len(rest) > 0 && slot+Type(rest[0]).slots() <= end {
			size := Type(rest[0]).Size()
			w.frame, sent = append(w.frame, rest[:size]...), sent+size
		} else {
			w.frame = append(w.frame, fill(w.downlink.Generation.fillIndex(slot))...)
		}
	}
	w.pending = append(w.pending[:0], w.pending[sent:]...)
}
