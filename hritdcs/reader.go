package hritdcs

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

// maxWrappingLen bounds the LRIT headers of a DCS file, which are under 100 bytes.
const maxWrappingLen = 64 << 10

// ReaderOptions holds the limit of a [Reader].
type ReaderOptions struct {
	MaxSize int // bytes of data in a block; 0 means 99,999, more than either type of file can hold
}

// Stats counts what a [Reader] has read.
type Stats struct {
	Files        int64 // headers, sound or not
	Messages     int64 // legacy records included
	Missed       int64
	Other        int64
	Damaged      int64 // errors yielded
	SkippedBytes int64 // in search of a block or a file
}

// Reader reads the blocks of DCS files that follow one another, of either type,
// bare or in their LRIT wrapping.
//
// A block with a bad CRC comes with an error. After a bad length the reader goes
// on at the next block whose CRC holds, in time linear in the input. It needs no
// header to find messages, so the tail of a file gives them too. Errors about a
// whole file, such as its CRC, come with a zero Block after the file's last.
type Reader struct {
	in    textWindow
	place readerPlace
	file  openFile
	index crcIndex
	stats Stats
}

type readerPlace uint8

const (
	betweenFiles readerPlace = iota
	inFile
	afterBadTrailer // which may be the start of the next file
)

// openFile is what is known of the file being read.
type openFile struct {
	header    [headerLen]byte
	hasHeader bool
	trusted   bool // the header is sound
	legacy    bool
	start     int64
	trailerAt int64 // where its CRC should be; -1 if not known
	crc       uint32
	blocks    int
}

// NewReader reads files from r.
func NewReader(r io.Reader, opts ReaderOptions) *Reader {
	return &Reader{in: newTextWindow(r, fileUnit, opts.MaxSize)}
}

// All yields each block as soon as it is whole, which is before the CRC of its
// file is known. Its Data is valid until the next.
func (r *Reader) All() iter.Seq2[Block, error] {
	return func(yield func(Block, error) bool) {
		for {
			var block Block
			more, err := r.read(&block)
			if !more {
				if err = r.in.End(); err == io.EOF { //nolint:errorlint // An I/O error that wraps io.EOF is passed on.
					return
				}
			}
			if !yield(block, err) {
				return
			}
		}
	}
}

// Header describes the file of the last block or error. It is zero where that has none.
func (r *Reader) Header() Header {
	if !r.file.hasHeader {
		return Header{}
	}
	return parseHeader(r.file.header[:])
}

// Stats returns the counts so far.
func (r *Reader) Stats() Stats { return r.stats }

// read fills a zero block, or finds a fault, or else reports that there is no more.
func (r *Reader) read(block *Block) (more bool, err error) {
	for err == nil {
		switch {
		case r.place == afterBadTrailer:
			r.passTrailer()
		case r.place == betweenFiles:
			if !r.in.Fill(1) {
				return false, nil
			}
			err = r.open()
		case r.in.Offset() == r.file.trailerAt:
			err = r.close()
		case !r.in.Fill(1):
			err = r.closeEarly()
		default:
			var found bool
			if found, err = r.readBlock(block); found {
				return true, nil
			}
		}
	}
	r.stats.Damaged++
	return true, err
}

// open passes LRIT headers and reads the file's own. Without one it goes on
// wherever a header or a block begins.
func (r *Reader) open() error {
	start := r.in.Offset()
	r.file = openFile{start: start, trailerAt: -1}
	wrapping, err := r.wrappingLen()
	if r.typeAt(wrapping) {
		r.in.Discard(wrapping)
		return r.readHeader()
	}
	skipped, found := r.search(0)
	r.stats.SkippedBytes += skipped
	if found && !r.fileAt(0) {
		r.place, r.file.legacy = inFile, r.legacyAt(0)
	}
	switch {
	case err != nil:
		return err
	case !found && skipped < int64(wrapping+headerLen):
		return truncated(fileUnit, start, "header", int(skipped), wrapping+headerLen)
	}
	return fileUnit.Errorf(satcodec.ErrInvalid, start, "header", "is missing: skipped %d bytes", skipped)
}

