package pus_test

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

// Real frames, without their CSP header: beacon 5 of LUME-1 from the tests of
// jradio, by dernasherbrezon, and a time packet of AISTECHSAT-2 from VE3NEA.
const (
	temperatureFrame = "0411d9000e0801ffff006c100319896b03e8461302376e3d0005416000004100000041500000437f0000" +
		"4250000000000000413c0000416c000041894000414a00004208e000416e00000000000000000000000000004136bd2400610067" +
		"000d000e000c000c0008000800920096417bae1400ad00da5ede0000000b5f98"
	timeFrame = "001158000e0000e37c0007509a00981fb12b1900000000c6c1"
)

func decodeFrame(t *testing.T, b []byte) (pus.LUME1Frame, error) {
	t.Helper()
	return codectest.RoundTrip(t, b, pus.DecodeLUME1Frame, codectest.Binary)
}

func TestRealBeacon(t *testing.T) {
	b := codectest.Hex(t, temperatureFrame)
	frame := must(decodeFrame(t, b))
	same(t, pus.LUME1Frame{Spacecraft: pus.LUME1Spacecraft, Channel: pus.LUME1BeaconChannel, Counter: 217, Data: b[5:120], FrameErrors: 11}, frame)
	bothWays(t, pus.LUME1, pus.Report{
		Packet: pus.Packet{
			APID: 1, Count: 0x3FFF, Service: 3, Subtype: 25, Counter: 0x896B, Destination: 1000, Data: b[24:118],
			Timestamp: pus.Timestamp{Time: time.Date(2019, 2, 12, 10, 19, 47, 133e6, time.UTC), TimeCode: b[18:24]},
		},
		Name: "B5-Temps", Structure: 5,
		Value: &pus.LUME1TemperatureBeacon{
			SunSensorPX: 14, SunSensorNX: 8, SunSensorPY: 13, SunSensorNY: 255, SunSensorPZ: 52, ExternalMag: 11.75,
			FineSunSensorPX: 14.75, FineSunSensorNX: 17.15625, FineSunSensorPY: 12.625, FineSunSensorNY: 34.21875, FineSunSensorPZ: 14.875,
			AOCSGyro: 11.421177, AOCSA: 97, AOCSB: 103, Power: [6]int16{13, 14, 12, 12, 8, 8},
			OBCA: 146, OBCB: 150, OBCGyro: 15.73, RadioBoard: 173, RadioAmplifier: 218,
		},
	}, frame.Data)
}

func TestTimePacketWithoutSecondaryHeader(t *testing.T) {
	frame := must(decodeFrame(t, codectest.Hex(t, timeFrame)))
	at := pus.Timestamp{Time: time.Date(2026, 6, 30, 2, 46, 9, 585e6, time.UTC), TimeCode: frame.Data[6:12]}
	bothWays(t, pus.LUME1, pus.Report{
		Packet: pus.Packet{Count: 0x237C, NoHeader: true, Service: 9, Subtype: 3, Timestamp: at, Data: at.TimeCode},
		Name:   "CDS time report", Value: &pus.TimeReport{Timestamp: at},
	}, frame.Data)
}

func TestNegativeTemperature(t *testing.T) {
	data := make([]byte, 2+129)
	data[1], data[59], data[60] = 2, 0xFF, 0xFD
	r := must(carry(t, pus.LUME1, pus.Packet{Service: 3, Subtype: 25}, data))
	same(t, [6]int16{-3}, r.Value.(*pus.LUME1PowerBeacon).Temp)
	same(t, "P_EPS_TEMP_0 = -3 degC", must(pus.LUME1.Parameters(r))[30].String())
}

func TestShortBeaconIsNotShifted(t *testing.T) {
	data := append([]byte{0, 1}, make([]byte, 119)...)
	r, err := carry(t, pus.LUME1, pus.Packet{Service: 3, Subtype: 25}, data)
	same(t, "pus: TM[3,25] structure 1 at byte 140: size is 119 bytes, want 124", fmt.Sprint(err))
	same(t, []any{nil, data, "B1-OBC"}, []any{r.Value, r.Data, r.Name})
}

