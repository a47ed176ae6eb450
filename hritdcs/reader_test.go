package hritdcs

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

func TestReaderTakesFilesOfEveryKind(t *testing.T) {
	mixed := mixedFile(t)
	b := slices.Concat(must(Encode(mixed.Wrap())), []byte(realLegacyFile), must(Encode(File{})), must(Encode(mixed)))
	blocks, faults, stats := readAll(b)
	noError(t, errors.Join(faults...))
	same(t, "blocks", blocks, encoded(slices.Concat(mixed.Blocks, []Block{legacyBlock()}, mixed.Blocks)...))
	same(t, "stats", stats, Stats{Files: 4, Messages: 9, Missed: 4, Other: 4})
	codectest.Stream(t, b, openReader)
}

func TestReaderDoesNotWaitForMore(t *testing.T) {
	sound := must(Encode(mixedFile(t).Wrap()))
	damaged := bytes.Clone(sound)
	damaged[len(damaged)-crc32Len-missedLen-139] = 0xFF // the top of a length
	for _, b := range [][]byte{sound[:len(sound)-crc32Len], damaged} {
		r := openReader(codectest.Live(t, b))
		for _, err := range r.All() {
			if err == nil && r.Stats().Missed == 2 {
				break
			}
		}
		same(t, "name", r.Header().Name, "pH-21326173320-A.dcs")
	}
}

// spans gives where each block of an encoded file begins, and then where the last ends.
func spans(blocks [][]byte) []int {
	starts := []int{headerLen}
	for _, b := range blocks {
		starts = append(starts, starts[len(starts)-1]+len(b))
	}
	return starts
}

func TestAnyWrongBitCostsAtMostItsBlock(t *testing.T) {
	f := mixedFile(t)
	whole, all := must(Encode(f)), encoded(f.Blocks...)
	starts := spans(all)
	for bit := range 8 * len(whole) {
		if testing.Short() && bit%7 != 0 {
			continue
		}
		b, want := bytes.Clone(whole), all
		b[bit/8] ^= 1 << (bit % 8)
		if i, _ := slices.BinarySearch(starts, bit/8+1); i > 0 && i <= len(all) {
			want = slices.Delete(slices.Clone(all), i-1, i)
		}
		got, faults, _ := readAll(append(b, whole...))
		if len(faults) == 0 || !slices.EqualFunc(got, slices.Concat(want, all), bytes.Equal) {
			t.Fatalf("byte %d, bit %d: %d blocks, want %d; errors %v", bit/8, bit%8, len(got), len(want)+len(all), faults)
		}
	}
}

func TestEveryWrongLengthIsRecoveredFrom(t *testing.T) {
	f := mixedFile(t)
	whole, all := must(Encode(f)), encoded(f.Blocks...)
	for i, start := range spans(all)[:len(all)] {
		for size := range whole {
			if size == len(all[i]) || testing.Short() && size%5 != 0 {
				continue
			}
			b := bytes.Clone(whole)
			binary.LittleEndian.PutUint16(b[start+1:], uint16(size))
			got, err := Decode(b)
			if err == nil || !slices.EqualFunc(encoded(got.Blocks...), slices.Delete(slices.Clone(all), i, i+1), bytes.Equal) {
				t.Fatalf("block %d with length %d: %d blocks; error %v", i+1, size, len(got.Blocks), err)
			}
		}
	}
}

func TestCutFileGivesItsWholeBlocks(t *testing.T) {
	for _, f := range []File{mixedFile(t), fileOf(legacyBlock(), legacyBlock())} {
		whole, all := must(Encode(f)), encoded(f.Blocks...)
		for n := 1; n < len(whole); n++ {
			kept, _ := slices.BinarySearch(spans(all)[1:], n+1)
			got, err := Decode(whole[:n])
			if !errors.Is(err, satcodec.ErrTruncated) || len(got.Blocks) != kept {
				t.Fatalf("cut at %d: %d blocks, want %d; error %v", n, len(got.Blocks), kept, err)
			}
			for _, next := range []File{f, f.Wrap()} {
				blocks, faults, _ := readAll(append(whole[:n:n], must(Encode(next))...))
				if len(faults) == 0 || len(blocks) < kept+len(all) || len(blocks) > kept+len(all)+1 {
					t.Fatalf("cut at %d, and another file: %d blocks, want %d; errors %v", n, len(blocks), kept+len(all), faults)
				}
			}
		}
	}
}

