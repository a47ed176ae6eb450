package wav

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
	"slices"
)

// SampleSize is the bytes of one sample in the streams of Floats and Channel.
const SampleSize = 4

// Floats gives the samples as little-endian float32s, the channels in turn.
// Of a stereo file, that is cf32.
func (w *Reader) Floats() io.Reader {
	var samples []float32
	return buffered(func(p []byte) (int, error) {
		samples = slices.Grow(samples[:0], len(p)/SampleSize)[:len(p)/SampleSize]
		n, err := w.Read(samples)
		for i, x := range samples[:n] {
			binary.LittleEndian.PutUint32(p[SampleSize*i:], math.Float32bits(x))
		}
		return SampleSize * n, err
	})
}

// Channel picks one channel, counted from 0, out of a stream like that of Floats.
func Channel(floats io.Reader, channel, channels int) io.Reader {
	if channels == 1 {
		return floats
	}
	size := SampleSize * channels
	var frames []byte
	return buffered(func(p []byte) (int, error) {
		frames = slices.Grow(frames[:0], len(p)/size*size)[:len(p)/size*size]
		got, err := io.ReadAtLeast(floats, frames, size)
		if rest := (size - got%size) % size; err == nil && rest > 0 {
			rest, err = io.ReadFull(floats, frames[got:got+rest])
			got += rest
		}
		for i := range got / size {
			copy(p[SampleSize*i:], frames[i*size+SampleSize*channel:][:SampleSize])
		}
		if err == io.ErrUnexpectedEOF { // only that of the calls above.
			err = io.EOF
		}
		return got / size * SampleSize, err
	})
}

// buffered spares read from buffers too small for a sample of each channel.
func buffered(read readerFunc) io.Reader { return bufio.NewReaderSize(read, 32<<10) }

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }
