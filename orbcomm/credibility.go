package orbcomm

// credibility is how far bytes from a stream can be believed. The checksum
// alone is too weak: 0.8% of two-bit errors pass it, as do many packets that are
// read a bit early or late.
type credibility uint8

const (
	damaged credibility = iota
	// unusual passes the checksum but is not what satellites are known to send.
	// It is believed only where its neighbours vouch for the grid.
	unusual
	usual
	// landmark is a sync packet or a known fill, which has too many fixed bits to
	// be chance, and so proves the grid.
	landmark
)

// judge takes as many bytes as their type asks for. The slot is only a hint.
func judge(b []byte, slot int) credibility {
	t := Type(b[0])
	switch {
	case t == TypeFill && isKnownFill(b, slot):
		return landmark
	case !fletcher().Holds(b):
		return damaged
	case t == TypeSync:
		return when(int(b[1])<<8|int(b[2]) == syncCode, landmark, damaged)
	case t == TypeFill:
		return when(resemblesFill(b), damaged, unusual)
	case t.hasParts():
		// Five parts are the most seen, and 0D 78 read a bit early is 1A F0.
		const usualParts = 8
		count, index := b[1]>>4, b[1]&0xF
		return when(index < count && count <= usualParts, usual, unusual)
	}
	switch t {
	case 0x0D:
		// Its second byte is a gateway, and 1A 10 read a bit late is 0D 08.
		return when(GatewayID(b[1]).Name() != "", usual, unusual)
	case 0x0A, 0x0B, 0x0E, 0x13, 0x18, typeAfterElements, TypeElements:
		return usual
	}
	if _, err := Decode(b); err != nil {
		return damaged
	}
	return when(t == TypeEphemeris, usual, unusual)
}

func when(holds bool, then, otherwise credibility) credibility {
	if holds {
		return then
	}
	return otherwise
}
