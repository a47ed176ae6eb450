package orbcomm

import "github.com/satcodec/satcodec/internal/wire"

// maxParts is the most that the four bits of a count can say.
const maxParts = 15

// Part places a packet in a [Series].
type Part struct {
	Count uint8 // packets in the series
	Index uint8 // from 0
}

func (p Part) valid() bool { return p.Index < p.Count && p.Count <= maxParts }

func (p *Part) read(r *wire.Reader) {
	p.Count = wire.Bits[uint8](r, "part count", 4)
	p.Index = wire.Bits[uint8](r, "part index", 4)
}

func (p Part) write(w *wire.Writer) {
	wire.Put(w, "part count", 4, p.Count)
	wire.Put(w, "part index", 4, p.Index)
}

// Message is a message or command to subscribers, or a part of one. What its
// words mean has not been published.
type Message struct {
	Part  Part
	Tag   uint8     // four bits: 0 or 1 on OG1, 0 to 3 on OG2
	Words [3]uint32 // 20 bits each, in the order sent
}

func (m *Message) read(r *wire.Reader) {
	m.Part.read(r)
	m.Tag = wire.LE[uint8](r, "tag", 4)
	readArray(r, "word", 20, m.Words[:])
}

func (m *Message) write(w *wire.Writer) {
	m.Part.write(w)
	wire.PutLE(w, "tag", 4, m.Tag)
	writeArray(w, "word", 20, m.Words[:])
}

// readArray reads equal fields that are packed from the lowest bit up.
func readArray[T ~uint16 | ~uint32](r *wire.Reader, field string, width int, values []T) {
	for i := range values {
		values[i] = wire.LE[T](r, field, width)
	}
}

func writeArray[T ~uint16 | ~uint32](w *wire.Writer, field string, width int, values []T) {
	for _, v := range values {
		wire.PutLE(w, field, width, v)
	}
}
