package orbcomm_test

import (
	"bytes"
	"io"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

func BenchmarkDecode(b *testing.B) {
	for _, digits := range []string{paperFill, paperSync, paperMessage, paperEphemeris} {
		packet := codectest.Hex(b, digits)
		b.Run(orbcomm.Type(packet[0]).String(), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := orbcomm.Decode(packet); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func benchmarkReader(b *testing.B, input []byte, opts orbcomm.ReaderOptions) {
	bits := len(input)
	if !opts.Soft {
		bits *= 8
	}
	b.ReportAllocs()
	for b.Loop() {
		drain(orbcomm.NewReader(bytes.NewReader(input), opts))
	}
	b.ReportMetric(float64(bits)*float64(b.N)/b.Elapsed().Seconds()/1e6, "Mbit/s")
}

func BenchmarkReader(b *testing.B) {
	raw := simulate(b, 600, 8)
	soft := append(noise(1, 3), symbols(raw)...)
	faded, _ := fade(raw)
	hard := orbcomm.ReaderOptions{}
	b.Run("hard", func(b *testing.B) { benchmarkReader(b, fec.AppendHard(nil, soft), hard) })
	b.Run("soft", func(b *testing.B) { benchmarkReader(b, soft, orbcomm.ReaderOptions{Soft: true}) })
	b.Run("fading", func(b *testing.B) { benchmarkReader(b, fec.AppendHard(nil, faded), hard) })
	b.Run("noise", func(b *testing.B) { benchmarkReader(b, noise(1, len(raw)), hard) })
	b.Run("real", func(b *testing.B) { benchmarkReader(b, codectest.Capture(b, realPass+".bits"), hard) })
}

func BenchmarkDownlinkWriter(b *testing.B) {
	w := orbcomm.NewDownlinkWriter(io.Discard, fm109(b), orbcomm.DownlinkWriterOptions{})
	b.SetBytes(orbcomm.MinorFrameSize)
	b.ReportAllocs()
	for b.Loop() {
		if err := w.WriteFrame(); err != nil {
			b.Fatal(err)
		}
	}
}
