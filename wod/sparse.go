package wod

import (
	"bytes"
	"maps"
	"slices"
)

const (
	pageSize = 256
	pageCost = 2*pageSize + 32
)

// sparse holds the bytes of a file that arrive in any order. It takes memory
// for the bytes that came, not for their offsets.
type sparse struct {
	front  []byte        // all the bytes before the first hole
	pages  map[int]*page // the later ones, by offset/pageSize
	extent int           // past the last byte held
}

type page struct {
	data [pageSize]byte
	have [pageSize]byte // 1 where data holds a byte
}

// change is what a write did.
type change struct {
	added   bool
	altered Range // spans the bytes that had other values; empty if none had
}

func (c *change) alter(offset int) {
	if c.altered.To == 0 {
		c.altered.From = offset
	}
	c.altered.To = offset + 1
}

// write stores data. Where it differs from what is held, the newer wins.
func (s *sparse) write(offset int, data []byte) (c change) {
	if len(data) == 0 {
		return c
	}
	s.extent = max(s.extent, offset+len(data))
	if offset < len(s.front) {
		old := s.front[offset:min(len(s.front), offset+len(data))]
		if !bytes.Equal(old, data[:len(old)]) {
			for i := range old {
				if old[i] != data[i] {
					c.alter(offset + i)
				}
			}
			copy(old, data)
		}
		offset, data = offset+len(old), data[len(old):]
	}
	if offset == len(s.front) && len(s.pages) == 0 {
		s.front, c.added = append(s.front, data...), len(data) > 0
		return c
	}
	for len(data) > 0 {
		n := min(len(data), pageSize-offset%pageSize)
		s.page(offset/pageSize).write(offset, data[:n], &c)
		offset, data = offset+n, data[n:]
	}
	s.extendFront()
	return c
}

func (s *sparse) page(index int) *page {
	if s.pages == nil {
		s.pages = map[int]*page{}
	}
	p := s.pages[index]
	if p == nil {
		p = new(page)
		s.pages[index] = p
	}
	return p
}

func (p *page) write(offset int, data []byte, c *change) {
	at := offset % pageSize
	old, have := p.data[at:][:len(data)], p.have[at:][:len(data)]
	if bytes.IndexByte(have, 1) >= 0 && !bytes.Equal(old, data) {
		for i := range data {
			if have[i] != 0 && old[i] != data[i] {
				c.alter(offset + i)
			}
		}
	}
	if bytes.IndexByte(have, 0) >= 0 {
		c.added = true
		have[0] = 1
		for filled := 1; filled < len(have); filled *= 2 {
			copy(have[filled:], have[:filled])
		}
	}
	copy(old, data)
}

// run returns the bytes held from at up to the next hole.
func (p *page) run(at int) []byte {
	if n := bytes.IndexByte(p.have[at:], 0); n >= 0 {
		return p.data[at : at+n]
	}
	return p.data[at:]
}

// extendFront moves to the front the bytes that now touch it.
func (s *sparse) extendFront() {
	for {
		index, at := len(s.front)/pageSize, len(s.front)%pageSize
		p := s.pages[index]
		if p == nil {
			return
		}
		run := p.run(at)
		s.front = append(s.front, run...)
		clear(p.have[at:][:len(run)])
		if bytes.IndexByte(p.have[at:], 1) >= 0 {
			return
		}
		delete(s.pages, index)
	}
}

// pieces returns a copy of the bytes, in order, with those that touch joined.
func (s *sparse) pieces() (pieces []Piece) {
	if len(s.front) > 0 {
		pieces = append(pieces, Piece{Data: slices.Clone(s.front)})
	}
	for _, index := range slices.Sorted(maps.Keys(s.pages)) {
		p := s.pages[index]
		for at := 0; at < pageSize; at++ {
			run, offset := p.run(at), index*pageSize+at
			if len(run) == 0 {
				continue
			}
			if len(pieces) == 0 || pieces[len(pieces)-1].end() != offset {
				pieces = append(pieces, Piece{Offset: offset})
			}
			last := &pieces[len(pieces)-1]
			last.Data = append(last.Data, run...)
			at += len(run)
		}
	}
	return pieces
}

// cost is about the memory in use.
func (s *sparse) cost() int { return len(s.front) + len(s.pages)*pageCost }
