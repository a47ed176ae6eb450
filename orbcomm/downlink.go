package orbcomm

import (
	"cmp"
	"time"
)

// Downlink is what a simulated satellite says about itself. The zero value is an
// OG2 satellite that sends only sync packets and fill.
type Downlink struct {
	Satellite  uint8           // its ID, as in [Sync]
	Generation Generation      // sets the fill cycle and the schedule; 0 means OG2
	Channel    DownlinkChannel // 0 means 100, or 137.25 MHz

	// Each list is sent if it is not nil.
	DownlinkChannels []DownlinkChannel
	UplinkChannels   []UplinkChannel
	Gateways         []GatewayID

	// Orbit, if set, gives the state for each ephemeris. Start is the time of the
	// first frame, and must then be set too.
	Orbit func(time.Time) State `json:"-"`
	Start time.Time
	// Elements is sent if it is not zero.
	Elements Elements
}

// schedule is how often, in seconds, a generation repeats each packet.
type schedule struct {
	lists, ephemeris, elements int64
	firstSlot                  int        // where those begin
	uplink                     UplinkList // without its channels
}

// uplinkSlot is where FM109 sends its uplink list.
const uplinkSlot = 33

func (g Generation) schedule() schedule {
	if g == OG1 {
		return schedule{lists: 8, ephemeris: 4, elements: 240, firstSlot: 2, uplink: UplinkList{Retries: 5, Slots: 4}}
	}
	return schedule{lists: 4, ephemeris: 4, elements: 64, firstSlot: 1, uplink: UplinkList{Retries: 4, Slots: 6}}
}

func (d *Downlink) sync(frame int64) Packet {
	return Packet{Type: TypeSync, Sync: Sync{
		Satellite: d.Satellite, Generation: cmp.Or(d.Generation, OG2), Channel: cmp.Or(d.Channel, 100),
		Frame: uint8(frame % framesPerMajor),
	}}
}

// lists returns the packets that begin a frame, and those for the uplink slot.
func (d *Downlink) lists() (early, late []Packet) {
	if d.DownlinkChannels != nil {
		early = split(d.DownlinkChannels, Packet{Type: TypeDownlink}, downlinkEntries)
	}
	if d.Gateways != nil {
		early = append(early, split(d.Gateways, Packet{Type: TypeGateway}, gatewayEntries)...)
	}
	if d.UplinkChannels != nil {
		late = split(d.UplinkChannels, Packet{Type: TypeUplink, Uplink: d.Generation.schedule().uplink}, uplinkEntries)
	}
	return early, late
}

func (d *Downlink) ephemeris(frame int64) (Packet, error) {
	t := d.Start.Add(time.Duration(frame) * time.Second).Truncate(time.Second)
	e, err := NewEphemeris(d.Satellite, t, d.Orbit(t))
	return Packet{Type: TypeEphemeris, Ephemeris: e}, err
}
