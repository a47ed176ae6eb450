package orbcomm

// Series is all the parts of one message, or of one list of channels or gateways.
type Series struct {
	Type  Type
	Parts []Packet
}

// Words returns the words of a message in the order sent, zeros included.
func (s Series) Words() (words []uint32) {
	for i := range s.Parts {
		if p := &s.Parts[i]; p.Type == TypeMessage {
			words = append(words, p.Message.Words[:]...)
		}
	}
	return words
}

// UplinkChannels returns the entries of an uplink list that are in use.
func (s Series) UplinkChannels() []UplinkChannel { return inUse(s, uplinkEntries) }

// DownlinkChannels returns the entries of a downlink list that are in use.
func (s Series) DownlinkChannels() []DownlinkChannel { return inUse(s, downlinkEntries) }

// Gateways returns the entries of a gateway list that are in use.
func (s Series) Gateways() []GatewayID { return inUse(s, gatewayEntries) }

func uplinkEntries(p *Packet) []UplinkChannel     { return p.Uplink.Channels[:] }
func downlinkEntries(p *Packet) []DownlinkChannel { return p.Downlink.Channels[:] }
func gatewayEntries(p *Packet) []GatewayID        { return p.Gateway.IDs[:] }

func inUse[T ~uint16](s Series, entries func(*Packet) []T) (used []T) {
	for i := range s.Parts {
		for _, entry := range entries(&s.Parts[i]) {
			if entry != 0 {
				used = append(used, entry)
			}
		}
	}
	return used
}

// part is nil for a type that has no parts.
func (p *Packet) part() *Part {
	switch p.Type {
	case TypeMessage:
		return &p.Message.Part
	case TypeUplink:
		return &p.Uplink.Part
	case TypeDownlink:
		return &p.Downlink.Part
	case TypeGateway:
		return &p.Gateway.Part
	}
	return nil
}

// split spreads a list over as many packets as it needs, and at least one.
func split[T any](list []T, template Packet, entries func(*Packet) []T) []Packet {
	each := len(entries(&template))
	parts := make([]Packet, max(1, (len(list)+each-1)/each))
	for i := range parts {
		parts[i] = template
		// A count that does not fit is refused when it is encoded.
		*parts[i].part() = Part{Count: uint8(min(len(parts), maxParts+1)), Index: uint8(i)}
		copy(entries(&parts[i]), list[i*each:])
	}
	return parts
}
