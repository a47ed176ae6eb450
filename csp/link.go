package csp

import (
	"errors"

	"github.com/satcodec/satcodec/internal/wire"
)

// The kinds of fault that only CSP has, for [errors.Is].
var (
	// ErrEncrypted is a packet with FlagXTEA. It comes back with its header,
	// and the ciphertext and nonce as Data.
	ErrEncrypted = errors.New("encrypted")
	// ErrUnauthenticated is a packet without the right HMAC on a link that has
	// a key. It comes back with only its header.
	ErrUnauthenticated = errors.New("not authenticated")
)

// Link is what the two ends of a link agree on and the packets do not say. The
// zero value is version 1 as libcsp sends it. [Link.Detect] works out the CRCs.
type Link struct {
	Version Version
	// ReversedHeader is a little-endian header. CRCs still cover it as if it
	// were big-endian, as on AztechSat-1.
	ReversedHeader bool
	// CRCCoversHeader widens the CRC that FlagCRC announces from the bytes
	// after the header to all of them, as in libcsp built with CSP_21.
	CRCCoversHeader bool
	// CRCLittleEndian reverses the CRC that FlagCRC announces, as on AISAT.
	CRCLittleEndian bool
	// LinkCRC is one more CRC-32C at the very end, which no flag announces.
	LinkCRC LinkCRC
	// HMACKey, unless empty, signs every packet written and refuses every packet
	// read that it did not sign. CSP leaves the header out of the signature.
	// Without a key, a packet's HMAC is kept but not checked.
	HMACKey []byte
}

// Decode reads one packet, verifying and removing its trailers. With a wrong
// CRC the packet still comes back.
func (l Link) Decode(b []byte) (Packet, error) {
	var p Packet
	if err := l.check(); err != nil {
		return p, err
	}
	r := wire.NewReader(packetUnit, b)
	if l.readHeader(&r, &p); r.Err() != nil {
		return p, r.Err()
	}
	if l.LinkCRC != NoLinkCRC {
		l.linkCRC().read(&r, b)
	}
	if l.encrypted(p.Flags) {
		err := errors.Join(r.Err(), l.flagsError(ErrEncrypted, "say that the data is encrypted with XTEA"))
		if len(l.HMACKey) > 0 {
			return p, errors.Join(err, l.flagsError(ErrUnauthenticated, "hide any HMAC, and the link has a key"))
		}
		p.Data = r.Rest()
		return p, err
	}
	if p.Flags.Has(FlagCRC) {
		l.packetCRC().read(&r, b)
	}
	if err := l.readHMAC(&r, b, &p); err != nil {
		return p, errors.Join(r.Err(), err)
	}
	if p.Flags.Has(FlagRDP) {
		p.RDP = parseRDPHeader(r.Tail("RDP header", rdpHeaderLen))
	}
	if p.Flags.Has(FlagFragment) && !p.rdpControl(r.Len() == 0) {
		p.SFP = parseSFPHeader(r.Tail("SFP header", sfpHeaderLen))
		if p.rdpControl(r.Len() == 0 && p.SFP == SFPHeader{}) {
			r.Invalid("SFP header", "is all zeros, and follows no data")
		}
	}
	p.Data = r.Rest()
	return p, r.Err()
}

// Encode writes one packet, with the trailers that its flags announce. The Data
// of a packet with FlagXTEA is taken to be ciphertext, trailers included.
func (l Link) Encode(p Packet) ([]byte, error) { return l.Append(nil, p) }

// Append adds to dst what [Link.Encode] returns.
func (l Link) Append(dst []byte, p Packet) ([]byte, error) {
	if err := l.check(); err != nil {
		return dst, err
	}
	if len(l.HMACKey) > 0 {
		p.Flags |= FlagHMAC
	}
	w := wire.NewWriter(packetUnit, dst)
	l.writeHeader(&w, &p)
	w.Bytes(p.Data)
	if !l.encrypted(p.Flags) {
		l.writeTrailers(&w, &p)
	}
	if l.LinkCRC != NoLinkCRC {
		l.linkCRC().write(&w)
	}
	return w.Done()
}

func (l Link) writeTrailers(w *wire.Writer, p *Packet) {
	if p.isFragment() {
		p.SFP.write(w)
	} else if p.SFP != (SFPHeader{}) {
		w.Invalid("SFP header", "is set in a packet that is no fragment")
	}
	if p.Flags.Has(FlagRDP) {
		p.RDP.write(w)
	} else if p.RDP != (RDPHeader{}) {
		w.Invalid("RDP header", "is set without FlagRDP")
	}
	if len(l.HMACKey) > 0 {
		p.HMAC = sign(l.HMACKey, w.Written()[l.Version.headerLen():])
	}
	if p.Flags.Has(FlagHMAC) {
		w.Bytes(p.HMAC[:])
	}
	if p.Flags.Has(FlagCRC) {
		l.packetCRC().write(w)
	}
}

func (l Link) encrypted(f Flags) bool { return l.Version == V1 && f.Has(FlagXTEA) }

func (l Link) flagsError(kind error, detail string) error {
	offset := l.Version.headerLen() - 1
	if l.ReversedHeader {
		offset = 0
	}
	return packetUnit.Errorf(kind, int64(offset), "flags", "%s", detail)
}

func (l Link) check() error {
	if l.LinkCRC > LinkCRCData {
		return packetUnit.Invalid("link CRC", "is of the unknown kind %d", uint8(l.LinkCRC))
	}
	return l.Version.check(packetUnit)
}
