//go:build libfec

package main

/*
#cgo LDFLAGS: -lfec -lm
#include <fec.h>

static void *viterbi_new(int bits) {
	int ccsds[2] = {V27POLYB, -V27POLYA};
	void *decoder = create_viterbi27(bits);
	set_viterbi27_polynomial(ccsds);
	return decoder;
}

static void viterbi_block(void *decoder, unsigned char *symbols, unsigned char *data, int bits) {
	init_viterbi27(decoder, 0);
	update_viterbi27_blk(decoder, symbols, bits + 6);
	chainback_viterbi27(decoder, data, bits, 0);
}
*/
import "C"

// libfecViterbi returns a function that decodes the soft symbols of a terminated
// block in the CCSDS convention, and one that frees the decoder. Only the
// decoding itself is left to the first, so that it can be timed.
func libfecViterbi(soft []byte) (decode func() []byte, free func()) {
	symbols := make([]byte, len(soft))
	for i, symbol := range soft {
		symbols[i] = symbol + 128
	}
	data := make([]byte, len(soft)/16-1)
	bits := C.int(8 * len(data))
	decoder := C.viterbi_new(bits)
	decode = func() []byte {
		C.viterbi_block(decoder, (*C.uchar)(&symbols[0]), (*C.uchar)(&data[0]), bits)
		return data
	}
	return decode, func() { C.delete_viterbi27(decoder) }
}

// libfecDecodeSoft decodes one terminated block, tracing back from its very end.
func libfecDecodeSoft(soft []byte) []byte {
	decode, free := libfecViterbi(soft)
	defer free()
	return decode()
}
