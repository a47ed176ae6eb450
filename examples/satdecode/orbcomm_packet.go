package main

import (
	"math"
	"slices"
	"strings"

	"github.com/satcodec/satcodec/orbcomm"
)

// orbcommPacket is a packet with what is needed to explain it.
type orbcommPacket struct {
	orbcomm.Packet
	placed    bool
	completes orbcomm.Series // has Parts when this is the last of one
	sync      orbcomm.Sync   // the last before it; zero if none
	observer  *orbcomm.Location
}

func (u orbcommPacket) bytes() []byte {
	b, _ := orbcomm.Encode(u.Packet) // what has been decoded encodes
	return b
}

// alone is the packet as a series, which gives the entries that it has in use.
func (u orbcommPacket) alone() orbcomm.Series {
	return orbcomm.Series{Type: u.Type, Parts: []orbcomm.Packet{u.Packet}}
}

// ownSync reports whether the last sync packet came from the ephemeris's satellite.
func (u orbcommPacket) ownSync() bool {
	return u.sync.Channel != 0 && u.sync.Satellite == u.Ephemeris.Satellite
}

func (u orbcommPacket) ephemerisName() string {
	if u.ownSync() {
		return u.sync.Name()
	}
	return orbcomm.Generation(0).Name(u.Ephemeris.Satellite)
}

// carrierHz is the frequency for the Doppler shift: the middle of the band until
// a sync packet has named it, which is within 0.3%.
func (u orbcommPacket) carrierHz() float64 {
	if u.ownSync() {
		return u.sync.Channel.FrequencyHz()
	}
	return 137.5e6
}

func (u orbcommPacket) json() fields {
	f := fields{{"type", strings.ReplaceAll(u.Type.String(), " ", "_")}}
	if u.placed {
		f = append(f, field{"bit", u.Offset})
	}
	if u.placed && u.Slot >= 0 {
		f = append(f, field{"slot", u.Slot})
	}
	f = append(f, u.content()...)
	if len(u.completes.Parts) > 1 {
		f = append(f, field{"series", orbcommEntries(u.completes)})
	}
	return append(f, field{"repaired", u.Repaired}, field{"hex", u.bytes()})
}

func (u orbcommPacket) content() fields {
	entries := func(part orbcomm.Part, more ...field) fields {
		return slices.Concat(fields{{"part_index", part.Index}, {"part_count", part.Count}}, more, orbcommEntries(u.alone()))
	}
	switch u.Type {
	case orbcomm.TypeSync:
		s := u.Sync
		return fields{
			{"satellite", s.Name()}, {"satellite_id", s.Satellite}, {"generation", s.Generation},
			{"channel", s.Channel}, {"frequency_hz", s.Channel.FrequencyHz()}, {"frame", s.Frame}, {"flag", s.Flag},
		}
	case orbcomm.TypeMessage:
		return entries(u.Message.Part, field{"tag", u.Message.Tag})
	case orbcomm.TypeUplink:
		return entries(u.Uplink.Part, field{"retries", u.Uplink.Retries}, field{"slots", u.Uplink.Slots})
	case orbcomm.TypeDownlink:
		return entries(u.Downlink.Part)
	case orbcomm.TypeGateway:
		return entries(u.Gateway.Part)
	case orbcomm.TypeEphemeris:
		return u.ephemerisFields()
	case orbcomm.TypeElements:
		e := u.Elements
		return fields{
			{"satellite", e.Name()}, {"mean_anomaly_deg", orbcommRound(e.MeanAnomalyDeg(), 6)},
			{"mean_motion_rev_per_day", orbcommRound(e.RevolutionsPerDay(), 9)},
		}
	}
	return fields{{"data", u.Data}}
}

func orbcommEntries(s orbcomm.Series) fields {
	switch s.Type {
	case orbcomm.TypeUplink:
		return fields{{"channels", s.UplinkChannels()}, {"frequencies_hz", orbcommFrequencies(s.UplinkChannels())}}
	case orbcomm.TypeDownlink:
		return fields{{"channels", s.DownlinkChannels()}, {"frequencies_hz", orbcommFrequencies(s.DownlinkChannels())}}
	case orbcomm.TypeGateway:
		return fields{{"gateways", s.Gateways()}}
	}
	return fields{{"words", s.Words()}}
}

func orbcommFrequencies[C interface{ FrequencyHz() float64 }](channels []C) (hz []float64) {
	for _, c := range channels {
		hz = append(hz, c.FrequencyHz())
	}
	return hz
}

func (u orbcommPacket) ephemerisFields() fields {
	state := u.Ephemeris.State()
	at := state.Location()
	position, velocity := state.PositionM, state.VelocityMps
	for i := range 3 {
		position[i], velocity[i] = orbcommRound(position[i], 2), orbcommRound(velocity[i], 4)
	}
	f := fields{
		{"satellite", u.ephemerisName()}, {"satellite_id", u.Ephemeris.Satellite}, {"time", u.Ephemeris.Time()},
		{"position_m", position}, {"velocity_mps", velocity},
		{"latitude_deg", orbcommRound(at.LatitudeDeg, 6)}, {"longitude_deg", orbcommRound(at.LongitudeDeg, 6)},
		{"height_m", orbcommRound(at.HeightM, 1)},
	}
	if u.observer == nil {
		return f
	}
	look := u.observer.Look(state)
	return append(f,
		field{"azimuth_deg", orbcommRound(look.AzimuthDeg, 3)}, field{"elevation_deg", orbcommRound(look.ElevationDeg, 3)},
		field{"range_m", orbcommRound(look.RangeM, 1)}, field{"doppler_hz", orbcommRound(look.DopplerHz(u.carrierHz()), 1)})
}

// orbcommRound drops decimals that are far below one count.
func orbcommRound(v float64, decimals int) float64 {
	scale := math.Pow10(decimals)
	return math.Round(v*scale) / scale
}

// csv has the same columns for every type, so that a pass is one table.
func (u orbcommPacket) csv() []fields {
	columns := "type bit slot satellite frame frequency_hz time latitude_deg longitude_deg height_m "
	if u.observer != nil {
		columns += "azimuth_deg elevation_deg range_m doppler_hz "
	}
	columns += "x_m y_m z_m vx_mps vy_mps vz_mps part_index part_count words frequencies_hz gateways " +
		"mean_anomaly_deg mean_motion_rev_per_day repaired hex"
	values := map[string]any{}
	for _, f := range u.json() {
		values[f.key] = f.value
		if vector, ok := f.value.([3]float64); ok {
			name := map[string]string{"position_m": "*_m", "velocity_mps": "v*_mps"}[f.key]
			for i, axis := range []string{"x", "y", "z"} {
				values[strings.Replace(name, "*", axis, 1)] = vector[i]
			}
		}
	}
	var row fields
	for key := range strings.FieldsSeq(columns) {
		row = append(row, field{key, values[key]})
	}
	return []fields{row}
}
