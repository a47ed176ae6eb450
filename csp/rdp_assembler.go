package csp

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	rdpUnit wire.Unit = "csp: RDP stream"

	usualMaxRDPSize = 8 << 10
	usualRDPWindow  = 64
	// rdpHorizon is further than any sender goes back or runs ahead. A packet
	// from beyond it belongs to a new connection whose SYN was missed.
	rdpHorizon = 1024
)

// RDPAssemblerOptions holds the limits of an [RDPAssembler].
type RDPAssemblerOptions struct {
	MaxSize    int // bytes of Data in a packet; 0 means 8,192
	MaxPending int // flows remembered; 0 means 64
	// Window is how many packets of a flow may wait for a missing one, up to
	// 1,024; 0 means 64. The default window of libcsp is 4.
	Window int
}

// RDPAssemblerStats counts what an [RDPAssembler] has been given.
type RDPAssemblerStats struct {
	Packets    int64 // of data, delivered
	Control    int64 // SYN, RST and acknowledgements
	Duplicates int64 // repeats, and packets that came after they were given up
	Missing    int64 // sequence numbers given up
}

// RDPAssembler puts the data packets of each [Flow] of a captured connection in
// order, without duplicates. It only listens, and acknowledges nothing.
//
// Packets behind a gap wait until it is filled, the window is full, the flow is
// reset, or Flush. So do the first packets of a flow whose SYN was not heard,
// since an earlier one may yet come.
type RDPAssembler struct {
	opts  RDPAssemblerOptions
	flows pending[Flow, rdpFlow]
	out   []Packet
	errs  []error
	stats RDPAssemblerStats
}

type rdpFlow struct {
	next    uint16 // the sequence number due; until started, the first one heard
	started bool
	syn     uint16
	open    bool     // syn was heard, and no reset since
	held    []Packet // in order
}

// ahead is how far a sequence number is past the one that is due.
func (f *rdpFlow) ahead(sequence uint16) int { return int(int16(sequence - f.next)) }

// NewRDPAssembler starts with no flows. A wrong option is the error of every Push.
func NewRDPAssembler(opts RDPAssemblerOptions) *RDPAssembler { return &RDPAssembler{opts: opts} }

// Stats returns the counts so far.
func (a *RDPAssembler) Stats() RDPAssemblerStats { return a.stats }

// Push takes the next packet heard, and returns the data packets that are now in
// order, valid until the next call and while p.Data is. A packet without FlagRDP
// is returned as it is. Each gap that is given up is an error of the kind
// [satcodec.ErrTruncated].
func (a *RDPAssembler) Push(p Packet) ([]Packet, error) {
	limit, window, err := a.opts.resolve()
	if err != nil {
		return nil, err
	}
	a.out, a.errs = a.out[:0], nil
	switch flags := p.RDP.Flags; {
	case !p.Flags.Has(FlagRDP):
		a.out = append(a.out, p)
	case flags.Has(RDPReset):
		a.stats.Control++
		if e := a.flows.find(p.Flow()); e != nil {
			a.drain(&e.value)
			e.value.open = false
		}
	case flags.Has(RDPSyn):
		a.stats.Control++
		a.synchronize(a.flowOf(p, limit.maxPending), p.RDP.Sequence)
	case p.rdpControl(len(p.Data) == 0):
		a.stats.Control++
	case len(p.Data) > limit.maxSize:
		a.fail(p.Flow(), satcodec.ErrLimit, "data", "is %d bytes, more than %d", len(p.Data), limit.maxSize)
	default:
		a.place(a.flowOf(p, limit.maxPending), p, window)
	}
	return a.out, errors.Join(a.errs...)
}

// Flush ends the input, and returns the packets that were still waiting.
func (a *RDPAssembler) Flush() ([]Packet, error) {
	a.out, a.errs = a.out[:0], nil
	for _, e := range a.flows.entries {
		a.drain(&e.value)
	}
	a.flows = pending[Flow, rdpFlow]{}
	return a.out, errors.Join(a.errs...)
}

