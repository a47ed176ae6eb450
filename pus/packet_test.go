package pus_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

var (
	crc = checksum.Trailer{Algorithm: checksum.CRC16CCITTFalse}
	iso = checksum.Trailer{Algorithm: checksum.ISO255}
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func same(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

// bothWays checks a value against its bytes, each made from the other.
func bothWays[T any](t *testing.T, codec satcodec.Codec[T], v T, b []byte) {
	t.Helper()
	got, err := codectest.RoundTrip(t, b, codec.Decode, codec.Encode)
	if err != nil {
		t.Fatalf("%x: %v", b, err)
	}
	same(t, v, got)
	if got, err := codec.Append([]byte{0xA5}, v); err != nil || !bytes.Equal(got, append([]byte{0xA5}, b...)) {
		t.Errorf("%+v\nencodes to a5 and\n%x, error %v, want\n%x", v, got, err, b)
	}
}

func opaque(size int) pus.TimeFormat { return pus.TimeFormat{Kind: pus.TimeOpaque, Size: size} }

// The first four are from us-irs/spacepackets-py (Apache-2.0).
func TestKnownPackets(t *testing.T) {
	h := func(digits string) []byte { return codectest.Hex(t, digits) }
	bothWays(t, satcodec.NewCodec(pus.Decode, pus.Encode),
		pus.Packet{Type: ccsds.Telecommand, APID: 266, Service: 151, Subtype: 247, Ack: pus.AckAcceptance | pus.AckStart, Source: 55468, Data: h("b02c02c0f1119a6b35593b")},
		h("190ac00000112397f7d8acb02c02c0f1119a6b35593b90db"))
	bothWays(t, pus.Profile{Time: opaque(8)},
		pus.Packet{Count: 10992, Service: 186, Subtype: 255, TimeStatus: 11, Counter: 19555, Destination: 62292,
			Timestamp: pus.Timestamp{TimeCode: h("f1e1d60376089b00")}, Data: h("0b3e9ae5fbe852798145217d")},
		h("0800eaf0001c2bbaff4c63f354f1e1d60376089b000b3e9ae5fbe852798145217d7466"))
	bothWays(t, pus.Profile{Version: pus.VersionA},
		pus.Packet{Type: ccsds.Telecommand, APID: 1938, Count: 14787, Service: 35, Subtype: 3, Ack: 6, Data: h("30")},
		h("1f92f9c300051623033010d9"))
	bothWays(t, pus.Profile{Version: pus.VersionA, CounterBytes: 1, DestinationBytes: 2, Time: opaque(7)},
		pus.Packet{APID: 1673, Count: 3965, Service: 184, Counter: 122, Destination: 23014,
			Timestamp: pus.Timestamp{TimeCode: h("bfff07af0ebc83")}, Data: h("7b2aa3d58c6b9624a22ed5d5e112c584f4ae")},
		h("0e89cf7d002010b8007a59e6bfff07af0ebc837b2aa3d58c6b9624a22ed5d5e112c584f4aeccfc"))
	bothWays(t, pus.Profile{Version: pus.VersionA, Check: pus.CheckNone, SourceBytes: 4, TCSpareBytes: 1},
		pus.Packet{Type: ccsds.Telecommand, APID: 1, Service: 17, Subtype: 1, Source: 0x01020304, Spare: h("ee")},
		h("1801c0000007 101101 01020304 ee"))
	bothWays(t, pus.Profile{}, pus.Packet{APID: ccsds.IdleAPID, NoHeader: true, Data: h("55")}, h("07ffc0000000 55"))
}

// vector is a line of any of the files that spacepackets-py wrote.
type vector struct {
	APID             uint16
	Count            uint16 `json:"seq_count"`
	Service, Subtype uint8
	Ack              pus.Ack
	TimeStatus       uint8 `json:"time_ref"`
	Counter          *uint16
	Source           uint32 `json:"source_id"`
	SourceBytes      int    `json:"source_id_len"`
	Destination      uint32 `json:"dest_id"`
	DestinationBytes int    `json:"dest_id_len"`
	CRC              bool   `json:"has_crc"`
	Time, Data, Hex  string

	RequestAPID  uint16 `json:"request_apid"`
	RequestCount uint16 `json:"request_seq_count"`
	Step, Code   uint32
	StepBytes    int    `json:"step_len"`
	CodeBytes    int    `json:"code_len"`
	FailureData  string `json:"failure_data"`
}

func (v vector) packet(t *testing.T) pus.Packet {
	p := pus.Packet{
		APID: v.APID, Count: v.Count, Service: v.Service, Subtype: v.Subtype, Ack: v.Ack, TimeStatus: v.TimeStatus,
		Source: v.Source, Destination: v.Destination, Data: codectest.Hex(t, v.Data),
	}
	if p.TimeCode = codectest.Hex(t, v.Time); v.Counter != nil {
		p.Counter = *v.Counter
	}
	return p
}

func TestSpacepacketsVectors(t *testing.T) {
	for _, name := range []string{"a_tm", "a_tc", "c_tm", "c_tc"} {
		for _, v := range codectest.CaptureJSON[vector](t, "lume1/pus/pus_"+name+".jsonl") {
			profile := pus.Profile{Time: opaque(len(v.Time) / 2), SourceBytes: v.SourceBytes, DestinationBytes: v.DestinationBytes}
			if name[0] == 'a' {
				if profile.Version = pus.VersionA; v.Counter != nil {
					profile.CounterBytes = 1
				}
			}
			if !v.CRC {
				profile.Check = pus.CheckNone
			}
			packet := v.packet(t)
			if name[2:] == "tc" {
				packet.Type = ccsds.Telecommand
			}
			bothWays(t, profile, packet, codectest.Hex(t, v.Hex))
		}
	}
}

func samplePacket() pus.Packet {
	return pus.Packet{APID: 5, Service: 5, Subtype: 1, Data: []byte{1, 2, 3}, Timestamp: pus.Timestamp{Time: time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)}}
}

func TestDamagedPackets(t *testing.T) {
	good := must(pus.Encode(samplePacket()))
	changed := func(at int, to byte) []byte {
		b := bytes.Clone(good)
		b[at] = to
		return b
	}
	for _, c := range []struct {
		b      []byte
		kind   error
		field  string
		offset int64
		kept   bool
	}{
		{changed(10, 9), checksum.ErrMismatch, "PEC", 23, true},
		{codectest.Seal(changed(6, 0x10), crc), satcodec.ErrInvalid, "PUS version", 6, true},
		{codectest.Seal(changed(13, 0x41), crc), satcodec.ErrInvalid, "P-field", 13, true},
		{codectest.Seal(changed(16, 0xFF), crc), satcodec.ErrInvalid, "millisecond", 16, true},
		{append(bytes.Clone(good), 0), satcodec.ErrInvalid, "length", 4, true},
		{changed(0, 0xE8), satcodec.ErrInvalid, "version", 0, false},
		{codectest.Seal(changed(5, 9)[:16], crc), satcodec.ErrTruncated, "time", 13, false},
		{changed(5, 0)[:7], satcodec.ErrTruncated, "PEC", 6, false},
	} {
		p, err := codectest.Decode(t, c.b, pus.Decode)
		if e := codectest.WantFault(t, err, c.kind, c.field); e.Offset != c.offset || c.kept && !bytes.Equal(p.Data, []byte{1, 2, 3}) {
			t.Errorf("%v, with the data %x; want it at %d", err, p.Data, c.offset)
		}
	}
	for n := range good {
		if _, err := pus.Decode(good[:n]); !errors.Is(err, satcodec.ErrTruncated) {
			t.Errorf("%d bytes give %v", n, err)
		}
	}
}

func TestEncodeRefusesWhatDoesNotFit(t *testing.T) {
	for field, p := range map[string]pus.Packet{
		"APID": {APID: 2048}, "count": {Count: 1 << 14}, "time status": {TimeStatus: 16}, "destination": {Destination: 1 << 16},
		"ack": {Type: ccsds.Telecommand, Ack: 16}, "source": {Type: ccsds.Telecommand, Source: 1 << 16},
		"spare": {Spare: []byte{0}}, "data": {Data: make([]byte, 1<<16)},
		"time code": {Timestamp: pus.Timestamp{TimeCode: []byte{1}}}, "day": {Timestamp: pus.Timestamp{Time: time.Unix(-1<<30, 0)}},
	} {
		_, err := codectest.Binary(p)
		codectest.WantFault(t, err, satcodec.ErrInvalid, field)
	}
}

func TestWrongProfiles(t *testing.T) {
	for _, c := range []struct {
		field string
		p     pus.Profile
	}{
		{"Version", pus.Profile{Version: 2}},
		{"Version", pus.Profile{SourceBytes: 1}},
		{"VersionNumber", pus.Profile{VersionNumber: 16}},
		{"Check", pus.Profile{Check: 3}},
		{"CounterBytes", pus.Profile{Version: pus.VersionA, CounterBytes: 3}},
		{"TMSpareBytes", pus.Profile{TMSpareBytes: -1}},
		{"Time.Kind", pus.Profile{Time: pus.TimeFormat{Kind: 3}}},
		{"Time.Kind", pus.Profile{Time: pus.TimeFormat{CUC: ccsds.CUCCodec{FineBytes: 2}}}},
		{"Time.Size", pus.Profile{Time: opaque(-1)}},
		{"Time.CDS.Resolution", pus.Profile{Time: pus.TimeFormat{CDS: ccsds.CDSCodec{Resolution: 3}}}},
		{"Time.CUC.FineBytes", pus.Profile{Time: pus.TimeFormat{Kind: pus.TimeCUC, CUC: ccsds.CUCCodec{FineBytes: 11}}}},
	} {
		_, decoding := c.p.Decode(nil)
		_, encoding := c.p.Encode(pus.Packet{})
		_, mission := pus.NewMission(c.p)
		_, layout := pus.NewLayout[pus.EventReport](c.p)
		for _, err := range []error{decoding, encoding, mission, layout} {
			codectest.WantFault(t, err, satcodec.ErrInvalid, c.field)
		}
	}
}

func TestHeadersDoNotAllocate(t *testing.T) {
	packet := samplePacket()
	b := must(pus.Encode(packet))
	codectest.NoAllocs(t, "Decode", func() { _, _ = pus.Decode(b) })
	frame := codectest.Hex(t, temperatureFrame)
	codectest.NoAllocs(t, "DecodeLUME1Frame", func() { _, _ = pus.DecodeLUME1Frame(frame) })
}

func TestNames(t *testing.T) {
	same(t, "PUS-A Version(2) ISO opaque none acceptance|completion Ack(16) TC[17,1]", fmt.Sprint(
		pus.VersionA, pus.Version(2), pus.CheckISO, pus.TimeOpaque, pus.Ack(0), pus.Ack(9), pus.Ack(16), " ",
		pus.Packet{Type: ccsds.Telecommand, Service: 17, Subtype: 1}.Kind()))
}
