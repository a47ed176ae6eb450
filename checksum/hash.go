package checksum

import "hash"

// New returns a running checksum. Its Sum appends Size bytes, high byte first.
func (a Algorithm) New() hash.Hash32 {
	return &digest{a, a.start()}
}

type digest struct {
	algorithm Algorithm
	state     uint32
}

func (d *digest) Write(b []byte) (int, error) {
	d.state = d.algorithm.update(d.state, b)
	return len(b), nil
}

func (d *digest) Sum(dst []byte) []byte {
	return Trailer{Algorithm: d.algorithm}.put(dst, d.Sum32())
}

func (d *digest) Sum32() uint32  { return d.algorithm.finish(d.state) }
func (d *digest) Reset()         { d.state = d.algorithm.start() }
func (d *digest) Size() int      { return d.algorithm.Size() }
func (d *digest) BlockSize() int { return 1 }
