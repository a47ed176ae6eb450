package csp

import (
	"crypto/hmac"
	"crypto/sha1"

	"github.com/satcodec/satcodec/internal/wire"
)

const (
	hmacLen    = 4
	hmacKeyLen = 16
)

// sign is libcsp's HMAC: SHA-1, cut short, under a key that is itself a digest.
func sign(key, signed []byte) [hmacLen]byte {
	digest := sha1.Sum(key)
	mac := hmac.New(sha1.New, digest[:hmacKeyLen])
	mac.Write(signed)
	return [hmacLen]byte(mac.Sum(nil))
}

// readHMAC takes the tag off packet b, and returns an error if the link has a
// key that did not make it. The error never holds the right tag.
func (l Link) readHMAC(r *wire.Reader, b []byte, p *Packet) error {
	var tag []byte
	if p.Flags.Has(FlagHMAC) {
		tag = r.Tail("HMAC", hmacLen)
		copy(p.HMAC[:], tag)
	}
	if len(l.HMACKey) == 0 {
		return nil
	}
	if !p.Flags.Has(FlagHMAC) {
		return l.flagsError(ErrUnauthenticated, "announce no HMAC, and the link has a key")
	}
	end := r.Offset() + r.Len()
	if want := sign(l.HMACKey, b[l.Version.headerLen():end]); !hmac.Equal(tag, want[:]) {
		return packetUnit.Errorf(ErrUnauthenticated, int64(end), "HMAC", "was not made with the link's key")
	}
	return nil
}
