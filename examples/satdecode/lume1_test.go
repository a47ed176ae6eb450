package main

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

type lume1Object struct {
	Time, Name, Data string
	Params           map[string]struct {
		Raw, Value any
		Unit       string
	}
}

// lume1Lines encodes a report as hex lines: in one frame, or over RDP in frames of size bytes.
func lume1Lines(t *testing.T, report pus.Report, size int) (lines []string) {
	t.Helper()
	check := func(b []byte, err error) []byte {
		if err != nil {
			t.Fatal(err)
		}
		return b
	}
	frames := []pus.LUME1Frame{{Spacecraft: pus.LUME1Spacecraft, Channel: pus.LUME1BeaconChannel, Data: check(pus.LUME1.Encode(report))}}
	if size > 0 {
		var err error
		frames[0].Channel = pus.LUME1ReliableChannel
		frames, err = pus.SplitLUME1Packets(frames[0], size, frames[0].Data)
		check(nil, err)
	}
	for i, frame := range frames {
		packet := csp.Packet{DestinationPort: lume1Port, Data: check(frame.AppendBinary(nil))}
		if size > 0 {
			packet.Flags, packet.RDP = csp.FlagRDP, csp.RDPHeader{Flags: csp.RDPAck, Sequence: uint16(i)}
		}
		lines = append(lines, hex.EncodeToString(check(csp.Encode(packet)))+"\n")
	}
	return lines
}

func TestLUME1Forms(t *testing.T) {
	log := []byte(lume1RealBeacon + "\n")
	satdecode(t, log, "-").want(t, 0, "-format lume1", "2019-02-12 10:19:47.133 UTC  LUME-1  TM[3,25]  B5-Temps", "21.8  degC", "1 packet; no damage")
	satdecode(t, log, "-layer", "frames", "-").want(t, 0, "-format lume1", "channel 1  frame 217")
	satdecode(t, log, "-emit", "hex", "-").want(t, 0, "0801ffff006c", "5ede\n")
	satdecode(t, log, "-emit", "csv", "-").want(t, 0, "name,parameter,raw,value,unit\n", "B5-Temps,P_OBC_TEMP_A,146,14.6,degC\n")

	got := objects[lume1Object](t, satdecode(t, log, "-emit", "json", "-").want(t, 0))[0]
	if p := got.Params["P_OBC_TEMP_A"]; got.Time != "2019-02-12T10:19:47.133Z" || p.Raw != 146.0 || p.Value != 14.6 || p.Unit != "degC" {
		t.Errorf("got %+v", got)
	}
}

func TestLUME1FromTheAir(t *testing.T) {
	samples, err := lume1Samples()
	if err != nil {
		t.Fatal(err)
	}
	satdecode(t, samples[0].data, "-").want(t, 0, "-format lume1", "B5-Temps")
}

func TestLUME1ReliableChannel(t *testing.T) {
	lines := lume1Lines(t, pus.Report{
		Packet: pus.Packet{APID: 1, Service: 128, Subtype: 13},
		Value:  pus.LUME1RoutingReport{Routes: "0/0 \x1b[2JCAN\x00old"},
	}, 50)
	resent := lines[0] + lines[2] + lines[1] + lines[2]
	satdecode(t, []byte(resent), "-").want(t, 0, "Routing table report", `"0/0 \x1b[2JCAN"`, "1 packet; no damage")
	satdecode(t, []byte(lines[0]), "-format", "lume1", "-").want(t, 1, "no whole packet")
}

func TestLUME1KeepsWhatItCannotRead(t *testing.T) {
	short := lume1Lines(t, pus.Report{Packet: pus.Packet{Service: 3, Subtype: 25, Data: []byte{0, 1, 0xAB}}}, 0)
	unknown := lume1Lines(t, pus.Report{Packet: pus.Packet{Service: 200, Data: []byte{0xCD}}}, 0)
	r := satdecode(t, []byte(short[0]+unknown[0]), "-emit", "json", "-").want(t, 0, "size is 1 bytes, want 124", "2 packets; 1 fault")
	if got := objects[lume1Object](t, r); got[0].Data != "0001ab" || got[0].Params != nil || got[1].Data != "cd" {
		t.Errorf("got %+v", got)
	}
}

func TestLUME1Damage(t *testing.T) {
	inCounter := strings.Replace(lume1RealBeacon, "0411d9", "0411d8", 1)
	satdecode(t, []byte(inCounter), "-format", "lume1", "-").want(t, 0, "frame error control is 5f98", "B5-Temps")
	inValue := strings.Replace(lume1RealBeacon, "00920096", "00930096", 1)
	satdecode(t, []byte(inValue), "-format", "lume1", "-").want(t, 1, "nothing decoded")
}

// Zeros pass both of LUME-1's checksums.
func TestLUME1IsNotSeenInZeros(t *testing.T) {
	log := bytes.Repeat([]byte("82f39d00"+strings.Repeat("00", 42)+"\n"), 3)
	for _, layer := range []string{"packets", "frames"} {
		if r := satdecode(t, log, "-layer", layer, "-"); strings.Contains(r.stderr, "reading as -format lume1") {
			t.Error(r.stderr)
		}
	}
}

func TestLUME1Captures(t *testing.T) {
	satdecode(t, nil, codectest.CapturePath(t, "lume1/lume/lume1.kiss")).want(t, 0, "6 packets; no damage")
	satdecode(t, nil, codectest.CapturePath(t, "lume1/mode5/lume1.s8")).want(t, 0, "B1-OBC", "3 packets")
	satdecode(t, nil, "-format", "lume1", codectest.CapturePath(t, "lume1/mode5/ty_2.kiss")).want(t, 1, "try -format csp")
}
