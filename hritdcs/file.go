package hritdcs

import (
	"errors"
	"fmt"
	"strings"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

// maxFileFaults keeps the error of a file of noise small.
const maxFileFaults = 100

// File is a DCS file of either type: a [Header], blocks, and a CRC-32 of both.
type File struct {
	Header
	Blocks []Block
	// Wrapped is a file inside an [LRITFile], as it is broadcast and as
	// receivers save it. LRITHeaders are that file's Headers.
	Wrapped     bool
	LRITHeaders []LRITHeader
}

// Decode reads one file, bare or in its LRIT wrapping. Damage is treated as by
// a [Reader]: Blocks holds every sound block, and the error joins the faults.
// A size padded in any other way than with spaces on its right is read, but
// not kept. To read several files, or a large one in little memory, use [NewReader].
func Decode(b []byte) (File, error) {
	var f File
	var faults []error
	if len(b) == 0 {
		return f, truncated(fileUnit, 0, "header", 0, headerLen)
	}
	if isWrappedDCS(b) {
		wrapping, err := DecodeLRIT(b)
		if err == nil && wrapping.DataBits != 0 {
			err = lritUnit.Errorf(satcodec.ErrInvalid, lritBitsAt, "data length", "is %d bits, but there are %d bytes", wrapping.DataBits, len(wrapping.Data))
		}
		if f.Wrapped, f.LRITHeaders = true, wrapping.Headers; err != nil {
			faults = append(faults, err)
		}
	}

	const usualBlockLen = 150
	f.Blocks = make([]Block, 0, len(b)/usualBlockLen+1)
	r := Reader{in: textWindow{stream.Over(b), maxTextData}}
	var header [headerLen]byte
	for {
		f.Blocks = append(f.Blocks, Block{})
		more, err := r.read(&f.Blocks[len(f.Blocks)-1])
		switch {
		case r.stats.Files > 1:
			more, err = false, fileUnit.Errorf(satcodec.ErrInvalid, r.file.start, "header", "begins a second file: use NewReader")
		case r.file.hasHeader:
			header = r.file.header
		}
		if !more || err != nil {
			f.Blocks = f.Blocks[:len(f.Blocks)-1]
		}
		if err != nil && len(faults) < maxFileFaults {
			faults = append(faults, err)
		}
		if !more {
			if r.stats.Files > 0 {
				f.Header = parseHeader(header[:])
			}
			return f, errors.Join(faults...)
		}
	}
}

// Encode writes one file, computing its size and all its CRCs.
func Encode(f File) ([]byte, error) { return f.AppendBinary(nil) }

// AppendBinary adds the file to dst.
func (f File) AppendBinary(dst []byte) ([]byte, error) {
	if !f.Wrapped {
		return f.appendBare(dst)
	}
	bare, err := f.appendBare(nil)
	if err != nil {
		return dst, err
	}
	return LRITFile{Type: LRITTypeDCS, Headers: f.LRITHeaders, Data: bare}.AppendBinary(dst)
}

func (f *File) appendBare(dst []byte) ([]byte, error) {
	out := append(dst, make([]byte, headerLen)...)
	var err error
	for i := range f.Blocks {
		at := len(out) - len(dst)
		if block := &f.Blocks[i]; block.fileType() == f.Type {
			out, err = block.AppendBinary(out)
		} else {
			err = blockUnit.Invalid("kind", "is %v, which a %v file cannot hold", block.Kind, f.Type)
		}
		if err != nil {
			return dst, placeBlock(err, i+1, int64(at))
		}
	}
	if out, err = sealFile(out, len(dst), f.Header); err != nil {
		return dst, err
	}
	return out, nil
}

// Wrap returns the file with the LRIT headers that the HRIT broadcast gives it.
func (f File) Wrap() File {
	f.Wrapped, f.LRITHeaders = true, dcsHeaders(f.Name)
	return f
}

func dcsHeaders(name string) []LRITHeader {
	const dcsProduct = 8
	return []LRITHeader{
		{Type: LRITName, Body: []byte(strings.TrimSuffix(name, ".dcs") + ".lrit")},
		Product{ID: dcsProduct}.Header(),
	}
}

func (b *Block) fileType() FileType {
	if b.Kind == LegacyBlock {
		return DCSD
	}
	return DCSH
}

// placeBlock moves an error about a block to its place in a file. Blocks count from 1.
func placeBlock(err error, number int, at int64) error {
	return wire.Rename(wire.Shift(err, at), fmt.Sprintf("block %d", number))
}
