package fec

import "math/bits"

// golayRows holds the parity of each data bit, the highest first. The matrix is
// symmetric and its own inverse.
var golayRows = [12]uint16{0x8ED, 0x1DB, 0x3B5, 0x769, 0xED1, 0xDA3, 0xB47, 0x68F, 0xD1D, 0xA3B, 0x477, 0xFFE}

// EncodeGolay returns the extended Golay (24,12) word for the low 12 bits of
// data, as GomSpace radios send it: parity in bits 23 to 12, data below.
func EncodeGolay(data uint16) uint32 {
	data &= 0xFFF
	return uint32(golayParity(data))<<12 | uint32(data)
}

// DecodeGolay corrects up to three wrong bits among the low 24 of word, and
// counts them. Four always give [ErrUncorrectable], with the data as received.
func DecodeGolay(word uint32) (data uint16, corrected int, err error) {
	data = uint16(word) & 0xFFF
	syndrome := golayParity(data) ^ uint16(word>>12)&0xFFF
	// Of three errors, one half of the word holds at most one.
	if inData, inParity, ok := golayErrors(syndrome); ok {
		return data ^ inData, bits.OnesCount16(inData) + bits.OnesCount16(inParity), nil
	}
	if inParity, inData, ok := golayErrors(golayParity(syndrome)); ok {
		return data ^ inData, bits.OnesCount16(inData) + bits.OnesCount16(inParity), nil
	}
	return data, 0, ErrUncorrectable
}

func golayParity(data uint16) (parity uint16) {
	for i, row := range golayRows {
		parity ^= row & -(data >> (11 - i) & 1)
	}
	return parity
}

// golayErrors explains a syndrome by at most three errors, of which at most one
// lies in the half that went through the matrix.
func golayErrors(syndrome uint16) (multiplied, other uint16, ok bool) {
	if bits.OnesCount16(syndrome) <= 3 {
		return 0, syndrome, true
	}
	for i, row := range golayRows {
		if bits.OnesCount16(syndrome^row) <= 2 {
			return 0x800 >> i, syndrome ^ row, true
		}
	}
	return 0, 0, false
}
