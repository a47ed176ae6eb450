package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/satcodec/satcodec/orbcomm"
)

// orbcommPlace is the time into the stream and the slot, which begin a line.
func orbcommPlace(p *orbcomm.Packet) string {
	slot := "?"
	if p.Slot >= 0 {
		slot = fmt.Sprint(p.Slot)
	}
	return fmt.Sprintf("%8.2f s  slot %2s  ", float64(p.Offset)/orbcomm.BitRate, slot)
}

func (u orbcommPacket) text(t *text) {
	lead := fmt.Sprintf("%-9v", u.Type)
	if u.placed {
		lead = orbcommPlace(&u.Packet) + lead
	}
	lines := u.describe()
	if u.Repaired {
		lines[0] += "  (repaired)"
	}
	if n := len(u.completes.Parts); n > 1 {
		lines = append(lines, fmt.Sprintf("all %-2d  %s", n, describeOrbcommSeries(u.completes)))
	}
	indent := strings.Repeat(" ", len(t.prefix)+len(lead))
	for _, line := range lines {
		t.line("%s  %s", lead, line)
		lead = indent
	}
}

func (u orbcommPacket) describe() []string {
	part := func(p orbcomm.Part, more string) []string {
		return []string{fmt.Sprintf("%d of %d  %s%s", p.Index+1, p.Count, describeOrbcommSeries(u.alone()), more)}
	}
	switch u.Type {
	case orbcomm.TypeSync:
		s := u.Sync
		return []string{fmt.Sprintf("%s (%v) on %.4f MHz, frame %d", s.Name(), s.Generation, s.Channel.FrequencyHz()/1e6, s.Frame)}
	case orbcomm.TypeMessage:
		return part(u.Message.Part, fmt.Sprintf(", tag %d", u.Message.Tag))
	case orbcomm.TypeUplink:
		return part(u.Uplink.Part, fmt.Sprintf(", %d retries, %d slots", u.Uplink.Retries, u.Uplink.Slots))
	case orbcomm.TypeDownlink:
		return part(u.Downlink.Part, "")
	case orbcomm.TypeGateway:
		return part(u.Gateway.Part, "")
	case orbcomm.TypeEphemeris:
		return u.describeEphemeris()
	case orbcomm.TypeElements:
		e := u.Elements
		return []string{fmt.Sprintf("%s: mean anomaly %.4f deg, %.6f revolutions a day", e.Name(), e.MeanAnomalyDeg(), e.RevolutionsPerDay())}
	}
	return []string{fmt.Sprintf("%x", u.Data)}
}

func (u orbcommPacket) describeEphemeris() []string {
	state := u.Ephemeris.State()
	at, v := state.Location(), state.VelocityMps
	lines := []string{
		fmt.Sprintf("%s at %s", u.ephemerisName(), utc(u.Ephemeris.Time())),
		fmt.Sprintf("over %s %s, %.1f km high, at %.1f m/s", orbcommAngle(at.LatitudeDeg, "N", "S"),
			orbcommAngle(at.LongitudeDeg, "E", "W"), at.HeightM/1e3, math.Hypot(v[0], math.Hypot(v[1], v[2]))),
	}
	if u.observer != nil {
		look := u.observer.Look(state)
		lines = append(lines, fmt.Sprintf("azimuth %.1f deg, elevation %.1f deg, range %.1f km, Doppler %+.0f Hz",
			look.AzimuthDeg, look.ElevationDeg, look.RangeM/1e3, look.DopplerHz(u.carrierHz())))
	}
	return lines
}

func orbcommAngle(degrees float64, positive, negative string) string {
	if degrees < 0 {
		return fmt.Sprintf("%.3f %s", -degrees, negative)
	}
	return fmt.Sprintf("%.3f %s", degrees, positive)
}

func describeOrbcommSeries(s orbcomm.Series) string {
	var items []string
	for _, word := range s.Words() {
		items = append(items, fmt.Sprintf("%05x", word))
	}
	for _, id := range s.Gateways() {
		items = append(items, strings.TrimSuffix(fmt.Sprintf("%d (%s)", id, id.Name()), " ()"))
	}
	frequencies := append(orbcommFrequencies(s.UplinkChannels()), orbcommFrequencies(s.DownlinkChannels())...)
	for _, hz := range frequencies {
		items = append(items, fmt.Sprintf("%.4f", hz/1e6))
	}
	switch {
	case items == nil:
		return "none"
	case frequencies != nil:
		items = append(items, "MHz")
	}
	return strings.Join(items, " ")
}

// orbcommFillRun lets text show consecutive fill, most of a pass, as one line.
type orbcommFillRun struct {
	place string
	count int64
}

func (r *orbcommFillRun) add(p *orbcomm.Packet) {
	if r.count++; r.count == 1 {
		r.place = orbcommPlace(p)
	}
}

func (r *orbcommFillRun) flush(out *output) {
	if r.count > 0 {
		t := text{w: out.w}
		t.line("%s%-9v  %s", r.place, orbcomm.TypeFill, counted(r.count, "packets"))
		r.count = 0
	}
}
