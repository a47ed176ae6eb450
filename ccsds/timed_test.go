package ccsds

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

// timedFrame is frame n of a pass.
func timedFrame(n int) TIMEDFrame {
	f := TIMEDFrame{CLCW: CLCW{COP: 1, VirtualChannel: 2}}
	f.Channel, f.Count, f.TM.MasterCount, f.Seconds = TIMEDRealTime, uint8(n), uint8(n), 700000000
	random := seeded(uint64(n))
	for i := range 4 {
		f.Data = must(TIMEDPacketCodec{}.Append(f.Data, TIMEDPacket{APID: 4, Count: uint16(4*n + i), Seconds: f.Seconds, Data: noise(random, 252)}))
	}
	return f
}

func TestTIMEDPacket(t *testing.T) {
	digits := "0804 c007 00ff 29b92700 8040" + strings.Repeat("dd", 250)
	for fine, c := range []struct {
		fraction uint16
		time     string
	}{{0, "2002-03-12T20:26:27Z"}, {0x8000, "2002-03-12T20:26:27.5Z"}, {0x8040, "2002-03-12T20:26:27.500976562Z"}} {
		codec := TIMEDPacketCodec{FineBytes: fine}
		want := TIMEDPacket{APID: 4, Count: 7, Seconds: 700000000, Fraction: c.fraction, Data: codectest.Hex(t, digits)[10+fine:]}
		knownAnswer(t, digits, codec.Decode, codec.Encode, want)
		equal(t, "time", want.Time(), utc(c.time))
	}
	codectest.WantFault(t, second(TIMEDPacketCodec{}.Decode(codectest.Hex(t, "0804c0070000dd"))), satcodec.ErrInvalid, "length")
	codectest.WantFault(t, second(TIMEDPacketCodec{FineBytes: 1}.Encode(TIMEDPacket{Fraction: 1})), satcodec.ErrInvalid, "fine time")
}

func TestTIMEDFrameLayout(t *testing.T) {
	f := timedFrame(0x22)
	f.RecorderError, f.RecorderDiagnostic = true, 5
	b := must(codectest.Binary(f))
	equal(t, "headers", b[:16], codectest.Hex(t, "1e3f 22 22 9800  09 00 29b92700 0000 8005"))
	equal(t, "packets", b[16:1064], f.Data)
	equal(t, "CLCW", b[1064:1068], codectest.Hex(t, "01080000"))
	equal(t, "CRC of it all", checksum.CRC16CCITTFalse.Sum(b), 0)
	equal(t, "decoded", must(DecodeTIMEDFrame(b)), f)

	b[6] = 10 // as if the length counted itself
	codectest.WantFault(t, second(DecodeTIMEDFrame(codectest.Seal(b, frameFECF))), satcodec.ErrInvalid, "secondary header length")
}

func TestTIMEDReceipt(t *testing.T) {
	h := TIMEDReceipt{
		Size: 1096, Type: TIMEDTypeSTF, Version: 2, Spacecraft: TIMEDSpacecraft, Seconds: 700000014, Microseconds: 203125,
		Source: TIMEDFromSpacecraft, Path: 1, FrontEnd: TIMEDFE3, RSEnabled: true, RSPassed: true, RSCorrected: 65,
		CRCEnabled: true, CRCPassed: true, SequenceChecked: true, Sync: SyncLock, MarkerErrors: 1, Slip: 9, Archive: true, RecorderError: true,
	}
	knownAnswer(t, "0448 01 00 09e3 29b9270e 00031975 41 13 e0f4 19 c00000", DecodeTIMEDReceipt, codectest.Binary, h)
	equal(t, "time", h.Time(), utc("2002-03-12T20:26:41.203125Z"))
	equal(t, "era", h.LikelyEra(), TIMEDEra{})

	h.Version, h.Seconds = 1, 560000000 // October 1997
	equal(t, "early era", h.LikelyEra(), TIMEDEra{Version1: true, InvertedCRC: true})
	if old := h.In(h.LikelyEra()); old.CRCPassed || old.Archive || old.RecorderError {
		t.Errorf("read in its era: %+v", old)
	}
	h.Seconds = 600000000 // January 1999: version 2, labelled 1
	equal(t, "middle era", h.LikelyEra(), TIMEDEra{InvertedCRC: true})

	defined := map[TIMEDSlip]int{0: 0, 9: 1, 10: 2, 11: 3, 13: -1, 14: -2, 15: -3}
	for code := range TIMEDSlip(16) {
		want, known := defined[code]
		if bits, ok := code.Bits(); bits != want || ok != known {
			t.Errorf("slip code %d is %d bits, %t", code, bits, ok)
		}
	}
}

