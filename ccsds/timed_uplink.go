package ccsds

import (
	"cmp"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

// Sizes of a segment's data that leave no fill in the CLTU, for [PackTCSegments].
const (
	TIMEDLongSegment   = 1014 // table 10: a CLTU of 1178 bytes
	TIMEDMediumSegment = 125  // table 11: a CLTU of 162 bytes
)

const (
	timedUplinkUnit wire.Unit = "ccsds: TIMED uplink"

	timedAcquisitionBits = 500
	timedIdleBits        = 8
)

// TIMEDCLTU is the coding of TIMED's uplink: randomized, in the detecting mode.
// The memo gives only the length of the tail, which is taken to be [CLTUTail].
var TIMEDCLTU = timedCLTU(0)

func timedCLTU(tail uint64) CLTUCodec { return CLTUCodec{Randomizer: fec.TC, Tail: tail} }

// TIMEDUplinkOptions configures a [TIMEDUplinkWriter] or a [TIMEDUplinkReader].
type TIMEDUplinkOptions struct {
	Soft bool   // the stream is soft symbols, not packed bits
	Tail uint64 // 0 means CLTUTail
}

// TIMEDUplinkWriter sends the uplink of tables 10 to 12: 500 bits of
// acquisition, then each frame in a CLTU of its own, with 8 idle bits after it.
type TIMEDUplinkWriter struct {
	cltus CLTUWriter
}

// NewTIMEDUplinkWriter writes to w. A wrong configuration is the error of every call.
func NewTIMEDUplinkWriter(w io.Writer, opts TIMEDUplinkOptions) *TIMEDUplinkWriter {
	sequences := CLTUWriterOptions{Soft: opts.Soft, AcquisitionBits: timedAcquisitionBits, IdleBits: timedIdleBits}
	return &TIMEDUplinkWriter{*NewCLTUWriter(w, timedCLTU(opts.Tail), sequences)}
}

// Write sends an encoded [TIMEDCommandFrame] or [TIMEDCCDFrame], such as a
// [TIMEDSCF] holds, and refuses anything else. It adds no no-op.
func (u *TIMEDUplinkWriter) Write(frame []byte) error {
	if _, err := decodeTIMEDCommand(frame); err != nil {
		return err
	}
	return u.cltus.Write(frame)
}

// WriteRelay sends a relay command and the no-op that must follow it (table
// 12), in one write. The no-op may be any CCD command that is not a relay
// command. The memo lists neither kind, so the caller must know them.
func (u *TIMEDUplinkWriter) WriteRelay(relay TIMEDCCDFrame, noOp uint16) error {
	if noOp == relay.Command {
		return timedUplinkUnit.Invalid("no-op", "is %04x, the relay command itself", noOp)
	}
	var room [timedCCDFrameLen]byte
	for _, relay.Command = range [...]uint16{relay.Command, noOp} {
		frame, err := relay.AppendBinary(room[:0])
		if err == nil {
			err = u.cltus.queue(frame)
		}
		if err != nil {
			return err
		}
	}
	return u.cltus.send()
}

// Close sends the last four idle bits, which the 500 leave over, and four more
// to fill their byte. It leaves the underlying writer open.
func (u *TIMEDUplinkWriter) Close() error { return u.cltus.Close() }

// TIMEDUplinkFrame is the one frame of a CLTU, as a [TIMEDUplinkReader] received it.
type TIMEDUplinkFrame struct {
	Frame TCFrame // for a FARM and a TCSegmentAssembler, unless CCD is set
	// Bytes is the frame without fill: for DecodeTIMEDCCDFrame if CCD is set,
	// and otherwise for DecodeTIMEDCommandFrame.
	Bytes    []byte
	CCD      bool
	Offset   int64 // the place of the start sequence's first bit
	Inverted bool
}

// TIMEDUplinkReader reads the uplink of tables 10 to 12, at any bit offset and
// in either polarity, and checks each frame against table 8 or 9.
type TIMEDUplinkReader struct {
	cltus     CLTUReader
	badFrames int64
}

// NewTIMEDUplinkReader reads an uplink from r.
func NewTIMEDUplinkReader(r io.Reader, opts TIMEDUplinkOptions) *TIMEDUplinkReader {
	limit := CLTUReaderOptions{Soft: opts.Soft, MaxSize: MaxTCFrameSize + cltuDataLen - 1}
	return &TIMEDUplinkReader{cltus: *NewCLTUReader(r, timedCLTU(opts.Tail), limit)}
}

// All yields each frame as soon as its CLTU has ended, valid until the next.
// One that is damaged comes with its error, as far as it was received.
func (u *TIMEDUplinkReader) All() iter.Seq2[TIMEDUplinkFrame, error] { return stream.All(u.next) }

// Stats returns the counts so far.
func (u *TIMEDUplinkReader) Stats() CLTUStats {
	s := u.cltus.Stats()
	s.CLTUs -= u.badFrames
	s.Invalid += u.badFrames
	return s
}

func (u *TIMEDUplinkReader) next() (TIMEDUplinkFrame, error) {
	cltu, err := u.cltus.next()
	f := TIMEDUplinkFrame{Offset: cltu.Offset, Inverted: cltu.Inverted}
	if cltu.Data == nil {
		return f, err
	}
	size := min(len(cltu.Data), max(timedCommandSize(cltu.Data), tcHeaderLen))
	f.Bytes, f.CCD = cltu.Data[:size:size], timedIsCCD(cltu.Data)
	var frameErr error
	f.Frame, frameErr = decodeTIMEDCommand(f.Bytes)
	if extra := len(cltu.Data) - size; frameErr == nil && extra >= cltuDataLen {
		frameErr = timedUplinkUnit.Invalid("CLTU", "has %d bytes after its one frame", extra)
	}
	if err == nil && frameErr != nil {
		u.badFrames++
	}
	return f, cmp.Or(err, wire.At(frameErr, satcodec.Bit, f.Offset))
}
