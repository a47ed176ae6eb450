package csp

import (
	"bytes"
	"errors"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const usualMaxSFPSize = 4 << 20

// SFPAssemblerOptions holds the limits of an [SFPAssembler].
type SFPAssemblerOptions struct {
	MaxSize    int // bytes in a message; 0 means 4 MiB
	MaxPending int // messages in progress; 0 means 64
}

// SFPAssemblerStats counts what an [SFPAssembler] has been given.
type SFPAssemblerStats struct {
	Fragments  int64
	Duplicates int64 // fragments that were already held
	Messages   int64 // whole ones
	Lost       int64 // messages given up
}

// SFPAssembler joins the fragments of each [Flow] into messages.
//
// Like libcsp it takes them only in order: they do not say which message they
// belong to, so a gap filled later might mix two. Over RDP, pass them through an
// [RDPAssembler] first.
type SFPAssembler struct {
	opts     SFPAssemblerOptions
	messages pending[Flow, sfpMessage]
	out      [1]Packet
	stats    SFPAssemblerStats
}

type sfpMessage struct {
	first Packet
	data  []byte
	// lost marks a message that has been reported, and whose rest is passed over.
	lost bool
}

// NewSFPAssembler starts with no messages. A wrong option is the error of every Push.
func NewSFPAssembler(opts SFPAssemblerOptions) *SFPAssembler { return &SFPAssembler{opts: opts} }

// Stats returns the counts so far.
func (a *SFPAssembler) Stats() SFPAssemblerStats { return a.stats }

// Push takes the next packet, and returns the message that it completes: the
// first fragment's packet with all the data, less FlagFragment and HMAC. That is
// valid until the next call. A packet that is no fragment is returned as it is.
// A lost message is one error.
func (a *SFPAssembler) Push(p Packet) ([]Packet, error) {
	limit, err := limits{a.opts.MaxSize, a.opts.MaxPending}.resolve(sfpUnit, usualMaxSFPSize)
	if err != nil {
		return nil, err
	}
	if !p.isFragment() {
		a.out[0] = p
		return a.out[:], nil
	}
	a.stats.Fragments++
	end := int64(p.SFP.Offset) + int64(len(p.Data))
	if len(p.Data) == 0 || end > int64(p.SFP.Total) {
		return nil, sfpError(p.Flow(), satcodec.ErrInvalid, int64(p.SFP.Offset), "fragment",
			"has %d bytes, in a message of %d", len(p.Data), p.SFP.Total)
	}
	e := a.messages.find(p.Flow())
	if e != nil && e.value.holds(p) {
		a.stats.Duplicates++
		return nil, nil
	}
	switch {
	case e == nil:
		e = a.messages.add(p.Flow())
		err = a.begin(&e.value, p, limit.maxSize)
	case p.SFP.Offset == 0 || p.SFP.Total != e.value.first.SFP.Total:
		err = errors.Join(a.cutShort(&e.value), a.begin(&e.value, p, limit.maxSize))
	}
	m := &e.value
	if int64(p.SFP.Offset) != int64(len(m.data)) {
		err = errors.Join(err, a.lose(m, satcodec.ErrTruncated, "fragment", "is missing: the next is at byte %d", p.SFP.Offset))
	}
	if !m.lost {
		m.data = append(m.data, p.Data...)
	}
	if end == int64(p.SFP.Total) {
		a.messages.remove(e)
		return a.deliver(m), err
	}
	if oldest := a.messages.removeOldest(limit.maxPending); oldest != nil {
		err = errors.Join(err, a.lose(&oldest.value, satcodec.ErrLimit, "MaxPending", "is %d, and this is the oldest", limit.maxPending))
	}
	return nil, err
}

// Flush ends the input. No message is whole then, so it returns only an error
// for each that is not.
func (a *SFPAssembler) Flush() ([]Packet, error) {
	var errs []error
	for _, e := range a.messages.entries {
		errs = append(errs, a.cutShort(&e.value))
	}
	a.messages = pending[Flow, sfpMessage]{}
	return nil, errors.Join(errs...)
}

// holds reports whether p repeats a fragment. A first fragment that comes after
// later ones is taken for a new message that begins alike.
func (m *sfpMessage) holds(p Packet) bool {
	if m.lost || p.SFP.Total != m.first.SFP.Total || int64(p.SFP.Offset) >= int64(len(m.data)) {
		return false
	}
	if p.SFP.Offset == 0 {
		return bytes.Equal(m.data, p.Data)
	}
	return bytes.HasPrefix(m.data[p.SFP.Offset:], p.Data)
}

func (a *SFPAssembler) begin(m *sfpMessage, p Packet, maxSize int) error {
	p.Data = nil
	*m = sfpMessage{first: p, data: m.data[:0]}
	if int64(p.SFP.Total) > int64(maxSize) {
		return a.lose(m, satcodec.ErrLimit, "total size", "is %d bytes, more than %d", p.SFP.Total, maxSize)
	}
	return nil
}

func (a *SFPAssembler) deliver(m *sfpMessage) []Packet {
	if m.lost {
		return nil
	}
	a.stats.Messages++
	p := m.first
	p.Flags &^= FlagFragment | FlagHMAC
	p.Data, p.SFP, p.HMAC = m.data[:len(m.data):len(m.data)], SFPHeader{}, [hmacLen]byte{}
	a.out[0] = p
	return a.out[:]
}

func (a *SFPAssembler) cutShort(m *sfpMessage) error {
	return a.lose(m, satcodec.ErrTruncated, "data", "is cut short: %d of %d bytes", len(m.data), m.first.SFP.Total)
}

// lose gives up a message, and reports that once.
func (a *SFPAssembler) lose(m *sfpMessage, kind error, field, detail string, args ...any) error {
	if m.lost {
		return nil
	}
	m.lost = true
	a.stats.Lost++
	return sfpError(m.first.Flow(), kind, int64(len(m.data)), field, detail, args...)
}

func sfpError(flow Flow, kind error, offset int64, field, detail string, args ...any) error {
	return (sfpUnit + wire.Unit(" "+flow.String())).Errorf(kind, offset, field, detail, args...)
}
