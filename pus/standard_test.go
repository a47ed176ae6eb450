package pus_test

import (
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/pus"
)

type reportCase struct {
	service  uint8
	subtypes []uint8
	data     string
	value    any
}

func checkReports(t *testing.T, m *pus.Mission, cases []reportCase) {
	t.Helper()
	for _, c := range cases {
		for _, subtype := range c.subtypes {
			r, err := carry(t, m, pus.Packet{Service: c.service, Subtype: subtype}, codectest.Hex(t, c.data))
			if err != nil || r.Name == "" {
				t.Errorf("%s is named %q, error %v", r.Kind(), r.Name, err)
			}
			same(t, c.value, r.Value)
		}
	}
}

// stamp is n times 256 ms after 1970 began, in LUME-1's format.
func stamp(n byte) pus.Timestamp {
	return pus.Timestamp{Time: time.UnixMilli(256 * int64(n)), TimeCode: []byte{0, 0, 0, 0, n, 0}}
}

func ping() ccsds.Packet {
	return ccsds.Packet{Type: ccsds.Telecommand, SecondaryHeader: true, APID: 1, Count: 2, Data: []byte{0x20, 17, 1}}
}

const pingHex = "1801c0020002201101"

func TestStandardReports(t *testing.T) {
	id := pus.Packet{Type: ccsds.Telecommand, APID: 266, Count: 7}.RequestID()
	generation := pus.Generation{Structure: 2, Status: 1, Interval: 30}
	type of = []uint8
	checkReports(t, pus.LUME1, []reportCase{
		{1, of{1, 3, 7}, "190ac007", &pus.SuccessReport{Request: id}},
		{1, of{5}, "190ac007 03", &pus.ProgressReport{Request: id, Step: 3}},
		{1, of{2, 4, 8, 10}, "190ac007 0102 aa", &pus.FailureReport{Request: id, Code: 258, Data: []byte{0xAA}}},
		{1, of{6}, "190ac007 03 0102", &pus.ProgressFailureReport{Request: id, Step: 3, Code: 258}},
		{3, of{10, 12}, "0002 01 0000001e 02 0005 0006 01 04 01 0007", &pus.StructureReport{
			Generation: generation, Parameters: []uint32{5, 6}, Groups: []pus.SampleGroup{{Repetitions: 4, Parameters: []uint32{7}}}}},
		{3, of{25, 26}, "0063 aa", nil},
		{3, of{35, 36}, "01 0002 01 0000001e", &pus.GenerationReport{Structures: []pus.Generation{generation}}},
		{3, of{41}, "09 01 03 0002 01 0000001e", &pus.FunctionalReport{Definition: 9, Structures: []pus.FunctionalEntry{{Nature: 3, Generation: generation}}}},
		{5, of{1, 2, 3, 4}, "0102 aa", &pus.EventReport{Event: 258, Data: []byte{0xAA}}},
		{5, of{8}, "02 0001 0002", &pus.DisabledEventsReport{Events: []uint32{1, 2}}},
		{6, of{6}, "07 01 00001000 0002 aabb", &pus.MemoryDumpReport{Memory: 7, Areas: []pus.MemoryDump{{Address: 4096, Data: []byte{0xAA, 0xBB}}}}},
		{6, of{10}, "07 01 00001000 0002 0003", &pus.MemoryCheckReport{Memory: 7, Areas: []pus.MemoryCheck{{Address: 4096, Length: 2, Checksum: 3}}}},
		{9, of{3}, "000000000100", &pus.TimeReport{Timestamp: stamp(1)}},
		{11, of{10}, "01 000000000100" + pingHex, &pus.ScheduleDetailReport{
			Activities: []pus.ActivityDetail{{Activity: pus.Activity{Release: stamp(1)}, Request: ping()}}}},
		{11, of{13}, "01 000000000100 0003 0004 0005", &pus.ScheduleSummaryReport{
			Activities: []pus.ActivitySummary{{Activity: pus.Activity{Release: stamp(1)}, Source: 3, APID: 4, Count: 5}}}},
		{15, of{13}, "01 06 000000000100 000000000300 000000000200 32 0a", &pus.StoreSummaryReport{
			Stores: []pus.StoreSummary{{Store: 6, Oldest: stamp(1), Newest: stamp(3), RetrievalStart: stamp(2), Filled: 50, ToRetrieve: 10}}}},
		{15, of{19}, "01 06 01 02", &pus.StoreStatusReport{Stores: []pus.StoreStatus{{Store: 6, Storage: 1, OpenRetrieval: 2}}}},
		{17, of{2}, "", &pus.AliveReport{}},
		{20, of{2}, "01 0005 aa", &pus.ParameterValueReport{Count: 1, Data: []byte{0, 5, 0xAA}}},
		{21, of{7}, "01 6162000000000000 01", &pus.SequenceStatusReport{Sequences: []pus.SequenceStatus{{Sequence: "ab", Status: 1}}}},
		{21, of{10}, "6162000000000000 0102", &pus.SequenceChecksumReport{Sequence: "ab", Checksum: 258}},
		{21, of{14}, "01 6162000000000000", &pus.SequenceAbortReport{Sequences: []pus.AbortedSequence{{Sequence: "ab"}}}},
	})
}

