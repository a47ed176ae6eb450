package main

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/fec"
)

func testFile(size int) []byte {
	file := make([]byte, size)
	for i := range file {
		file[i] = byte(1 + i%251)
	}
	return file
}

func testLink(loss float64) lossyLink { return lossyLink{loss, rand.New(rand.NewPCG(1, 0))} }

func TestFileSurvivesTheLink(t *testing.T) {
	for _, size := range []int{0, 1, bytesPerGroup, bytesPerGroup + 1, 100_000} {
		var report strings.Builder
		got, err := transfer(&report, testFile(size), testLink(0.1))
		if err != nil || !bytes.Equal(got, testFile(size)) {
			t.Errorf("%d bytes: got %d, %v", size, len(got), err)
		}
		if text := report.String(); strings.Contains(text, "lost 0") || size == 100_000 && strings.Contains(text, "damaged 0") {
			t.Errorf("the link did no harm:\n%s", text)
		}
	}
}

func TestTooMuchLossCostsOnlyTheLostPieces(t *testing.T) {
	file := testFile(2 * bytesPerGroup)
	packets, err := split(file)
	if err != nil {
		t.Fatal(err)
	}
	// The first group loses one packet too many, and the second as many as it may.
	var r receiver
	for _, packet := range slices.Concat(packets[packetsPerGroup+code.Parity:], packets[code.Parity+1:packetsPerGroup]) {
		if err := r.push(packet); err != nil {
			t.Fatal(err)
		}
	}
	clear(file[:(code.Parity+1)*pieceSize])
	if got, err := r.file(); !errors.Is(err, fec.ErrUncorrectable) || !bytes.Equal(got, file) {
		t.Errorf("got %d bytes, %v; want the file with one hole", len(got), err)
	}
	if got, err := transfer(io.Discard, file, testLink(1)); got != nil || err == nil {
		t.Errorf("a dead link gives %d bytes, %v", len(got), err)
	}
}

func TestReceiverRefusesStrayPackets(t *testing.T) {
	var r receiver
	for _, c := range []struct {
		fileSize, number uint32
		piece            int
		good             bool
	}{
		{1 << 31, 0, pieceSize, false},
		{10, packetsPerGroup, pieceSize, false},
		{10, 0, pieceSize - 1, false},
		{10, 0, pieceSize, true},
		{11, 1, pieceSize, false},
	} {
		packet, err := wrap(c.fileSize, c.number, make([]byte, c.piece))
		if err != nil {
			t.Fatal(err)
		}
		if err := r.push(packet); (err == nil) != c.good {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
