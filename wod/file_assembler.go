package wod

import (
	"cmp"
	"container/list"
	"errors"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/wire"
)

const assemblerUnit wire.Unit = "wod: file assembler"

const (
	usualMaxFileSize = offsetLimit
	usualMaxFiles    = 4096
	usualMaxHeld     = 64 << 20
)

// FileAssemblerOptions holds the limits of a [FileAssembler].
type FileAssemblerOptions struct {
	// MaxSize is the bytes in a file; 0 means 16 MiB, all that offsets reach.
	MaxSize int
	// MaxPending is the files remembered, counting those that are complete or
	// only listed; 0 means 4,096.
	MaxPending int
	// MaxHeld is about the memory for them all; 0 means 64 MiB.
	MaxHeld int
}

// FileAssemblerStats counts what a [FileAssembler] was given and made of it.
type FileAssemblerStats struct {
	Pieces     int64 // good file broadcasts
	Repeats    int64 // those of them that brought nothing new
	Directory  int64 // good directory broadcasts
	Damaged    int64 // broadcasts that were refused
	Ignored    int64 // other frames
	Complete   int64 // files delivered whole
	Incomplete int64 // files delivered as they were
}

// FileAssembler rebuilds PACSAT files from broadcast pieces, which may repeat
// and come in any order, from any number of passes and satellites.
//
// A file is complete when it has the size that its header gives and both
// checksums hold; the end flag is not needed. A log that is announced again
// with a greater size keeps its bytes, and is delivered again when whole. A
// header that describes other contents ends the old file and starts a new one.
type FileAssembler struct {
	opts  FileAssemblerOptions
	wrong error

	files  map[fileKey]*list.Element
	recent list.List // of *partialFile, the longest unheard first
	held   int

	done   []ReceivedFile
	faults []error
	stats  FileAssemblerStats
}

// NewFileAssembler starts with no files. A wrong option is the error of every Push.
func NewFileAssembler(opts FileAssemblerOptions) *FileAssembler {
	d := defaults{unit: assemblerUnit}
	opts.MaxSize = d.of("MaxSize", opts.MaxSize, usualMaxFileSize)
	opts.MaxPending = d.of("MaxPending", opts.MaxPending, usualMaxFiles)
	opts.MaxHeld = d.of("MaxHeld", opts.MaxHeld, usualMaxHeld)
	return &FileAssembler{opts: opts, wrong: d.err, files: map[fileKey]*list.Element{}}
}

// Push takes any frame, and ignores those that are not broadcasts. It returns
// the file that the frame completes and, with an error, those given up because
// they were replaced or a limit was reached. They are valid until the next call.
func (a *FileAssembler) Push(frame AX25Frame) ([]ReceivedFile, error) {
	if a.files == nil {
		*a = *NewFileAssembler(a.opts)
	}
	if a.wrong != nil {
		return nil, a.wrong
	}
	a.done, a.faults = nil, nil
	var err error
	switch {
	case !frame.IsBroadcast():
		a.stats.Ignored++
	case frame.PID == PIDFile:
		err = a.pushPiece(frame)
	default:
		err = a.pushListing(frame)
	}
	if err != nil {
		a.stats.Damaged++
		return nil, err
	}
	a.enforceLimits()
	return a.done, errors.Join(a.faults...)
}

func (a *FileAssembler) pushPiece(frame AX25Frame) error {
	p, err := DecodeFileBroadcast(frame.Info)
	if err != nil {
		return err
	}
	offset := int(p.Offset)
	switch {
	case p.BlockOffset || p.OtherFlags&flagVersion != 0:
		return fileUnit(p.Number).Invalid("flags", "are %#02x, want version 0 with offsets in bytes", frame.Info[0])
	case offset+len(p.Data) > a.opts.MaxSize:
		return fileUnit(p.Number).Errorf(satcodec.ErrLimit, int64(offset), "piece", "ends past %d bytes", a.opts.MaxSize)
	}
	a.stats.Pieces++
	f := a.touch(fileKey{frame.Source.Callsign, p.Number})
	defer a.settle(f)
	// Read a header before storing it, so that another file's bytes never mix with these.
	if offset == 0 {
		if raw := new(headerScan).header(p.Data); raw != nil {
			_ = a.announce(f, raw) // a fault is reported below, once
		}
	}
	news, err := f.store(p)
	a.report(f, err)
	if !news {
		a.stats.Repeats++
	}
	if raw := f.scan.header(f.data.front); raw != nil {
		// While a long header is replaced piece by piece, it fails its checksum.
		if err := a.announce(f, raw); f.header == nil {
			a.report(f, err)
		}
		if f.data.extent == 0 { // it began a new file
			f.data.write(0, raw)
			_, _ = f.store(p) // nothing is there to differ from
		}
	}
	return nil
}

