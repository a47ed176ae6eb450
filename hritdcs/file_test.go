package hritdcs

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestRealLegacyFile(t *testing.T) {
	f, err := codectest.RoundTrip(t, []byte(realLegacyFile), Decode, Encode)
	noError(t, err)
	same(t, "file", f, File{
		Header: Header{Name: "pH-12264222405-A.dcs", Size: 234, Source: "WCDA", Type: DCSD},
		Blocks: []Block{{Kind: LegacyBlock, Legacy: Legacy{
			Flags: 0x1955, Start: utc("2012-09-20 22:24:00.525"), End: utc("2012-09-20 22:24:04.035"),
			DOMSAT: DOMSAT{
				Address: 0x336410C6, Time: utc("2012-09-20 22:24:01"), Failure: FailureNone,
				Reception: Reception{SignalDBm: 42, BelowCenter: true, Modulation: ModulationNormal, Quality: QualityGood},
				Channel:   159, Spacecraft: SpacecraftEast, Source: Source{'U', 'B'}, Data: []byte(realLegacy[41:137]),
			},
		}}},
	})
	same(t, "rate", f.Blocks[0].Legacy.Flags.Rate(), Rate300)
}

func TestLegacyRecordWithoutTimes(t *testing.T) {
	l, err := codectest.RoundTrip(t, []byte("\x02\x02\x09U"+realLegacy[4:137]), DecodeLegacy, codectest.Binary)
	noError(t, err)
	same(t, "time", Block{Kind: LegacyBlock, Legacy: l}.Time(), utc("2012-09-20 22:24:01"))
}

func TestWrapAndHeaderAreNOAAs(t *testing.T) {
	b := must(Encode(fileOf(numbered(t, 0, 7964-minFileLen-minMessageLen)).Wrap()))
	same(t, "headers", b[:54+headerLen], codectest.Hex(t, `000010 8200000036000000000000f8e0
		040018 70482d32313332363137333332302d412e6c726974  81000e 4e4f414100080000000000
		70482d32313332363137333332302d412e646373202020202020202020202020 3739363420202020 4e534f46 44435348 202020202020202020202020 0dd3cf8f`))
	_, err := codectest.RoundTrip(t, b, Decode, Encode)
	noError(t, err)
}

func TestUnknownAndEmptyBlocksBetweenMessages(t *testing.T) {
	for _, other := range []Other{{ID: 0}, {ID: messageID}, {ID: missedID}, {ID: 3}, {ID: 0xFF, Data: []byte("later")}} {
		want := fileOf(realMessage(t), Block{Other: other}, numbered(t, 1, 9))
		got, err := codectest.RoundTrip(t, must(Encode(want)), Decode, Encode)
		noError(t, err)
		same(t, "blocks", got.Blocks, want.Blocks)
	}
}

func TestDecodeFaults(t *testing.T) {
	one := must(Encode(mixedFile(t)))
	_, err := Decode(nil)
	codectest.WantFault(t, err, satcodec.ErrTruncated, "header")
	f, err := Decode(slices.Concat(one, []byte(realLegacyFile)))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "header")
	same(t, "the first of two files", must(Encode(f)), one)
	f, err = Decode(append(one, "junk"...))
	same(t, "junk at", codectest.Fault(t, err).Offset, int64(len(one)))
	same(t, "the file before junk", must(Encode(f)), one)
	_, err = Decode(must(LRITFile{Type: LRITTypeImage, Data: make([]byte, 99)}.AppendBinary(nil)))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "file type")
}

