package hritdcs

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/codectest"
)

func broadcast(tb testing.TB, link ccsds.Link, opts LinkWriterOptions, files ...TransportFile) []byte {
	var out bytes.Buffer
	w := NewLinkWriter(&out, link, opts)
	for _, f := range files {
		noError(tb, errors.Join(w.Write(f), w.Idle()))
	}
	noError(tb, w.Close())
	return out.Bytes()
}

func receive(r *LinkReader) (files []TransportFile, faults error) {
	for f, err := range r.All() {
		if faults = errors.Join(faults, err); err == nil {
			f.Data = bytes.Clone(f.Data)
			files = append(files, f)
		}
	}
	return files, faults
}

func openVCDUs(r io.Reader) *LinkReader {
	return NewLinkReader(r, HRITLink, LinkReaderOptions{VCDUs: true})
}

// These are the patterns that goesrecv looks for in the symbols of each broadcast.
func TestLinksBeginWithTheKnownSymbols(t *testing.T) {
	same(t, "LRIT", broadcast(t, LRITLink, LinkWriterOptions{}, TransportFile{})[:8], codectest.Hex(t, "035d49c24ff2686b"))
	same(t, "HRIT", broadcast(t, HRITLink, LinkWriterOptions{}, TransportFile{})[:8], codectest.Hex(t, "03b10b02f33d2076"))
}

func TestLinkCarriesFilesThroughNoise(t *testing.T) {
	sent := []TransportFile{dcsTransport(t, 1024, 60), imageTransport(40, 999), dcsTransport(t, 1025, 2)}
	symbols := broadcast(t, HRITLink, LinkWriterOptions{Soft: true}, sent...)
	random := rand.New(rand.NewPCG(3, 4))
	for i, s := range symbols { // and in the other polarity
		symbols[i] = byte(int8(max(-127, min(127, 40*random.NormFloat64()-float64(int8(s))))))
	}
	got, err := receive(NewLinkReader(bytes.NewReader(symbols), HRITLink, LinkReaderOptions{Soft: true}))
	noError(t, err)
	same(t, "files", got, []TransportFile{sent[0], sent[2]})
}

func TestRepeatedVCDUCostsNothing(t *testing.T) {
	sent := []TransportFile{dcsTransport(t, 1024, 20), dcsTransport(t, 1024, 1), dcsTransport(t, 1024, 2)}
	b := broadcast(t, HRITLink, LinkWriterOptions{VCDUs: true}, sent...)
	for end := VCDU.Length; end <= len(b); end += VCDU.Length {
		got, err := receive(openVCDUs(bytes.NewReader(slices.Concat(b[:end], b[end-VCDU.Length:]))))
		noError(t, err)
		same(t, "files", got, sent)
	}
}

func TestLostVCDUCostsItsPacket(t *testing.T) {
	sent := []TransportFile{dcsTransport(t, 1024, 20), dcsTransport(t, 1024, 120)}
	b := broadcast(t, HRITLink, LinkWriterOptions{VCDUs: true}, sent...)
	lost := slices.Concat(b[:VCDU.Length], b[2*VCDU.Length:])
	got, err := receive(openVCDUs(bytes.NewReader(lost)))
	codectest.WantFault(t, err, satcodec.ErrTruncated, "frame count")
	same(t, "files", got, sent[1:])
	codectest.Stream(t, lost[:len(lost)-3000], openVCDUs)
}

func TestLinkReaderDoesNotWaitForMore(t *testing.T) {
	b := broadcast(t, HRITLink, LinkWriterOptions{VCDUs: true}, dcsTransport(t, 1024, 9))
	for _, err := range openVCDUs(codectest.Live(t, b)).All() {
		noError(t, err)
		break
	}
}

func TestWrongLinkConfigurations(t *testing.T) {
	for _, r := range []*LinkReader{
		NewLinkReader(bytes.NewReader(nil), ccsds.Link{}, LinkReaderOptions{}),
		NewLinkReader(bytes.NewReader(make([]byte, 5)), HRITLink, LinkReaderOptions{Files: FileAssemblerOptions{MaxPending: -1}}),
		openVCDUs(nil),
	} {
		if _, err := receive(r); !errors.Is(err, satcodec.ErrInvalid) {
			t.Errorf("error is %v", err)
		}
	}
	for _, w := range []*LinkWriter{{}, NewLinkWriter(io.Discard, ccsds.Link{}, LinkWriterOptions{})} {
		codectest.Fault(t, w.Write(TransportFile{}))
		codectest.Fault(t, w.Close())
	}
}