func TestOptionalFields(t *testing.T) {
	profile := pus.LUME1.Profile()
	profile.Widths = pus.Widths{Count: 16, Address: 64, DumpChecksum: 16, TimeRate: 8, TimeStatus: 8, SubSchedule: 8, Group: 16, RangeRetrieval: 8}
	checkReports(t, must(pus.NewMission(profile)), []reportCase{
		{6, []uint8{6}, "07 0001 0000010000000000 0001 aa 0003", &pus.MemoryDumpReport{
			Memory: 7, Areas: []pus.MemoryDump{{Address: 1 << 40, Data: []byte{0xAA}, Checksum: 3}}}},
		{9, []uint8{3}, "04 000000000100 05", &pus.TimeReport{RateExponent: 4, Timestamp: stamp(1), Status: 5}},
		{11, []uint8{10}, "0001 02 0003 000000000100" + pingHex, &pus.ScheduleDetailReport{
			Activities: []pus.ActivityDetail{{Activity: pus.Activity{SubSchedule: 2, Group: 3, Release: stamp(1)}, Request: ping()}}}},
		{15, []uint8{19}, "0001 06 01 02 03", &pus.StoreStatusReport{Stores: []pus.StoreStatus{{Store: 6, Storage: 1, OpenRetrieval: 2, RangeRetrieval: 3}}}},
	})
}

func TestVersionALeavesOtherLayoutsAlone(t *testing.T) {
	m := must(pus.NewMission(pus.Profile{Version: pus.VersionA}))
	checkReports(t, m, []reportCase{{5, []uint8{1}, "0001", &pus.EventReport{Event: 1}}})
	r, err := carry(t, m, pus.Packet{Service: 11, Subtype: 10}, []byte{0})
	same(t, []any{nil, nil}, []any{r.Value, err})
}

func TestSpacepacketsVerification(t *testing.T) {
	for _, v := range codectest.CaptureJSON[vector](t, "lume1/pus/pus_c_service1.jsonl") {
		m := must(pus.NewMission(pus.Profile{Time: opaque(7), Widths: pus.Widths{Step: 8 * v.StepBytes, FailureCode: 8 * v.CodeBytes}}))
		id := pus.Packet{Type: ccsds.Telecommand, APID: v.RequestAPID, Count: v.RequestCount}.RequestID()
		want := pus.Report{Packet: v.packet(t), Value: &pus.SuccessReport{Request: id}}
		switch data := codectest.Hex(t, v.FailureData); v.Subtype {
		case 5:
			want.Value = &pus.ProgressReport{Request: id, Step: v.Step}
		case 6:
			want.Value = &pus.ProgressFailureReport{Request: id, Step: v.Step, Code: v.Code, Data: data}
		case 2, 4, 8:
			want.Value = &pus.FailureReport{Request: id, Code: v.Code, Data: data}
		}
		b := codectest.Hex(t, v.Hex)
		same(t, b, must(m.Encode(want)))
		same(t, want.Value, must(m.Decode(b)).Value)
	}
}

func TestSplitValues(t *testing.T) {
	profile, sizes := pus.Profile{}, map[uint32]int{5: 1, 258: 2}
	values := []pus.ParameterValue{{ID: 5, Value: []byte{1}}, {ID: 258, Value: []byte{2, 3}}}
	report := pus.ParameterValueReport{Count: 2, Data: codectest.Hex(t, "0005 01 0102 0203")}
	same(t, report, must(profile.JoinValues(values)))
	same(t, values, must(profile.SplitValues(report, sizes)))

	got, err := profile.SplitValues(report, map[uint32]int{5: 1})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "parameter ID")
	same(t, values[:1], got)
	report.Count = 1<<32 - 1
	_, err = profile.SplitValues(report, sizes)
	codectest.WantFault(t, err, satcodec.ErrTruncated, "parameter ID")
	_, err = profile.JoinValues([]pus.ParameterValue{{ID: 1 << 16}})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "parameter ID")
}
