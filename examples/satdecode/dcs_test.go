package main

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/hritdcs"
)

func TestDCSFromEveryLayer(t *testing.T) {
	file := must(dcsSampleFile())
	wrapped := must(hritdcs.Encode(file.Wrap()))
	broadcast := func(link ccsds.Link, opts hritdcs.LinkWriterOptions) []byte {
		var air bytes.Buffer
		w := hritdcs.NewLinkWriter(&air, link, opts)
		must(0, errors.Join(w.Write(hritdcs.TransportFile{APID: dcsAPID, Data: wrapped}), w.Idle(), w.Close()))
		return air.Bytes()
	}
	for _, b := range [][]byte{
		must(hritdcs.Encode(file)), wrapped, []byte(dcsRealBlocks),
		broadcast(hritdcs.HRITLink, hritdcs.LinkWriterOptions{VCDUs: true}),
		broadcast(hritdcs.LRITLink, hritdcs.LinkWriterOptions{Soft: true}),
		broadcast(ccsds.Link{Frame: hritdcs.VCDU, ReedSolomon: hritdcs.HRITLink.ReedSolomon}, hritdcs.LinkWriterOptions{}),
	} {
		command(t, b, "-emit hex").wantOutput(t, strings.TrimSpace(dcsRealBlocks)+"\n")
	}
}

func TestDCSForHydrologyTools(t *testing.T) {
	file := must(hritdcs.Encode(must(dcsSampleFile())))
	domsat := command(t, file, "-emit domsat").want(t, exitDecoded, "347DC30221326173320G47+0NN170WNP00029bB1C@BK").stdout
	command(t, []byte(domsat), "-emit domsat").wantOutput(t, domsat)
	command(t, file, "-emit damsnt").want(t, exitDecoded, "SM\r\n000170W0300", "21326173320300 21326173321844\r\n")
	command(t, file, "-emit csv").want(t, exitDecoded, "2021-11-22T17:25:00Z,BC301FA8,HG,1.34")
	command(t, append(file, file...), "-emit json").want(t, exitDecoded, `"duplicate":true`, "duplicates 3")

	file[100] ^= 1
	command(t, file, "-emit none").want(t, exitDecoded, "at byte 132: CRC is", "2 messages; 2 faults")
}
