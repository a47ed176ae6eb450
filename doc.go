// Package satcodec is the map of a library that decodes and encodes satellite
// links. It holds only what all the packages share: [Codec] and [Error].
//
// # Packages
//
//	orbcomm   the Orbcomm VHF downlink, from complex samples to orbits
//	ccsds     CCSDS packets, frames, coding, uplink and time; NASA's TIMED profile
//	hritdcs   GOES DCS files, their HRIT transport, DOMSAT and DAMS-NT
//	wod       amateur whole-orbit data, PACSAT files and AX.25
//	csp       the CubeSat Space Protocol, GomSpace radios, KISS and CAN
//	pus       the Packet Utilization Standard; LUME-1's frame and reports
//	checksum  CRCs and sums
//	fec       error-correcting codes, randomizers, line codes and marker search
//
// The caller composes the layers. There is no registry and no global state:
//
//	packet, err := csp.Decode(radioFrame)
//	frame, err := pus.DecodeLUME1Frame(packet.Data)
//	report, err := pus.LUME1.Decode(frame.Data)
//
// # Units
//
// Each package has Decode and Encode for its main unit, and DecodeX and
// AppendBinary for the others. What the wire does not signal, such as a frame
// length, is a configuration value that satisfies [Codec]; its zero value is
// the common case, and it is safe for concurrent use.
//
// Decoding borrows: byte fields point into the input, which is never modified
// except by the functions named Correct. Reserved bits, unknown types and raw
// counts are kept, so what decodes encodes to the same bytes. Methods give the
// meaning.
//
// # Damage
//
// No input and no configuration panics. A fault is an [*Error], and costs only
// the damaged part: with a checksum error the parsed value still comes back,
// and a container returns its good units along with the error.
//
// # Streams
//
// A reader is made by NewXReader, and has All and Stats:
//
//	for packet, err := range reader.All() {
//		if err != nil {
//			log.Print(err)
//			continue
//		}
//		use(packet)
//	}
//
// It goes on after damage. An error that is not an [*Error] comes from the
// underlying [io.Reader], unchanged, and ends the stream. A wrong configuration
// is the first and only thing yielded. After a break, a new call of All resumes
// with the next unit. The byte fields of a unit are valid until the next one.
//
// A reassembler takes one unit at a time with Push, which returns the units
// that it completed, valid until the next call, and an error for what was lost.
// Flush ends the input. Readers and reassemblers hold bounded memory, and are
// not safe for concurrent use.
//
// # Bits and soft symbols
//
// Hard bits are packed with the first bit in the top of a byte, at any
// alignment. A soft symbol is one byte holding an int8: positive is 1, and the
// magnitude is the confidence. Both are []byte, so that they pass through
// [io.Reader] unconverted.
package satcodec
