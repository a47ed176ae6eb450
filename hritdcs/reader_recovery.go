package hritdcs

import (
	"encoding/binary"

	"github.com/satcodec/satcodec"
)

// searchStep is how far a search looks before it lets go of what it has passed.
const searchStep = 4 << 10

// The methods here take places as offsets into the window. Each waits only for
// the bytes that decide its answer, so how reads are split changes nothing.

// recover deals with a window that does not begin with a sound block.
func (r *Reader) recover(block *Block) error {
	if r.fileAt(0) {
		return r.closeEarly()
	}
	if !r.file.trusted && r.in.Fill(crc32Len) && (!r.in.Fill(crc32Len+1) || r.fileAt(crc32Len)) { // what is left must be the CRC
		r.place = afterBadTrailer
		return nil
	}
	r.file.blocks++
	at := r.in.Offset()
	if r.file.legacy {
		return placeBlock(r.recoverLegacy(), r.file.blocks, at)
	}
	return placeBlock(r.recoverBlock(block), r.file.blocks, at)
}

func (r *Reader) recoverLegacy() error {
	c := r.parseLegacy(0, new(Legacy))
	err := c.err(legacyUnit)
	if err == nil {
		err = legacyUnit.Errorf(satcodec.ErrInvalid, 0, "data length", "takes the record past the end of the file")
	}
	r.skip()
	return err
}

func (r *Reader) recoverBlock(block *Block) error {
	if !r.in.Fill(blockHeaderLen) {
		skipped, _ := r.skip()
		return truncated(blockUnit, 0, "header", int(skipped), blockHeaderLen)
	}
	size, tooLong := blockLen(r.in.Bytes()), r.tooLong(r.in.Bytes())
	if r.wholeBlockAt(0) > 0 && r.boundaryAt(size) {
		inner := r.resumeBefore(size)
		if inner == size { // the length is right, so the fault is elsewhere
			var err error
			*block, err = DecodeBlock(r.in.Bytes()[:size])
			r.consume(size)
			return err
		}
		r.consume(inner)
		r.stats.SkippedBytes += int64(inner)
		if r.fileAt(0) {
			return truncated(blockUnit, 0, "data", inner, size)
		}
		return badLength(size, int64(inner))
	}
	skipped, found := r.skip()
	switch {
	case tooLong:
		return blockUnit.Errorf(satcodec.ErrLimit, 1, "length", "is %d, with more data than the limit of %d", size, r.in.maxData)
	case skipped < int64(size) && (!found || r.in.Offset() != r.file.trailerAt && r.fileAt(0)):
		return truncated(blockUnit, 0, "data", int(skipped), size)
	}
	return badLength(size, skipped)
}

func badLength(size int, skipped int64) error {
	return blockUnit.Errorf(satcodec.ErrInvalid, 1, "length", "is %d, where no block ends: skipped %d bytes", size, skipped)
}

// resumeBefore looks inside a damaged block whose length seems right, since a
// wrong one can also lead to a later block, even of a later file. A block that
// is only part of the damaged one's data is told apart by having nothing after it.
func (r *Reader) resumeBefore(end int) int {
	for at := 1; at < end; at++ {
		if r.fileAt(at) {
			return at
		}
		header := r.peek(at, blockHeaderLen)
		if header != nil && at+blockLen(header) <= end || r.knownBlockAt(at) {
			if size := r.soundBlockAt(at); size > 0 && r.boundaryAt(at+size) {
				return at
			}
		}
	}
	return end
}

// skip leaves the damage that the window begins with.
func (r *Reader) skip() (skipped int64, found bool) {
	skipped, found = r.search(1)
	r.stats.SkippedBytes += skipped
	return skipped, found
}

// search consumes bytes up to a place from at on where reading can resume, or to
// the end of the input.
func (r *Reader) search(at int) (skipped int64, found bool) {
	for ; r.in.Fill(at + 1); at++ {
		if found = r.resumesAt(at); found {
			break
		}
		if at == searchStep {
			r.consume(at)
			skipped, at = skipped+int64(at), 0
		}
	}
	r.consume(at)
	return skipped + int64(at), found
}

func (r *Reader) resumesAt(at int) bool {
	anyType := !r.file.trusted
	switch {
	case r.trailerAt(at),
		(anyType || r.file.legacy) && r.legacyAt(at),
		(anyType || !r.file.legacy) && r.knownBlockAt(at) && r.soundBlockAt(at) > 0:
		if r.place == inFile && anyType && !r.trailerAt(at) {
			r.file.legacy = r.legacyAt(at)
		}
		return true
	case r.fileAt(at):
		return true
	case anyType || r.file.legacy:
		return false
	}
	// Of an unknown block only the CRC can be checked, and one in 65,536 holds by chance.
	size := r.soundBlockAt(at)
	return size > 0 && r.boundaryAt(at+size)
}