func TestFrameFields(t *testing.T) {
	want := pus.LUME1Frame{Spacecraft: 0x3FF, Channel: 2, Counter: 1, FirstHeader: 3, Empty: true, NoOCF: true, Sequence: 2, FixedLength: true, Data: []byte{9}}
	same(t, want, must(decodeFrame(t, must(iso.Encode(codectest.Hex(t, "3ff2 01 0073 09"))))))
	for field, f := range map[string]pus.LUME1Frame{
		"spacecraft": {Spacecraft: 1024}, "channel": {Channel: 16}, "first header pointer": {FirstHeader: 2048}, "frame errors": {NoOCF: true, FrameErrors: 1},
	} {
		_, err := codectest.Binary(f)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
}

func TestDamagedFrames(t *testing.T) {
	b := codectest.Hex(t, timeFrame)
	for n := range b {
		if _, err := decodeFrame(t, b[:n]); err == nil {
			t.Errorf("%d bytes decode", n)
		}
	}
	_, err := decodeFrame(t, codectest.Seal(b[:9], iso))
	codectest.WantFault(t, err, satcodec.ErrTruncated, "error counts")
	b[0] = 0x40
	f, err := decodeFrame(t, b)
	codectest.WantFault(t, err, checksum.ErrMismatch, "frame error control")
	same(t, b[5:19], f.Data)
	_, err = decodeFrame(t, codectest.Seal(b, iso))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "version")
}

// The sizes are added up from the document's tables, with every list empty.
func TestLUME1Sizes(t *testing.T) {
	const sizes = `3,25,1=124 3,25,2=129 3,25,3=74 3,25,4=85 3,25,5=92 9,134,0=6 14,134,0=1 15,134,0=2 17,129,0=4 21,129,0=10
		128,11,0=5 128,13,0=100 128,15,0=92 128,21,0=0 128,24,0=0 131,6,0=1
		141,2,0=139 141,4,0=18 141,6,0=64 141,8,0=26 141,10,0=31 141,12,0=64 141,14,0=8
		142,7,0=8 142,16,0=49 142,33,0=36 142,35,0=5 142,57,0=58 142,62,0=0 142,64,0=17 142,66,0=24 142,68,0=4 142,79,0=12 142,82,0=13 142,84,0=33
		143,2,0=14 143,10,0=13 143,13,0=15 143,15,0=21
		150,2,0=1 150,21,0=26 150,23,0=26 150,25,0=26 150,31,0=26 150,33,0=26 150,35,0=26 150,37,0=8
		152,2,0=2 152,13,0=12 152,15,0=12 152,17,0=12 152,19,0=85 152,21,0=19 152,23,0=92 152,25,0=93 152,27,0=14 152,29,0=33`
	var got []string
	for _, d := range pus.LUME1.Definitions() {
		r := must(pus.LUME1.Decode(emptyReport(d)))
		size := len(r.Data)
		if d.Structure != 0 {
			size -= 2
		}
		got = append(got, fmt.Sprintf("%d,%d,%d=%d", d.Service, d.Subtype, d.Structure, size))
		same(t, []string{d.Name, fmt.Sprintf("*%T", d.Value)}, []string{r.Name, fmt.Sprintf("%T", r.Value)})
	}
	same(t, strings.Fields(sizes), got)
}

func emptyReport(d pus.Definition) []byte {
	return must(pus.LUME1.Encode(pus.Report{Packet: pus.Packet{Service: d.Service, Subtype: d.Subtype}, Structure: d.Structure, Value: d.Value}))
}

func TestLUME1ReportsLoseNothing(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for _, d := range pus.LUME1.Definitions() {
		empty := must(pus.LUME1.Decode(emptyReport(d)))
		for range 20 {
			data := bytes.Clone(empty.Data)
			if d.Structure != 0 {
				_, _ = random.Read(data[2:])
			} else {
				_, _ = random.Read(data)
			}
			// Counts and times may be impossible, but nothing else can fail.
			if r, err := carry(t, pus.LUME1, empty.Packet, data); err == nil && r.Value == nil {
				t.Errorf("%s has neither value nor error", r.Kind())
			}
		}
	}
}

