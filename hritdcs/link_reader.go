package hritdcs

import (
	"errors"
	"io"
	"iter"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
)

// LinkReaderOptions configures a [LinkReader].
type LinkReaderOptions struct {
	Soft bool // the input is soft symbols, not packed bits
	// VCDUs says that the input is frames back to back, with no marker and no
	// coding. Of the link, only Frame is then used.
	VCDUs bool
	Files FileAssemblerOptions
}

// LinkStats counts what a [LinkReader] has read.
type LinkStats struct {
	CADUs ccsds.CADUStats // with VCDUs, only its FrameStats
	Files FileAssemblerStats
}

// LinkReader reads the files of a broadcast. It joins a reader of package ccsds
// to a [FileAssembler]; compose those yourself to see the frames as well.
type LinkReader struct {
	frames    iter.Seq2[ccsds.Frame, error]
	linkStats func() ccsds.CADUStats
	assembler *FileAssembler
	// What is due to be yielded, in this order.
	fault  error
	files  []TransportFile
	broken error // of the input or the configuration
	ended  bool
}

// NewLinkReader reads from r a link such as [HRITLink].
func NewLinkReader(r io.Reader, link ccsds.Link, opts LinkReaderOptions) *LinkReader {
	l := &LinkReader{assembler: NewFileAssembler(opts.Files)}
	l.broken, l.ended = l.assembler.wrongOptions, l.assembler.wrongOptions != nil
	if opts.VCDUs {
		frames := ccsds.NewFrameReader(r, link.Frame, ccsds.FrameReaderOptions{})
		l.frames = frames.All()
		l.linkStats = func() ccsds.CADUStats { return ccsds.CADUStats{FrameStats: frames.Stats()} }
		return l
	}
	cadus := ccsds.NewCADUReader(r, link, ccsds.CADUReaderOptions{Soft: opts.Soft})
	l.linkStats = cadus.Stats
	l.frames = func(yield func(ccsds.Frame, error) bool) {
		for cadu, err := range cadus.All() {
			if !yield(cadu.Frame, err) {
				return
			}
		}
	}
	return l
}

// All yields each file as soon as its last packet is in. An error comes alone,
// so a Damaged file follows the error about it. Data is valid until the next.
func (l *LinkReader) All() iter.Seq2[TransportFile, error] {
	return func(yield func(TransportFile, error) bool) {
		if !l.drain(yield) || l.ended || l.frames == nil {
			return
		}
		var broken error
		for frame, err := range l.frames {
			if err == nil {
				l.files, l.fault = l.assembler.PushFrame(frame)
			} else if l.fault = err; !isFault(err) {
				l.fault, broken = nil, err
			}
			if !l.drain(yield) {
				return
			}
		}
		l.files, l.fault = l.assembler.Flush()
		l.broken, l.ended = broken, true
		l.drain(yield)
	}
}

func isFault(err error) bool {
	var fault *satcodec.Error
	return errors.As(err, &fault)
}

func (l *LinkReader) drain(yield func(TransportFile, error) bool) bool {
	for {
		var file TransportFile
		var err error
		switch {
		case l.fault != nil:
			err, l.fault = l.fault, nil
		case len(l.files) > 0:
			file, l.files = l.files[0], l.files[1:]
		case l.broken != nil:
			err, l.broken = l.broken, nil
		default:
			return true
		}
		if !yield(file, err) {
			return false
		}
	}
}

// Stats returns the counts so far.
func (l *LinkReader) Stats() LinkStats {
	if l.frames == nil {
		return LinkStats{}
	}
	return LinkStats{CADUs: l.linkStats(), Files: l.assembler.Stats()}
}
