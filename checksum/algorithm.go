// Package checksum computes the CRCs and sums that satellite links use.
//
// It has three layers: [Algorithm.Sum] for bytes at hand, [Algorithm.New] for
// bytes that arrive in pieces, and [Trailer] for a checksum that follows its
// data, in either byte order. [Encode] and [Decode] are the usual trailer:
//
//	frame, err := checksum.Encode(checksum.CRC32C, data) // data, then its CRC
//	data, err = checksum.Decode(checksum.CRC32C, frame)  // verified and stripped
package checksum

import (
	"fmt"
	"hash/crc32"
)

// Algorithm is a checksum function.
type Algorithm uint8

// The check value of each is its sum of the text "123456789".
const (
	None            Algorithm = iota // no bytes; everything verifies
	CRC16CCITTFalse                  // CCSDS frames, PUS, GOES DCS; check value 29b1
	CRC16XMODEM                      // PACSAT broadcasts; 31c3
	CRC16X25                         // HDLC and AX.25; 906e
	CRC32                            // IEEE, as in zlib; cbf43926
	CRC32C                           // Castagnoli, as in CSP; e3069283
	Fletcher256                      // Orbcomm: two bytes that bring both sums to 0 mod 256; 0e15
	ISO255                           // ISO 8473, as in PUS: the same mod 255; 031e
	Sum8                             // the bytes added mod 256; dd
	Sum16                            // the bytes added mod 65536; 01dd
)

var algorithms = [...]struct {
	name  string
	size  int
	start uint32
}{
	None:            {"none", 0, 0},
	CRC16CCITTFalse: {"CRC-16/CCITT-FALSE", 2, 0xFFFF},
	CRC16XMODEM:     {"CRC-16/XMODEM", 2, 0},
	CRC16X25:        {"CRC-16/X.25", 2, 0xFFFF},
	CRC32:           {"CRC-32", 4, 0},
	CRC32C:          {"CRC-32C", 4, 0},
	Fletcher256:     {"Fletcher mod 256", 2, 0},
	ISO255:          {"ISO mod 255", 2, 0},
	Sum8:            {"8-bit sum", 1, 0},
	Sum16:           {"16-bit sum", 2, 0},
}

func (a Algorithm) known() bool { return int(a) < len(algorithms) }

func (a Algorithm) String() string {
	if !a.known() {
		return fmt.Sprintf("Algorithm(%d)", uint8(a))
	}
	return algorithms[a].name
}

// Size is the length of the checksum in bytes, 0 for an unknown algorithm.
func (a Algorithm) Size() int {
	if !a.known() {
		return 0
	}
	return algorithms[a].size
}

// Sum returns the checksum of b in the low Size bytes.
func (a Algorithm) Sum(b []byte) uint32 {
	return a.finish(a.update(a.start(), b))
}

func (a Algorithm) start() uint32 {
	if !a.known() {
		return 0
	}
	return algorithms[a].start
}

func (a Algorithm) update(state uint32, b []byte) uint32 {
	switch a {
	case CRC16CCITTFalse, CRC16XMODEM:
		return uint32(updateCRC16(uint16(state), b))
	case CRC16X25:
		return uint32(updateCRC16Reflected(uint16(state), b))
	case CRC32:
		return crc32.Update(state, crc32.IEEETable, b)
	case CRC32C:
		return crc32.Update(state, crc32.MakeTable(crc32.Castagnoli), b)
	case Fletcher256:
		return updateFletcher256(state, b)
	case ISO255:
		return updateFletcher255(state, b)
	case Sum8, Sum16:
		for _, c := range b {
			state += uint32(c)
		}
	}
	return state
}

func (a Algorithm) finish(state uint32) uint32 {
	switch a {
	case CRC16X25:
		return state ^ 0xFFFF
	case Fletcher256:
		return finishFletcher256(state)
	case ISO255:
		return finishFletcher255(state)
	case Sum8:
		return state & 0xFF
	case Sum16:
		return state & 0xFFFF
	}
	return state
}
