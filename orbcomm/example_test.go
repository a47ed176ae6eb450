package orbcomm_test

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"log"

	"github.com/satcodec/satcodec/orbcomm"
)

// The packets in these examples are from Mike Kenny's paper.

func ExampleDecode() {
	b, _ := hex.DecodeString("65a8f916106470000000b050")
	p, err := orbcomm.Decode(b)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Type, p.Sync.Name(), p.Sync.Channel.FrequencyHz()/1e6, "MHz, frame", p.Sync.Frame)
	// Output: sync FM22 137.25 MHz, frame 7
}

func ExampleEncode() {
	b, err := orbcomm.Encode(orbcomm.Packet{Type: orbcomm.TypeFill, Data: make([]byte, 9)})
	fmt.Printf("%x %v\n", b, err)
	// Output: 1e000000000000000000b62c <nil>
}

func ExampleCorrect() {
	b, _ := hex.DecodeString("65a8f917106470000000b050")
	p, err := orbcomm.Correct(b)
	fmt.Printf("%x %v %v\n", b, p.Repaired, err)
	// Output: 65a8f916106470000000b050 true <nil>
}

func ExampleLocation_Look() {
	b, _ := hex.DecodeString("1f176abce357c60ee354f456f288e2d33c9f24042004c3fc")
	p, err := orbcomm.Decode(b)
	if err != nil {
		log.Fatal(err)
	}
	melbourne := orbcomm.Location{LatitudeDeg: -37.81, LongitudeDeg: 144.96}
	look := melbourne.Look(p.Ephemeris.State())
	fmt.Println(p.Ephemeris.Time())
	fmt.Printf("azimuth %.0f, elevation %.0f, %.0f km, %+.0f Hz\n",
		look.AzimuthDeg, look.ElevationDeg, look.RangeM/1e3, look.DopplerHz(137.44e6))
	// Output:
	// 2000-04-05 03:25:19 +0000 UTC
	// azimuth 316, elevation 19, 1850 km, +2650 Hz
}

// twoSeconds is a simulated downlink, as packed bits.
func twoSeconds() *bytes.Buffer {
	var bits bytes.Buffer
	satellite := orbcomm.Downlink{Satellite: 39, DownlinkChannels: []orbcomm.DownlinkChannel{100, 125, 80, 90, 115, 176}}
	w := orbcomm.NewDownlinkWriter(&bits, satellite, orbcomm.DownlinkWriterOptions{})
	for range 2 {
		if err := w.WriteFrame(); err != nil {
			log.Fatal(err)
		}
	}
	return &bits
}

func ExampleDownlinkWriter() {
	var frames bytes.Buffer
	w := orbcomm.NewDownlinkWriter(&frames, orbcomm.Downlink{Satellite: 39}, orbcomm.DownlinkWriterOptions{Raw: true})
	message := orbcomm.Message{Part: orbcomm.Part{Count: 1}, Tag: 1, Words: [3]uint32{0xA9288}}
	if err := w.Send(orbcomm.Packet{Type: orbcomm.TypeMessage, Message: message}); err != nil {
		log.Fatal(err)
	}
	if err := w.WriteFrame(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d bytes; slot 1 is %x\n", frames.Len(), frames.Bytes()[12:24])
	// Output: 600 bytes; slot 1 is 1a108128a90000000000daaa
}

func ExampleReader() {
	bits := twoSeconds()
	bits.Next(100) // tune in late
	reader := orbcomm.NewReader(bits, orbcomm.ReaderOptions{})
	for p, err := range reader.All() {
		if err == nil && p.Type == orbcomm.TypeSync {
			fmt.Println(p.Sync.Name(), "at bit", p.Offset)
		}
	}
	fmt.Println(reader.Stats().Packets, "packets")
	// Output:
	// FM109 at bit 4000
	// 91 packets
}

func ExampleSeriesAssembler() {
	assembler := orbcomm.NewSeriesAssembler(orbcomm.SeriesAssemblerOptions{})
	for p, err := range orbcomm.NewReader(twoSeconds(), orbcomm.ReaderOptions{}).All() {
		if err != nil {
			continue
		}
		whole, err := assembler.Push(p)
		if err != nil {
			log.Print(err)
		}
		for _, series := range whole {
			fmt.Println(series.Type, len(series.Parts), series.DownlinkChannels())
		}
	}
	// Output: downlink 2 [100 125 80 90 115 176]
}

func ExampleFrameAssembler() {
	assembler := orbcomm.NewFrameAssembler(orbcomm.FrameAssemblerOptions{})
	for p, err := range orbcomm.NewReader(twoSeconds(), orbcomm.ReaderOptions{}).All() {
		if err != nil {
			continue
		}
		frames, err := assembler.Push(p)
		if err != nil {
			log.Print(err)
		}
		for _, frame := range frames {
			sync, err := frame.Sync()
			fmt.Println("frame", sync.Frame, err)
		}
	}
	// Output:
	// frame 0 <nil>
	// frame 1 <nil>
}
