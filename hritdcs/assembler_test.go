package hritdcs

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func dcsTransport(tb testing.TB, apid uint16, blocks int) TransportFile {
	return TransportFile{APID: apid, Counter: 7, Data: must(Encode(longFile(tb, blocks).Wrap()))}
}

func imageTransport(apid uint16, size int) TransportFile {
	return TransportFile{APID: apid, Bits: 1 << 40, Data: must(LRITFile{DataBits: 1 << 39, Data: make([]byte, size)}.AppendBinary(nil))}
}

func assemble(a *FileAssembler, packets ...ccsds.Packet) (all []TransportFile, faults error) {
	keep := func(files []TransportFile, err error) {
		faults = errors.Join(faults, err)
		for _, f := range files {
			f.Data = bytes.Clone(f.Data)
			all = append(all, f)
		}
	}
	for _, p := range packets {
		keep(a.Push(p))
	}
	keep(a.Flush())
	return all, faults
}

func TestSplit(t *testing.T) {
	packets := must(TransportFile{APID: 1024, Counter: 0x1234, Data: []byte("123")}.Split(5))
	same(t, "packet", must(ccsds.Encode(packets[0])), codectest.Hex(t, "0c00 c005 000e 1234 0000000000000018 313233 e96c"))
	for size, want := range map[int]int{0: 1, 8180: 1, 8181: 2, 16370: 2, 16371: 3} {
		file := TransportFile{Data: bytes.Repeat([]byte{9}, size)}
		packets = must(file.Split(packetCountMask))
		same(t, "packets", len(packets), want)
		got, err := assemble(NewFileAssembler(FileAssemblerOptions{AllTypes: true}), packets...)
		noError(t, err)
		same(t, "files", got, []TransportFile{file})
	}
	_, err := TransportFile{APID: ccsds.IdleAPID}.Split(0)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "APID")
}

func TestAssemblerInterleavesAndSkips(t *testing.T) {
	dcs, image := dcsTransport(t, 1024, 120), imageTransport(3, 20000)
	var packets []ccsds.Packet
	for i, p := range must(dcs.Split(0)) {
		packets = append(packets, p, p, must(image.Split(9))[i], ccsds.Packet{APID: ccsds.IdleAPID})
	}
	got, err := assemble(NewFileAssembler(FileAssemblerOptions{AllTypes: true}), packets...)
	noError(t, err)
	same(t, "all types", got, []TransportFile{dcs, image})

	var a FileAssembler
	got, err = assemble(&a, packets...)
	noError(t, err)
	same(t, "DCS only", got, []TransportFile{dcs})
	same(t, "stats", a.Stats(), FileAssemblerStats{Packets: 9, Repeated: 3, Files: 1, OtherFiles: 1})
	same(t, "buffers ever used", len(a.spare), 1)
}

func TestDamagedDCSFileKeepsItsOtherBlocks(t *testing.T) {
	const blocks, inAPacket = 120, 52
	lose := func(i int) func([]ccsds.Packet) []ccsds.Packet {
		return func(p []ccsds.Packet) []ccsds.Packet { return slices.Delete(p, i, i+1) }
	}
	corrupt := func(i int) func([]ccsds.Packet) []ccsds.Packet {
		return func(p []ccsds.Packet) []ccsds.Packet { p[i].Data[1000] ^= 1; return p }
	}
	for _, c := range []struct {
		change  func([]ccsds.Packet) []ccsds.Packet
		kind    error
		field   string
		mayLose int
	}{
		{lose(0), satcodec.ErrTruncated, "first packet", inAPacket},
		{lose(1), satcodec.ErrTruncated, "packet count", inAPacket},
		{lose(2), satcodec.ErrTruncated, "last packet", inAPacket},
		{corrupt(0), checksum.ErrMismatch, "packet CRC", 1},
		{corrupt(1), checksum.ErrMismatch, "packet CRC", 1},
	} {
		next := dcsTransport(t, 1024, 1)
		packets := append(c.change(must(dcsTransport(t, 1024, blocks).Split(0))), must(next.Split(3))...)
		got, err := assemble(new(FileAssembler), packets...)
		codectest.WantFault(t, err, c.kind, c.field)
		same(t, "the next file", got[1:], []TransportFile{next})
		f, err := Decode(got[0].Data)
		if !got[0].Damaged || err == nil || len(f.Blocks) < blocks-c.mayLose || len(f.Blocks) >= blocks {
			t.Errorf("%s: %d blocks, damaged %t, error %v", c.field, len(f.Blocks), got[0].Damaged, err)
		}
	}
}

func TestAssemblerDropsWhatItCannotVouchFor(t *testing.T) {
	legacy := must(TransportFile{Data: must(Encode(fileOf(legacyBlock()).Wrap()))}.Split(0))
	legacy[0].Data[200] ^= 1
	image := must(imageTransport(0, 20000).Split(0))
	for field, packets := range map[string][]ccsds.Packet{
		"packet CRC": legacy, "packet count": {image[0], image[2]}, "first packet": image[1:], "file": image[:2],
	} {
		a := NewFileAssembler(FileAssemblerOptions{AllTypes: true})
		got, err := assemble(a, packets...)
		same(t, "field", codectest.Fault(t, err).Field, field)
		same(t, "delivered, and lost", []int64{int64(len(got)), a.Stats().Lost}, []int64{0, 1})
	}
}

func TestAssemblerLimits(t *testing.T) {
	small := dcsTransport(t, 1024, 1)
	large := must(dcsTransport(t, 1024, 120).Split(1))
	a := NewFileAssembler(FileAssemblerOptions{MaxSize: 9000})
	must(a.Push(large[0]))
	_, err := a.Push(large[1])
	codectest.WantFault(t, err, satcodec.ErrLimit, "file")
	same(t, "the next file", must(assemble(a, large[2], must(small.Split(4))[0])), []TransportFile{small})

	a = NewFileAssembler(FileAssemblerOptions{MaxPending: 1})
	must(a.Push(large[0]))
	files, err := a.Push(must(dcsTransport(t, 1025, 120).Split(0))[0])
	codectest.WantFault(t, err, satcodec.ErrLimit, "file")
	same(t, "what there was", files[0].Data, large[0].Data[transportHeaderLen:maxPacketData])

	_, err = NewFileAssembler(FileAssemblerOptions{MaxSize: -1}).Push(large[0])
	codectest.WantFault(t, err, satcodec.ErrInvalid, "MaxSize")
}

func TestAssemblerDoesNotAllocate(t *testing.T) {
	var a FileAssembler
	packets := must(dcsTransport(t, 1024, 120).Split(0))
	codectest.NoAllocs(t, "Push", func() {
		for _, p := range packets {
			must(a.Push(p))
		}
	})
}