func TestEncodeFaults(t *testing.T) {
	for field, f := range map[string]File{
		"name": {Header: Header{Name: string(make([]byte, 33))}},
		"type": {Header: Header{Type: 2}},
		"kind": fileOf(realMessage(t), legacyBlock()),
	} {
		_, err := codectest.Binary(f)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
}

func TestFileName(t *testing.T) {
	want := FileName{Priority: 'M', Time: utc("2021-11-22 17:33:20"), Letter: 'B'}
	same(t, "parsed", must(ParseFileName("pM-21326173320-B.dcs")), want)
	same(t, "as saved", must(ParseFileName("pM-21326173320-B.lrit")), want)
	same(t, "made", want.String(), "pM-21326173320-B.dcs")
	for name, field := range map[string]string{
		"../pH-21326173320-A.dcs": "prefix", "pH-21366173320-A.dcs": "time", "pH-21326173320-a.dcs": "letter", "pH-21326173320-A.txt": "extension",
	} {
		_, err := ParseFileName(name)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
	same(t, "zero", FileName{}.String(), "")
}

func TestWriterSplitsAndNames(t *testing.T) {
	var files []File
	w := NewWriter(writerFunc(func(b []byte) (int, error) {
		files = append(files, must(Decode(bytes.Clone(b))))
		return len(b), nil
	}), WriterOptions{Wrap: true, MaxSize: minFileLen + 2*158})
	for range 2 * 27 {
		noError(t, w.Write(realMessage(t)))
	}
	codectest.WantFault(t, w.Write(Block{Kind: 9}), satcodec.ErrInvalid, "kind")
	noError(t, errors.Join(w.Write(legacyBlock()), w.Write(numbered(t, 1, 999)), w.Flush(), w.Flush()))

	same(t, "files", len(files), 29)
	for i, want := range map[int]Header{
		0:  {Name: "pH-21326173313-A.dcs", Size: 384, Source: "NSOF"},
		25: {Name: "pH-21326173313-Z.dcs", Size: 384, Source: "NSOF"},
		26: {Name: "pH-21326173314-A.dcs", Size: 384, Source: "NSOF"},
		27: {Name: "pH-21326173314-B.dcs", Size: 234, Source: "NSOF", Type: DCSD},
		28: {Name: "pH-21326173413-A.dcs", Size: 1108, Source: "NSOF"},
	} {
		same(t, "header", files[i].Header, want)
		same(t, "wrapping", files[i].LRITHeaders, files[i].Wrap().LRITHeaders)
	}
}

func TestWriterErrors(t *testing.T) {
	w := NewWriter(writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe }), WriterOptions{})
	noError(t, w.Write(realMessage(t)))
	if !errors.Is(w.Flush(), io.ErrClosedPipe) || !errors.Is(w.Write(realMessage(t)), io.ErrClosedPipe) {
		t.Error("an I/O error is not final")
	}
	codectest.WantFault(t, NewWriter(io.Discard, WriterOptions{Source: "Suitland"}).Write(Block{}), satcodec.ErrInvalid, "source")
	codectest.WantFault(t, new(Writer).Write(Block{}), satcodec.ErrInvalid, "writer")
}

func TestLRITHeaders(t *testing.T) {
	b := codectest.Hex(t, `000010 820000004200000000000000 10  81000e 4e4f41410008000007dd00
		04001a 4443536461743236343232323430383131302e6c726974  05000a 404e1204ce7800  abcd`)
	f, err := codectest.RoundTrip(t, b, DecodeLRIT, codectest.Binary)
	noError(t, err)
	sent, hasTime := f.Time()
	product, hasProduct := f.Product()
	same(t, "found", hasTime && hasProduct, true)
	same(t, "name", f.Name(), "DCSdat264222408110.lrit")
	same(t, "time", sent, utc("2012-09-20 22:24:00"))
	same(t, "product", product, Product{ID: 8, Parameter: 2013})
	same(t, "made", []LRITHeader{product.Header(), f.Headers[1], must(NewLRITTimeHeader(sent))}, f.Headers)

	_, err = DecodeLRIT(b[:len(b)-1])
	codectest.WantFault(t, err, satcodec.ErrTruncated, "data")
	_, err = DecodeLRIT(append(b, 0))
	codectest.WantFault(t, err, satcodec.ErrInvalid, "data")
	b[lritTypeAt] = byte(LRITTypeImage)
	f, err = codectest.RoundTrip(t, b[:len(b)-1], DecodeLRIT, codectest.Binary)
	noError(t, err)
	same(t, "bits of a compressed image", f.DataBits, 16)
	b[18] = 2
	_, err = DecodeLRIT(b)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "header")
}
