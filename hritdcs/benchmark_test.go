package hritdcs

import (
	"bytes"
	"testing"
)

func BenchmarkReader(b *testing.B) {
	files := bytes.Repeat(must(Encode(longFile(b, 50))), 100)
	b.SetBytes(int64(len(files)))
	for b.Loop() {
		for block, err := range openReader(bytes.NewReader(files)).All() {
			must(block.Kind, err)
		}
	}
}

func BenchmarkToDOMSAT(b *testing.B) {
	block := realMessage(b)
	var text []byte
	for b.Loop() {
		record, _ := block.DOMSAT(ConvertOptions{})
		text = must(record.AppendBinary(text[:0]))
	}
}

func BenchmarkLinkReader(b *testing.B) {
	const files = 50
	var air bytes.Buffer
	w := NewLinkWriter(&air, HRITLink, LinkWriterOptions{Soft: true})
	for range files {
		noError(b, w.Write(TransportFile{APID: 1024, Data: must(Encode(longFile(b, 50).Wrap()))}))
	}
	noError(b, w.Close())
	for b.Loop() {
		r := NewLinkReader(bytes.NewReader(air.Bytes()), HRITLink, LinkReaderOptions{Soft: true})
		if exhaust(r); r.Stats().Files.Files != files {
			b.Fatalf("%+v", r.Stats())
		}
	}
	b.ReportMetric(float64(b.N*air.Len())/927e3/b.Elapsed().Seconds(), "x-real-time")
}
