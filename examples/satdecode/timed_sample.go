package main

import (
	"bytes"
	"slices"

	"github.com/satcodec/satcodec/ccsds"
)

func timedSamples() ([]sample, error) {
	var downlink bytes.Buffer
	if err := writeTIMEDPass(ccsds.NewCADUWriter(&downlink, ccsds.TIMEDMode1, ccsds.CADUWriterOptions{})); err != nil {
		return nil, err
	}
	clear(downlink.Bytes()[100:140])
	return []sample{{
		origin: "Made by the encoders, since no real TIMED capture is known: two frames of the downlink, with 40 bytes wiped for Reed-Solomon to restore.",
		input:  inputBits,
		data:   downlink.Bytes(),
	}}, nil
}

// writeTIMEDPass sends a frame of housekeeping and one of the instruments' data.
func writeTIMEDPass(w *ccsds.CADUWriter) error {
	const start = 700000000 // GPS seconds, in March 2002
	for i, apids := range [][]uint16{{0x004, 0x008, 0x211, 0x30D}, {0x480, 0x500, 0x580, 0x600}} {
		f := ccsds.TIMEDFrame{CLCW: ccsds.CLCW{COP: 1, VirtualChannel: 2}}
		f.Channel = []ccsds.TIMEDChannel{ccsds.TIMEDRealTime, ccsds.TIMEDDump}[i]
		f.TM.MasterCount, f.Seconds = uint8(i), start+uint32(i)
		for k, apid := range apids {
			p := ccsds.TIMEDPacket{APID: apid, Seconds: f.Seconds, Fraction: uint16(k) << 14, Data: slices.Repeat([]byte{byte(4*i + k)}, 250)}
			var err error
			if f.Data, err = (ccsds.TIMEDPacketCodec{FineBytes: 2}).Append(f.Data, p); err != nil {
				return err
			}
		}
		frame, err := f.Frame()
		if err != nil {
			return err
		}
		if err := w.Write(frame); err != nil {
			return err
		}
	}
	return w.Close()
}
