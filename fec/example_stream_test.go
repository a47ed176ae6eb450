package fec_test

import (
	"bytes"
	"fmt"
	"io"
	"log"

	"github.com/satcodec/satcodec/fec"
)

func ExampleNewViterbiReader() {
	symbols, err := fec.Convolutional{}.Encode([]byte("hello, ground station"))
	if err != nil {
		log.Fatal(err)
	}
	soft := fec.AppendSoft(nil, symbols)
	soft[40], soft[90] = -soft[40], -soft[90]

	decoded, err := io.ReadAll(fec.NewViterbiReader(bytes.NewReader(soft), fec.Convolutional{}, fec.ViterbiReaderOptions{}))
	fmt.Printf("%q %v\n", decoded, err)
	// Output: "hello, ground station\x00" <nil>
}

func ExampleMarker_Find() {
	bits := []byte{0x00, 0x01, 0xAC, 0xFF, 0xC0, 0xD6, 0x86, 0x90}
	marker := fec.Marker{Pattern: 0x1ACFFC1D, Bits: 32, MaxErrors: 3, EitherPolarity: true}
	match, found := marker.Find(bits, 0)
	fmt.Printf("%t %+v %q\n", found, match, fec.AppendBits(nil, bits, match.Bit+marker.Bits, 2, match.Inverted))
	// Output: true {Bit:12 Errors:1 Inverted:false} "hi"
}

func ExampleNRZM() {
	var sender, receiver fec.NRZM
	line := sender.Encode(nil, []byte{0x80, 0x01})
	fmt.Printf("%x %x\n", line, receiver.Decode(nil, line))
	// Output: fffe 8001
}