func (o RDPAssemblerOptions) resolve() (limit limits, window int, err error) {
	if o.Window < 0 || o.Window > rdpHorizon {
		return limit, 0, rdpUnit.Invalid("Window", "is %d, want 0 to %d", o.Window, rdpHorizon)
	}
	limit, err = limits{o.MaxSize, o.MaxPending}.resolve(rdpUnit, usualMaxRDPSize)
	return limit, cmp.Or(o.Window, usualRDPWindow), err
}

func (a *RDPAssembler) flowOf(p Packet, maxPending int) *rdpFlow {
	if e := a.flows.find(p.Flow()); e != nil {
		return &e.value
	}
	if oldest := a.flows.removeOldest(maxPending - 1); oldest != nil && len(oldest.value.held) > 0 {
		a.fail(oldest.key, satcodec.ErrLimit, "MaxPending", "is %d, and this is the oldest", maxPending)
		a.drain(&oldest.value)
	}
	e := a.flows.add(p.Flow())
	e.value = rdpFlow{next: p.RDP.Sequence}
	return &e.value
}

// synchronize takes a SYN, which uses up one sequence number.
func (a *RDPAssembler) synchronize(f *rdpFlow, syn uint16) {
	if f.open && f.syn == syn {
		return
	}
	if f.started || len(f.held) > 0 && f.held[0].RDP.Sequence-syn-1 > rdpHorizon {
		a.drain(f) // what waits is of an earlier connection
	}
	f.next, f.started, f.syn, f.open = syn+1, true, syn, true
	a.release(f)
}

func (a *RDPAssembler) place(f *rdpFlow, p Packet, window int) {
	if ahead := f.ahead(p.RDP.Sequence); max(ahead, -ahead) > rdpHorizon+len(f.held) {
		a.drain(f)
		*f = rdpFlow{next: p.RDP.Sequence}
	}
	ahead := f.ahead(p.RDP.Sequence)
	i, held := slices.BinarySearchFunc(f.held, ahead, func(h Packet, ahead int) int { return f.ahead(h.RDP.Sequence) - ahead })
	switch {
	case held || f.started && ahead < 0:
		a.stats.Duplicates++
	case f.started && ahead == 0:
		a.deliver(f, p)
		a.release(f)
	default:
		p.Data = slices.Clip(bytes.Clone(p.Data))
		if f.held = slices.Insert(f.held, i, p); len(f.held) <= window {
			return
		}
		if f.started {
			a.fail(p.Flow(), satcodec.ErrLimit, "Window", "is %d packets, and more are waiting", window)
		}
		a.skipGap(f)
	}
}

func (a *RDPAssembler) deliver(f *rdpFlow, p Packet) {
	a.out = append(a.out, p)
	a.stats.Packets++
	f.next++
}

// release delivers the waiting packets that are due.
func (a *RDPAssembler) release(f *rdpFlow) {
	n := 0
	for ; n < len(f.held) && f.held[n].RDP.Sequence == f.next; n++ {
		a.deliver(f, f.held[n])
	}
	f.held = slices.Delete(f.held, 0, n)
}

// skipGap goes on from the first packet that waits.
func (a *RDPAssembler) skipGap(f *rdpFlow) {
	first := f.held[0]
	if f.started {
		missing := first.RDP.Sequence - f.next
		a.stats.Missing += int64(missing)
		a.fail(first.Flow(), satcodec.ErrTruncated, "sequence number", "is %d, want %d: %d missing", first.RDP.Sequence, f.next, missing)
	}
	f.next, f.started = first.RDP.Sequence, true
	a.release(f)
}

func (a *RDPAssembler) drain(f *rdpFlow) {
	for len(f.held) > 0 {
		a.skipGap(f)
	}
}

func (a *RDPAssembler) fail(flow Flow, kind error, field, detail string, args ...any) {
	a.errs = append(a.errs, (rdpUnit+wire.Unit(" "+flow.String())).Errorf(kind, wire.Nowhere, field, detail, args...))
}
