package main

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/ccsds"
)

// timedCycle is the number of frames after which TIMED's counts repeat, so that
// copies of them join without a gap.
const timedCycle = 256

// timedDownlink codes frames of four packets each, with all counts in step.
func timedDownlink(tb testing.TB, link ccsds.Link, soft bool, frames int) []byte {
	tb.Helper()
	var line bytes.Buffer
	w := ccsds.NewCADUWriter(&line, link, ccsds.CADUWriterOptions{Soft: soft})
	for i := range frames {
		f := ccsds.TIMEDFrame{CLCW: ccsds.CLCW{COP: 1}}
		f.Channel, f.Count, f.TM.MasterCount, f.Seconds = ccsds.TIMEDRealTime, uint8(i), uint8(i), 700000000
		for k := range 4 {
			p := ccsds.TIMEDPacket{APID: 4, Count: uint16(4*i + k), Seconds: f.Seconds, Data: bytes.Repeat([]byte{byte(i)}, 250)}
			var err error
			if f.Data, err = (ccsds.TIMEDPacketCodec{FineBytes: 2}).Append(f.Data, p); err != nil {
				tb.Fatal(err)
			}
		}
		if frame, err := f.Frame(); err != nil || w.Write(frame) != nil {
			tb.Fatalf("frame %d is refused: %v", i, err)
		}
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return line.Bytes()
}

// timedJob is a downlink file and the flags that read it.
type timedJob struct {
	name  string
	link  ccsds.Link
	soft  bool
	flags string
}

var timedJobs = []timedJob{
	{"CADUs", ccsds.TIMEDMode1, false, "-input bits"},
	{"soft", ccsds.TIMEDMode2, true, "-input soft -conv ccsds"},
}

// prepare writes a file of whole cycles, and returns what decodes it.
func (j timedJob) prepare(tb testing.TB, cycles int) func() {
	cycle := timedDownlink(tb, j.link, j.soft, timedCycle)
	cycle = cycle[:len(cycle)/timedCycle*timedCycle] // without the code's tail
	name := filepath.Join(tb.TempDir(), "downlink")
	if err := os.WriteFile(name, bytes.Repeat(cycle, cycles), 0o600); err != nil {
		tb.Fatal(err)
	}
	args := append(strings.Fields("-format timed -emit none -strict "+j.flags), name)
	return func() {
		var report strings.Builder
		if run(tb.Context(), args, nil, io.Discard, &report) != exitDecoded {
			tb.Fatal(report.String())
		}
	}
}

func TestTIMEDAllocatesNothingPerFrame(t *testing.T) {
	for _, job := range timedJobs {
		allocated := func(cycles int) (count, size uint64) {
			decode := job.prepare(t, cycles)
			decode() // builds the tables
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			decode()
			runtime.ReadMemStats(&after)
			return after.Mallocs - before.Mallocs, after.TotalAlloc - before.TotalAlloc
		}
		few, _ := allocated(2)
		if many, size := allocated(6); many > few+timedCycle/4 || size > 8<<20 {
			t.Errorf("%s: %d allocations for 512 frames; %d, of %d bytes in all, for 1536", job.name, few, many, size)
		}
	}
}

// BenchmarkTIMED is the whole command on a file of about 100 MB.
func BenchmarkTIMED(b *testing.B) {
	for _, job := range timedJobs {
		b.Run(job.name, func(b *testing.B) {
			cycles := 320
			if job.soft {
				cycles /= 16
			}
			decode := job.prepare(b, cycles)
			for b.Loop() {
				decode()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*cycles*timedCycle), "ns/frame")
		})
	}
}
