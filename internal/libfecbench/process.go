//go:build libfec

package main

import (
	"bytes"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/satcodec/satcodec/ccsds"
)

const (
	processFileSize = 400 << 20
	// TIMED's frame counts repeat after so many, so that copies join without a gap.
	timedCycle = 256
	// At this Eb/N0, Reed-Solomon has a few bytes to correct in most frames.
	processEbN0 = 3.5
)

// processRows time the whole of satdecode, from its start to its exit, against
// libfec doing nothing but the error correction.
func processRows() []row {
	return []row{
		{name: "satdecode, clean CADUs", targets: [3]float64{0, 25, 60}, measure: func() result { return measureProcess(false) }},
		{name: "satdecode, soft symbols", targets: [3]float64{0, 15, 25}, measure: func() result { return measureProcess(true) }},
	}
}

func measureProcess(soft bool) result {
	folder := must(os.MkdirTemp("", "libfecbench"))
	defer os.RemoveAll(folder) //nolint:errcheck // It is only temporary.
	program, input := filepath.Join(folder, "satdecode"), filepath.Join(folder, "downlink")
	if out, err := exec.Command("go", "build", "-o", program, "github.com/satcodec/satcodec/examples/satdecode").CombinedOutput(); err != nil {
		log.Fatalf("building satdecode: %v\n%s", err, out)
	}
	frames := writeDownlink(input, soft)
	flags := map[bool]string{false: "-input bits", true: "-input soft -conv ccsds"}[soft]

	ours, megabytes := math.Inf(1), int64(0)
	for range max(1, *rounds/10) {
		cmd := exec.Command(program, append(strings.Fields("-format timed -emit none "+flags), input)...)
		cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
		start := time.Now()
		report := must(cmd.CombinedOutput())
		ours = min(ours, time.Since(start).Seconds()/float64(frames))
		megabytes = max(megabytes, int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)>>10) //nolint:unconvert // 32 bits on some systems.
		if !bytes.Contains(report, fmt.Appendf(nil, " %d packets; no damage", 4*frames)) {
			log.Fatalf("of %d frames, satdecode reports\n%s", frames, report)
		}
	}
	theirs := libfecSecondsPerFrame(soft)
	return result{theirs / ours, fmt.Sprintf("%.3g µs", theirs*1e6), fmt.Sprintf("%.3g µs, %d MB", ours*1e6, megabytes)}
}

func writeDownlink(name string, soft bool) (frames int) {
	random := rand.New(rand.NewPCG(6, 0))
	var line bytes.Buffer
	w := ccsds.NewCADUWriter(&line, map[bool]ccsds.Link{false: ccsds.TIMEDMode1, true: ccsds.TIMEDMode2}[soft], ccsds.CADUWriterOptions{Soft: soft})
	for n := range timedCycle {
		var f ccsds.TIMEDFrame
		f.Channel, f.Count, f.TM.MasterCount = ccsds.TIMEDRealTime, uint8(n), uint8(n)
		for i := range 4 {
			f.Data = must(ccsds.TIMEDPacketCodec{}.Append(f.Data, ccsds.TIMEDPacket{APID: 4, Count: uint16(4*n + i), Data: randomBytes(random, 252)}))
		}
		must(0, w.Write(must(f.Frame())))
	}
	if soft {
		addNoise(random, line.Bytes(), processEbN0, 0.5)
	}
	file := must(os.Create(name))
	for written := 0; written < processFileSize; frames += timedCycle {
		written += must(file.Write(line.Bytes()))
	}
	return must(frames, file.Close())
}

// libfecSecondsPerFrame favours libfec: its blocks are clean, aligned and in the cache.
func libfecSecondsPerFrame(soft bool) float64 {
	blocks := timedBlocks(0)
	viterbi, free := libfecViterbi(transmit(rand.New(rand.NewPCG(7, 0)), append([]byte("\x1a\xcf\xfc\x1d"), blocks[0]...), processEbN0))
	defer free()
	best := math.Inf(1)
	for range *rounds {
		best = min(best, secondsPerCall(func() {
			for _, block := range blocks {
				if soft {
					viterbi()
				}
				libfecCorrect(timedCode, block, nil)
			}
		}, 1)/blocksPerCall)
	}
	return best
}
