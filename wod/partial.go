package wod

import (
	"cmp"

	"github.com/satcodec/satcodec"
)

type fileKey struct {
	source Callsign
	number uint32
}

// partialFile is a FileAssembler's knowledge of one file. It outlives delivery,
// so that repeats are known and a log can grow.
type partialFile struct {
	key       fileKey
	kind      FileType
	header    *FileHeader // borrows rawHeader, which is never modified
	rawHeader []byte
	end       int // by the end flag

	data sparse
	scan headerScan
	// listing gathers a directory entry that takes several frames.
	listing     sparse
	listingScan headerScan

	verdict     verdict
	undelivered bool
	charged     int // to the assembler's memory
}

// verdict is the result of the body checksum under the present header.
type verdict uint8

const (
	undecided verdict = iota
	delivered
	failed
	amended // it failed, and bytes have changed since
)

// relation is how a new header stands to the one that is held.
type relation uint8

const (
	relabelled relation = iota // the same body; a download count, say, has changed
	outdated
	grown
	replaced
)

func (f *partialFile) relate(h FileHeader) relation {
	if f.header == nil {
		return relabelled
	}
	change := func(id ItemID) int { return cmp.Compare(h.number(id), f.header.number(id)) }
	switch {
	case change(ItemCreated) != 0 || change(ItemType) != 0 || h.Name() != f.header.Name():
		return replaced
	case cmp.Or(change(ItemModified), change(ItemSize)) < 0:
		return outdated
	case change(ItemBodyOffset) != 0:
		return replaced
	case change(ItemSize) > 0:
		return grown
	case change(ItemSize) < 0 || change(ItemBodyChecksum) != 0:
		return replaced
	}
	return relabelled
}

// size is what the header says, or 0.
func (f *partialFile) size() int {
	if f.header == nil {
		return 0
	}
	return int(f.header.number(ItemSize))
}

// store takes a piece, and reports whether it brought anything new.
func (f *partialFile) store(p FileBroadcast) (news bool, err error) {
	if f.header == nil {
		f.kind = p.Type
	}
	if end := int(p.Offset) + len(p.Data); p.Last && end > f.end {
		f.end, news = end, true
	}
	c := f.data.write(int(p.Offset), p.Data)
	f.undelivered = f.undelivered || c.added
	if c.altered.To == 0 {
		return news || c.added, nil
	}
	if c.altered.From < max(len(f.rawHeader), len(headerMagic)+f.scan.next+itemHeadSize) {
		f.scan = headerScan{}
	}
	// Headers change all the time. So may a log, but the checksum must then be asked again.
	if c.altered.To <= len(f.rawHeader) {
		return true, nil
	}
	f.undelivered = true
	if f.verdict == failed || f.verdict == amended {
		f.verdict = amended
		return true, nil
	}
	f.verdict = undecided
	return true, assemblerUnit.Errorf(satcodec.ErrInvalid, int64(max(c.altered.From, len(f.rawHeader))),
		"data", "differs from what came before: the newer is kept")
}

// list takes a piece of a directory entry, and returns the header when it is whole.
func (f *partialFile) list(p DirectoryBroadcast) []byte {
	if p.Offset == 0 && p.Last {
		return p.Data
	}
	if f.listing.write(int(p.Offset), p.Data).altered.To > 0 {
		f.listing, f.listingScan = sparse{}, headerScan{}
		f.listing.write(int(p.Offset), p.Data)
	}
	raw := f.listingScan.header(f.listing.front)
	if raw != nil {
		f.listing, f.listingScan = sparse{}, headerScan{}
	}
	return raw
}

// judge reports whether the file has just become complete. A wrong checksum is
// reported once, and the bytes are kept for later pieces to put right.
func (f *partialFile) judge() (complete bool, err error) {
	size := f.size()
	if f.header == nil || len(f.data.front) < size || f.verdict == delivered || f.verdict == failed {
		return false, nil
	}
	if err := f.header.checkBody(f.data.front[len(f.rawHeader):size]); err != nil {
		if f.verdict == amended {
			err = nil
		}
		f.verdict = failed
		return false, err
	}
	f.verdict, f.undelivered = delivered, f.data.extent > size
	return true, nil
}

func (f *partialFile) describe() ReceivedFile {
	return ReceivedFile{Source: f.key.source, Number: f.key.number, Type: f.kind, Header: f.header}
}

// whole borrows the bytes of a complete file, under its newest header.
func (f *partialFile) whole() ReceivedFile {
	r := f.describe()
	r.Size, r.Complete = f.size(), true
	copy(f.data.front, f.rawHeader)
	r.Pieces = []Piece{{Data: f.data.front[:r.Size:r.Size]}}
	return r
}

// snapshot copies the bytes of an incomplete file, under its newest header.
func (f *partialFile) snapshot() ReceivedFile {
	r := f.describe()
	if r.Size = max(f.size(), f.end); r.Size > 0 {
		r.Size = max(r.Size, f.data.extent)
	}
	r.Pieces = f.data.pieces()
	copy(r.from(0), f.rawHeader)
	return r
}

func (f *partialFile) cost() int {
	const itemCost = 32
	cost := f.data.cost() + f.listing.cost() + len(f.rawHeader)
	if f.header != nil {
		cost += itemCost * len(f.header.Items)
	}
	return cost
}
