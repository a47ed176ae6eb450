package hritdcs

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

// row is a line of independent results, whose keys differ from line to line.
type row map[string]any

// matches compares each field of got with the row's.
func (want row) matches(t *testing.T, got row) {
	t.Helper()
	for key, value := range got {
		expected := want[key]
		if number, ok := expected.(float64); ok {
			expected = int64(number)
		}
		if at, ok := value.(time.Time); ok {
			value, expected = at, must(time.Parse(time.RFC3339, expected.(string)))
		}
		if fmt.Sprint(value) != fmt.Sprint(expected) {
			t.Fatalf("%s is %v in place of that of %v", key, value, want)
		}
	}
}

func rows(t *testing.T, name string, count int) []row {
	t.Helper()
	all := codectest.CaptureJSON[row](t, "hritdcs/"+name)
	same(t, "units for "+name, count, len(all))
	return all
}

func capture(t *testing.T, name string) []byte { return codectest.Capture(t, "hritdcs/"+name) }

func sha256Hex(b []byte) string { return fmt.Sprintf("%x", sha256.Sum256(b)) }

func spacecraftCode(s Spacecraft) int {
	if i := strings.IndexByte("\x00EWCT", byte(s)); i >= 0 {
		return i
	}
	return int(s)
}

func blockRow(b Block) row {
	raw := must(b.AppendBinary(nil))
	r := row{"block_id": raw[0], "block_length": len(raw), "crc16": fmt.Sprintf("%04x", binary.LittleEndian.Uint16(raw[len(raw)-2:]))}
	switch b.Kind {
	case MissedBlock:
		m := b.Missed
		return with(r, row{
			"sequence": m.Sequence, "flags": uint8(m.Flags) | uint8(m.Rate), "address": m.Address, "address_bch_ok": m.Address.Valid(),
			"window_start": m.Start, "window_end": m.End, "channel": m.Channel, "spacecraft": spacecraftCode(m.Spacecraft),
		})
	case MessageBlock:
		m := b.Message
		payload, _ := b.Payload()
		record, _ := b.DOMSAT(ConvertOptions{})
		if m.Rate.Baud() != 0 {
			r["baud"] = m.Rate.Baud()
		}
		if m.Modulation != ModulationUnknown {
			r["mod_index"] = string(rune(m.Modulation))
		}
		return with(r, row{
			"sequence": m.Sequence, "flags": uint8(m.Flags) | uint8(m.Rate), "arm": uint8(m.ARM),
			"cs2": m.Flags&FlagCS2 != 0, "parity_errors": m.Flags&FlagParityErrors != 0, "no_eot": m.Flags&FlagNoEOT != 0,
			"address": m.Address, "address_bch_ok": m.Address.Valid(), "carrier_start": m.Start, "message_end": m.End,
			"signal_x10": m.Signal, "freq_offset_x10": m.FrequencyOffset, "phase_noise_x100": m.PhaseNoise, "good_phase_x2": m.GoodPhase,
			"channel": m.Channel, "spacecraft": spacecraftCode(m.Spacecraft), "source": m.Source, "source_secondary": hex.EncodeToString(m.SecondarySource[:]),
			"data_length": len(m.Data), "data_sha256": sha256Hex(m.Data), "data7_sha256": sha256Hex(record.Data), "even_parity_bytes": len(payload.BadParity),
		})
	}
	return r
}

func with(r, more row) row {
	maps.Copy(r, more)
	return r
}

func domsatRow(d DOMSAT) row {
	sign := map[bool]string{false: "+", true: "-"}[d.Reception.BelowCenter]
	return row{
		"domsat_header": string(must(d.AppendBinary(nil))[:37]), "address": d.Address, "address_bch_ok": d.Address.Valid(), "time": d.Time,
		"failure_code": string(rune(d.Failure)), "signal": fmt.Sprintf("%02d", d.Reception.SignalDBm), "freq": fmt.Sprintf("%s%X", sign, d.Reception.FrequencySteps),
		"mod_index": string(rune(d.Reception.Modulation)), "quality": string(rune(d.Reception.Quality)), "channel": d.Channel,
		"spacecraft": string(rune(d.Spacecraft)), "source": d.Source, "data_length": len(d.Data), "data_sha256": sha256Hex(d.Data),
	}
}

func legacyRow(l Legacy) row {
	return with(domsatRow(l.DOMSAT), row{"flags": uint16(l.Flags), "carrier_start": l.Start, "carrier_stop": l.End})
}

func TestCapturedFiles(t *testing.T) {
	for _, name := range []string{"dcsh/pH-21326173320-A", "made/variants", "dcsd/pH-12264222405-A", "dcsd/pH-12264222410-A"} {
		f := must(codectest.RoundTrip(t, capture(t, name+".dcs"), Decode, Encode))
		rows(t, name+".file.json", 1)[0].matches(t, row{"name": f.Name, "size": f.Size, "source": f.Source, "type": f.Type})
		if name != "made/variants" {
			same(t, "wrapped", must(codectest.RoundTrip(t, capture(t, name+".lrit"), Decode, Encode)).Blocks, f.Blocks)
		}
		if f.Type == DCSD {
			rows(t, name+".messages.jsonl", len(f.Blocks))[0].matches(t, legacyRow(f.Blocks[0].Legacy))
			continue
		}
		var domsat []byte
		for i, want := range rows(t, name+".blocks.jsonl", len(f.Blocks)) {
			want.matches(t, blockRow(f.Blocks[i]))
			if record, ok := f.Blocks[i].DOMSAT(ConvertOptions{}); ok {
				domsat = must(record.AppendBinary(domsat))
			}
		}
		same(t, "as OpenDCS converts it", domsat, capture(t, name+".opendcs.domsat"))
	}
}

