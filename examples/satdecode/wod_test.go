package main

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/wod"
)

// wodFrames broadcasts a survey whose one value is DB DC, which two passes of unescaping turn into C0.
func wodFrames() (frames [][]byte) {
	start := time.Date(1999, 11, 26, 0, 0, 5, 0, time.UTC)
	header := must(wod.NewFileHeader(7, "wd112600", wod.FileTypeWOD, start))
	survey := wod.Survey{
		Start: start, End: start.Add(time.Hour), Period: 30 * time.Second, Header: &header,
		Channels: []uint16{17}, Records: []wod.Record{{Values: []uint16{0xDCDB}}},
	}
	for _, f := range must(wod.SplitFile(must(wod.DecodeFile(must(wod.Encode(survey)))), must(wod.ParseAddress("UOSAT5-11")))) {
		frames = append(frames, must(f.AppendBinary(nil)))
	}
	return frames
}

const wodTable = "time,ch17 Battery voltage (raw),index,file_number\n1999-11-26T00:00:05Z,56539,0,7\n"

func TestWODFromAnUntidyKISSLog(t *testing.T) {
	var log []byte
	for _, frame := range wodFrames() {
		log = must(csp.KISSFrame{Data: frame}.AppendBinary(log))
	}
	if !bytes.Contains(log, []byte{0xDB, 0xDD, 0xDC}) {
		t.Fatal("the log has no escape")
	}
	log = slices.Concat([]byte("cmd:KISS ON\r\n"), log, log[:20])
	command(t, log, "-sat UO-22 -emit csv").want(t, exitDecoded, "1 record; 2 faults", "no equations are known").wantOutput(t, wodTable)
}

func TestWODFromBits(t *testing.T) {
	for flags, line := range map[string]wod.LineCode{"": wod.LineG3RUH, "-line nrzi": wod.LineNRZI} {
		var bits bytes.Buffer
		w := wod.NewHDLCWriter(&bits, wod.HDLCWriterOptions{Line: line})
		for _, frame := range wodFrames() {
			must(0, w.Write(frame))
		}
		command(t, bits.Bytes(), flags+" -sat uo22 -emit csv").wantOutput(t, wodTable)
		command(t, bits.Bytes(), flags+" -layer frames").want(t, exitDecoded, "UOSAT5-11>QST-1", "2 frames")
	}
}

func TestWODCalibration(t *testing.T) {
	table := saved(t, "table.csv", []byte("\uFEFFChannel;Unit;C0;C1\r\n17;V;0,5;0,004\r\n"))
	satdecode(t, sampleOf(wodFormat()), "-sat", "uo22", "-emit", "csv", "-calibration", table, "-").want(t, exitDecoded, "ch17 Battery voltage (V)", ",2448,13.436,")
	satdecode(t, nil, "-calibration", saved(t, "bad.csv", []byte("channel,c0\n17,x\n")), "-").want(t, exitUsage, "line 2")
}

func TestWODJunkIsNotPrinted(t *testing.T) {
	if r := command(t, randomBytes(1000), "-format wod -input raw").want(t, exitFailed, "not a UoSAT-3 survey"); r.stdout != "" {
		t.Errorf("it prints %s", r.stdout)
	}
}

func TestUO11Log(t *testing.T) {
	command(t, []byte("00015123008F\n0000001002A7\n"), "-sat uo11 -uo11-start 1999-11-28T12:00:00Z -uo11-period 5s -emit csv").
		want(t, exitDecoded, "1999-11-28T12:00:00Z,512,300,")
}
