// Mission shows how to decode a satellite of your own: declare its beacon as a
// struct, map it in a mission, and read it from CSP.
//
// It plays both ends, so it needs no input.
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"time"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/pus"
)

// Beacon is the table in the mission's interface document, row for row.
type Beacon struct {
	Mode     uint8     `pus:"mode,bits=3"`
	Deployed bool      `pus:"antenna_deployed"`
	Battery  uint16    `pus:"battery,bits=12,scale=0.002,unit=V"`
	Temp     int16     `pus:"temperature,scale=0.1,unit=degC"`
	Panels   [2]uint16 `pus:"panel,unit=mA"`
	Software string    `pus:"software,size=8"`
	Faults   []uint16  `pus:"fault,count=8"`
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(out io.Writer) error {
	// PUS-C with a CRC, and four bytes of Unix time. A wrong tag is an error here.
	mission, err := pus.NewMission(
		pus.Profile{Time: pus.TimeFormat{Kind: pus.TimeCUC, NoPField: true, Epoch: ccsds.UnixEpoch}},
		pus.Definition{Service: 3, Subtype: 25, Structure: 1, Name: "beacon", Value: Beacon{}},
	)
	if err != nil {
		return err
	}
	radioFrame, err := transmit(mission)
	if err != nil {
		return err
	}
	return receive(out, mission, radioFrame)
}

// receive is the ground station.
func receive(out io.Writer, mission *pus.Mission, radioFrame []byte) error {
	packet, err := csp.Decode(radioFrame)
	if err != nil {
		return err
	}
	report, err := mission.Decode(packet.Data)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, report.Time.Format(time.RFC3339), report.Kind(), report.Name, "from node", packet.Source)

	// A program takes the struct, and a display or an archive the list.
	if beacon, ok := report.Value.(*Beacon); ok && beacon.Temp < 0 {
		fmt.Fprintln(out, "below freezing")
	}
	parameters, err := mission.Parameters(report)
	for _, p := range parameters {
		fmt.Fprintln(out, " ", p)
	}
	return err
}

// transmit is the satellite.
func transmit(mission *pus.Mission) ([]byte, error) {
	report := pus.Report{
		Packet:    pus.Packet{APID: 1, Service: 3, Subtype: 25},
		Structure: 1,
		Value: Beacon{
			Mode: 2, Deployed: true, Battery: 4050, Temp: -35,
			Panels: [2]uint16{310, 12}, Software: "v1.4", Faults: []uint16{17},
		},
	}
	report.Time = time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)
	data, err := mission.Encode(report)
	if err != nil {
		return nil, err
	}
	return csp.Encode(csp.Packet{Source: 1, Destination: 10, DestinationPort: 30, Flags: csp.FlagCRC, Data: data})
}
