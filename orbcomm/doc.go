// Package orbcomm decodes and encodes the VHF subscriber downlink of the Orbcomm
// satellites, of both generations. It follows Mike Kenny's paper "Ever wondered
// what is on the Orbcomm Satellite Downlink?", except where real signals differ.
//
// # Layers
//
//	complex samples     [SDPSKDemodulator], [SDPSKModulator]
//	bits, soft symbols  [Reader], [DownlinkWriter]
//	frames              [MinorFrame], [MajorFrame], [FrameAssembler]
//	packets             [Decode], [Encode], [Correct]
//	several packets     [SeriesAssembler], for messages and channel lists
//	meaning             [Ephemeris.State], [State.Location], [Location.Look], [GroundStations]
//
// To follow a satellite in a stream of demodulated bits:
//
//	reader := orbcomm.NewReader(bits, orbcomm.ReaderOptions{})
//	for p, err := range reader.All() {
//		if err == nil && p.Type == orbcomm.TypeEphemeris {
//			fmt.Println(p.Ephemeris.Time(), p.Ephemeris.State().Location())
//		}
//	}
package orbcomm
