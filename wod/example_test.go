package wod_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/satcodec/satcodec/wod"
)

func ExampleDecode() {
	file := []byte{0x85, 0xCD, 0x3D, 0x38, 0x22, 0x76, 0x3E, 0x38, 30, 0, 2, 17, 6, 0xA2, 0x0C, 0xB8, 0x02, 0xA2, 0x0C, 0xB7, 0x02}
	survey, err := wod.Decode(file)
	if err != nil {
		log.Fatal(err)
	}
	for _, record := range survey.Records {
		for i, raw := range record.Values {
			fmt.Println(record.Time.Format(time.DateTime), wod.ProfileUO22().Channel(survey.Channels[i]).Name, raw)
		}
	}
	// Output:
	// 1999-11-26 00:00:05 Battery voltage 3234
	// 1999-11-26 00:00:05 Battery temperature 696
	// 1999-11-26 00:00:35 Battery voltage 3234
	// 1999-11-26 00:00:35 Battery temperature 695
}

func ExampleEncode() {
	file, err := wod.Encode(wod.Survey{
		Start: time.Date(1999, 11, 26, 0, 0, 5, 0, time.UTC), Period: 30 * time.Second,
		Channels: []uint16{17}, Records: []wod.Record{{Values: []uint16{3234}}},
	})
	fmt.Printf("%x %v\n", file, err)
	// Output: 85cd3d38000000001e000111a20c <nil>
}

// A file is broadcast at 9600 baud, and a fade takes one piece.
func ExampleFileAssembler() {
	header, err := wod.NewFileHeader(7, "news.txt", wod.FileTypeText, time.Unix(1e9, 0))
	if err != nil {
		log.Fatal(err)
	}
	satellite, _ := wod.ParseAddress("PFS3-11")
	frames, err := wod.SplitFile(wod.File{Header: header, Body: make([]byte, 600)}, satellite)
	if err != nil {
		log.Fatal(err)
	}
	var radio bytes.Buffer
	modem := wod.NewHDLCWriter(&radio, wod.HDLCWriterOptions{})
	for _, frame := range frames {
		if b, err := frame.AppendBinary(nil); err != nil || modem.Write(b) != nil {
			log.Fatal(err)
		}
	}
	clear(radio.Bytes()[500:520])

	files := wod.NewFileAssembler(wod.FileAssemblerOptions{})
	for received, damage := range wod.NewHDLCReader(&radio, wod.HDLCReaderOptions{}).All() {
		if frame, err := wod.DecodeAX25(received.Data); damage == nil && err == nil {
			_, _ = files.Push(frame) // would return the file once it is whole
		}
	}
	for _, file := range files.Pending() {
		fmt.Println(file.Header.Name(), "lacks", file.Holes())
	}
	// Output: news.txt lacks [{244 488}]
}

func ExampleDecodeAO16() {
	survey, err := wod.DecodeAO16([]byte("WOD: 0A"), []byte{0xAC, 0xAE, 0x02, 0x38, 164})
	if err != nil {
		log.Fatal(err)
	}
	channel := wod.ProfileAO16().Channel(survey.Channels[0])
	value, known := channel.Value(survey.Records[0].Values[0])
	fmt.Printf("%s: %.2f %s %t\n", channel.Name, value, channel.Unit, known)
	// Output: +5 V bus: 5.00 V true
}

func ExampleReadCalibration() {
	channels, err := wod.ReadCalibration(strings.NewReader("Channel;Unit;C0;C1\n17;V;0,5;0,004\n"))
	if err != nil {
		log.Fatal(err)
	}
	channel := wod.ProfileUO22().With(channels...).Channel(17)
	value, _ := channel.Value(3000)
	fmt.Println(channel.Name, value, channel.Unit)
	// Output: Battery voltage 12.5 V
}