// wrappingLen is the length of the LRIT headers of a DCS file, if the window begins with them.
func (r *Reader) wrappingLen() (int, error) {
	if !r.in.Fill(lritPrimaryLen) || !isLRIT(r.in.Bytes()) {
		return 0, nil
	}
	b, at := r.in.Bytes(), r.in.Offset()
	if t := LRITType(b[lritTypeAt]); t != LRITTypeDCS {
		return 0, lritUnit.Errorf(satcodec.ErrInvalid, at+lritTypeAt, "file type", "is %v, want DCS", t)
	}
	size := binary.BigEndian.Uint32(b[lritHeadersAt:])
	if size < lritPrimaryLen || size > maxWrappingLen {
		return 0, lritUnit.Errorf(satcodec.ErrInvalid, at+lritHeadersAt, "header length", "is %d, want %d to %d", size, lritPrimaryLen, maxWrappingLen)
	}
	return int(size), nil
}

func (r *Reader) readHeader() error {
	start, b := r.in.Offset(), r.in.Bytes()[:headerLen]
	fileType, _ := headerType(b)
	err := checkHeader(b)
	r.file = openFile{
		header: [headerLen]byte(b), hasHeader: true, trusted: err == nil, legacy: fileType == DCSD,
		start: start, trailerAt: -1,
	}
	if size := headerSize(b); size > 0 {
		r.file.trailerAt = start + int64(size) - crc32Len
	}
	r.place = inFile
	r.stats.Files++
	r.consume(headerLen)
	return wire.Shift(err, start)
}

// consume moves past n bytes of the file.
func (r *Reader) consume(n int) {
	r.file.crc = crc32.Update(r.file.crc, crc32.IEEETable, r.in.Bytes()[:n])
	r.in.Discard(n)
}

func (r *Reader) readBlock(block *Block) (found bool, err error) {
	at := r.in.Offset()
	var size int
	if r.file.legacy {
		if c := r.parseLegacy(0, &block.Legacy); c.fault == noFault && r.fits(0, c.pos) {
			block.Kind, size = LegacyBlock, c.pos
		}
	} else if size = r.soundBlockAt(0); size > 0 {
		err = block.parse(r.in.Bytes()[:size])
	}
	if size == 0 {
		*block = Block{}
		return false, r.recover(block)
	}
	r.consume(size)
	r.file.blocks++
	switch {
	case err != nil:
		return false, placeBlock(err, r.file.blocks, at)
	case block.Kind == MissedBlock:
		r.stats.Missed++
	case block.Kind == OtherBlock:
		r.stats.Other++
	default:
		r.stats.Messages++
	}
	return true, nil
}

func (r *Reader) close() error {
	at := r.in.Offset()
	if !r.in.Fill(crc32Len) {
		r.place = afterBadTrailer
		return truncated(fileUnit, at, "CRC", r.in.Len(), crc32Len)
	}
	got := binary.LittleEndian.Uint32(r.in.Bytes())
	if got != r.file.crc {
		r.place = afterBadTrailer
		return fileUnit.Mismatch(&checksum.MismatchError{Algorithm: checksum.CRC32, Got: got, Want: r.file.crc}, at, "CRC")
	}
	r.place = betweenFiles
	r.in.Discard(crc32Len)
	return nil
}

// passTrailer moves past a CRC that failed or cannot be checked, but not into the next file.
func (r *Reader) passTrailer() {
	for i := 0; i < crc32Len && r.in.Fill(1) && !r.fileAt(0); i++ {
		r.in.Discard(1)
	}
	r.place = betweenFiles
}

// closeEarly ends a file where the input ends or another file begins.
func (r *Reader) closeEarly() error {
	r.place = betweenFiles
	if !r.file.trusted {
		return nil // its header has had an error
	}
	return truncated(fileUnit, r.in.Offset(), "data", int(r.in.Offset()-r.file.start), int(r.file.trailerAt-r.file.start)+crc32Len)
}
