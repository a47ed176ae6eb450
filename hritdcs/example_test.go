package hritdcs_test

import (
	"bytes"
	"fmt"
	"log"
	"time"

	"github.com/satcodec/satcodec/hritdcs"
)

// gaugeFile is a DCS file with one message from a river gauge.
func gaugeFile() []byte {
	data, err := hritdcs.PayloadCodec{}.Encode(hritdcs.Payload{HasFlagWord: true, FlagWord: ' ', Data: []byte(":HG 3 #15 0.81 0.79")})
	if err != nil {
		log.Fatal(err)
	}
	start := time.Date(2021, 11, 22, 17, 33, 13, 0, time.UTC)
	var file bytes.Buffer
	w := hritdcs.NewWriter(&file, hritdcs.WriterOptions{Wrap: true})
	err = w.Write(hritdcs.Block{Kind: hritdcs.MessageBlock, Message: hritdcs.Message{
		Rate: hritdcs.Rate300, Address: 0x244B8132, Start: start, End: start.Add(2 * time.Second), Signal: 407, GoodPhase: 200,
		Modulation: hritdcs.ModulationNormal, Channel: 201, Spacecraft: hritdcs.SpacecraftEast, Source: hritdcs.Source{'N', 'P'}, Data: data,
	}})
	if err != nil || w.Flush() != nil {
		log.Fatal(err)
	}
	return file.Bytes()
}

func ExampleDecode() {
	file, err := hritdcs.Decode(gaugeFile())
	if err != nil {
		fmt.Println(err) // the sound blocks are still there
	}
	fmt.Println(file.Name)
	for _, block := range file.Blocks {
		payload, _ := block.Payload()
		text, _ := hritdcs.DecodeSHEF(payload.Data)
		for _, reading := range text.Readings(block.Time()) {
			fmt.Println(block.Address(), reading.Label, reading.Time.Format(time.TimeOnly), reading.Value)
		}
	}
	// Output:
	// pH-21326173313-A.dcs
	// 244B8132 HG 17:30:00 0.81
	// 244B8132 HG 17:15:00 0.79
}

func ExampleEncode() {
	b, err := hritdcs.Encode(hritdcs.File{Header: hritdcs.Header{Name: "pH-21326173320-A.dcs", Source: "NSOF"}})
	fmt.Printf("%q %v\n", b[:48], err)
	// Output: "pH-21326173320-A.dcs            68      NSOFDCSH" <nil>
}

func ExampleNewReader() {
	for block, err := range hritdcs.NewReader(bytes.NewReader(gaugeFile()), hritdcs.ReaderOptions{}).All() {
		if record, ok := block.DOMSAT(hritdcs.ConvertOptions{}); ok && err == nil {
			text, err := record.AppendBinary(nil)
			fmt.Printf("%s %v\n", text, err)
		}
	}
	// Output: 244B813221326173313G40+0NN201ENP00020 :HG 3 #15 0.81 0.79 <nil>
}

func ExampleNewLinkReader() {
	var symbols bytes.Buffer
	satellite := hritdcs.NewLinkWriter(&symbols, hritdcs.HRITLink, hritdcs.LinkWriterOptions{Soft: true})
	if err := satellite.Write(hritdcs.TransportFile{APID: 32 * 32, Data: gaugeFile()}); err != nil || satellite.Close() != nil {
		log.Fatal(err)
	}

	for received, err := range hritdcs.NewLinkReader(&symbols, hritdcs.HRITLink, hritdcs.LinkReaderOptions{Soft: true}).All() {
		if err != nil {
			fmt.Println(err)
			continue
		}
		file, err := hritdcs.Decode(received.Data)
		fmt.Println(file.Name, len(file.Blocks), err)
	}
	// Output: pH-21326173313-A.dcs 1 <nil>
}

func ExampleAddress_Correct() {
	fmt.Println(hritdcs.Address(0x244B8132 ^ 0x00100100).Correct())
	// Output: 244B8132 2 <nil>
}

func ExampleDecodeSutronB() {
	message, err := hritdcs.DecodeSutronB([]byte("B1C@BK??^J"))
	fmt.Printf("%d minutes ago: %d, %d; battery %.2f V %v\n", message.AgeMinutes, message.Values[0].Value, message.Values[1].Value, message.BatteryVolts(), err)
	// Output: 3 minutes ago: 139, -34; battery 12.94 V <nil>
}
