package ccsds

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

// capture is the description beside each capture, with independent results.
type capture struct {
	File string
	Link struct {
		Type          string `json:"frame_type"`
		Length        int    `json:"frame_length"`
		InsertZone    int    `json:"insert_zone"`
		SCID          uint16
		FECF, OCF     bool
		Interleave    int
		Basis         string
		Convolutional string
	}
	Expected struct {
		Frames           hexBytes `json:"frames_sha256"`
		Packets          hexBytes `json:"packets_sha256"`
		Offsets          []int64  `json:"asm_bit_offsets"`
		Uncorrectable    int64    `json:"uncorrectable_cadus"`
		Corrected        int64    `json:"symbols_corrected"`
		Jumps            int64    `json:"vc_count_jumps"`
		SequenceJumps    int64    `json:"sequence_jumps"`
		PointerConflicts int64    `json:"pointer_conflicts"`
	}
}

func eachCapture(t *testing.T, pattern string, test func(*testing.T, capture, []byte)) {
	paths := must(filepath.Glob(codectest.CapturePath(t, "ccsds/"+pattern)))
	if len(paths) == 0 {
		t.Fatalf("no capture matches %s", pattern)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		t.Run(name, func(t *testing.T) {
			c := codectest.CaptureJSON[capture](t, "ccsds/"+name+".json")[0]
			test(t, c, codectest.Capture(t, "ccsds/"+c.File))
		})
	}
}

func (c capture) link() Link {
	l := c.Link
	link := Link{Randomizer: fec.TM255, Frame: FrameCodec{
		Type: map[string]FrameType{"TM": TM, "AOS": AOS, "other": Opaque}[l.Type], Length: l.Length,
		Spacecraft: l.SCID, FECF: l.FECF, OCF: l.OCF, InsertZone: l.InsertZone,
	}}
	if l.Interleave > 0 {
		link.ReedSolomon = &fec.ReedSolomon{Interleave: l.Interleave, Basis: map[string]fec.Basis{"conventional": fec.Conventional}[l.Basis]}
	}
	for phrase, convention := range map[string]fec.Convention{"(CCSDS)": fec.ConventionCCSDS, "DSN": fec.ConventionDSN, "neither": fec.ConventionPlain} {
		if strings.Contains(l.Convolutional, phrase) {
			link.Convolutional = &fec.Convolutional{Convention: convention}
		}
	}
	return link
}

func digest(b []byte) hexBytes {
	sum := sha256.Sum256(b)
	return sum[:]
}

func (c capture) checkPackets(t *testing.T, frames []Frame) {
	a := newAssembler()
	packets, _ := extract(a, frames...)
	equal(t, "packets", digest(backToBack(packets...)), c.Expected.Packets)
	equal(t, "gaps and conflicts", []int64{a.Stats().Gaps, a.Stats().PointerConflicts}, []int64{c.Expected.Jumps, c.Expected.PointerConflicts})
}

func TestCapturedPackets(t *testing.T) {
	eachCapture(t, "*.packets", func(t *testing.T, c capture, b []byte) {
		packets, faults, stats := readPackets(b, ReaderOptions{})
		check(t, errors.Join(faults...))
		equal(t, "packets", digest(backToBack(packets...)), c.Expected.Packets)
		equal(t, "gaps", stats.Gaps, c.Expected.SequenceJumps)
	})
}

func TestCapturedFrames(t *testing.T) {
	eachCapture(t, "*.frames", func(t *testing.T, c capture, b []byte) {
		codec := c.link().Frame
		for frame := range slices.Chunk(b, codec.Length) {
			codectest.RoundTrip(t, frame, codec.Decode, codec.Encode)
		}
		frames, _ := collect(NewFrameReader(bytes.NewReader(b), codec, FrameReaderOptions{}).All(), ownFrame)
		c.checkPackets(t, frames)
	})
}

func TestCapturedLinks(t *testing.T) {
	for pattern, soft := range map[string]bool{"*.cadu": false, "*.s8": true} {
		eachCapture(t, pattern, func(t *testing.T, c capture, b []byte) {
			cadus, _, stats := receive(b, c.link(), CADUReaderOptions{Soft: soft})
			var frames []Frame
			var all []byte
			for _, cadu := range cadus {
				frames, all = append(frames, cadu.Frame), append(all, cadu.Bytes...)
				if !soft && c.Expected.Offsets != nil && !slices.Contains(c.Expected.Offsets, cadu.Offset) {
					t.Errorf("a CADU at bit %d", cadu.Offset)
				}
			}
			equal(t, "frames", digest(all), c.Expected.Frames)
			if c.Expected.Packets != nil {
				c.checkPackets(t, frames)
			}
			if !soft { // behind a Viterbi decoder these depend on the decoder
				equal(t, "refused and corrected", []int64{stats.Uncorrectable, stats.Corrected}, []int64{c.Expected.Uncorrectable, c.Expected.Corrected})
			}
		})
	}
}

func TestMadeTIMEDFilesReencode(t *testing.T) {
	downlink := codectest.Capture(t, "ccsds/timed_made.cadu")
	var again []byte
	for cadu := range slices.Chunk(downlink, TIMEDMode1.Size()) {
		again = must(TIMEDMode1.Append(again, must(must(TIMEDFrameOf(must(TIMEDMode1.Decode(cadu)))).Frame())))
	}
	equal(t, "CADUs", again, downlink)

	var stps, ptps []byte
	for record := range slices.Chunk(codectest.Capture(t, "ccsds/timed_made_stf.bin"), TIMEDTypeSTF.Size()) {
		stf := must(codectest.RoundTrip(t, record, DecodeTIMEDSTF, codectest.Binary))
		for _, stp := range must(stf.AppendSTPs(nil)) {
			must(codectest.RoundTrip(t, stp.Packet, TIMEDPacketCodec{FineBytes: 2}.Decode, TIMEDPacketCodec{FineBytes: 2}.Encode))
			stps, ptps = must(stp.AppendBinary(stps)), must(stp.PTP().AppendBinary(ptps))
			must(codectest.RoundTrip(t, stps[len(stps)-TIMEDTypeSTP.Size():], DecodeTIMEDSTP, codectest.Binary))
			must(codectest.RoundTrip(t, ptps[len(ptps)-TIMEDTypePTP.Size():], DecodeTIMEDPTP, codectest.Binary))
		}
	}
	equal(t, "STPs", stps, codectest.Capture(t, "ccsds/timed_made_stp.bin"))
	equal(t, "PTPs", ptps, codectest.Capture(t, "ccsds/timed_made_ptp.bin"))
}

func TestTIMEDAPIDTable(t *testing.T) {
	rows := slices.Collect(strings.Lines(string(codectest.Capture(t, "ccsds/timed_apids.tsv"))))[1:]
	equal(t, "rows", len(rows), 283)
	for _, row := range rows {
		columns := strings.Split(strings.TrimRight(row, "\r\n"), "\t")
		apid, listed := LookupTIMEDAPID(uint16(must(strconv.Atoi(columns[1]))))
		side, _ := strconv.Atoi(strings.TrimSuffix(columns[3], "-D"))
		if !listed || apid.Subsystem != columns[2] || apid.Side != side || apid.Diagnostic != strings.HasSuffix(columns[3], "-D") ||
			(apid.Description == "") != (columns[4] == "") {
			t.Errorf("%+v, want %q", apid, row)
		}
	}
}
