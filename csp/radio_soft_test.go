package csp

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// noisyLine is soft symbols of amplitude 1 with Gaussian noise of the given deviation.
func noisyLine(radio Radio, random *rand.Rand, deviation float64, data ...[]byte) []byte {
	line := sendLine(radio, RadioWriterOptions{Soft: true, Preamble: 8}, data...)
	for i, symbol := range line {
		level := math.Copysign(1, float64(int8(symbol))) + deviation*random.NormFloat64()
		line[i] = byte(int8(min(max(math.Round(32*level), -127), 127)))
	}
	return line
}

func TestErasuresRescueAFade(t *testing.T) {
	data := randomData(seeded(1), 150)
	line := sendLine(Radio{}, RadioWriterOptions{Soft: true, Preamble: -1}, data)
	for i := range 8 * 20 {
		line[400+i] = byte(int8(line[400+i]) / -16)
	}
	got := receiveLine(line, Radio{}, RadioReaderOptions{Soft: true})
	same(t, "frames", got.frames, []RadioFrame{{Data: data, Corrected: 20, Erasures: 8}})
	same(t, "stats", got.stats, RadioStats{Frames: 1, Corrected: 20, Rescued: 1})
	same(t, "without erasures", receiveLine(line, Radio{}, RadioReaderOptions{Soft: true, NoErasures: true}).frames, nil)
}

func TestErasuresGainInNoise(t *testing.T) {
	for mode, deviation := range map[RadioMode]float64{Mode5: 0.435, Mode6: 0.385} {
		radio, random := Radio{Mode: mode}, seeded(2)
		sent := make([][]byte, rounds(1000))
		for i := range sent {
			sent[i] = randomData(random, 160)
		}
		line := noisyLine(radio, random, deviation, sent...)
		plain := receiveLine(line, radio, RadioReaderOptions{Soft: true, NoErasures: true})
		retried := receiveLine(line, radio, RadioReaderOptions{Soft: true})
		t.Logf("%v: %d of %d frames without erasures, %d with", mode, len(plain.frames), len(sent), len(retried.frames))
		if gain := len(retried.frames) - len(plain.frames); gain < len(sent)/25 {
			t.Errorf("%v: erasures gain %d frames of %d", mode, gain, len(sent))
		}
		for _, frame := range retried.frames {
			// The length byte of mode 6 may be one too great, which nothing shows.
			isSent := func(data []byte) bool {
				return bytes.Equal(data, frame.Data) || mode == Mode6 && bytes.Equal(data, frame.Data[:len(frame.Data)-1])
			}
			if !slices.ContainsFunc(sent, isSent) {
				t.Fatalf("%v: %+v was never sent", mode, frame)
			}
		}
	}
}

// The stated rate is too small to see. So the formula behind it is measured with
// so many erasures that noise does pass, and the rule is then held to the formula.
func TestFalseAcceptRate(t *testing.T) {
	const n = maxBlockLen
	random, trials := seeded(3), rounds(5000)
	weakest := random.Perm(n)
	passed, accepted := 0, 0
	for range trials {
		noise := randomData(random, n)
		if _, err := blockCode().CorrectErasures(slices.Clone(noise), weakest[:24]); err == nil {
			passed++
		}
		if retryWithErasures(slices.Clone(noise), noise, weakest[:24], falseAcceptsPerTry) > 0 {
			accepted++
		}
	}
	predicted := float64(trials) * chanceOfCodeword(n, 24, 4)
	t.Logf("of %d blocks of noise, %d pass with 24 erasures (%.0f predicted), and the rule accepts %d", trials, passed, predicted, accepted)
	if math.Abs(float64(passed)-predicted) > 4*math.Sqrt(predicted) || accepted > 0 {
		t.Fail()
	}

	rate := chanceOfCodeword(n, 0, parityLen/2)
	for erasures := 2; erasures <= maxErasures; erasures += 2 {
		errs := (parityLen - erasures) / 2
		for chanceOfCodeword(n, erasures, errs) > falseAcceptsPerTry {
			errs--
		}
		rate += chanceOfCodeword(n, erasures, errs)
	}
	if t.Logf("the longest block passes by chance at a rate of %.1e", rate); rate > 1e-8 {
		t.Fail()
	}
}
