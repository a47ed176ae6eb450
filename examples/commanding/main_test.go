package main

import (
	"log"
	"os"
)

func Example() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
	// Output:
	// ground: sending frames 0 to 2
	//   craft: frame 0: accepted
	//   craft: ccsds: CLTU at bit 488: codeblock fails its BCH check
	//   craft: frame 2: ahead
	// ground: CLCW 01040801 expects frame 1, retransmit true
	// ground: sending frames 1 to 2
	//   craft: frame 1: accepted
	//   craft: frame 2: accepted
	//   craft: APID 100: "deploy the antenna, then report"
	// ground: CLCW 01040003 expects frame 3, retransmit false
}
