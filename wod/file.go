package wod

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

// File is a PACSAT file of any type.
type File struct {
	Header FileHeader
	Body   []byte
}

// DecodeFile reads a file, and checks its size and both checksums. Whenever
// the header is whole the body comes back, as far as it goes.
func DecodeFile(b []byte) (File, error) {
	r := wire.NewReader(headerUnit, b)
	h := readItems(&r)
	if r.Err() != nil {
		return File{Header: h}, r.Err()
	}
	start := r.Offset()
	f := File{Header: h, Body: r.Rest()}
	var err error
	switch size := int64(h.number(ItemSize)); {
	case size > int64(len(b)):
		err = h.fault(satcodec.ErrTruncated, ItemSize, "is %d, but the file ends after %d bytes", size, len(b))
	case size < int64(len(b)):
		err = h.fault(satcodec.ErrInvalid, ItemSize, "is %d, but the file has %d bytes", size, len(b))
		if size >= int64(start) {
			f.Body = b[start:size:size]
			err = errors.Join(err, h.checkBody(f.Body))
		}
	default:
		err = h.checkBody(f.Body)
	}
	return f, errors.Join(h.verify(b[:start]), err)
}

func (h FileHeader) checkBody(body []byte) error {
	return h.checkSum(ItemBodyChecksum, checksum.Sum16.Sum(body))
}

// AppendBinary adds the file to dst, with its size, body offset and checksums computed.
func (f File) AppendBinary(dst []byte) ([]byte, error) {
	b, err := f.Header.AppendBinary(dst)
	if err != nil {
		return b, err
	}
	header := b[len(dst):]
	size := uint64(len(header)) + uint64(len(f.Body))
	if size > math.MaxUint32 {
		return dst, headerUnit.Invalid("file size", "is %d, which does not fit 32 bits", size)
	}
	binary.LittleEndian.PutUint32(header[f.Header.offsetOf(ItemSize):], uint32(size))
	binary.LittleEndian.PutUint16(header[f.Header.offsetOf(ItemBodyChecksum):], uint16(checksum.Sum16.Sum(f.Body)))
	f.Header.seal(header)
	return append(b, f.Body...), nil
}
