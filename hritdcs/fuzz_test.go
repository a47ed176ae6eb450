package hritdcs

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

// settles is for the formats that take several spellings and write one: what
// decodes must encode, and that must decode to the same value.
func settles[T any](t *testing.T, b []byte, decode func([]byte) (T, error), encode func(T) ([]byte, error)) {
	t.Helper()
	if v, err := codectest.Decode(t, b, decode); err == nil {
		again, err := encode(v)
		noError(t, err)
		v2, err := codectest.RoundTrip(t, again, decode, encode)
		noError(t, err)
		same(t, "decoded again", v2, v)
	}
}

// sealedBlock gives b a right length and CRC.
func sealedBlock(b []byte) []byte {
	b = bytes.Clone(b[:min(len(b), 0xFFFF)])
	if len(b) >= 3 {
		binary.LittleEndian.PutUint16(b[1:], uint16(len(b)))
	}
	return codectest.Seal(b, checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse, LittleEndian: true})
}

func FuzzBlock(f *testing.F) {
	codectest.Seed(f, "hritdcs", encoded(mixedFile(f).Blocks...)...)
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, DecodeBlock, codectest.Binary)
		block, err := codectest.RoundTrip(t, sealedBlock(b), DecodeBlock, codectest.Binary)
		if err != nil {
			return
		}
		for _, opts := range []ConvertOptions{{}, {StripParity: true, MarkParity: true}} {
			if record, ok := block.DOMSAT(opts); ok {
				text, _ := record.AppendBinary(nil)
				codectest.RoundTrip(t, text, DecodeDOMSAT, codectest.Binary)
			}
			if record, ok := block.DAMSNT(opts); ok {
				text, _ := record.AppendBinary(nil)
				codectest.RoundTrip(t, text, DecodeDAMSNT, codectest.Binary)
			}
		}
	})
}

func FuzzFile(f *testing.F) {
	small := fileOf(numbered(f, 1, 20), realMissed(f))
	codectest.Seed(f, "hritdcs", must(Encode(small)), must(Encode(small.Wrap())), []byte(realLegacyFile))
	f.Fuzz(func(t *testing.T, b []byte) {
		codectest.RoundTrip(t, b, DecodeLRIT, codectest.Binary)
		settles(t, b, Decode, Encode)
		if len(b) >= 68 {
			crc := checksum.Trailer{Algorithm: checksum.CRC32, LittleEndian: true}
			settles(t, codectest.Seal(append(codectest.Seal(b[:64], crc), b[64:]...), crc), Decode, Encode)
		}
		codectest.Stream(t, b, openReader)

		tracker := NewTracker(TrackerOptions{MaxPending: 4})
		for block, err := range openReader(bytes.NewReader(b)).All() {
			if err == nil && block.Kind != OtherBlock {
				if must(tracker.Push(block)); !must(tracker.Push(block)).Duplicate {
					t.Fatalf("a repeat of %+v is not noticed", block)
				}
			}
		}
	})
}

func FuzzText(f *testing.F) {
	codectest.Seed(f, "hritdcs", []byte(sampleDOMSAT), []byte(sampleDAMSNT), []byte(sampleMissed), []byte(realLegacy),
		[]byte("NONE\r\n"+sampleMissed), []byte("\x01"+sampleDOMSAT+"\x02\r\n"))
	f.Fuzz(func(t *testing.T, b []byte) {
		settles(t, b, DecodeDOMSAT, codectest.Binary)
		settles(t, b, DecodeDAMSNT, codectest.Binary)
		settles(t, b, DecodeLegacy, codectest.Binary)
		codectest.Stream(t, b, func(r io.Reader) *DOMSATReader { return NewDOMSATReader(r, DOMSATReaderOptions{MaxSize: 200}) })
		codectest.Stream(t, b, func(r io.Reader) *DAMSNTReader { return NewDAMSNTReader(r, DAMSNTReaderOptions{MaxSize: 200}) })
	})
}

func FuzzNames(f *testing.F) {
	for _, name := range []string{"244B8132", "pH-21326173320-A.dcs", "NP"} {
		f.Add([]byte(name))
	}
	f.Fuzz(func(t *testing.T, b []byte) {
		settles(t, b, func(b []byte) (Address, error) { return ParseAddress(string(b)) }, Address.MarshalText)
		settles(t, b, func(b []byte) (a Address, err error) { err = a.UnmarshalText(b); return a, err }, Address.MarshalText)
		settles(t, b, func(b []byte) (s Source, err error) { err = s.UnmarshalText(b); return s, err }, Source.MarshalText)
		settles(t, b, func(b []byte) (FileName, error) { return ParseFileName(string(b)) }, codectest.Binary)
	})
}

func FuzzPayload(f *testing.F) {
	codectest.Seed(f, "hritdcs", realMessage(f).Message.Data, []byte(realMessageText[1:]), []byte("B1C@BK??^///J"))
	f.Fuzz(func(t *testing.T, b []byte) {
		for _, codec := range []PayloadCodec{{}, {NoFlagWord: true}, {NoParity: true}} {
			payload, _ := codectest.Decode(t, b, codec.Decode)
			same(t, "even with bad parity", must(codec.Encode(payload)), b)
		}
		numbers := PseudoBinary{Width: len(b) % 11, Unsigned: len(b)%2 == 0}
		settles(t, b, numbers.Decode, numbers.Encode)
		settles(t, b, DecodeSutronB, codectest.Binary)
		settles(t, b, DecodeSHEF, codectest.Binary)
		text, _ := DecodeSHEF(b)
		codectest.Decode(t, b, func([]byte) ([]Reading, error) { return text.Readings(utc("2021-11-22 17:33:13")), nil })
	})
}

func FuzzLink(f *testing.F) {
	// Short frames, so that small inputs hold several.
	link := ccsds.Link{Frame: ccsds.FrameCodec{Type: ccsds.AOS, Length: 100}}
	var seed bytes.Buffer
	w := NewLinkWriter(&seed, link, LinkWriterOptions{VCDUs: true})
	noError(f, w.Write(TransportFile{APID: 1024, Data: must(Encode(fileOf(realMissed(f)).Wrap()))}))
	noError(f, w.Close())
	codectest.Seed(f, "hritdcs", seed.Bytes())
	f.Fuzz(func(t *testing.T, b []byte) {
		opts := FileAssemblerOptions{AllTypes: len(b)%2 == 0, MaxSize: 300, MaxPending: 2}
		codectest.Stream(t, b, func(r io.Reader) *LinkReader {
			return NewLinkReader(r, link, LinkReaderOptions{VCDUs: true, Files: opts})
		})

		a := NewFileAssembler(opts)
		examine := func(files []TransportFile, err error) {
			if err != nil {
				codectest.Fault(t, err)
			}
			for _, file := range files {
				if len(file.Data) > opts.MaxSize || !file.IsDCS() && (file.Damaged || !opts.AllTypes) {
					t.Fatalf("delivered %+v", file)
				}
			}
		}
		for raw := range slices.Chunk(b, link.Frame.Length) {
			frame, _ := link.Frame.Decode(raw)
			examine(a.PushFrame(frame))
			// The same bytes again, as a packet whose CRC holds.
			p := ccsds.Packet{APID: 1024 + uint16(raw[0]&3), Sequence: ccsds.SequenceFlags(raw[0] >> 2 & 3), Count: uint16(raw[0] >> 4)}
			p.Data = codectest.Seal(raw[min(len(raw), 14):], checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse})
			examine(a.Push(p))
		}
		examine(a.Flush())
	})
}
