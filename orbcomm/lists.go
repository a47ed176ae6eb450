package orbcomm

import "github.com/satcodec/satcodec/internal/wire"

const channelSpacingHz = 2500

// DownlinkChannel numbers the frequencies that satellites send on.
type DownlinkChannel uint16

// FrequencyHz is the channel's centre: 137 MHz and 2.5 kHz a channel.
func (c DownlinkChannel) FrequencyHz() float64 { return 137e6 + channelSpacingHz*float64(c) }

// UplinkChannel numbers the frequencies that subscribers send on.
type UplinkChannel uint16

// FrequencyHz is the channel's centre: 148 MHz and 2.5 kHz a channel.
func (c UplinkChannel) FrequencyHz() float64 { return 148e6 + channelSpacingHz*float64(c) }

// UplinkList names the channels that subscribers may call on now.
type UplinkList struct {
	Part Part
	// Retries and Slots have four bits each. The names are Kenny's, and unconfirmed.
	Retries, Slots uint8
	Channels       [4]UplinkChannel // 12 bits each; 0 is unused
	Spare          uint8
}

func (u *UplinkList) read(r *wire.Reader) {
	u.Part.read(r)
	u.Retries = wire.Bits[uint8](r, "retries", 4)
	u.Slots = wire.Bits[uint8](r, "slots", 4)
	readArray(r, "channel", 12, u.Channels[:])
	u.Spare = wire.LE[uint8](r, "spare", 8)
}

func (u *UplinkList) write(w *wire.Writer) {
	u.Part.write(w)
	wire.Put(w, "retries", 4, u.Retries)
	wire.Put(w, "slots", 4, u.Slots)
	writeArray(w, "channel", 12, u.Channels[:])
	wire.PutLE(w, "spare", 8, u.Spare)
}

// DownlinkList is a part of the list of channels that the constellation uses.
// The list begins with the satellite's own.
type DownlinkList struct {
	Part     Part
	Channels [5]DownlinkChannel // 12 bits each; 0 is unused
	Spare    uint8              // four bits
}

func (d *DownlinkList) read(r *wire.Reader) {
	d.Part.read(r)
	readArray(r, "channel", 12, d.Channels[:])
	d.Spare = wire.LE[uint8](r, "spare", 4)
}

func (d *DownlinkList) write(w *wire.Writer) {
	d.Part.write(w)
	writeArray(w, "channel", 12, d.Channels[:])
	wire.PutLE(w, "spare", 4, d.Spare)
}

// GatewayList is the paper's network control centre packet. That it holds four
// gateway IDs is inferred from FM109, which sends 120 and 1.
type GatewayList struct {
	Part Part
	IDs  [4]GatewayID // 0 is unused
}

func (g *GatewayList) read(r *wire.Reader) {
	g.Part.read(r)
	readArray(r, "gateway", 16, g.IDs[:])
}

func (g *GatewayList) write(w *wire.Writer) {
	g.Part.write(w)
	writeArray(w, "gateway", 16, g.IDs[:])
}
