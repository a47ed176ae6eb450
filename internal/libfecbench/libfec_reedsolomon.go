//go:build libfec

package main

/*
#cgo LDFLAGS: -lfec -lm
#include <fec.h>

extern unsigned char Taltab[], Tal1tab[];

// rs_block encodes or decodes each codeword of an interleaved block, as a user of
// libfec must. Parity 32 takes libfec's specialized CCSDS routines, and parity 16
// its general ones. Erasures holds 32 offsets for each codeword.
static int rs_block(unsigned char *block, int length, int interleave, int parity, int dual,
		int decode, int *erasures, int *erased) {
	int pad = 255 - length, total = 0;
	void *general = parity == 32 ? 0 : init_rs_char(8, 0x187, 120, 11, 16, pad);
	for (int w = 0; w < interleave && total >= 0; w++) {
		unsigned char word[255];
		int given = decode ? length : length - parity, n = 0;
		int *where = erased ? erasures + 32*w : 0, count = erased ? erased[w] : 0;
		for (int i = 0; i < given; i++) word[i] = block[i*interleave + w];
		if (general && dual) for (int i = 0; i < given; i++) word[i] = Tal1tab[word[i]];

		if (!decode && general) encode_rs_char(general, word, word + given);
		else if (!decode) (dual ? encode_rs_ccsds : encode_rs_8)(word, word + given, pad);
		else if (general) n = decode_rs_char(general, word, where, count);
		else n = (dual ? decode_rs_ccsds : decode_rs_8)(word, where, count, pad);

		if (general && dual) for (int i = 0; i < length; i++) word[i] = Taltab[word[i]];
		if (!decode || n > 0) for (int i = decode ? 0 : given; i < length; i++) block[i*interleave + w] = word[i];
		total = n < 0 ? -1 : total + n;
	}
	if (general) free_rs_char(general);
	return total;
}
*/
import "C"

import "github.com/satcodec/satcodec/fec"

// libfecEncode fills in the parity of a block. The code's fields must all be set.
func libfecEncode(c fec.ReedSolomon, block []byte) { libfecBlock(c, block, 0, nil, nil) }

// libfecCorrect returns libfec's count, or -1 at the first codeword that it refuses.
func libfecCorrect(c fec.ReedSolomon, block []byte, erasures []int) int {
	if len(erasures) == 0 {
		return libfecBlock(c, block, 1, nil, nil)
	}
	where, count := make([]C.int, 32*c.Interleave), make([]C.int, c.Interleave)
	for _, at := range erasures {
		w := at % c.Interleave
		where[32*w+int(count[w])] = C.int(at / c.Interleave)
		count[w]++
	}
	return libfecBlock(c, block, 1, &where[0], &count[0])
}

func libfecBlock(c fec.ReedSolomon, block []byte, decode C.int, where, count *C.int) int {
	var dual C.int
	if c.Basis == fec.Dual {
		dual = 1
	}
	return int(C.rs_block((*C.uchar)(&block[0]), C.int(len(block)/c.Interleave), C.int(c.Interleave),
		C.int(c.Parity), dual, decode, where, count))
}
