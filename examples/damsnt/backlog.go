package main

import (
	"slices"
	"sync"
)

// backlog holds the latest records. Each client reads it at its own pace, so
// none can hold up the input or another.
type backlog struct {
	mu      sync.Mutex
	records [][]byte
	first   int64 // the number of records[0]
	size    int
	limit   int
	grown   chan struct{} // closed by the next add
}

func newBacklog(limit int) *backlog { return &backlog{limit: limit, grown: make(chan struct{})} }

func (b *backlog) add(record []byte) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.records, b.size = append(b.records, record), b.size+len(record)
	for b.size > b.limit && len(b.records) > 1 {
		b.size -= len(b.records[0])
		b.records[0], b.records, b.first = nil, b.records[1:], b.first+1
	}
	close(b.grown)
	b.grown = make(chan struct{})
}

// bounds are the numbers of the oldest record and of the next to come.
func (b *backlog) bounds() (oldest, next int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.first, b.first + int64(len(b.records))
}

// from returns some records from number n on, or from the oldest if that is later.
func (b *backlog) from(n int64) (records [][]byte, first int64, grown <-chan struct{}) {
	const batch = 256
	b.mu.Lock()
	defer b.mu.Unlock()
	first = max(n, b.first)
	records = b.records[first-b.first:]
	return slices.Clone(records[:min(len(records), batch)]), first, b.grown
}
