package csp

import "slices"

// pending holds a reassembler's units in progress, the most recently used last.
// There are few, and the one wanted is nearly always the last, so it is a list.
type pending[K comparable, V any] struct {
	entries []*pendingEntry[K, V]
	spare   []*pendingEntry[K, V]
}

type pendingEntry[K comparable, V any] struct {
	key   K
	value V
}

// find returns the entry of a key, now the most recently used, or nil.
func (p *pending[K, V]) find(key K) *pendingEntry[K, V] {
	for i, e := range slices.Backward(p.entries) {
		if e.key == key {
			if i < len(p.entries)-1 {
				p.entries = append(slices.Delete(p.entries, i, i+1), e)
			}
			return e
		}
	}
	return nil
}

// add makes an entry. Its value may be one that was removed, for the sake of
// its buffers, so the caller resets it.
func (p *pending[K, V]) add(key K) *pendingEntry[K, V] {
	if len(p.spare) == 0 {
		p.spare = append(p.spare, new(pendingEntry[K, V]))
	}
	e := p.spare[len(p.spare)-1]
	e.key = key
	p.spare, p.entries = p.spare[:len(p.spare)-1], append(p.entries, e)
	return e
}

// remove leaves the entry's value intact until the next add.
func (p *pending[K, V]) remove(e *pendingEntry[K, V]) {
	i := slices.Index(p.entries, e)
	p.entries, p.spare = slices.Delete(p.entries, i, i+1), append(p.spare, e)
}

// removeOldest removes the least recently used entry if more than keep are held.
func (p *pending[K, V]) removeOldest(keep int) *pendingEntry[K, V] {
	if len(p.entries) <= keep {
		return nil
	}
	oldest := p.entries[0]
	p.remove(oldest)
	return oldest
}