func (r *Reader) trailerAt(at int) bool { return r.in.Offset()+int64(at) == r.file.trailerAt }

// fits reports whether size bytes end before the file's CRC, as far as is known.
func (r *Reader) fits(at, size int) bool {
	return !r.file.trusted || r.in.Offset()+int64(at+size) <= r.file.trailerAt
}

// peek returns size bytes, or nil if the file or the input ends first.
func (r *Reader) peek(at, size int) []byte {
	if !r.fits(at, size) || !r.in.Fill(at+size) {
		return nil
	}
	return r.in.Bytes()[at : at+size]
}

func (r *Reader) tooLong(header []byte) bool {
	overhead := minBlockLen
	if header[0] == messageID || header[0] == missedID {
		overhead = minMessageLen
	}
	return blockLen(header)-overhead > r.in.maxData
}

// wholeBlockAt returns the length of a block that is possible and all there, or 0.
func (r *Reader) wholeBlockAt(at int) int {
	header := r.peek(at, blockHeaderLen)
	if header == nil || r.tooLong(header) {
		return 0
	}
	if size := blockLen(header); size >= minBlockLen && r.peek(at, size) != nil {
		return size
	}
	return 0
}

// soundBlockAt returns the length of a block whose CRC holds, or 0. No byte goes
// through a failing CRC twice: after the first time it is in the index.
func (r *Reader) soundBlockAt(at int) int {
	size := r.wholeBlockAt(at)
	if size == 0 {
		return 0
	}
	window, offset := r.in.Bytes(), r.in.Offset()
	if at == 0 && !r.index.covers(offset) && blockCRC.Holds(window[:size]) || r.index.holds(window, offset, at, at+size) {
		return size
	}
	return 0
}

// knownBlockAt reports the id, a possible length and the times of a message or a missed block.
func (r *Reader) knownBlockAt(at int) bool {
	if id := r.peek(at, 1); id == nil || id[0] != messageID && id[0] != missedID {
		return false
	}
	b := r.peek(at, missedLen)
	var times []byte
	switch {
	case b == nil:
		return false
	case b[0] == messageID && blockLen(b) >= minMessageLen:
		times = b[messageStartAt:]
	case b[0] == missedID && blockLen(b) == missedLen:
		times = b[missedStartAt:]
	default:
		return false
	}
	_, startOK := bcdTime(times)
	_, endOK := bcdTime(times[bcdLen:])
	return startOK && endOK
}

// boundaryAt reports whether a block is likely to have ended here.
func (r *Reader) boundaryAt(at int) bool {
	return r.trailerAt(at) || !r.in.Fill(at+1) || r.knownBlockAt(at) || r.soundBlockAt(at) > 0
}

func (r *Reader) parseLegacy(at int, l *Legacy) textCursor {
	c := r.in.cursor(at)
	for l.parse(&c); c.fault == fieldCut && r.fits(at, c.to) && r.in.retry(&c, at); {
		l.parse(&c)
	}
	if !r.fits(at, c.to) { // whether or not those bytes have come
		c.b, c.fault = nil, noFault
		c.pos = c.to
	}
	return c
}

func (r *Reader) legacyAt(at int) bool {
	if string(r.peek(at, len(legacyMark))) != legacyMark {
		return false
	}
	var l Legacy
	c := r.parseLegacy(at, &l)
	return c.fault == noFault && r.fits(at, c.pos)
}

// typeAt reports a header that may be damaged.
func (r *Reader) typeAt(at int) bool {
	if !r.in.Fill(at + headerLen) {
		return false
	}
	_, ok := headerType(r.in.Bytes()[at:])
	return ok
}

func (r *Reader) headerAt(at int) bool {
	return r.typeAt(at) && fileCRC.Holds(r.in.Bytes()[at:at+headerLen])
}

// fileAt reports the start of another file, as after one that was cut. On a
// live stream it looks past the end of this one only with good reason.
func (r *Reader) fileAt(at int) bool {
	if !r.in.Fill(at + 1) {
		return false
	}
	first := r.in.Bytes()[at]
	if first == 0 && r.fits(at, lritPrimaryLen) && r.in.Fill(at+lritPrimaryLen) && isWrappedDCS(r.in.Bytes()[at:]) {
		size := binary.BigEndian.Uint32(r.in.Bytes()[at+lritHeadersAt:])
		return size >= lritPrimaryLen && size <= maxWrappingLen && r.headerAt(at+int(size))
	}
	return (r.fits(at, headerLen) || r.nameAt(at)) && r.headerAt(at)
}

// nameAt reports the first characters of a [FileName].
func (r *Reader) nameAt(at int) bool {
	if r.in.Bytes()[at] != 'p' || !r.in.Fill(at+len("pH-")) {
		return false
	}
	b := r.in.Bytes()[at:]
	return isCapital(b[1]) && b[2] == '-'
}
