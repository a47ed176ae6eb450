package hritdcs

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/internal/stream"
	"github.com/satcodec/satcodec/internal/wire"
)

const (
	assemblerUnit     wire.Unit = "hritdcs: file assembler"
	usualMaxTransport           = 8 << 20
	usualMaxPending             = 32
)

// FileAssemblerOptions configures a [FileAssembler].
type FileAssemblerOptions struct {
	// AllTypes delivers images and other files too. Without it they are passed
	// over from their first packet on, and never buffered.
	AllTypes   bool
	MaxSize    int // bytes of Data in a file; 0 means 8 MiB
	MaxPending int // files in progress; 0 means 32
}

// FileAssemblerStats counts what a [FileAssembler] has found and lost.
type FileAssemblerStats struct {
	Frames     ccsds.PacketAssemblerStats // of PushFrame
	Packets    int64                      // idle ones left out
	BadCRC     int64                      // packets; those of skipped files are not checked
	Repeated   int64                      // frames and packets that came twice in a row
	Files      int64                      // delivered whole
	Damaged    int64                      // DCS files delivered in part
	Lost       int64                      // other files with a fault, and any over a limit
	OtherFiles int64                      // skipped
}

// FileAssembler joins the packets of each APID into files.
//
// A DCS file that has lost packets, even its first, is delivered as Damaged
// along with the error. Any other file with a fault is dropped. A frame or
// packet that comes twice in a row is counted and is no error.
type FileAssembler struct {
	opts         FileAssemblerOptions
	wrongOptions error
	packets      *ccsds.PacketAssembler
	lastFrames   [ccsds.IdleChannel + 1]frameMark
	apids        map[uint16]*apidState
	pending      []*apidState // the longest silent first
	files        []TransportFile
	faults       []error
	lent, spare  [][]byte // buffers: of the files last delivered, and free
	stats        FileAssemblerStats
}

// frameMark tells a repeated frame from another with the same count.
type frameMark struct {
	seen  bool
	count uint64
	ends  [2]uint64
}

type apidState struct {
	mode  gathering
	seen  bool
	count uint16 // of the last packet,
	crc   uint16 // and its CRC
	file  TransportFile
}

type gathering uint8

const (
	noFile gathering = iota
	keeping
	skipping
)

// NewFileAssembler starts with no file begun. Wrong options are the error of every Push.
func NewFileAssembler(opts FileAssemblerOptions) *FileAssembler {
	a := &FileAssembler{opts: opts}
	a.begin()
	return a
}

// begin takes back what the last call lent.
func (a *FileAssembler) begin() {
	if a.apids == nil {
		a.apids, a.packets = map[uint16]*apidState{}, ccsds.NewPacketAssembler(ccsds.PacketAssemblerOptions{})
		a.wrongOptions = cmp.Or(
			resolveLimit(assemblerUnit, "MaxSize", &a.opts.MaxSize, usualMaxTransport),
			resolveLimit(assemblerUnit, "MaxPending", &a.opts.MaxPending, usualMaxPending))
	}
	a.spare, a.lent = append(a.spare, a.lent...), a.lent[:0]
	a.files, a.faults = a.files[:0], a.faults[:0]
}

// Push takes the next packet and returns the files that it ends, with an error
// for whatever was lost. They may point into the packet's Data, and are valid
// until the next call.
func (a *FileAssembler) Push(p ccsds.Packet) ([]TransportFile, error) {
	if a.begin(); a.wrongOptions != nil {
		return nil, a.wrongOptions
	}
	a.add(&p)
	return a.files, errors.Join(a.faults...)
}

// PushFrame is Push for all the packets that end in a frame, such as a VCDU
// that [VCDU] has decoded. A lost frame costs the packets that it touches.
func (a *FileAssembler) PushFrame(f ccsds.Frame) ([]TransportFile, error) {
	if a.begin(); a.wrongOptions != nil {
		return nil, a.wrongOptions
	}
	if a.repeats(&f) {
		a.stats.Repeated++
		return nil, nil
	}
	packets, err := a.packets.Push(f)
	if err != nil {
		a.faults = append(a.faults, err)
	}
	for i := range packets {
		a.add(&packets[i])
	}
	return a.files, errors.Join(a.faults...)
}

