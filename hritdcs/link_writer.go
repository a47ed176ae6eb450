package hritdcs

import (
	"io"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/wire"
)

const linkUnit wire.Unit = "hritdcs: link"

// LinkWriterOptions configures a [LinkWriter].
type LinkWriterOptions struct {
	Soft  bool // write soft symbols, not packed bits
	VCDUs bool // write frames back to back, with no marker and no coding
}

// LinkWriter broadcasts files, for a simulator or a test. It keeps the counts of
// packets and frames, and sends each file on the virtual channel of its APID.
type LinkWriter struct {
	multiplexer *ccsds.Multiplexer
	cadus       *ccsds.CADUWriter // nil for VCDUs
	w           io.Writer
	codec       ccsds.FrameCodec
	vcdu        []byte
	counts      map[uint16]uint16
}

// NewLinkWriter writes to w a link such as [HRITLink].
func NewLinkWriter(w io.Writer, link ccsds.Link, opts LinkWriterOptions) *LinkWriter {
	l := &LinkWriter{
		multiplexer: ccsds.NewMultiplexer(link.Frame, ccsds.MultiplexerOptions{}),
		w:           w, codec: link.Frame, counts: map[uint16]uint16{},
	}
	if !opts.VCDUs {
		l.cadus = ccsds.NewCADUWriter(w, link, ccsds.CADUWriterOptions{Soft: opts.Soft})
	}
	return l
}

// Write sends a file. Its end waits in a frame that the next file or Flush fills.
func (l *LinkWriter) Write(f TransportFile) error {
	packets, err := f.Split(l.counts[f.APID])
	if err != nil {
		return err
	}
	for _, p := range packets {
		err := l.send(func() ([]ccsds.Frame, error) { return l.multiplexer.Push(uint8(f.APID/apidsPerChannel), p) })
		if err != nil {
			return err
		}
		l.counts[f.APID] = p.Count + 1
	}
	return nil
}

// Idle sends a fill frame.
func (l *LinkWriter) Idle() error {
	return l.send(func() ([]ccsds.Frame, error) {
		frame, err := l.multiplexer.Idle()
		return []ccsds.Frame{frame}, err
	})
}

// Flush fills and sends the frames that are begun.
func (l *LinkWriter) Flush() error { return l.send(l.multiplexer.Flush) }

// Close flushes, and ends a convolutional code. It leaves the underlying writer open.
func (l *LinkWriter) Close() error {
	if err := l.Flush(); err != nil || l.cadus == nil {
		return err
	}
	return l.cadus.Close()
}

func (l *LinkWriter) send(multiplex func() ([]ccsds.Frame, error)) error {
	if l.w == nil {
		return linkUnit.Invalid("writer", "is nil")
	}
	frames, err := multiplex()
	for i := 0; i < len(frames) && err == nil; i++ {
		if l.cadus != nil {
			err = l.cadus.Write(frames[i])
		} else if l.vcdu, err = l.codec.Append(l.vcdu[:0], frames[i]); err == nil {
			_, err = l.w.Write(l.vcdu)
		}
	}
	return err
}
