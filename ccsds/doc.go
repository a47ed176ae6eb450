// Package ccsds decodes and encodes CCSDS space links, and the profile of them
// that NASA's TIMED mission uses.
//
// The downlink has these layers, from the demodulator up:
//
//	                       unit                   receiving          sending
//	bits or soft symbols   CADUs on a Link        NewCADUReader      NewCADUWriter
//	transfer frames        Frame, CLCW            NewFrameReader     FrameCodec
//	packets in frames      Packet                 PacketAssembler    Multiplexer
//	packets back to back   Packet                 NewReader          Encode
//	segmented packets      Packet                 SegmentAssembler   Packet.Split
//	time                   CUC, CDS on an Epoch   Time               At
//
// From a demodulator to packets:
//
//	frames := ccsds.NewCADUReader(radio, ccsds.TIMEDMode2, ccsds.CADUReaderOptions{Soft: true})
//	assembler := ccsds.NewPacketAssembler(ccsds.PacketAssemblerOptions{})
//	for frame, err := range frames.All() {
//		if err != nil {
//			log.Print(err)
//			continue
//		}
//		packets, err := assembler.Push(frame.Frame)
//		…
//	}
//
// Every name that belongs to the TIMED mission begins with TIMED.
package ccsds
