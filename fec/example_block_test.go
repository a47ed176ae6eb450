package fec_test

import (
	"fmt"
	"log"

	"github.com/satcodec/satcodec/fec"
)

func ExampleDecode() {
	block, err := fec.Encode([]byte("battery nominal"))
	if err != nil {
		log.Fatal(err)
	}
	copy(block[8:], "on fire")
	data, err := fec.Decode(block)
	fmt.Printf("%d bytes on air: %s, %v\n", len(block), data, err)
	// Output: 47 bytes on air: battery nominal, <nil>
}

// Interleaving spreads a burst over the codewords.
func ExampleReedSolomon_Correct() {
	code := fec.ReedSolomon{Interleave: 5}
	block, err := code.Encode(make([]byte, 1070))
	if err != nil {
		log.Fatal(err)
	}
	for _, burst := range []int{80, 81} {
		for i := range burst {
			block[100+i] ^= 0xFF
		}
		fmt.Println(code.Correct(block))
	}
	// Output:
	// 80 <nil>
	// 0 fec: uncorrectable
}

// Knowing where the signal faded doubles the damage that can be corrected.
func ExampleReedSolomon_CorrectErasures() {
	code := fec.ReedSolomon{Parity: 16}
	block, err := code.Encode([]byte("a fade of twelve bytes"))
	if err != nil {
		log.Fatal(err)
	}
	var faded []int
	for at := 2; at < 14; at++ {
		block[at], faded = 0, append(faded, at)
	}
	fmt.Println(code.Correct(block))
	fmt.Println(code.CorrectErasures(block, faded))
	// Output:
	// 0 fec: uncorrectable
	// 12 <nil>
}

func ExampleBCH() {
	codeblock, err := fec.BCH{}.Encode([]byte("RELAY 3"))
	if err != nil {
		log.Fatal(err)
	}
	codeblock[6] ^= 0x04
	for _, code := range []fec.BCH{{}, {Correcting: true}} {
		data, err := code.Decode(codeblock)
		fmt.Printf("%s, %v\n", data, err)
	}
	// Output:
	// RELAY 7, fec: uncorrectable
	// RELAY 3, <nil>
}

func ExampleDecodeGolay() {
	word := fec.EncodeGolay(194)
	fmt.Printf("%06x\n", word)
	fmt.Println(fec.DecodeGolay(word ^ 0x100011))
	// Output:
	// 7050c2
	// 194 3 <nil>
}

func ExampleRandomizer_Apply() {
	block := make([]byte, 5)
	if err := fec.TM255.Apply(block); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% x\n", block)
	// Output: ff 48 0e c0 9a
}

func ExampleErasureCode() {
	code := fec.ErasureCode{Data: 3, Parity: 2}
	group, err := code.Encode([][]byte{[]byte("any"), []byte("two"), []byte("may")})
	if err != nil {
		log.Fatal(err)
	}
	for _, lost := range []int{0, 2, 4} {
		group[lost] = nil
		packets, err := code.Decode(group)
		fmt.Printf("%q %v\n", packets, err)
	}
	// Output:
	// ["any" "two" "may"] <nil>
	// ["any" "two" "may"] <nil>
	// ["" "two" ""] fec: uncorrectable
}
