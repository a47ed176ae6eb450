// Package wod decodes and encodes the whole-orbit data of amateur satellites,
// and the packet radio that carries it.
//
// From the antenna up, the layers are:
//
//	bits          HDLCReader, HDLCWriter: G3RUH, NRZI, bit stuffing and the FCS
//	frames        DecodeAX25; a KISS log of them is read by csp.KISSReader
//	broadcasts    FileAssembler, SplitFile; FileRequest asks for the holes
//	files         DecodeFile: the PACSAT header and its body
//	surveys       Decode, Encode: UoSAT-3 and extended files; AO16Assembler; UO11Reader
//	measurements  Profile: names, units, calibration and true times
//
// Every format gives a [Survey]: channels, then timed records.
//
//	profile := wod.ProfileFalconSat3()
//	survey, err := profile.Decode(file) // the whole records, even with an error
//	for _, record := range survey.Records {
//		for i, raw := range record.Values {
//			channel := profile.Channel(survey.Channels[i])
//			value, known := channel.Value(raw)
//			...
//		}
//	}
//
// Integers are little-endian. Times are UTC, and 0 on the wire is the zero [time.Time].
package wod
