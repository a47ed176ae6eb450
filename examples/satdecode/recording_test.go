package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/orbcomm"
)

// wavOf has the length fields at their maximum, as a recorder on a pipe writes them.
func wavOf(rate, channels int, int16s []byte) []byte {
	header := []byte("RIFF\xff\xff\xff\xffWAVEfmt \x10\x00\x00\x00\x01\x00")
	header = binary.LittleEndian.AppendUint16(header, uint16(channels))
	header = binary.LittleEndian.AppendUint32(header, uint32(rate))
	return slices.Concat(header, make([]byte, 6), []byte("\x10\x00data\xff\xff\xff\xff"), int16s)
}

const audioRate = 48000

func beaconAudio(baud float64) []byte {
	var audio bytes.Buffer
	modulator := csp.NewGFSKModulator(&audio, csp.GFSK{SampleRate: audioRate, Baud: baud, Format: csp.S16})
	must(modulator.Write(sampleOf(lume1Format())))
	must(0, modulator.Close())
	return audio.Bytes()
}

func TestAudioAtEachUsualRate(t *testing.T) {
	for _, baud := range usualBauds() {
		command(t, wavOf(audioRate, 1, beaconAudio(baud)), "").want(t, exitDecoded, "-format lume1 -input wav", fmt.Sprintf("mode 5 at %g baud", baud), "B5-Temps")
	}
}

func TestAudioThatBeginsLateInOneChannel(t *testing.T) {
	const seconds = 9.9 // so that the frame crosses the end of a window
	mono := slices.Concat(randomBytes(2*seconds*audioRate), beaconAudio(4800), beaconAudio(4800))
	var stereo []byte
	for sample := range slices.Chunk(mono, 2) {
		stereo = append(append(stereo, 0, 0), sample...)
	}
	r := command(t, wavOf(audioRate, 2, stereo), "-format csp -baud 4800 -emit json").want(t, exitDecoded, "in channel 2", "2 packets")
	if offset := objects[struct{ Offset float64 }](t, r)[0].Offset / 4800; offset < seconds-0.1 || offset > seconds+0.1 {
		t.Errorf("the first frame is %g s in, want %g", offset, seconds)
	}
}

func TestAudioHints(t *testing.T) {
	command(t, wavOf(audioRate, 1, beaconAudio(4800)), "-format csp -baud 9600").want(t, exitFailed, "pass -baud 4800")
	command(t, wavOf(8000, 1, make([]byte, 1000)), "-format csp -baud 9600").want(t, exitFailed, "0.833 samples a symbol")
	command(t, wavOf(audioRate, 1, randomBytes(50000)), "-format csp").want(t, exitFailed, "pass -baud")
	command(t, wavOf(audioRate, 1, beaconAudio(4800)), "-format orbcomm").want(t, exitFailed, "I and Q")
	command(t, []byte("no header"), "-format csp -input wav").want(t, exitFailed, "does not begin as a WAV file")
}

func orbcommSamplesAt(modem orbcomm.SDPSK) []byte {
	var samples bytes.Buffer
	modulator := orbcomm.NewSDPSKModulator(&samples, modem)
	must(modulator.Write(orbcommBits()))
	must(0, modulator.Close())
	return samples.Bytes()
}

func TestComplexSamples(t *testing.T) {
	for flags, samples := range map[string][]byte{
		"-rate 12k":                           orbcommSamplesAt(orbcomm.SDPSK{SampleRate: 12000}),
		"-input cf32 -rate 48000":             orbcommSamplesAt(orbcomm.SDPSK{SampleRate: 48000, Baud: 9600}),
		"-input cu8 -rate 0.25M -offset -60k": orbcommSamplesAt(orbcomm.SDPSK{SampleRate: 250e3, Format: orbcomm.CU8, OffsetHz: -63e3}),
		"-format orbcomm":                     wavOf(24000, 2, orbcommSamplesAt(orbcomm.SDPSK{SampleRate: 24000, Format: orbcomm.CS16})),
	} {
		command(t, samples, flags+" -emit hex").wantOutput(t, strings.Repeat(orbcommPaperLog, 2))
	}
	samples := orbcommSamplesAt(orbcomm.SDPSK{SampleRate: 24000})
	command(t, samples, "-input cf32 -rate 96k").want(t, exitFailed, "pass -rate 24000")
	command(t, samples, "-input cf32 -rate 24k -baud 9600").want(t, exitFailed, "pass -baud 4800")
	satdecode(t, nil, saved(t, "pass.cf32", samples)).want(t, exitFailed, "pass -rate")
}
