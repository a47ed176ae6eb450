package main

import (
	"bytes"
	"encoding/hex"
	"errors"
	"strings"

	"github.com/satcodec/satcodec/hritdcs"
)

// dcsRealBlocks are from pH-21326173320-A.dcs, which NOAA broadcast and the lritproc project saved.
const dcsRealBlocks = `
0146006adfba020002c37d340003327361322144183273613221d6010200a340c8aa204e50000062c2314340c2cb40c2cb40c2cb40c2cb40c2cb40c2cb40c2cb40c2cb4a0494
0146006bdfba0200ca960ad10403327361322145183273613221d6011b00a140c8b2204e50000062c23143c2e3eac2e3eac2e3eac2e3ea404cf2404c75404c75404c75cd1aca
0145006cdfba0a08a81f30bc7603327361322199183273613221dc0123009d40c8ce204e5000002020bac8c720b32023b52031aeb334312031aeb334b02031aeb334b08ecb`

// dcsAPID is the first of virtual channel 32, where HRIT sends DCS.
const dcsAPID = 32 * 32

func dcsSampleFile() (hritdcs.File, error) {
	file := hritdcs.File{Header: hritdcs.Header{Name: "pH-21326173320-A.dcs", Source: "NSOF"}}
	for _, digits := range strings.Fields(dcsRealBlocks) {
		b, notHex := hex.DecodeString(digits)
		block, err := hritdcs.DecodeBlock(b)
		if err = errors.Join(notHex, err); err != nil {
			return file, err
		}
		file.Blocks = append(file.Blocks, block)
	}
	return file, nil
}

func dcsSamples() ([]sample, error) {
	file, err := dcsSampleFile()
	if err != nil {
		return nil, err
	}
	wrapped, err := hritdcs.Encode(file.Wrap())
	if err != nil {
		return nil, err
	}
	var air bytes.Buffer
	w := hritdcs.NewLinkWriter(&air, hritdcs.HRITLink, hritdcs.LinkWriterOptions{Soft: true})
	err = errors.Join(w.Write(hritdcs.TransportFile{APID: dcsAPID, Data: wrapped}), w.Close())
	origin := "Real: three messages that NOAA broadcast in 2021, put back into a file and onto the HRIT link by the encoders."
	return []sample{{origin: origin, input: inputSoft, data: air.Bytes()}}, err
}
