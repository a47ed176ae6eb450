package hritdcs

import (
	"encoding/binary"
	"time"

	"github.com/satcodec/satcodec/internal/wire"
)

// Where the fields of a message block begin.
const (
	messageStartAt = 12
	messageDataAt  = 39
)

// Message is what a platform sent and how it was received (section 3.3). After
// the block's id and length come, in bits, each word from its lowest bit up:
//
//	sequence:24  rate:3 flags:5  ARM:8  address:32  start:56  end:56
//	signal:10 _:6  frequency:14 _:2  phase noise:12 _:2 modulation:2
//	good phase:8  channel:10 _:2 spacecraft:4  source:16  secondary:16  data
type Message struct {
	Sequence        uint32 // one count, modulo 1<<24, for messages and missed ones
	Rate            Rate
	Flags           Flags
	ARM             ARM
	Address         Address   // after correction
	Start           time.Time // when the carrier was first detected
	End             time.Time // when it was lost
	Signal          uint16    // 0.1 dBm EIRP
	FrequencyOffset int16     // 0.1 Hz from the channel's center
	PhaseNoise      uint16    // 0.01 degree RMS
	Modulation      Modulation
	GoodPhase       uint8 // 0.5 percent
	Channel         uint16
	Spacecraft      Spacecraft
	Source          Source
	SecondarySource [2]byte // not yet defined
	Reserved        MessageReserved
	Data            []byte // as received, flag word and parity bits included: see [Block.Payload]
}

// MessageReserved holds the unused bits above four fields of a [Message].
type MessageReserved struct {
	Signal, FrequencyOffset, PhaseNoise, Channel uint8
}

// SignalDBm is the strength of the signal, as EIRP.
func (m Message) SignalDBm() float64 { return float64(m.Signal) / 10 }

// FrequencyOffsetHz is the distance of the carrier from the channel's center.
func (m Message) FrequencyOffsetHz() float64 { return float64(m.FrequencyOffset) / 10 }

// PhaseNoiseDegrees is the RMS phase noise.
func (m Message) PhaseNoiseDegrees() float64 { return float64(m.PhaseNoise) / 100 }

// GoodPhasePercent is the share of symbols whose phase was good.
func (m Message) GoodPhasePercent() float64 { return float64(m.GoodPhase) / 2 }

// Quality is good from 85 percent of good phase, and fair from 75. Section
// 3.3.1.9 gives both 70 and 75 for the lower limit; OpenDCS takes 75.
func (m Message) Quality() Quality {
	switch {
	case m.GoodPhase >= 2*85:
		return QualityGood
	case m.GoodPhase >= 2*75:
		return QualityFair
	}
	return QualityPoor
}

// parse takes a block without its CRC, of at least messageDataAt bytes. It runs
// for every message, so it does without the cursor.
func (m *Message) parse(b []byte) (err error) {
	le := binary.LittleEndian
	signal, frequency, phase := le.Uint16(b[26:]), le.Uint16(b[28:]), le.Uint16(b[30:])
	m.Sequence, m.Rate, m.Flags = parseSequence(b)
	m.ARM = ARM(b[7])
	m.Address = Address(le.Uint32(b[8:]))
	m.Start, m.End, err = parseSpan(b, messageStartAt, "carrier start", "message end")
	m.Signal, m.Reserved.Signal = signal&0x3FF, uint8(signal>>10)
	m.FrequencyOffset, m.Reserved.FrequencyOffset = int16(frequency<<2)>>2, uint8(frequency>>14)
	m.PhaseNoise, m.Reserved.PhaseNoise = phase&0xFFF, uint8(phase>>12&3)
	m.Modulation = Modulation(modulationOfCode[phase>>14])
	m.GoodPhase = b[32]
	m.Channel, m.Reserved.Channel, m.Spacecraft = parseChannel(b[33:])
	m.Source = Source(b[35:])
	m.SecondarySource = [2]byte(b[37:])
	m.Data = b[messageDataAt:len(b):len(b)]
	return err
}

func (m *Message) put(w *wire.Writer) {
	putSequence(w, m.Sequence, m.Rate, m.Flags)
	wire.PutLE(w, "ARM", 8, m.ARM)
	wire.PutLE(w, "address", 32, m.Address)
	putBCDTime(w, "carrier start", m.Start)
	putBCDTime(w, "message end", m.End)
	wire.PutLE(w, "signal", 10, m.Signal)
	wire.PutLE(w, "reserved", 6, m.Reserved.Signal)
	wire.PutLE(w, "frequency offset", 14, m.FrequencyOffset)
	wire.PutLE(w, "reserved", 2, m.Reserved.FrequencyOffset)
	wire.PutLE(w, "phase noise", 12, m.PhaseNoise)
	wire.PutLE(w, "reserved", 2, m.Reserved.PhaseNoise)
	wire.PutLE(w, "modulation", 2, codeOf(w, "modulation", m.Modulation, modulationOfCode))
	wire.PutLE(w, "good phase", 8, m.GoodPhase)
	putChannel(w, m.Channel, m.Reserved.Channel, m.Spacecraft)
	w.Bytes(m.Source[:])
	w.Bytes(m.SecondarySource[:])
	w.Bytes(m.Data)
}
