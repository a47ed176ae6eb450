package ccsds

import (
	"io"

	"github.com/satcodec/satcodec/fec"
)

// hardReader decides soft symbols and packs the bits. Zeros fill the last byte.
type hardReader struct {
	r       io.Reader
	symbols []byte // begins with those left over from the last read
	left    int
}

func (h *hardReader) Read(p []byte) (int, error) {
	const bufferSize = 32 << 10
	if h.symbols == nil {
		h.symbols = make([]byte, bufferSize)
	}
	for len(p) > 0 {
		got, err := h.r.Read(h.symbols[h.left : 8*min(len(p), bufferSize/8)])
		held := h.left + got
		whole := held &^ 7
		if err != nil {
			whole = held
		}
		n := len(fec.AppendHard(p[:0], h.symbols[:whole]))
		h.left = copy(h.symbols, h.symbols[whole:held])
		if n > 0 || got == 0 || err != nil {
			return n, err
		}
	}
	return 0, nil
}

// nrzmReader undoes NRZ-M.
type nrzmReader struct {
	r    io.Reader
	code fec.NRZM
}

func (n *nrzmReader) Read(p []byte) (int, error) {
	got, err := n.r.Read(p)
	n.code.Decode(p[:0], p[:got])
	return got, err
}

// bitsOf undoes the codes that run on across CADUs.
func (l *Link) bitsOf(r io.Reader, soft bool) io.Reader {
	switch {
	case r == nil:
		return nil
	case l.Convolutional != nil:
		r = fec.NewViterbiReader(r, *l.Convolutional, fec.ViterbiReaderOptions{Hard: !soft})
	case soft:
		r = &hardReader{r: r}
	}
	if l.NRZM {
		r = &nrzmReader{r: r}
	}
	return r
}