func TestErrorsSayWhatAndWhere(t *testing.T) {
	whole := must(Encode(fileOf(realMessage(t), realMessage(t), realMissed(t))))
	for _, c := range []struct {
		at    int
		kind  error
		field string
		where string
	}{
		{3, checksum.ErrMismatch, "header CRC", "file 60"},
		{45, satcodec.ErrInvalid, "header", "file 0"},
		{300, checksum.ErrMismatch, "CRC", "block 2 378"},
		{223, satcodec.ErrInvalid, "length", "block 2 223"},
		{410, checksum.ErrMismatch, "CRC", "file 409"},
	} {
		b := bytes.Clone(whole)
		b[c.at] ^= 1
		_, err := Decode(b)
		e := codectest.WantFault(t, err, c.kind, c.field)
		same(t, "place", fmt.Sprint(e.Unit, " ", e.Offset), c.where)
		codectest.Stream(t, b, openReader)
	}
}

func TestBlockInsideDamagedDataIsNotBelieved(t *testing.T) {
	outer := realMessage(t)
	outer.Message.Data = append(codectest.Hex(t, realMissedHex), "more"...)
	b := must(Encode(fileOf(outer, realMessage(t))))
	b[headerLen+8] ^= 1
	f, _ := Decode(b)
	same(t, "blocks", f.Blocks, []Block{realMessage(t)})
}

func TestLegacyRecovery(t *testing.T) {
	b := must(Encode(fileOf(legacyBlock(), legacyBlock(), legacyBlock())))
	b[headerLen+len(realLegacy)+40] = '1' // the last digit of a length
	f, err := Decode(b)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "carrier start")
	same(t, "records", len(f.Blocks), 2)
	f, err = Decode(b[headerLen+len(realLegacy)+1:])
	codectest.WantFault(t, err, satcodec.ErrInvalid, "header")
	same(t, "records of a tail", f.Blocks, []Block{legacyBlock()})
}

func TestReaderLimit(t *testing.T) {
	b := slices.Concat(must(Encode(mixedFile(t))), []byte(realLegacyFile))
	for limit, want := range map[int]int{300: 0, 299: 1, 95: 3} {
		r, over := NewReader(bytes.NewReader(b), ReaderOptions{MaxSize: limit}), 0
		for _, err := range r.All() {
			if errors.Is(err, satcodec.ErrLimit) {
				over++
			}
		}
		same(t, "over the limit, and read", []int{over, int(r.Stats().Messages)}, []int{want, 5 - want})
	}
	var faults []error
	for _, err := range NewReader(bytes.NewReader(b), ReaderOptions{MaxSize: -1}).All() {
		faults = append(faults, err)
	}
	same(t, "yields", len(faults), 1)
	codectest.WantFault(t, faults[0], satcodec.ErrInvalid, "MaxSize")
}

func TestReaderDoesNotAllocate(t *testing.T) {
	r := openReader(codectest.Repeat(must(Encode(mixedFile(t).Wrap())), 1<<40))
	codectest.NoAllocs(t, "reading", func() {
		for _, err := range r.All() {
			if noError(t, err); r.Stats().Messages%100 == 0 {
				break
			}
		}
	})
}

func TestCRCIndexAgreesWithTheCRC(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	stream := make([]byte, 1<<20)
	for i := range stream {
		stream[i] = byte(random.Uint32())
	}
	for offset := 0; offset < len(stream)-2*maxBlockLen; offset += 20000 {
		var index crcIndex
		window, at := stream[offset:], random.IntN(maxBlockLen)
		end := at + minBlockLen + random.IntN(maxBlockLen-minBlockLen)
		copy(window[at:], codectest.Seal(window[at:end], blockCRC))
		for _, moved := range []int{0, at / 2, at} {
			same(t, "holds", index.holds(window[moved:], int64(offset+moved), at-moved, end-moved), true)
			same(t, "holds a byte short", index.holds(window[moved:], int64(offset+moved), at-moved, end-moved-1), blockCRC.Holds(window[at:end-1]))
		}
	}
}