func TestLUME1VariableReports(t *testing.T) {
	rules := []pus.LUME1Rule{{APID: 1, Service: 3, Subtype: 25}, {APID: 258, Service: 5, Subtype: 1}}
	type of = []uint8
	checkReports(t, pus.LUME1, []reportCase{
		{14, of{134}, "02 00010319 01020501", &pus.LUME1ForwardingReport{Rules: rules}},
		{15, of{134}, "06 02 00010319 01020501", &pus.LUME1StorageReport{Store: 6, Rules: rules}},
		{17, of{129}, "ffffffff", &pus.LUME1PingReport{RoundTrip: -1}},
		{21, of{129}, "6162000000000000 0002 00000005" + pingHex + "00000006" + pingHex, &pus.LUME1SequenceReport{
			Sequence: "ab", Entries: []pus.LUME1SequenceEntry{{Delay: 5, Request: ping()}, {Delay: 6, Request: ping()}}}},
		{142, of{62}, "3c4f4b", &pus.LUME1GPSTextReport{Text: "<OK"}},
		{142, of{64}, "00000001 00000002 40a00000 00000003 01 0004 0005 00000006 4000000000000000 3f800000 40000000 40400000 40800000 00000007 3f000000",
			&pus.LUME1GPSTrackingReport{SolutionStatus: 1, PositionType: 2, Cutoff: 5, Channels: 3, Satellites: []pus.LUME1GPSSatellite{{
				PRN: 4, GLONASSFrequency: 5, Status: 6, Pseudorange: 2, Doppler: 1, CarrierToNoise: 2, LockTime: 3, Residual: 4, Reject: 7, Weight: 0.5}}}},
		{150, of{2}, "01 61" + strings.Repeat("00", 19) + "a0000100", &pus.LUME1TOTEMStatusReport{Services: []pus.LUME1TOTEMService{{Name: "a", Status: 5, Time: 256}}}},
		{150, of{21, 31}, "01 00000002 03 000000000100 000000000200 00000004 00000005", &pus.LUME1TOTEMExtractReport{
			LUME1TOTEMFilter: pus.LUME1TOTEMFilter{Mask: 1, SourceType: 2, Priority: 3, From: stamp(1), To: stamp(2)}, Rows: 4, FileSize: 5}},
		{152, of{15, 17}, "0001 02 0003 00000004 0005 02 aabb", &pus.LUME1HUMPLEventReport{
			Status: 1, Code: 2, DopplerShift: 3, Timestamp: 4, Sensor: 5, Length: 2, Data: []byte{0xAA, 0xBB}}},
	})
}

func TestBeaconAllocations(t *testing.T) {
	b := must(pus.DecodeLUME1Frame(codectest.Hex(t, temperatureFrame))).Data
	same(t, 1.0, testing.AllocsPerRun(100, func() { _, _ = pus.LUME1.Decode(b) }))
	l := must(pus.NewLayout[pus.LUME1TemperatureBeacon](pus.Profile{}))
	codectest.NoAllocs(t, "Layout.Decode", func() { _, _ = l.Decode(b[21:113]) })
}

type capturedFrame struct {
	Hex   string
	UTC   time.Time
	ID    uint32
	Bytes int      `json:"parameter_bytes"`
	Raw   [][2]any `json:"raw_by_spec_name"`
}

func TestCapturedFrames(t *testing.T) {
	// Structure 11 is in no document, but fits beacon 2.
	m := must(pus.NewMission(pus.LUME1.Profile(),
		append(pus.LUME1.Definitions(), pus.Definition{Service: 3, Subtype: 25, Structure: 11, Value: pus.LUME1PowerBeacon{}})...))
	for _, name := range []string{"lume1", "aistechsat2"} {
		for _, want := range codectest.CaptureJSON[capturedFrame](t, "lume1/lume/"+name+".jsonl") {
			frame := must(decodeFrame(t, must(csp.Decode(codectest.Hex(t, want.Hex))).Data))
			r, err := codectest.RoundTrip(t, frame.Data, m.Decode, m.Encode)
			if short := want.ID == 1 && want.Bytes == 119; short != errors.Is(err, satcodec.ErrTruncated) || !short && err != nil {
				t.Errorf("%s %d: error %v", name, want.ID, err)
			}
			same(t, []any{want.UTC, want.ID}, []any{r.Time, r.Structure})
			if want.Raw != nil {
				compareRaw(t, want.Raw, must(m.Parameters(r)))
			}
		}
	}
}

func compareRaw(t *testing.T, all [][2]any, parameters []pus.Parameter) {
	t.Helper()
	var want, got [][2]any
	for _, pair := range all {
		if pair[0] != "NOT_USED" {
			want = append(want, pair)
		}
	}
	for _, p := range parameters {
		if raw, ok := (pus.Parameter{Raw: p.Raw}).Value(); ok {
			p.Raw = raw
		}
		got = append(got, [2]any{p.Name, p.Raw})
	}
	same(t, want, got)
}