func (a *FileAssembler) pushListing(frame AX25Frame) error {
	p, err := DecodeDirectoryBroadcast(frame.Info)
	if err != nil {
		return err
	}
	if int64(p.Offset)+int64(len(p.Data)) > maxHeaderSize {
		return fileUnit(p.Number).Invalid("directory offset", "is %d, past the longest header", p.Offset)
	}
	a.stats.Directory++
	f := a.touch(fileKey{frame.Source.Callsign, p.Number})
	defer a.settle(f)
	if raw := f.list(p); raw != nil {
		a.report(f, a.announce(f, raw))
	}
	return nil
}

// announce takes a header from the file or the directory.
func (a *FileAssembler) announce(f *partialFile, raw []byte) error {
	if slices.Equal(raw, f.rawHeader) {
		return nil
	}
	raw = slices.Clone(raw)
	h, err := DecodeFileHeader(raw)
	if err != nil {
		return err
	}
	switch size := int64(h.number(ItemSize)); {
	case h.Number() != f.key.number:
		return h.fault(satcodec.ErrInvalid, ItemNumber, "is %#x in the header", h.Number())
	case size < int64(len(raw)):
		return h.fault(satcodec.ErrInvalid, ItemSize, "is %d, less than the header", size)
	case size > int64(a.opts.MaxSize):
		return h.fault(satcodec.ErrLimit, ItemSize, "is %d, more than %d bytes", size, a.opts.MaxSize)
	}
	switch f.relate(h) {
	case outdated:
		return nil
	case replaced:
		a.giveUp(f, satcodec.ErrTruncated, "header", "is new and describes other contents: the old ones are given up")
		*f = partialFile{key: f.key, charged: f.charged}
	case grown:
		f.verdict = undecided
	case relabelled:
	}
	f.header, f.rawHeader, f.kind = &h, raw, h.Type()
	return nil
}

func (a *FileAssembler) report(f *partialFile, err error) {
	if err != nil {
		a.faults = append(a.faults, inFile(err, f.key.number))
	}
}

// touch finds or starts a file, and marks it as the latest heard.
func (a *FileAssembler) touch(key fileKey) *partialFile {
	element := a.files[key]
	if element == nil {
		element = a.recent.PushBack(&partialFile{key: key})
		a.files[key] = element
	}
	a.recent.MoveToBack(element)
	return element.Value.(*partialFile)
}

// settle delivers a file that has become complete, and accounts for its memory.
func (a *FileAssembler) settle(f *partialFile) {
	complete, err := f.judge()
	a.report(f, err)
	if complete {
		a.stats.Complete++
		a.done = append(a.done, f.whole())
	}
	cost := f.cost()
	a.held, f.charged = a.held+cost-f.charged, cost
}

func (a *FileAssembler) enforceLimits() {
	for len(a.files) > a.opts.MaxPending || a.held > a.opts.MaxHeld {
		f := a.recent.Remove(a.recent.Front()).(*partialFile)
		a.giveUp(f, satcodec.ErrLimit, "data", "is given up, to stay within %d files and %d bytes", a.opts.MaxPending, a.opts.MaxHeld)
		delete(a.files, f.key)
		a.held -= f.charged
	}
}

// giveUp delivers a file as it is, if it has bytes that were never delivered.
func (a *FileAssembler) giveUp(f *partialFile, kind error, field, detail string, args ...any) {
	if f.undelivered {
		a.stats.Incomplete++
		a.done = append(a.done, f.snapshot())
		a.faults = append(a.faults, fileUnit(f.key.number).Errorf(kind, wire.Nowhere, field, detail, args...))
	}
}

// Pending returns a copy of each file that is begun and not complete, by source
// and number. The assembler keeps them for the next pass.
func (a *FileAssembler) Pending() []ReceivedFile {
	var files []ReceivedFile
	for _, element := range a.files {
		if f := element.Value.(*partialFile); f.undelivered {
			files = append(files, f.snapshot())
		}
	}
	slices.SortFunc(files, func(a, b ReceivedFile) int {
		return cmp.Or(slices.Compare(a.Source[:], b.Source[:]), cmp.Compare(a.Number, b.Number))
	})
	return files
}

// Flush returns the Pending files, with an error for what each lacks, and forgets everything.
func (a *FileAssembler) Flush() ([]ReceivedFile, error) {
	files := a.Pending()
	faults := make([]error, len(files))
	for i, f := range files {
		faults[i] = f.shortfall()
	}
	a.stats.Incomplete += int64(len(files))
	clear(a.files)
	a.recent.Init()
	a.held, a.done, a.faults = 0, nil, nil
	return files, errors.Join(faults...)
}

// Stats returns the counts so far.
func (a *FileAssembler) Stats() FileAssemblerStats { return a.stats }