func (a *FileAssembler) repeats(f *ccsds.Frame) bool {
	if f.VirtualChannel >= ccsds.IdleChannel || len(f.Data) < 8 {
		return false
	}
	le, last := binary.LittleEndian, &a.lastFrames[f.VirtualChannel]
	mark := frameMark{true, f.Count, [...]uint64{le.Uint64(f.Data), le.Uint64(f.Data[len(f.Data)-8:])}}
	repeated := mark == *last
	*last = mark
	return repeated
}

// Flush ends the input, and with it the files in progress.
func (a *FileAssembler) Flush() ([]TransportFile, error) {
	a.begin()
	if _, err := a.packets.Flush(); err != nil {
		a.faults = append(a.faults, err)
	}
	for len(a.pending) > 0 {
		s := a.pending[0]
		a.damage(s, satcodec.ErrTruncated, "file", "is cut by the end of the input, after %d bytes", len(s.file.Data))
		a.finish(s)
	}
	clear(a.apids)
	clear(a.lastFrames[:])
	return a.files, errors.Join(a.faults...)
}

// Stats returns the counts so far.
func (a *FileAssembler) Stats() FileAssemblerStats {
	stats := a.stats
	if a.packets != nil {
		stats.Frames = a.packets.Stats()
	}
	return stats
}

func (a *FileAssembler) add(p *ccsds.Packet) {
	if p.APID >= ccsds.IdleAPID {
		return
	}
	a.stats.Packets++
	s := a.apids[p.APID]
	if s == nil {
		s = &apidState{file: TransportFile{APID: p.APID}}
		a.apids[p.APID] = s
	}
	var crc uint16
	if len(p.Data) >= crc16Len {
		crc = binary.BigEndian.Uint16(p.Data[len(p.Data)-crc16Len:])
	}
	if s.seen && p.Count == s.count && crc == s.crc {
		a.stats.Repeated++
		return
	}
	want := (s.count + 1) & packetCountMask
	s.seen, s.count, s.crc = true, p.Count, crc

	first := p.Sequence == ccsds.FirstSegment || p.Sequence == ccsds.Unsegmented
	switch {
	case s.mode == keeping && first:
		a.damage(s, satcodec.ErrTruncated, "last packet", "is missing, after %d bytes", len(s.file.Data))
		a.finish(s)
	case s.mode == keeping && p.Count != want:
		a.damage(s, satcodec.ErrTruncated, "packet count", "is %d, want %d", p.Count, want)
	case first || p.Count != want:
		s.mode = noFile
	}
	if s.mode != skipping {
		a.take(s, p, first)
	}
	if p.Sequence == ccsds.LastSegment || p.Sequence == ccsds.Unsegmented {
		a.finish(s)
	}
}

// take adds a packet's data to its file, or starts one.
func (a *FileAssembler) take(s *apidState, p *ccsds.Packet, first bool) {
	data, err := packetCRC.Decode(p.Data)
	if err != nil {
		a.stats.BadCRC++
		a.faults = append(a.faults, s.unit().Mismatch(err, wire.Nowhere, "packet CRC"))
	}
	// Of a corrupted packet only blocks can be believed, each by its own CRC.
	usable := err == nil || holdsBlock(data, false)
	if s.mode == noFile {
		s.file = TransportFile{APID: p.APID}
		if first && usable && len(data) >= transportHeaderLen {
			s.file.Counter, s.file.Bits = binary.BigEndian.Uint16(data), binary.BigEndian.Uint64(data[2:])
			data = data[transportHeaderLen:]
		} else {
			first = false
		}
		if !a.start(s, data, first, err == nil, usable) {
			return
		}
	}
	if err != nil {
		a.spoil(s)
	}
	if s.mode == keeping && usable {
		a.keep(s, data, p.Sequence == ccsds.Unsegmented)
	}
}

