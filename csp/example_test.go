package csp_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"

	"github.com/satcodec/satcodec/csp"
)

func ExampleDecode() {
	packet, err := csp.Decode([]byte{0x82, 0xF3, 0x9D, 0x00, 'h', 'i'})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, %v priority: %s\n", packet.Flow(), packet.Priority, packet.Data)
	// Output: 1:29 > 15:14, normal priority: hi
}

func ExampleEncode() {
	b, err := csp.Encode(csp.Packet{Source: 10, Destination: 1, DestinationPort: 1, Flags: csp.FlagCRC, Data: []byte("123456789")})
	fmt.Printf("%x %v\n", b, err)
	// Output: 14104001313233343536373839e3069283 <nil>
}

func ExampleLink() {
	link := csp.Link{Version: csp.V2, HMACKey: []byte("secret")}
	unsigned, err := csp.Link{Version: csp.V2}.Encode(csp.Packet{Destination: 1000, Data: []byte("reboot")})
	if err != nil {
		log.Fatal(err)
	}
	_, err = link.Decode(unsigned)
	fmt.Println(errors.Is(err, csp.ErrUnauthenticated), err)
	// Output: true csp: packet at byte 5: flags announce no HMAC, and the link has a key
}

func ExampleLink_Detect() {
	// Delphini-1 sends the CRC that its flags announce, and then one more.
	frame := []byte("\x4c\xad\x89\x03\x04\xd3\x10\xf4\x9a\x54\x8f\x80\x5e\x8f\x64\xd2\x49")
	link, found := csp.Link{}.Detect(frame)
	packet, err := link.Decode(frame)
	fmt.Println(found, link.LinkCRC, packet.Flags, packet.RDP.Sequence, err)
	// Output: true whole CRC|RDP 54032 <nil>
}

func ExampleRadioReader() {
	radio := csp.Radio{Mode: csp.Mode5}
	var line bytes.Buffer
	if err := csp.NewRadioWriter(&line, radio, csp.RadioWriterOptions{}).Write(csp.RadioFrame{Data: []byte("beacon")}); err != nil {
		log.Fatal(err)
	}
	line.Bytes()[60] ^= 0xFF // interference

	for frame, err := range csp.NewRadioReader(&line, radio, csp.RadioReaderOptions{}).All() {
		if err != nil {
			log.Print(err)
			continue
		}
		fmt.Printf("%s at bit %d, %d byte corrected\n", frame.Data, frame.Offset, frame.Corrected)
	}
	// Output: beacon at bit 400, 1 byte corrected
}

func ExampleKISSReader() {
	line := bytes.NewReader([]byte{0xC0, 0x00, 0x82, 0xF3, 0x9D, 0x00, 0xDB, 0xDC, 0xC0})
	for frame, err := range csp.NewKISSReader(line, csp.KISSReaderOptions{}).All() {
		if err == nil && frame.Command == csp.KISSData {
			fmt.Printf("%x\n", frame.Data)
		}
	}
	// Output: 82f39d00c0
}

func ExampleRDPAssembler() {
	stream := csp.NewRDPAssembler(csp.RDPAssemblerOptions{})
	for _, heard := range []csp.Packet{
		{Flags: csp.FlagRDP, RDP: csp.RDPHeader{Flags: csp.RDPSyn, Sequence: 100}},
		{Flags: csp.FlagRDP, RDP: csp.RDPHeader{Flags: csp.RDPAck, Sequence: 102}, Data: []byte("second")},
		{Flags: csp.FlagRDP, RDP: csp.RDPHeader{Flags: csp.RDPAck, Sequence: 101}, Data: []byte("first")},
		{Flags: csp.FlagRDP, RDP: csp.RDPHeader{Flags: csp.RDPAck, Sequence: 102}, Data: []byte("second")},
	} {
		ordered, err := stream.Push(heard)
		if err != nil {
			log.Print(err)
		}
		for _, packet := range ordered {
			fmt.Printf("%s\n", packet.Data)
		}
	}
	// Output:
	// first
	// second
}

func ExampleSFPAssembler() {
	fragments, err := csp.SplitSFP(csp.Packet{Data: []byte("a long message")}, 5)
	if err != nil {
		log.Fatal(err)
	}
	assembler := csp.NewSFPAssembler(csp.SFPAssemblerOptions{})
	for _, fragment := range fragments {
		messages, err := assembler.Push(fragment)
		fmt.Printf("%q: %d %v\n", fragment.Data, len(messages), err)
	}
	// Output:
	// "a lon": 0 <nil>
	// "g mes": 0 <nil>
	// "sage": 1 <nil>
}

func ExampleCANAssembler() {
	bus := csp.NewCANAssembler(csp.CANAssemblerOptions{Version: csp.V1})
	for _, frame := range []csp.CANFrame{
		{ID: 0x023807FC, Data: []byte{0xC4, 0x76, 0x92, 0x01, 0x00, 0x07, 0xDB, 0x01}},
		{ID: 0x023C03FC, Data: []byte{0xBC, 0x62, 0x0F, 0xF2, 0xB2}},
	} {
		whole, err := bus.Push(frame)
		if err != nil {
			log.Print(err)
		}
		for _, b := range whole {
			packet, err := csp.Decode(b)
			fmt.Printf("%v %x %v\n", packet.Flow(), packet.Data, err)
		}
	}
	// Output: 2:18 > 7:26 db01bc <nil>
}
