// Commanding sends a packet up as CLTUs, through a spacecraft's FARM-1, and reads
// the CLCW that comes back. One CLTU is damaged on the way, and is sent again.
//
// It plays both ends, so it needs no input.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

// What the two ends have agreed on.
var (
	framing = ccsds.TCFrameCodec{Spacecraft: 42, FECF: true}
	coding  = ccsds.CLTUCodec{Randomizer: fec.TC}
)

const (
	channel     = 1
	segmentSize = 16 // small, so that the packet takes three frames
	maxAttempts = 3
)

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// run is the ground station.
func run(out io.Writer) error {
	packet := ccsds.Packet{Type: ccsds.Telecommand, APID: 100, Data: []byte("deploy the antenna, then report")}
	segments, err := ccsds.PackTCSegments(0, segmentSize, packet)
	if err != nil {
		return err
	}
	craft := spacecraft{
		out:       out,
		farm:      ccsds.NewFARM(ccsds.FARMOptions{VirtualChannel: channel}),
		assembler: ccsds.NewTCSegmentAssembler(ccsds.TCSegmentAssemblerOptions{}),
	}
	next := 0
	for attempt := range maxAttempts {
		fmt.Fprintf(out, "ground: sending frames %d to %d\n", next, len(segments)-1)
		uplink, err := transmit(segments, next)
		if err != nil {
			return err
		}
		if attempt == 0 {
			uplink[len(uplink)/2] ^= 0x10 // noise
		}
		ocf, err := craft.receive(uplink)
		if err != nil {
			return err
		}
		report, err := ccsds.DecodeCLCW(ocf)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "ground: CLCW %x expects frame %d, retransmit %t\n", ocf, report.Report, report.Retransmit)
		if next = int(report.Report); next == len(segments) {
			return nil
		}
	}
	return errors.New("the packet was not acknowledged")
}

// transmit returns the bits for the modulator: a frame in a CLTU for each
// segment from the given one on.
func transmit(segments []ccsds.TCSegment, from int) ([]byte, error) {
	var uplink bytes.Buffer
	cltus := ccsds.NewCLTUWriter(&uplink, coding, ccsds.CLTUWriterOptions{})
	for n := from; n < len(segments); n++ {
		data, err := segments[n].AppendBinary(nil)
		if err != nil {
			return nil, err
		}
		frame, err := framing.Encode(ccsds.TCFrame{VirtualChannel: channel, Sequence: uint8(n), Data: data})
		if err != nil {
			return nil, err
		}
		if err := cltus.Write(frame); err != nil {
			return nil, err
		}
	}
	err := cltus.Close()
	return uplink.Bytes(), err
}

type spacecraft struct {
	out       io.Writer
	farm      *ccsds.FARM
	assembler *ccsds.TCSegmentAssembler
}

// receive returns the operational control field of the next telemetry frame.
func (s spacecraft) receive(uplink []byte) (ocf []byte, err error) {
	for cltu, damage := range ccsds.NewCLTUReader(bytes.NewReader(uplink), coding, ccsds.CLTUReaderOptions{}).All() {
		// Whole frames before any damage are still good.
		frames, err := framing.AppendFrames(nil, cltu.Data)
		if damage != nil {
			err = damage
		}
		s.complain(err)
		for _, frame := range frames {
			s.accept(frame)
		}
	}
	return s.farm.CLCW().AppendBinary(nil)
}

func (s spacecraft) accept(frame ccsds.TCFrame) {
	verdict, err := s.farm.Push(frame)
	s.complain(err)
	fmt.Fprintf(s.out, "  craft: frame %d: %v\n", frame.Sequence, verdict)
	if verdict != ccsds.FARMAccepted {
		return
	}
	units, err := s.assembler.Push(frame)
	s.complain(err)
	for _, unit := range units {
		packets, err := unit.AppendPackets(nil)
		s.complain(err)
		for _, p := range packets {
			fmt.Fprintf(s.out, "  craft: APID %d: %q\n", p.APID, p.Data)
		}
	}
}

func (s spacecraft) complain(err error) {
	if err != nil {
		fmt.Fprintln(s.out, "  craft:", err)
	}
}
