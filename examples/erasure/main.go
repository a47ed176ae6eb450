// Erasure sends a file as CSP packets over a simulated link that loses and
// damages some, and restores it with an erasure code, asking for nothing twice.
//
//	erasure [-loss 0.1] [-seed 1] [-o COPY] [FILE]
//
// Without a file it sends a text of its own.
package main

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
)

var (
	loss   = flag.Float64("loss", 0.1, "the `share` of packets that the link loses or damages, 0 to 1")
	seed   = flag.Uint64("seed", 1, "chooses the packets that it does")
	output = flag.String("o", "", "write what was received to this `file`")
)

func main() {
	flag.Parse()
	if flag.NArg() > 1 || !(*loss >= 0 && *loss <= 1) {
		flag.Usage()
		os.Exit(2)
	}
	if err := run(flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "erasure:", err)
		os.Exit(1)
	}
}

func run(path string) (err error) {
	file := bytes.Repeat([]byte("A pass is too short to ask again.\n"), 2000)
	if path != "" {
		if file, err = os.ReadFile(path); err != nil {
			return err
		}
	}
	received, err := transfer(os.Stdout, file, lossyLink{*loss, rand.New(rand.NewPCG(*seed, 0))})
	if *output != "" && received != nil {
		err = errors.Join(err, os.WriteFile(*output, received, 0o666))
	}
	return err
}

// transfer returns the file as received. With an error it may have holes of zeros.
func transfer(report io.Writer, file []byte, link lossyLink) ([]byte, error) {
	packets, err := split(file)
	if err != nil {
		return nil, err
	}
	fmt.Fprintf(report, "sent      %d bytes in %d packets, SHA-256 %.8x\n", len(file), len(packets), sha256.Sum256(file))

	var r receiver
	lost, refused := 0, 0
	for _, packet := range packets {
		if packet = link.carry(packet); packet == nil {
			lost++
		} else if r.push(packet) != nil {
			refused++
		}
	}
	fmt.Fprintf(report, "link      lost %d packets and damaged %d\n", lost, refused)

	received, err := r.file()
	if err == nil {
		fmt.Fprintf(report, "restored  %d bytes, SHA-256 %.8x\n", len(received), sha256.Sum256(received))
	}
	return received, err
}

type lossyLink struct {
	loss   float64
	random *rand.Rand
}

// carry returns a packet as it arrives: whole, with a wrong bit, or not at all.
func (l lossyLink) carry(packet []byte) []byte {
	switch luck := l.random.Float64(); {
	case luck >= l.loss:
		return packet
	case luck >= l.loss/4:
		return nil
	}
	packet = bytes.Clone(packet)
	packet[l.random.IntN(len(packet))] ^= 1 << l.random.IntN(8)
	return packet
}
