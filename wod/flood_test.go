package wod

import (
	"encoding/binary"
	"testing"

	"github.com/satcodec/satcodec/internal/codectest"
)

// floods are hostile inputs, by the frame or by the 256 bytes.
func floods() map[string]codectest.Flood {
	frames := func(open func() func(AX25Frame), frame func(i uint32) AX25Frame) codectest.Flood {
		return func(n int) any {
			push := open()
			for i := range uint32(n) {
				push(frame(i))
			}
			return push
		}
	}
	files := func() func(AX25Frame) {
		a := NewFileAssembler(FileAssemblerOptions{MaxHeld: 1 << 20})
		return func(f AX25Frame) { _, _ = a.Push(f) }
	}
	surveys := func(list string) func() func(AX25Frame) {
		return func() func(AX25Frame) {
			a := NewAO16Assembler(AO16AssemblerOptions{MaxSize: 10_000})
			_, _ = a.Push(ao16Frame("WODCH", []byte(list)))
			return func(f AX25Frame) { _, _ = a.Push(f) }
		}
	}
	record := func(i uint32) AX25Frame { return ao16Frame("WOD", append(binary.LittleEndian.AppendUint32(nil, i), 1)) }
	all := map[string]codectest.Flood{
		"first pieces":         frames(files, func(i uint32) AX25Frame { return pieceFrame(FileBroadcast{Number: i, Data: make([]byte, 244)}) }),
		"scattered pieces":     frames(files, func(i uint32) AX25Frame { return pieceFrame(FileBroadcast{Offset: 300 * i, Data: []byte{1}}) }),
		"AO-16 without a list": frames(surveys(""), record),
		"AO-16 without an end": frames(surveys("WOD: 01"), record),
	}
	for name, pattern := range map[string][]byte{"zeros": {0}, "ones": {0xFF}, "flags": {hdlcFlag}, "a flag, then data": append([]byte{hdlcFlag}, make([]byte, 9000)...)} {
		all["HDLC from "+name] = func(n int) any {
			r := NewHDLCReader(codectest.Repeat(pattern, int64(n)<<8), HDLCReaderOptions{Line: LineNone})
			r.All()(func(HDLCFrame, error) bool { return true })
			return r
		}
		all["UO-11 from "+name] = func(n int) any {
			r := NewUO11Reader(codectest.Repeat(pattern, int64(n)<<8), UO11{}, UO11ReaderOptions{})
			r.All()(func(Survey, error) bool { return true })
			return r
		}
	}
	return all
}

// usualFlood passes every limit on units in progress.
const usualFlood = 5000

func TestFloodsLeaveMemoryFlat(t *testing.T) {
	for name, flood := range floods() {
		t.Run(name, func(t *testing.T) { codectest.FlatMemory(t, usualFlood, flood) })
	}
}

func BenchmarkFloods(b *testing.B) {
	for name, flood := range floods() {
		b.Run(name, func(b *testing.B) { codectest.LinearTime(b, usualFlood, flood) })
	}
}