func TestCapturedLegacyFragments(t *testing.T) {
	for _, name := range []string{"dcsd/fragment-1", "dcsd/fragment-2"} {
		records, _, _ := readAll(capture(t, name+".bin"))
		for i, want := range rows(t, name+".messages.jsonl", len(records)) {
			want.matches(t, legacyRow(must(DecodeLegacy(records[i]))))
		}
	}
}

func TestCapturedDOMSAT(t *testing.T) {
	var got []row
	for record, err := range NewDOMSATReader(bytes.NewReader(capture(t, "domsat/MROI4-ROWI4.data")), DOMSATReaderOptions{}).All() {
		got = append(got, domsatRow(must(record, err)))
	}
	for i, want := range rows(t, "domsat/MROI4-ROWI4.messages.jsonl", len(got)) {
		want.matches(t, got[i])
	}
}

// OpenDCS puts the channel in the slot, strips parity, and sends no statistics and no missed messages.
func TestDAMSNTAsOpenDCSWritesIt(t *testing.T) {
	var ours []byte
	for _, block := range must(Decode(capture(t, "dcsh/pH-21326173320-A.dcs"))).Blocks {
		if record, _ := block.DAMSNT(ConvertOptions{StripParity: true}); block.Kind == MessageBlock {
			record.Slot, record.Flags = record.Channel, record.Flags&^DAMSNTStatistics
			ours = must(record.AppendBinary(ours))
		}
	}
	same(t, "records", string(ours), string(capture(t, "dcsh/pH-21326173320-A.opendcs.damsnt")))
}

func TestCapturedStreams(t *testing.T) {
	derandomized := ccsds.Link{Frame: VCDU, ReedSolomon: &fec.ReedSolomon{Interleave: 4}}
	for name, link := range map[string]ccsds.Link{
		"stream/lrit-2015-110.cadu": derandomized, "stream/lrit-2012-vc18.cadu": {Frame: VCDU}, "made/vc32.vcdu": {Frame: VCDU},
	} {
		stem, extension, _ := strings.Cut(name, ".")
		var got []row
		opts := LinkReaderOptions{VCDUs: extension == "vcdu", Files: FileAssemblerOptions{AllTypes: true}}
		for f, err := range NewLinkReader(bytes.NewReader(capture(t, name)), link, opts).All() {
			if err != nil || f.Damaged {
				continue
			}
			r := row{"vcid": f.APID / 32, "apid": f.APID, "file_counter": f.Counter, "bytes": len(f.Data), "sha256": sha256Hex(f.Data)}
			if lrit := must(codectest.RoundTrip(t, f.Data, DecodeLRIT, codectest.Binary)); !opts.VCDUs {
				r["file_type"], r["annotation"], r["length_bits"] = uint8(lrit.Type), lrit.Name(), max(f.Bits, 8*uint64(len(f.Data)))
			}
			got = append(got, r)
		}
		for i, want := range rows(t, stem+".files.jsonl", len(got)) {
			want.matches(t, got[i])
		}
	}
}

func TestCapturedFramesAndPackets(t *testing.T) {
	sound := slices.DeleteFunc(codectest.CaptureJSON[row](t, "hritdcs/stream/lrit-2015-110.frames.jsonl"), func(r row) bool { return r["rs_ok"] != true })
	link := ccsds.Link{Frame: VCDU, ReedSolomon: &fec.ReedSolomon{Interleave: 4}}
	assembler := ccsds.NewPacketAssembler(ccsds.PacketAssemblerOptions{})
	var packets []row
	for cadu, err := range ccsds.NewCADUReader(bytes.NewReader(capture(t, "stream/lrit-2015-110.cadu")), link, ccsds.CADUReaderOptions{}).All() {
		if err != nil {
			continue
		}
		if f := cadu.Frame; len(sound) > 0 && sound[0]["offset"] == float64(cadu.Offset)/8 {
			sound[0].matches(t, row{"scid": f.Spacecraft, "vcid": f.VirtualChannel, "counter": f.Count, "fhp": f.Pointer})
			sound = sound[1:]
		}
		done, _ := assembler.Push(cadu.Frame)
		for _, p := range done {
			if data := p.Data[:max(0, len(p.Data)-2)]; cadu.Frame.VirtualChannel == 53 {
				packets = append(packets, row{"apid": p.APID, "seq_flags": uint8(p.Sequence ^ 3), "seq_count": p.Count, "data_length": len(data), "data_sha256": sha256Hex(data)})
			}
		}
	}
	same(t, "frames not found", sound, nil)
	for i, want := range rows(t, "stream/lrit-2015-110.vc53-packets.jsonl", len(packets)) {
		want.matches(t, packets[i])
	}
}
