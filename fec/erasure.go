package fec

import (
	"fmt"
	"slices"

	"github.com/klauspost/reedsolomon"
)

// maxErasurePackets is the size of the field. Beyond it, package reedsolomon
// would silently change to another code.
const maxErasurePackets = 256

// ErasureCode restores whole packets that were lost. A group is Data packets of
// one length followed by Parity more, and any Data of them give back the first.
//
// It finds no errors: the link must drop damaged packets, and tell each one's
// place in its group. The code is the Cauchy code of
// github.com/klauspost/reedsolomon: in GF(256) modulo 0x11D, parity packet r of
// the group is the sum of each data packet c divided by r xor c.
type ErasureCode struct {
	Data, Parity int // packets a group: at least 1 of each, and at most 256 together
}

// Encode returns the group for Data packets: those packets themselves, and then
// the parity packets.
func (c ErasureCode) Encode(packets [][]byte) ([][]byte, error) {
	coder, err := c.coder()
	if err != nil {
		return nil, err
	}
	size, present, err := measurePackets(packets, c.Data)
	if err != nil {
		return nil, err
	}
	if present < c.Data {
		return nil, fmt.Errorf("%w: erasure code: packet %d is empty", ErrInvalid, slices.IndexFunc(packets, isLost))
	}
	group := borrowPackets(packets, c.Data+c.Parity)
	for i := c.Data; i < len(group); i++ {
		group[i] = make([]byte, size)
	}
	if err := coder.Encode(group); err != nil {
		return nil, erasureFault(err)
	}
	return group, nil
}

// Decode returns the Data packets of a group in which the lost ones are nil or
// empty. Those that arrived are not copied. With [ErrUncorrectable], when fewer
// than Data arrived, it still returns them, and nil for the others.
func (c ErasureCode) Decode(group [][]byte) ([][]byte, error) {
	coder, err := c.coder()
	if err != nil {
		return nil, err
	}
	_, present, err := measurePackets(group, c.Data+c.Parity)
	if err != nil {
		return nil, err
	}
	group = borrowPackets(group, len(group))
	data := group[:c.Data:c.Data]
	if present < c.Data {
		return data, ErrUncorrectable
	}
	if err := coder.ReconstructData(group); err != nil {
		return nil, erasureFault(err)
	}
	return data, nil
}

// coder is made for each call: a Cauchy matrix is cheap, and a cache of its
// inverses would grow with every pattern of loss.
func (c ErasureCode) coder() (reedsolomon.Encoder, error) {
	if c.Data < 1 || c.Parity < 1 || c.Data > maxErasurePackets-c.Parity {
		return nil, fmt.Errorf("%w: erasure code: Data is %d and Parity %d, want at least 1 of each and at most %d together",
			ErrInvalid, c.Data, c.Parity, maxErasurePackets)
	}
	coder, err := reedsolomon.New(c.Data, c.Parity,
		reedsolomon.WithCauchyMatrix(), reedsolomon.WithInversionCache(false), reedsolomon.WithMaxGoroutines(1))
	if err != nil {
		return nil, erasureFault(err)
	}
	return coder, nil
}

func erasureFault(err error) error { return fmt.Errorf("%w: erasure code: %w", ErrInvalid, err) }

func isLost(packet []byte) bool { return len(packet) == 0 }

// measurePackets returns the common length and the number of those not lost.
func measurePackets(packets [][]byte, count int) (size, present int, err error) {
	if len(packets) != count {
		return 0, 0, fmt.Errorf("%w: erasure code: %d packets, want %d", ErrInvalid, len(packets), count)
	}
	for i, packet := range packets {
		if isLost(packet) {
			continue
		}
		if present > 0 && len(packet) != size {
			return 0, 0, fmt.Errorf("%w: erasure code: packet %d is %d bytes, want %d like those before it",
				ErrInvalid, i, len(packet), size)
		}
		size = len(packet)
		present++
	}
	return size, present, nil
}

// borrowPackets lists packets without their spare capacity, into which package
// reedsolomon would restore a lost one.
func borrowPackets(packets [][]byte, count int) [][]byte {
	borrowed := make([][]byte, count)
	for i, packet := range packets {
		if !isLost(packet) {
			borrowed[i] = slices.Clip(packet)
		}
	}
	return borrowed
}
