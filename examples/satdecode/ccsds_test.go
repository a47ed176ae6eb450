package main

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

// ccsdsPass returns a link's frames, and their packets as -emit hex writes them.
func ccsdsPass(codec ccsds.FrameCodec, send func(ccsds.Frame)) (packets string) {
	m := ccsds.NewMultiplexer(codec, ccsds.MultiplexerOptions{})
	data := randomBytes(40 * 150)
	for i := range 40 {
		p := ccsds.Packet{APID: 7, Count: uint16(i), Data: data[150*i:][:100+i]}
		packets += fmt.Sprintf("%x\n", must(ccsds.Encode(p)))
		for _, f := range must(m.Push(1, p)) {
			send(f)
		}
	}
	for _, f := range must(m.Flush()) {
		send(f)
	}
	return packets
}

// followAdvice runs the command again with the flags that it suggested.
func followAdvice(t *testing.T, b []byte, flags string) result {
	t.Helper()
	report := command(t, b, flags).want(t, exitFailed, ": try -").stderr
	return command(t, b, flags+" -emit hex "+regexp.MustCompile(`: try (-[^(\n]*)`).FindStringSubmatch(report)[1])
}

func TestAdviceDecodesAnUnknownLink(t *testing.T) {
	aos, tm := ccsds.FrameCodec{Type: ccsds.AOS, Length: 892, Spacecraft: 9}, ccsds.FrameCodec{Length: 223, Spacecraft: 9, FECF: true}
	for _, link := range []ccsds.Link{
		{Frame: aos, Randomizer: fec.TM255, ReedSolomon: &fec.ReedSolomon{Interleave: 4, Basis: fec.Conventional}},
		{Frame: tm, Randomizer: fec.TM255, ReedSolomon: &fec.ReedSolomon{}, NRZM: true, Convolutional: &fec.Convolutional{Convention: fec.ConventionDSN}},
		{Frame: tm},
	} {
		var line bytes.Buffer
		w := ccsds.NewCADUWriter(&line, link, ccsds.CADUWriterOptions{Soft: link.Convolutional != nil})
		packets := ccsdsPass(link.Frame, func(f ccsds.Frame) { must(0, w.Write(f)) })
		must(0, w.Close())
		followAdvice(t, line.Bytes(), "").wantOutput(t, packets)
	}

	var bare []byte
	packets := ccsdsPass(tm, func(f ccsds.Frame) { bare = must(tm.Append(bare, f)) })
	followAdvice(t, bare, "").wantOutput(t, packets)
	command(t, bare, "-format ccsds -emit none").want(t, exitDecoded, "may not be bare packets")
	command(t, bare, "-format ccsds -frame tm -frame-length 223 -fecf -layer frames -emit hex").want(t, exitDecoded, fmt.Sprintf("%x\n", bare[:223]))
}

func TestTIMEDAdvice(t *testing.T) {
	want := command(t, timedDownlink(t, ccsds.TIMEDMode1, false, 4), "-emit hex").stdout
	unrandomized := ccsds.TIMEDMode1
	unrandomized.Randomizer = fec.NoRandomizer
	for _, link := range []ccsds.Link{ccsds.TIMEDMode2, ccsds.TIMEDMode3, unrandomized} {
		followAdvice(t, timedDownlink(t, link, true, 4), "-format timed").wantOutput(t, want)
	}
}

func TestTIMEDRecordsGiveTheDownlinksPackets(t *testing.T) {
	downlink := sampleOf(timedFormat())
	var stfs, stps, ptps []byte
	clock := func(int64) time.Time { return time.Unix(1e9, 0) }
	for stf, err := range ccsds.NewTIMEDStation(bytes.NewReader(downlink), ccsds.TIMEDMode1, ccsds.TIMEDStationOptions{Clock: clock}).All() {
		stfs = must(must(stf, err).AppendBinary(stfs))
		for _, stp := range must(stf.AppendSTPs(nil)) {
			stps, ptps = must(stp.AppendBinary(stps)), must(stp.PTP().AppendBinary(ptps))
		}
	}
	want := command(t, downlink, "-emit hex").stdout
	if strings.Count(want, "\n") != 8 {
		t.Fatalf("the downlink gives\n%s", want)
	}
	for _, records := range [][]byte{stfs, stps, ptps} {
		command(t, records, "-emit hex").wantOutput(t, want)
		command(t, records, "-emit json").want(t, exitDecoded, `"time":"2002-03-12T20:26:27.25Z"`, `"receipt_time":"2001-09-09T01:46:40Z"`)
	}
}
