package hritdcs

import (
	"encoding/binary"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	transportUnit wire.Unit = "hritdcs: transport file"

	transportHeaderLen = 10
	maxPacketData      = 8190
	packetCountMask    = 1<<14 - 1
	apidsPerChannel    = 32
)

var packetCRC = checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse}

// TransportFile is a file as space packets carry it. Cut into pieces of up to
// 8,190 bytes, each followed by its CRC-16, it is, in bytes, big-endian:
//
//	counter:2  length in bits:8  data
type TransportFile struct {
	APID    uint16 // 32 times the virtual channel, plus 0 to 31; HRIT sends DCS on channel 32
	Counter uint16
	// Bits is the length where that is not all the bits of Data, and otherwise 0.
	// A compressed image gives the length that it expands to.
	Bits uint64
	// Damaged is a DCS file of which a part was lost or corrupted. Give it to
	// [Decode] all the same, which finds its sound blocks.
	Damaged bool
	// Data is an [LRITFile]. If it is a DCS file, [Decode] reads it as it is.
	Data []byte
}

// IsDCS reports whether Data is a DCS file, or what is left of one.
func (f TransportFile) IsDCS() bool { return f.Damaged || isWrappedDCS(f.Data) }

func isWrappedDCS(b []byte) bool {
	return len(b) > lritTypeAt && isLRIT(b) && LRITType(b[lritTypeAt]) == LRITTypeDCS
}

// Split gives the packets that carry the file. Their counts run from count on,
// modulo 16,384.
func (f TransportFile) Split(count uint16) ([]ccsds.Packet, error) {
	if f.APID >= ccsds.IdleAPID {
		return nil, transportUnit.Invalid("APID", "is %d, want 0 to %d", f.APID, ccsds.IdleAPID-1)
	}
	bits := f.Bits
	if bits == 0 {
		bits = 8 * uint64(len(f.Data))
	}
	packets := make([]ccsds.Packet, (transportHeaderLen+len(f.Data)+maxPacketData-1)/maxPacketData)
	out := make([]byte, 0, transportHeaderLen+len(f.Data)+len(packets)*crc16Len)
	out = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint16(out, f.Counter), bits)
	rest, start := f.Data, 0
	for i := range packets {
		n := min(len(rest), maxPacketData-(len(out)-start))
		out, rest = append(out, rest[:n]...), rest[n:]
		out = binary.BigEndian.AppendUint16(out, uint16(packetCRC.Algorithm.Sum(out[start:])))
		packets[i] = ccsds.Packet{
			APID: f.APID, Sequence: segmentFlags(i == 0, len(rest) == 0), Count: (count + uint16(i)) & packetCountMask,
			SecondaryHeader: i == 0, // GOES sets the bit there, though it has no such header
			Data:            out[start:len(out):len(out)],
		}
		start = len(out)
	}
	return packets, nil
}

func segmentFlags(first, last bool) ccsds.SequenceFlags {
	switch {
	case first && last:
		return ccsds.Unsegmented
	case first:
		return ccsds.FirstSegment
	case last:
		return ccsds.LastSegment
	}
	return ccsds.MiddleSegment
}
