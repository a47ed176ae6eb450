// Package csp decodes and encodes the CubeSat Space Protocol and what carries it.
//
// From the antenna up, the layers are:
//
//	FM audio       GFSKDemodulator, GFSKModulator
//	radio framing  Radio, RadioReader, RadioWriter: GomSpace AX100 modes 5 and 6, U482C
//	serial, CAN    KISSReader, KISSWriter; CANAssembler, SplitCAN
//	packets        Decode, Encode; Link for version 2, CRCs and HMAC
//	transport      RDPAssembler orders a stream; SFPAssembler joins fragments
//
// To get packets from a demodulator's soft symbols:
//
//	frames := csp.NewRadioReader(symbols, csp.Radio{}, csp.RadioReaderOptions{Soft: true})
//	for frame, err := range frames.All() {
//		if err != nil {
//			continue
//		}
//		packet, err := csp.Decode(frame.Data)
//		...
//	}
//
// The KISS layer knows nothing of CSP, and serves for AX.25 too.
package csp