func TestTIMEDStation(t *testing.T) {
	var cadus, frames [][]byte
	for n := range 6 {
		f := timedFrame(n)
		f.RecorderError = n == 5
		frames = append(frames, must(f.AppendBinary(nil)))
		cadus = append(cadus, unpack(must(TIMEDMode1.Encode(must(f.Frame())))))
	}
	negate(cadus[1][31:56])    // a marker bit and three bytes
	negate(cadus[3][400:2000]) // too much
	line := pack(slices.Concat(cadus[0], cadus[1], make([]byte, 2), cadus[2], cadus[3], cadus[4], cadus[5]))
	start := utc("2002-03-12T20:26:27Z")
	station := NewTIMEDStation(bytes.NewReader(line), TIMEDMode1, TIMEDStationOptions{
		FrontEnd: TIMEDFE3, Clock: func(bit int64) time.Time { return start.Add(time.Duration(bit) * time.Microsecond) },
	})
	changes := []func(*TIMEDReceipt){
		func(h *TIMEDReceipt) { h.Sync, h.SequenceChecked = SyncSearch, false },
		func(h *TIMEDReceipt) { h.Sync, h.MarkerErrors, h.RSCorrected, h.Microseconds = SyncCheck, 1, 3, 9872 },
		func(h *TIMEDReceipt) { h.Slip = 10 },
		func(h *TIMEDReceipt) { h.RSPassed, h.CRCPassed, h.Good, h.SequenceChecked = false, false, false, false },
		func(h *TIMEDReceipt) { h.SequenceError = true },
		func(h *TIMEDReceipt) { h.RecorderError, h.Good = true, false },
	}
	n := 0
	for stf, err := range station.All() {
		want := TIMEDReceipt{
			Size: 1096, Type: TIMEDTypeSTF, Version: 2, Spacecraft: TIMEDSpacecraft, Seconds: 700000000, Microseconds: uint32(n * (9872*n + 2) / max(n, 1)),
			Source: TIMEDFromSpacecraft, FrontEnd: TIMEDFE3, RSEnabled: true, RSPassed: true, CRCEnabled: true, CRCPassed: true,
			SequenceChecked: true, Sync: SyncLock, Good: true, Archive: true,
		}
		changes[n](&want)
		equal(t, "receipt", must(DecodeTIMEDSTF(must(stf.AppendBinary(nil)))).Receipt, want)
		if (err != nil) != (n == 3) || bytes.Equal(stf.Frame, frames[n]) == (n == 3) {
			t.Errorf("record %d: error %v", n, err)
		}
		n++
	}
	equal(t, "records", n, len(changes))
}

// timedRecords are an STF, and the STP and PTP of its last packet.
func timedRecords() [][]byte {
	stf := TIMEDSTF{Receipt: TIMEDReceipt{Spacecraft: TIMEDSpacecraft}, Marker: ASM, Frame: must(timedFrame(0).AppendBinary(nil))}
	stp := must(stf.AppendSTPs(nil))[3]
	return [][]byte{must(stf.AppendBinary(nil)), must(stp.AppendBinary(nil)), must(stp.PTP().AppendBinary(nil))}
}

