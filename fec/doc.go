// Package fec holds the channel coding of satellite links. In the order in
// which a receiver meets them, its layers are:
//
//	line codes     NRZM, NRZI, G3RUH
//	inner code     Convolutional, ViterbiReader
//	frame sync     Marker
//	randomizers    Randomizer
//	block codes    ReedSolomon, BCH, DecodeGolay
//	lost packets   ErasureCode
//
// [Encode] and [Decode] are the CCSDS Reed-Solomon (255,223) code:
//
//	block, err := fec.Encode(data) // data, then 32 bytes of parity
//	data, err = fec.Decode(block)  // with up to 16 wrong bytes corrected
//
// Only Correct, CorrectErasures and Apply change their input. The package
// imports nothing else of its module, so it has error kinds of its own.
package fec
