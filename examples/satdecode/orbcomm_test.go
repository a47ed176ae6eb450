package main

import (
	"encoding/hex"
	"math"
	"math/bits"
	"strings"
	"testing"
	"time"
)

// orbcommBits is the paper's packets twice, as they would be sent.
func orbcommBits() []byte {
	b := must(hex.DecodeString(strings.ReplaceAll(strings.Repeat(orbcommPaperLog, 2), "\n", "")))
	for i := range b {
		b[i] = bits.Reverse8(b[i])
	}
	return b
}

func TestOrbcommEphemerisAsJSON(t *testing.T) {
	got := objects[struct {
		Time     time.Time
		Position [3]float64 `json:"position_m"`
		Velocity [3]float64 `json:"velocity_mps"`
	}](t, command(t, []byte(orbcommPaperLog), "-emit json"))[1]
	speed := math.Hypot(got.Velocity[0], math.Hypot(got.Velocity[1], got.Velocity[2]))
	radius := math.Hypot(got.Position[0], math.Hypot(got.Position[1], got.Position[2]))
	if got.Time.Format(time.RFC3339) != "2000-04-05T03:25:19Z" || math.Abs(speed-7077.7) > 0.1 || math.Abs(radius-7195e3) > 1e3 {
		t.Errorf("%+v", got)
	}
}

func TestOrbcommRepairIsOffByDefault(t *testing.T) {
	log := []byte(strings.Replace(orbcommPaperLog, "65a8f916", "65a8f917", 1))
	command(t, log, "-emit none").want(t, exitDecoded, "9 packets; 1 fault")
	command(t, log, "-emit hex -repair").want(t, exitDecoded, "1 packet repaired").wantOutput(t, orbcommPaperLog)
}

func TestOrbcommType21IsWrittenOnRequest(t *testing.T) {
	const log = orbcommPaperLog + "216d25f5b006c6a2d942af5c537d005d532900000d6d9f52\n"
	command(t, []byte(log), "-emit hex").want(t, exitDecoded, "pass -type21").wantOutput(t, orbcommPaperLog)
	command(t, []byte(log), "-emit hex -type21").wantOutput(t, log)
}

func TestOrbcommLogKeepsItsTimes(t *testing.T) {
	command(t, []byte("2020-08-05 10:00:00|65A8F916106470000000B050\r\n"), "-emit json").want(t, exitDecoded, `"received":"2020-08-05T10:00:00Z"`)
	command(t, []byte("2020/08/05 10:00:00|65A8F916106470000000B050\n"), "-emit json").want(t, exitDecoded, `"received":"2020-08-05T10:00:00Z"`)

	ambiguous := "05/08/2020 10:00|" + strings.ReplaceAll(orbcommPaperLog, "\n", "\n05/08/2020 10:00|") + "1e00\n"
	command(t, []byte(ambiguous), "-emit hex").want(t, exitDecoded, "-input hex", "is not of the form 2006-01-02").wantOutput(t, orbcommPaperLog)
}
