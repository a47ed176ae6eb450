package hritdcs

import (
	"cmp"
	"encoding/binary"
	"math"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	blockUnit wire.Unit = "hritdcs: block"

	messageID = 1
	missedID  = 2

	blockHeaderLen = 3
	crc16Len       = 2
	minBlockLen    = blockHeaderLen + crc16Len
	maxBlockLen    = math.MaxUint16
	minMessageLen  = messageDataAt + crc16Len
)

// The same CRC as a packet's, in the other byte order.
var blockCRC = checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse, LittleEndian: true}

// Block is one entry of a DCS file. Kind says which other field holds it. In a
// DCSH file it is, in bytes, little-endian:
//
//	id:1  length of the whole block:2  body  CRC-16:2
type Block struct {
	Kind    BlockKind
	Message Message `json:",omitzero"`
	Missed  Missed  `json:",omitzero"`
	Legacy  Legacy  `json:",omitzero"`
	Other   Other   `json:",omitzero"`
}

// BlockKind says what a [Block] holds.
type BlockKind uint8

// A DCSD file holds only LegacyBlock, and a DCSH file only the others.
const (
	OtherBlock BlockKind = iota
	MessageBlock
	MissedBlock
	LegacyBlock
)

func (k BlockKind) String() string {
	return nameOf("BlockKind", k, "other", "message", "missed", "legacy")
}

// Other is a block whose id is not yet defined, or an empty one of any id.
type Other struct {
	ID   uint8
	Data []byte
}

// DecodeBlock reads one block of a DCSH file that fills b. For a record of a
// DCSD file, use [DecodeLegacy].
func DecodeBlock(b []byte) (block Block, err error) {
	if len(b) < minBlockLen {
		return block, truncated(blockUnit, 0, "block", len(b), minBlockLen)
	}
	switch size := blockLen(b); {
	case size > len(b):
		return block, truncated(blockUnit, 0, "block", len(b), size)
	case size < len(b):
		return block, blockUnit.Errorf(satcodec.ErrInvalid, 1, "length", "is %d, but there are %d bytes", size, len(b))
	}
	err = block.parse(b)
	if _, mismatch := blockCRC.Decode(b); mismatch != nil {
		err = blockUnit.Mismatch(mismatch, int64(len(b)-crc16Len), "CRC")
	}
	return block, err
}

func blockLen(header []byte) int { return int(binary.LittleEndian.Uint16(header[1:])) }

// parse fills a zero Block from a whole block, without checking its CRC.
func (b *Block) parse(whole []byte) error {
	id, size := whole[0], len(whole)
	body := whole[: size-crc16Len : size-crc16Len]
	switch {
	case id == messageID && size >= minMessageLen:
		b.Kind = MessageBlock
		return b.Message.parse(body)
	case id == missedID && size == missedLen:
		b.Kind = MissedBlock
		return b.Missed.parse(body)
	}
	b.Other = Other{ID: id, Data: body[blockHeaderLen:]}
	if b.Other.claimsKnownID() {
		return blockUnit.Errorf(satcodec.ErrInvalid, 1, "length", "is %d, impossible with id %d", size, id)
	}
	return nil
}

func (o Other) claimsKnownID() bool {
	return len(o.Data) > 0 && (o.ID == messageID || o.ID == missedID)
}

// AppendBinary adds the block to dst, as its file has it.
func (b Block) AppendBinary(dst []byte) ([]byte, error) {
	w := wire.NewWriter(blockUnit, dst)
	switch b.Kind {
	case LegacyBlock:
		return b.Legacy.AppendBinary(dst)
	case MessageBlock:
		putBlockHeader(&w, messageID, minMessageLen+len(b.Message.Data))
		b.Message.put(&w)
	case MissedBlock:
		putBlockHeader(&w, missedID, missedLen)
		b.Missed.put(&w)
	case OtherBlock:
		if b.Other.claimsKnownID() {
			w.Invalid("id", "is %d, which another kind of block has", b.Other.ID)
		}
		putBlockHeader(&w, b.Other.ID, minBlockLen+len(b.Other.Data))
		w.Bytes(b.Other.Data)
	default:
		w.Invalid("kind", "is %v", b.Kind)
	}
	w.Trailer(blockCRC)
	return w.Done()
}

func putBlockHeader(w *wire.Writer, id uint8, size int) {
	wire.PutLE(w, "id", 8, id)
	wire.PutLE(w, "length", 16, uint(size))
}

// Address is the platform that the block is about, or 0 for an [Other].
func (b Block) Address() Address {
	switch b.Kind {
	case MessageBlock:
		return b.Message.Address
	case MissedBlock:
		return b.Missed.Address
	case LegacyBlock:
		return b.Legacy.Address
	}
	return 0
}

// Time is when the carrier or the missed window began, or zero for an [Other].
func (b Block) Time() time.Time {
	switch b.Kind {
	case MessageBlock:
		return b.Message.Start
	case MissedBlock:
		return b.Missed.Start
	case LegacyBlock:
		return cmp.Or(b.Legacy.Start, b.Legacy.Time)
	}
	return time.Time{}
}

// The rest of this file is the fields that Message and Missed share.

func parseSequence(block []byte) (uint32, Rate, Flags) {
	word := binary.LittleEndian.Uint32(block[blockHeaderLen:])
	return word & sequenceMask, Rate(word >> 24 & rateMask), Flags(word >> 24 &^ rateMask)
}

func putSequence(w *wire.Writer, sequence uint32, rate Rate, flags Flags) {
	wire.PutLE(w, "sequence", 24, sequence)
	wire.PutLE(w, "rate", 3, rate)
	if flags&rateMask != 0 {
		w.Invalid("flags", "are %#x, which overlaps the rate", uint8(flags))
	}
	wire.PutLE(w, "flags", 5, flags>>3)
}

func parseSpan(block []byte, at int, startField, endField string) (start, end time.Time, err error) {
	start, startOK := bcdTime(block[at:])
	end, endOK := bcdTime(block[at+bcdLen:])
	switch {
	case !startOK:
		err = badBCDTime(block, at, startField)
	case !endOK:
		err = badBCDTime(block, at+bcdLen, endField)
	}
	return start, end, err
}

func badBCDTime(block []byte, at int, field string) error {
	return blockUnit.Errorf(satcodec.ErrInvalid, int64(at), field, "is %014x, not a time as YYDDDHHMMSSmmm", bcdDigits(block[at:]))
}

func parseChannel(b []byte) (channel uint16, reserved uint8, s Spacecraft) {
	word := binary.LittleEndian.Uint16(b)
	return word & 0x3FF, uint8(word >> 10 & 3), Spacecraft(spacecraftOfCode[word>>12])
}

func putChannel(w *wire.Writer, channel uint16, reserved uint8, s Spacecraft) {
	wire.PutLE(w, "channel", 10, channel)
	wire.PutLE(w, "reserved", 2, reserved)
	wire.PutLE(w, "spacecraft", 4, codeOf(w, "spacecraft", s, spacecraftOfCode))
}
