package pus_test

import (
	"testing"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

// BenchmarkLUME1 times each layer on a real beacon of 25 parameters.
func BenchmarkLUME1(b *testing.B) {
	radioFrame := codectest.Hex(b, "82f39d00"+temperatureFrame)
	frame := must(pus.DecodeLUME1Frame(radioFrame[4:]))
	report, profile := must(pus.LUME1.Decode(frame.Data)), pus.LUME1.Profile()
	layout := must(pus.NewLayout[pus.LUME1TemperatureBeacon](profile))
	buffer := make([]byte, 0, 256)
	run := func(name string, size int, f func()) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(size))
			b.ReportAllocs()
			for b.Loop() {
				f()
			}
		})
	}
	run("all", len(radioFrame), func() { must(pus.LUME1.Decode(must(pus.DecodeLUME1Frame(must(csp.Decode(radioFrame)).Data)).Data)) })
	run("frame", len(radioFrame)-4, func() { must(pus.DecodeLUME1Frame(radioFrame[4:])) })
	run("packet", len(frame.Data), func() { must(profile.Decode(frame.Data)) })
	run("struct", len(report.Data)-2, func() { must(layout.Decode(report.Data[2:])) })
	run("report", len(frame.Data), func() { must(pus.LUME1.Decode(frame.Data)) })
	run("parameters", len(report.Data)-2, func() { must(pus.LUME1.Parameters(report)) })
	run("encode", len(frame.Data), func() { must(pus.LUME1.Append(buffer, report)) })
}

func BenchmarkLUME1Assembler(b *testing.B) {
	frames := must(pus.SplitLUME1Packets(reliable(), 200, sized(150, 500, 30, 30, 1000, 290)...))
	a := pus.NewLUME1Assembler(pus.LUME1AssemblerOptions{})
	b.SetBytes(int64(200 * len(frames)))
	for b.Loop() {
		for _, f := range frames {
			must(a.Push(f))
		}
	}
}

func BenchmarkNewMission(b *testing.B) {
	profile, definitions := pus.LUME1.Profile(), pus.LUME1.Definitions()
	for b.Loop() {
		must(pus.NewMission(profile, definitions...))
	}
}