// start decides whether a file is kept.
func (a *FileAssembler) start(s *apidState, data []byte, first, sound, usable bool) bool {
	s.mode = skipping
	switch {
	case !usable:
		a.stats.Lost++
	case !sound:
		s.mode, s.file.Damaged = keeping, true
	case first && (a.opts.AllTypes || len(data) <= lritTypeAt || isWrappedDCS(data)):
		s.mode = keeping
	case first:
		a.stats.OtherFiles++
	case holdsBlock(data, true):
		s.mode, s.file.Damaged = keeping, true
		a.fault(s, satcodec.ErrTruncated, "first packet", "is missing")
	case a.opts.AllTypes:
		a.stats.Lost++
		a.fault(s, satcodec.ErrTruncated, "first packet", "is missing")
	default:
		a.stats.OtherFiles++
	}
	return s.mode == keeping
}

// holdsBlock reports a sound message or missed block, or else a legacy record, anywhere in data.
func holdsBlock(data []byte, orLegacy bool) bool {
	r := Reader{in: textWindow{stream.Over(data), maxTextData}}
	for at, c := range data {
		if (c == messageID || c == missedID) && (r.knownBlockAt(at) && r.soundBlockAt(at) > 0 || orLegacy && r.legacyAt(at)) {
			return true
		}
	}
	return false
}

func (a *FileAssembler) keep(s *apidState, data []byte, whole bool) {
	switch i := slices.Index(a.pending, s); {
	case len(data) > a.opts.MaxSize-len(s.file.Data):
		a.fault(s, satcodec.ErrLimit, "file", "is more than %d bytes", a.opts.MaxSize)
		a.drop(s)
		return
	case i >= 0:
		a.pending = slices.Delete(a.pending, i, i+1)
	case whole:
		s.file.Data = data
		return
	default:
		a.makeRoom()
		if last := len(a.spare) - 1; last >= 0 {
			s.file.Data, a.spare = a.spare[last][:0], a.spare[:last]
		}
	}
	a.pending, s.file.Data = append(a.pending, s), append(s.file.Data, data...)
}

// makeRoom gives up the file that has been silent longest, if it must.
func (a *FileAssembler) makeRoom() {
	if len(a.pending) == a.opts.MaxPending {
		s := a.pending[0]
		a.damage(s, satcodec.ErrLimit, "file", "is given up: more than %d are in progress", a.opts.MaxPending)
		a.finish(s)
		s.mode = skipping
	}
}

func (a *FileAssembler) finish(s *apidState) {
	if s.mode == keeping {
		f := &s.file
		have := 8 * uint64(len(f.Data))
		if !f.Damaged && f.IsDCS() && f.Bits != have {
			a.damage(s, satcodec.ErrInvalid, "length", "is %d bits, but %d came", f.Bits, have)
		}
		if f.Bits == have {
			f.Bits = 0
		}
		a.deliver(*f)
	}
	a.release(s)
	s.mode = noFile
}

func (a *FileAssembler) deliver(f TransportFile) {
	switch {
	case f.Damaged:
		a.stats.Damaged++
	case f.IsDCS() || a.opts.AllTypes:
		a.stats.Files++
	default:
		a.stats.OtherFiles++
		return
	}
	f.Data = slices.Clip(f.Data)
	a.files = append(a.files, f)
}

func (a *FileAssembler) damage(s *apidState, kind error, field, detail string, args ...any) {
	a.fault(s, kind, field, detail, args...)
	a.spoil(s)
}

// spoil marks a DCS file that has a fault, and drops any other.
func (a *FileAssembler) spoil(s *apidState) {
	if s.file.Damaged = s.file.IsDCS(); !s.file.Damaged {
		a.drop(s)
	}
}

func (a *FileAssembler) drop(s *apidState) {
	a.stats.Lost++
	a.release(s)
	s.mode = skipping
}

func (a *FileAssembler) release(s *apidState) {
	if i := slices.Index(a.pending, s); i >= 0 {
		a.pending, a.lent = slices.Delete(a.pending, i, i+1), append(a.lent, s.file.Data)
	}
	s.file.Data = nil
}

func (a *FileAssembler) fault(s *apidState, kind error, field, detail string, args ...any) {
	a.faults = append(a.faults, s.unit().Errorf(kind, wire.Nowhere, field, detail, args...))
}

func (s *apidState) unit() wire.Unit { return wire.Unit(fmt.Sprintf("hritdcs: APID %d", s.file.APID)) }
