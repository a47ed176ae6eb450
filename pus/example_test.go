package pus_test

import (
	"encoding/hex"
	"fmt"
	"log"
	"time"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/pus"
)

// A real beacon of LUME-1, from the radio frame's content to its temperatures.
func Example() {
	radioFrame, _ := hex.DecodeString("82f39d00" + temperatureFrame)

	packet, err := csp.Decode(radioFrame)
	if err != nil {
		log.Fatal(err)
	}
	frame, err := pus.DecodeLUME1Frame(packet.Data)
	if err != nil {
		log.Fatal(err)
	}
	report, err := pus.LUME1.Decode(frame.Data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Time.Format(time.DateTime), report.Kind(), report.Name)
	if beacon, ok := report.Value.(*pus.LUME1TemperatureBeacon); ok {
		fmt.Println("power system:", beacon.Power)
	}
	parameters, _ := pus.LUME1.Parameters(report)
	fmt.Println(parameters[len(parameters)-1])
	// Output:
	// 2019-02-12 10:19:47 TM[3,25] B5-Temps
	// power system: [13 14 12 12 8 8]
	// P_TTC_TEMP_PA = 21.8 degC
}

func ExampleEncode() {
	b, err := pus.Encode(pus.Packet{Type: ccsds.Telecommand, APID: 1, Service: 17, Subtype: 1, Ack: pus.AckCompletion})
	if err != nil {
		log.Fatal(err)
	}
	packet, err := pus.Decode(b)
	fmt.Println(len(b), "bytes:", packet.Kind(), packet.Ack, err)
	// Output: 13 bytes: TC[17,1] completion <nil>
}

func ExampleProfile_Decode() {
	b, _ := hex.DecodeString("1f92f9c300051623033010d9")
	packet, err := pus.Profile{Version: pus.VersionA}.Decode(b)
	fmt.Printf("%s to APID %d: %x %v\n", packet.Kind(), packet.APID, packet.Data, err)
	// Output: TC[35,3] to APID 1938: 30 <nil>
}

func ExampleNewMission() {
	type Heater struct {
		On     bool  `pus:"on"`
		Target int16 `pus:"target,bits=15,scale=0.5,unit=degC"`
	}
	mission, err := pus.NewMission(pus.Profile{},
		pus.Definition{Service: 130, Subtype: 2, Name: "heater report", Value: Heater{}})
	if err != nil {
		log.Fatal(err)
	}
	b, _ := pus.Encode(pus.Packet{APID: 1, Service: 130, Subtype: 2, Data: []byte{0xFF, 0xF9}})

	report, err := mission.Decode(b)
	if err != nil {
		log.Fatal(err)
	}
	parameters, _ := mission.Parameters(report)
	fmt.Println(report.Name, parameters)
	// Output: heater report [on = true target = -3.5 degC]
}

func ExampleNewLayout() {
	type Beacon struct {
		Battery uint16 `pus:"battery,le,unit=mV"`
		Message string `pus:"message"`
	}
	layout, err := pus.NewLayout[Beacon](pus.Profile{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(layout.Decode([]byte("\x08\x20hello")))
	fmt.Println(layout.Decode([]byte{8}))
	// Output:
	// {8200 hello} <nil>
	// {0 } pus: Beacon at byte 1: size is 1 bytes, want at least 2
}

func ExampleLUME1Assembler() {
	long, _ := pus.LUME1.Encode(pus.Report{
		Packet: pus.Packet{APID: 1, Service: 128, Subtype: 13},
		Value:  pus.LUME1RoutingReport{Routes: "0/0 CAN"},
	})
	frames, _ := pus.SplitLUME1Packets(pus.LUME1Frame{Spacecraft: pus.LUME1Spacecraft, Channel: pus.LUME1ReliableChannel}, 50, long)

	assembler := pus.NewLUME1Assembler(pus.LUME1AssemblerOptions{})
	for _, frame := range frames {
		packets, err := assembler.Push(frame)
		if err != nil {
			log.Print(err)
		}
		for _, b := range packets {
			report, err := pus.LUME1.Decode(b)
			fmt.Println("frame", frame.Counter, "ends", report.Name, report.Value, err)
		}
	}
	// Output: frame 2 ends Routing table report &{0/0 CAN} <nil>
}
