package csp

import (
	"encoding/binary"
	"hash/crc32"
	"math/bits"

	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/wire"
)

// LinkCRC says what a link's own CRC-32C covers.
type LinkCRC uint8

// The KISS interface of libcsp adds LinkCRCData to every packet, whatever its
// flags, or LinkCRCWhole when built with CSP_21.
const (
	NoLinkCRC    LinkCRC = iota
	LinkCRCWhole         // the header and all after it, as an AX100 adds
	LinkCRCData          // all after the header
)

func (c LinkCRC) String() string { return enumName("LinkCRC", c, "none", "whole", "data") }

const crcLen = 4

// crcTrailer is one of a packet's two CRCs.
type crcTrailer struct {
	field          string
	headerLen      int
	coversHeader   bool
	reversedHeader bool
	littleEndian   bool
}

func (l Link) packetCRC() crcTrailer {
	return crcTrailer{"CRC", l.Version.headerLen(), l.CRCCoversHeader, l.ReversedHeader, l.CRCLittleEndian}
}

func (l Link) linkCRC() crcTrailer {
	return crcTrailer{"link CRC", l.Version.headerLen(), l.LinkCRC == LinkCRCWhole, l.ReversedHeader, false}
}

// sum returns the CRC of the packet so far, as it reads big-endian on the wire.
func (t crcTrailer) sum(packet []byte) uint32 {
	table := crc32.MakeTable(crc32.Castagnoli)
	var sum uint32
	switch {
	case !t.coversHeader:
		packet = packet[t.headerLen:]
	case t.reversedHeader:
		for i := t.headerLen; i > 0; i-- {
			sum = crc32.Update(sum, table, packet[i-1:i])
		}
		packet = packet[t.headerLen:]
	}
	if sum = crc32.Update(sum, table, packet); t.littleEndian {
		return bits.ReverseBytes32(sum)
	}
	return sum
}

func (t crcTrailer) holds(packet []byte) bool {
	end := len(packet) - crcLen
	return end >= t.headerLen && t.sum(packet[:end]) == binary.BigEndian.Uint32(packet[end:])
}

// read takes the CRC off the end of r, which is a cursor over packet.
func (t crcTrailer) read(r *wire.Reader, packet []byte) {
	tail := r.Tail(t.field, crcLen)
	if tail == nil {
		return
	}
	got, want := binary.BigEndian.Uint32(tail), t.sum(packet[:t.headerLen+r.Len()])
	if got != want {
		mismatch := &checksum.MismatchError{Algorithm: checksum.CRC32C, Got: got, Want: want}
		r.Fail(mismatch, t.field, "is %08x, want %08x", got, want)
	}
}

func (t crcTrailer) write(w *wire.Writer) { w.Const(8*crcLen, uint64(t.sum(w.Written()))) }

// Detect returns l with the header order and CRC settings under which every CRC
// of packet b holds, and false if there is none or b has no CRC. It keeps the
// version and key, and the header order unless a CRC speaks for the other.
// Random bytes pass less than once in 2^29.
//
// Keep the result for the packets that follow: detecting each anew would take a
// damaged link CRC for data.
func (l Link) Detect(b []byte) (Link, bool) {
	// Four zeros are the CRC of no data, and of too much else to be evidence.
	if l.Version > V2 || len(b) <= l.Version.headerLen()+crcLen {
		return l, false
	}
	for _, linkCRC := range [...]LinkCRC{LinkCRCWhole, LinkCRCData, NoLinkCRC} {
		for _, reversed := range [...]bool{l.ReversedHeader, !l.ReversedHeader} {
			trial := Link{Version: l.Version, ReversedHeader: reversed, LinkCRC: linkCRC, HMACKey: l.HMACKey}
			// A CRC that leaves out the header says nothing of its order.
			if reversed != l.ReversedHeader && linkCRC == LinkCRCData {
				continue
			}
			if trial.fitCRCs(b) {
				return trial, true
			}
		}
	}
	return l, false
}

// fitCRCs checks the link CRC of b, and chooses the form of its packet CRC.
func (l *Link) fitCRCs(b []byte) bool {
	if l.LinkCRC != NoLinkCRC {
		if !l.linkCRC().holds(b) {
			return false
		}
		b = b[:len(b)-crcLen]
	}
	var p Packet
	r := wire.NewReader(packetUnit, b)
	if l.readHeader(&r, &p); !p.Flags.Has(FlagCRC) || l.encrypted(p.Flags) {
		return l.LinkCRC != NoLinkCRC
	}
	for form := range 4 {
		l.CRCCoversHeader, l.CRCLittleEndian = form&1 != 0, form&2 != 0
		if l.packetCRC().holds(b) {
			return true
		}
	}
	return false
}
