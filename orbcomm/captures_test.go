package orbcomm_test

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

const realPass = "orbcomm/fm109-2019-a"

// expected is a packet as an independent decoder read it.
type expected struct {
	Bit       int64
	Slot      int
	Hex       string
	Valid     bool
	Words     []uint32
	Channels  []orbcomm.DownlinkChannel
	Time      time.Time
	Position  [3]float64 `json:"pos_m"`
	Velocity  [3]float64 `json:"vel_mps"`
	Latitude  float64    `json:"lat_deg"`
	Longitude float64    `json:"lon_deg"`
	Height    float64    `json:"alt_m"`
}

func (want expected) compare(t *testing.T, p orbcomm.Packet) {
	t.Helper()
	want.Channels = slices.DeleteFunc(want.Channels, func(c orbcomm.DownlinkChannel) bool { return c == 0 })
	alone := orbcomm.Series{Parts: []orbcomm.Packet{p}}
	if !bytes.Equal(encode(t, p), codectest.Hex(t, want.Hex)) || !slices.Equal(alone.Words(), want.Words) ||
		p.Type == orbcomm.TypeDownlink && !slices.Equal(alone.DownlinkChannels(), want.Channels) {
		t.Fatalf("got %+v, want %+v", p, want)
	}
	if p.Type != orbcomm.TypeEphemeris {
		return
	}
	if !p.Ephemeris.Time().Equal(want.Time) {
		t.Errorf("time is %v, want %v", p.Ephemeris.Time(), want.Time)
	}
	state := p.Ephemeris.State()
	for i := range 3 {
		near(t, "position", state.PositionM[i], want.Position[i], 1e-3)
		near(t, "velocity", state.VelocityMps[i], want.Velocity[i], 1e-5)
	}
	near(t, "latitude", state.Location().LatitudeDeg, want.Latitude, 1e-6)
	near(t, "longitude", state.Location().LongitudeDeg, want.Longitude, 1e-6)
	near(t, "height", state.Location().HeightM, want.Height, 0.1)
}

func TestRealLogs(t *testing.T) {
	for name, wantGood := range map[string]int{"paper-packets": 180, "fm116-2020": 44} {
		good := 0
		for _, want := range codectest.CaptureJSON[expected](t, "orbcomm/"+name+".expected.jsonl") {
			p, err := orbcomm.Decode(codectest.Hex(t, want.Hex))
			if (err == nil) != want.Valid {
				t.Fatalf("%s gives error %v", want.Hex, err)
			}
			if err == nil {
				want.compare(t, p)
				good++
			}
		}
		if good != wantGood {
			t.Errorf("%s has %d good packets, want %d", name, good, wantGood)
		}
	}
}

func TestRealPass(t *testing.T) {
	got := receive(t, bytes.NewReader(codectest.Capture(t, realPass+".bits")), orbcomm.ReaderOptions{})
	if s := got.stats; s.Slips != 6 || s.Frames != 200 || s.LostFrames != 0 || s.ByType[0x21] != 3 {
		t.Errorf("%+v", s)
	}
	// The other decoder does not know that type 21 takes two slots.
	packets := slices.DeleteFunc(got.packets, func(p orbcomm.Packet) bool { return p.Type == 0x21 })
	wanted := codectest.CaptureJSON[expected](t, realPass+".expected.jsonl")
	if len(packets) != len(wanted) {
		t.Fatalf("%d packets, want %d", len(packets), len(wanted))
	}
	for i, want := range wanted {
		if want.compare(t, packets[i]); packets[i].Offset != want.Bit || packets[i].Slot != want.Slot {
			t.Fatalf("got %+v, want %+v", packets[i], want)
		}
	}
}

// Wherever the real satellite sends anything but traffic, the writer sends the same.
func TestWriterMatchesRealSchedule(t *testing.T) {
	simulated := simulate(t, 16, 0)
	frame, compared := -1, 0
	for _, want := range codectest.CaptureJSON[expected](t, realPass+".expected.jsonl") {
		p := decode(t, want.Hex)
		if p.Type == orbcomm.TypeSync {
			frame = int(p.Sync.Frame)
		}
		if frame < 0 || !slices.Contains([]orbcomm.Type{orbcomm.TypeSync, orbcomm.TypeDownlink, orbcomm.TypeGateway, orbcomm.TypeFill}, p.Type) {
			continue
		}
		got := simulated[frame*600+want.Slot*12:][:12]
		if compared++; !bytes.Equal(got, encode(t, p)) && orbcomm.Type(got[0]) != orbcomm.TypeElements {
			t.Fatalf("frame %d, slot %d is %x, want %s", frame, want.Slot, got, want.Hex)
		}
	}
	if compared < 8000 {
		t.Errorf("compared only %d packets", compared)
	}
}

func TestWriterMatchesPaperFrame(t *testing.T) {
	want := codectest.Capture(t, "orbcomm/paper-c6.frm")
	if got := write(t, fm25(), 10)[9*600:]; !bytes.Equal(got, want) {
		t.Errorf("got\n%x, want\n%x", got, want)
	}
}
