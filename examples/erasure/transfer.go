package main

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/fec"
)

// The data of a packet is as follows. With CSP's header and CRC, it fits the 223
// bytes of a radio frame.
//
//	file size 4 | packet number 4 | piece of the file, or parity 200
const (
	headerSize = 8
	pieceSize  = 200

	dataPerGroup    = 48
	packetsPerGroup = 64
	bytesPerGroup   = dataPerGroup * pieceSize

	maxFileSize = 64 << 20 // one packet makes the receiver allocate the whole file
)

var (
	code = fec.ErasureCode{Data: dataPerGroup, Parity: packetsPerGroup - dataPerGroup}
	// The erasure code trusts every packet that it is given. A CRC that the flags
	// announce would be lost with one wrong flag, so the link has its own.
	downlink = csp.Link{LinkCRC: csp.LinkCRCWhole}
)

// groupCount is never 0, so that even an empty file is announced.
func groupCount(fileSize int) int { return max(1, (fileSize+bytesPerGroup-1)/bytesPerGroup) }

// split returns the CSP packets for a file, whose last group is filled with zeros.
func split(file []byte) (packets [][]byte, err error) {
	if len(file) > maxFileSize {
		return nil, fmt.Errorf("the file is %d bytes, want at most %d", len(file), maxFileSize)
	}
	padded := make([]byte, groupCount(len(file))*bytesPerGroup)
	copy(padded, file)
	for part := range slices.Chunk(padded, bytesPerGroup) {
		group, err := code.Encode(slices.Collect(slices.Chunk(part, pieceSize)))
		if err != nil {
			return nil, err
		}
		for _, piece := range group {
			packet, err := wrap(uint32(len(file)), uint32(len(packets)), piece)
			if err != nil {
				return nil, err
			}
			packets = append(packets, packet)
		}
	}
	return packets, nil
}

func wrap(fileSize, number uint32, piece []byte) ([]byte, error) {
	header := binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(nil, fileSize), number)
	return downlink.Encode(csp.Packet{Source: 1, Destination: 10, DestinationPort: 9, Data: append(header, piece...)})
}

// A receiver collects the packets of one file, in any order.
type receiver struct {
	fileSize int
	pieces   [][]byte // by packet number; nil where none has come
}

// push keeps a reference to b, unless it refuses it.
func (r *receiver) push(b []byte) error {
	packet, err := downlink.Decode(b)
	if err != nil {
		return err
	}
	if len(packet.Data) != headerSize+pieceSize {
		return fmt.Errorf("a packet has %d bytes of data, want %d", len(packet.Data), headerSize+pieceSize)
	}
	size, number := binary.BigEndian.Uint32(packet.Data), binary.BigEndian.Uint32(packet.Data[4:])
	if size > maxFileSize || r.pieces != nil && int(size) != r.fileSize {
		return fmt.Errorf("a packet belongs to another file, of %d bytes", size)
	}
	count := groupCount(int(size)) * packetsPerGroup
	if number >= uint32(count) {
		return fmt.Errorf("a packet has number %d in a file of %d packets", number, count)
	}
	if r.pieces == nil {
		r.fileSize, r.pieces = int(size), make([][]byte, count)
	}
	r.pieces[number] = packet.Data[headerSize:]
	return nil
}

// file restores what it can, and leaves zeros for the rest.
func (r *receiver) file() ([]byte, error) {
	if r.pieces == nil {
		return nil, errors.New("no packet arrived")
	}
	var file []byte
	holes := 0
	for group := range slices.Chunk(r.pieces, packetsPerGroup) {
		pieces, err := code.Decode(group)
		if err != nil && !errors.Is(err, fec.ErrUncorrectable) {
			return nil, err
		}
		for _, piece := range pieces {
			if piece == nil {
				piece = make([]byte, pieceSize)
				if len(file) < r.fileSize {
					holes++
				}
			}
			file = append(file, piece...)
		}
	}
	if holes > 0 {
		return file[:r.fileSize], fmt.Errorf("%d pieces of the file are missing: %w", holes, fec.ErrUncorrectable)
	}
	return file[:r.fileSize], nil
}
