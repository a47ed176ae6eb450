package ccsds_test

import (
	"bytes"
	"fmt"
	"log"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

func ExampleDecode() {
	packet, err := ccsds.Decode([]byte{0x00, 0x64, 0xC0, 0x07, 0x00, 0x01, 'h', 'i'})
	fmt.Printf("%v, APID %d, count %d: %s %v\n", packet.Type, packet.APID, packet.Count, packet.Data, err)
	// Output: telemetry, APID 100, count 7: hi <nil>
}

func ExampleEncode() {
	b, err := ccsds.Encode(ccsds.Packet{APID: 100, Count: 7, Data: []byte("hi")})
	fmt.Printf("%x %v\n", b, err)
	// Output: 0064c00700016869 <nil>
}

func ExampleNewReader() {
	file := bytes.NewBufferString("\x00\x64\xC0\x07\x00\x02one" + "garbage" + "\x00\x64\xC0\x08\x00\x02two")
	for packet, err := range ccsds.NewReader(file, ccsds.ReaderOptions{}).All() {
		if err != nil {
			fmt.Println(err)
			continue
		}
		fmt.Printf("%s\n", packet.Data)
	}
	// Output:
	// one
	// ccsds: packet at byte 9: version is 3, want 0: skipped 7 bytes
	// two
}

// A packet goes through a whole link and back.
func ExampleNewCADUReader() {
	link := ccsds.Link{
		Frame:         ccsds.FrameCodec{Type: ccsds.AOS, Length: 892, Spacecraft: 157},
		ReedSolomon:   &fec.ReedSolomon{Interleave: 4},
		Randomizer:    fec.TM255,
		Convolutional: &fec.Convolutional{},
	}
	multiplexer := ccsds.NewMultiplexer(link.Frame, ccsds.MultiplexerOptions{})
	if _, err := multiplexer.Push(1, ccsds.Packet{APID: 100, Data: []byte("too short to fill a frame")}); err != nil {
		log.Fatal(err)
	}
	frames, err := multiplexer.Flush()
	if err != nil {
		log.Fatal(err)
	}
	var radio bytes.Buffer
	sender := ccsds.NewCADUWriter(&radio, link, ccsds.CADUWriterOptions{Soft: true})
	if err := sender.Write(frames[0]); err != nil || sender.Close() != nil {
		log.Fatal(err)
	}
	clear(radio.Bytes()[5000:5200]) // a fade

	assembler := ccsds.NewPacketAssembler(ccsds.PacketAssemblerOptions{})
	for cadu, err := range ccsds.NewCADUReader(&radio, link, ccsds.CADUReaderOptions{Soft: true}).All() {
		if err != nil {
			fmt.Println(err)
			continue
		}
		packets, err := assembler.Push(cadu.Frame)
		fmt.Printf("repaired: %t, %q %v\n", cadu.Corrected > 0, packets[0].Data, err)
	}
	// Output: repaired: true, "too short to fill a frame" <nil>
}

func ExampleFrameCodec() {
	frame, err := ccsds.FrameCodec{Type: ccsds.TM}.Decode([]byte{0x0E, 0xAF, 0, 9, 0x1F, 0xFE, 0x55, 0x01, 0x08, 0x04, 0xEA})
	if err != nil {
		log.Fatal(err)
	}
	report, err := ccsds.DecodeCLCW(frame.OCF)
	fmt.Println(frame.Spacecraft, frame.VirtualChannel, frame.Idle(), report.Report, err)
	// Output: 234 7 true 234 <nil>
}

func ExampleCUCCodec() {
	code, err := ccsds.CUCCodec{FineBytes: 1}.Decode([]byte{0x29, 0xB9, 0x27, 0x00, 0x80})
	fmt.Println(code.Time(ccsds.GPSEpoch), err)
	// Output: 2002-03-12 20:26:27.5 +0000 UTC <nil>
}

func ExampleCLTUCodec() {
	frame, err := ccsds.TIMEDCCDFrame{Command: 0x1234}.AppendBinary(nil)
	if err != nil {
		log.Fatal(err)
	}
	cltu, err := ccsds.TIMEDCLTU.Encode(frame)
	fmt.Printf("%x %v\n", cltu, err)
	// Output: eb90deda9e5c68fb325ac5c5c5c5c5c5c579 <nil>
}

func ExampleFARM() {
	farm := ccsds.NewFARM(ccsds.FARMOptions{})
	for _, sequence := range []uint8{0, 2, 1} {
		verdict, err := farm.Push(ccsds.TCFrame{Sequence: sequence})
		fmt.Println(verdict, farm.CLCW().Report, farm.CLCW().Retransmit, err)
	}
	// Output:
	// accepted 1 false <nil>
	// ahead 1 true <nil>
	// accepted 2 false <nil>
}

func ExampleNewTIMEDStation() {
	sent := ccsds.TIMEDFrame{Data: make([]byte, 4*ccsds.TIMEDPacketSize)}
	frame, err := sent.Frame()
	if err != nil {
		log.Fatal(err)
	}
	downlink, err := ccsds.TIMEDMode1.Encode(frame)
	if err != nil {
		log.Fatal(err)
	}
	downlink[100] ^= 0xFF

	station := ccsds.NewTIMEDStation(bytes.NewReader(downlink), ccsds.TIMEDMode1, ccsds.TIMEDStationOptions{FrontEnd: ccsds.TIMEDFE3})
	for stf, err := range station.All() {
		fmt.Println(stf.Receipt.Type, stf.Receipt.RSCorrected, stf.Receipt.Good, err)
	}
	// Output: STF 1 true <nil>
}