func TestTIMEDRecordReader(t *testing.T) {
	records := timedRecords()
	stf, stp, ptp := records[0], records[1], records[2]
	equal(t, "sizes", []int{len(stf), len(stp), len(ptp)}, []int{1096, 310, 284})
	equal(t, "the PTP's packet", ptp[22:], timedFrame(0).Data[3*TIMEDPacketSize:])

	r := NewTIMEDRecordReader(bytes.NewReader(slices.Concat(ptp, stf, []byte("garbage"), stp, ptp, stf[:500])), TIMEDRecordReaderOptions{})
	got, faults := collect(r.All(), func(r TIMEDRecord) []byte { return bytes.Clone(r.Bytes) })
	equal(t, "records", got, [][]byte{ptp, stf, stp, ptp})
	equal(t, "stats", r.Stats(), TIMEDRecordStats{STF: 1, STP: 1, PTP: 2, Damaged: 2, SkippedBytes: 507})
	equal(t, "offset", codectest.WantFault(t, errors.Join(faults...), satcodec.ErrTruncated, "header").Offset, 1380)
}

func TestTIMEDNames(t *testing.T) {
	equal(t, "APIDs", len(slices.Collect(TIMEDAPIDs())), 283)
	apid, _ := LookupTIMEDAPID(1)
	equal(t, "APID 1", apid, TIMEDAPID{APID: 1, Subsystem: "C&DH", Side: 1, Description: "Physical Memory Dump"})
	if _, listed := LookupTIMEDAPID(0x481); listed || !strings.Contains(TIMEDAPIDOwner(0x481), "GUVI") || TIMEDAPIDOwner(2048) != "" {
		t.Errorf("APID 481 is listed: %t, and is %q's", listed, TIMEDAPIDOwner(0x481))
	}
}

// resized cuts or pads b, so that a fuzzer need not find the length.
func resized(b []byte, size int) []byte { return append(bytes.Clone(b), make([]byte, size)...)[:size] }

func FuzzTIMEDDownlink(f *testing.F) {
	frame := must(timedFrame(0).AppendBinary(nil))
	codectest.Seed(f, "ccsds", append(timedRecords(), frame, frame[16:278], slices.Concat(timedRecords()...))...)
	f.Fuzz(func(t *testing.T, b []byte) {
		codec := TIMEDPacketCodec{FineBytes: len(b) % 3}
		for _, sized := range []func(int) []byte{func(int) []byte { return b }, func(n int) []byte { return resized(b, n) }} {
			codectest.RoundTrip(t, sized(TIMEDPacketSize), codec.Decode, codec.Encode)
			codectest.RoundTrip(t, codectest.Seal(sized(TIMEDFrameSize), frameFECF), DecodeTIMEDFrame, codectest.Binary)
			codectest.RoundTrip(t, sized(timedReceiptLen), DecodeTIMEDReceipt, codectest.Binary)
			codectest.RoundTrip(t, sized(TIMEDTypeSTP.Size()), DecodeTIMEDSTP, codectest.Binary)
			codectest.RoundTrip(t, sized(TIMEDTypePTP.Size()), DecodeTIMEDPTP, codectest.Binary)
			stf, _ := codectest.RoundTrip(t, sized(TIMEDTypeSTF.Size()), DecodeTIMEDSTF, codectest.Binary)
			stps, _ := stf.AppendSTPs(nil)
			for _, stp := range stps {
				equal(t, "packet", must(DecodeTIMEDSTP(must(stp.AppendBinary(nil)))).Packet, stp.Packet)
			}
		}
		codectest.Stream(t, b, func(r io.Reader) *TIMEDRecordReader { return NewTIMEDRecordReader(r, TIMEDRecordReaderOptions{}) })
	})
}

func FuzzTIMEDStation(f *testing.F) {
	codectest.Seed(f, "ccsds", transmit(TIMEDMode1, false, must(timedFrame(0).Frame()), must(timedFrame(1).Frame())))
	f.Fuzz(func(t *testing.T, b []byte) {
		opts := TIMEDStationOptions{Clock: func(bit int64) time.Time { return time.Unix(1e9, bit) }}
		codectest.Stream(t, b, func(r io.Reader) *TIMEDStation { return NewTIMEDStation(r, TIMEDMode1, opts) })
		for stf, err := range NewTIMEDStation(bytes.NewReader(b), TIMEDMode1, opts).All() {
			if stf.Receipt.Good && err != nil {
				t.Fatalf("a good record with the error %v", err)
			}
			if stf.Frame != nil {
				equal(t, "record", must(DecodeTIMEDSTF(must(stf.AppendBinary(nil)))), stf)
			}
		}
	})
}
