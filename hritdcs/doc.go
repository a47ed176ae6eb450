// Package hritdcs decodes and encodes the GOES Data Collection System, from the
// frames of the HRIT broadcast to the readings of a river gauge.
//
// It has these layers, from the demodulator up:
//
//	                        unit            receiving          sending
//	bits, symbols, VCDUs    TransportFile   NewLinkReader      NewLinkWriter
//	space packets           TransportFile   FileAssembler      TransportFile.Split
//	LRIT headers            LRITFile        DecodeLRIT         AppendBinary
//	DCS files               File, Block     Decode, NewReader  Encode, NewWriter
//	message data            Payload         Block.Payload      PayloadCodec
//	readings                SHEF, SutronB   DecodeSHEF, …      AppendBinary
//
// Hydrology tools take a [Block] as [DOMSAT] or [DAMSNT], and a [Tracker] finds
// gaps and duplicates. From a .dcs or .lrit file to DOMSAT records:
//
//	file, err := hritdcs.Decode(b)
//	if err != nil {
//		log.Print(err) // the sound blocks are still there
//	}
//	for _, block := range file.Blocks {
//		if record, ok := block.DOMSAT(hritdcs.ConvertOptions{}); ok {
//			out, err = record.AppendBinary(out)
//		}
//	}
//
// Times are UTC, from 2000 to 2099. Encoding cuts a time to the resolution of
// its field, and a field of all zeros is the zero [time.Time].
package hritdcs
