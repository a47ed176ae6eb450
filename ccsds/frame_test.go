package ccsds

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/internal/codectest"
)

var frameAnswers = []struct {
	digits string
	codec  FrameCodec
	frame  Frame
}{
	{ // A secondary header's length is its total less one: 02 leaves two bytes after itself.
		"0eaf 11 22 9803 02 a1a2 d1d2d3d4 010804ea", FrameCodec{},
		Frame{
			Spacecraft: 234, VirtualChannel: 7, Count: 0x22, Pointer: 3, TM: TMHeader{MasterCount: 0x11},
			SecondaryHeader: []byte{0xA1, 0xA2}, Data: []byte{0xD1, 0xD2, 0xD3, 0xD4}, OCF: []byte{1, 8, 4, 0xEA},
		},
	},
	{
		"0010 00 00 6000 d1", FrameCodec{},
		Frame{Spacecraft: 1, TM: TMHeader{Sync: true, PacketOrder: true, SegmentLength: 3}, Data: []byte{0xD1}},
	},
	{
		"6750 123456 c5 a1a2 07ff d1d2 010804ea", FrameCodec{Type: AOS, InsertZone: 2, OCF: true},
		Frame{
			Type: AOS, Spacecraft: 157, VirtualChannel: 16, Count: 0x123456, Pointer: NoPacketStart,
			AOS:        AOSHeader{Replay: true, CycleInUse: true, Cycle: 5},
			InsertZone: []byte{0xA1, 0xA2}, Data: []byte{0xD1, 0xD2}, OCF: []byte{1, 8, 4, 0xEA},
		},
	},
	{
		"4042 000001 00 000a d1d2", FrameCodec{Type: AOS, BitstreamChannels: 1 << 2},
		Frame{Type: AOS, Spacecraft: 1, VirtualChannel: 2, Count: 1, Pointer: 10, AOS: AOSHeader{Service: BitstreamService}, Data: []byte{0xD1, 0xD2}},
	},
	{
		"4042 000001 00 d1d2", FrameCodec{Type: AOS, AccessChannels: 1 << 2},
		Frame{Type: AOS, Spacecraft: 1, VirtualChannel: 2, Count: 1, AOS: AOSHeader{Service: AccessService}, Data: []byte{0xD1, 0xD2}},
	},
	{
		"c002a064 001a 07 01020304050607 25 0003 0001020304050607 bec2", FrameCodec{Type: USLP, FECF: true},
		Frame{
			Type: USLP, Spacecraft: 42, VirtualChannel: 3, Count: 0x01020304050607, Pointer: 3,
			USLP: USLPHeader{MAP: 2, CountBytes: 7, Rule: USLPUnitStart, Protocol: 5}, Data: []byte{0, 1, 2, 3, 4, 5, 6, 7},
		},
	},
	{
		"c002a065 e0 d1d2", FrameCodec{Type: USLP, FECF: true, TruncatedLength: 7},
		Frame{Type: USLP, Spacecraft: 42, VirtualChannel: 3, USLP: USLPHeader{MAP: 2, Truncated: true, Rule: USLPWhole}, Data: []byte{0xD1, 0xD2}},
	},
	{"313233343536373839 29b1", FrameCodec{Type: Opaque, FECF: true}, Frame{Type: Opaque, Data: []byte("123456789")}},
}

func TestFrameKnownAnswers(t *testing.T) {
	for _, c := range frameAnswers {
		knownAnswer(t, c.digits, c.codec.Decode, c.codec.Encode, c.frame)
	}
	equal(t, "valid bits", frameAnswers[3].frame.ValidBits(), 11)
	knownAnswer(t, "1d0cdd2a", DecodeCLCW, codectest.Binary, CLCW{
		Status: 7, COP: 1, VirtualChannel: 3, NoRF: true, NoBitLock: true, Wait: true, Retransmit: true, FARMBCount: 2, Reserved: true, Report: 42,
	})
	if _, err := DecodeCLCW([]byte{0x80, 0, 0, 0}); !errors.Is(err, satcodec.ErrInvalid) {
		t.Errorf("another kind of report: %v", err)
	}
}

func TestDamagedFrameComesBack(t *testing.T) {
	codec := FrameCodec{FECF: true, Spacecraft: 7}
	b := must(codec.Encode(Frame{Count: 9, Data: []byte("data")}))
	f, err := FrameCodec{FECF: true, Spacecraft: 8}.Decode(b)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "spacecraft")
	equal(t, "foreign data", string(f.Data), "data")

	b[6] = 'D'
	f, err = codec.Decode(b)
	equal(t, "offset", codectest.WantFault(t, err, checksum.ErrMismatch, "FECF").Offset, 10)
	equal(t, "damaged data", string(f.Data), "Data")
	codectest.WantFault(t, second(FrameCodec{Type: AOS}.Decode(b)), satcodec.ErrInvalid, "version")
}

func TestAOSHeaderCorrection(t *testing.T) {
	codec := FrameCodec{Type: AOS, HeaderCheck: true}
	good := must(codec.Encode(Frame{Spacecraft: 157, VirtualChannel: 16, Data: []byte{1}}))
	nibbles := []int{0, 1, 2, 3, 10, 11, 12, 13, 14, 15}
	for i, first := range nibbles {
		for _, other := range nibbles[:i] {
			for wrong := byte(1); wrong < 16; wrong++ {
				b := bytes.Clone(good)
				b[first/2] ^= wrong << (4 - first%2*4)
				b[other/2] ^= (16 - wrong) << (4 - other%2*4)
				if _, err := codec.Decode(b); err == nil {
					t.Fatalf("%x passes", b)
				}
				if n, err := CorrectAOSHeader(b); n != 2 || err != nil || !bytes.Equal(b, good) {
					t.Fatalf("nibbles %d and %d: %x, %d corrected, error %v", first, other, b, n, err)
				}
			}
		}
	}
}

func TestParityMistakesAreNamed(t *testing.T) {
	plain := Link{Frame: FrameCodec{Length: 223, FECF: true, Spacecraft: 5}, Randomizer: fec.TM255}
	coded, tooLong := plain, plain
	coded.ReedSolomon = &fec.ReedSolomon{}
	tooLong.ReedSolomon, tooLong.Frame.Length = coded.ReedSolomon, 255
	frames := multiplex(plain.Frame, somePackets(seeded(1), 20, 200)...)
	var bare, withParity []byte
	for _, f := range frames {
		b := must(plain.Frame.Encode(f))
		bare, withParity = append(bare, b...), append(withParity, must(fec.Encode(b))...)
	}
	fromFrames := func(b []byte, codec FrameCodec) error {
		_, faults := collect(NewFrameReader(bytes.NewReader(b), codec, FrameReaderOptions{}).All(), ownFrame)
		return errors.Join(faults...)
	}
	_, fromCADUs, _ := receive(transmit(plain, false, frames...), coded, CADUReaderOptions{})
	for name, err := range map[string]error{
		"a link's length includes it":   second(tooLong.Encode(frames[0])),
		"a codec's length includes it":  second(tooLong.Frame.Decode(withParity[:255])),
		"a codec's length omits it":     second(plain.Frame.Decode(withParity[:255])),
		"a reader's length includes it": fromFrames(bare, tooLong.Frame),
		"a reader's length omits it":    fromFrames(withParity, plain.Frame),
		"the CADUs have none":           errors.Join(fromCADUs...),
	} {
		if err == nil || !strings.Contains(err.Error(), "parity") {
			t.Errorf("%s: the error is %v", name, err)
		}
	}
}

func TestFrameReaderFollowsUSLPLengths(t *testing.T) {
	codec := frameAnswers[6].codec
	long, short := codectest.Hex(t, frameAnswers[5].digits), codectest.Hex(t, frameAnswers[6].digits)
	r := NewFrameReader(bytes.NewReader(slices.Concat(long, short, long, long[:9])), codec, FrameReaderOptions{})
	frames, faults := collect(r.All(), ownFrame)
	equal(t, "frames", frames, []Frame{frameAnswers[5].frame, frameAnswers[6].frame, frameAnswers[5].frame})
	codectest.WantFault(t, errors.Join(faults...), satcodec.ErrTruncated, "data")
	equal(t, "stats", r.Stats(), FrameStats{Frames: 3, Truncated: 1})
}

func TestWrongFrameCodecs(t *testing.T) {
	for _, c := range []FrameCodec{
		{Type: 9}, {Length: -1}, {Length: 3}, {Spacecraft: 1024}, {InsertZone: 1}, {HeaderCheck: true}, {Type: AOS, InsertZone: -1},
		{Type: AOS, BitstreamChannels: 1, AccessChannels: 1}, {Type: USLP, TruncatedLength: 2},
	} {
		for _, err := range []error{
			second(c.Decode(make([]byte, 20))), second(c.Encode(Frame{})), second(NewMultiplexer(c, MultiplexerOptions{}).Idle()),
			onlyFault(t, NewFrameReader(bytes.NewReader(make([]byte, 20)), c, FrameReaderOptions{}).All()),
		} {
			if !errors.Is(err, satcodec.ErrInvalid) {
				t.Errorf("%+v: the error is %v", c, err)
			}
		}
	}
}

func TestHeadersDecodeWithoutAllocating(t *testing.T) {
	for _, c := range frameAnswers {
		b := codectest.Hex(t, c.digits)
		codectest.NoAllocs(t, c.frame.Type.String(), func() { must(c.codec.Decode(b)) })
	}
	packet, cuc, cds := codectest.Hex(t, "1500c0010002000102"), codectest.Hex(t, "1e79c0a5258000"), codectest.Hex(t, "40111f00000000")
	stf := must(TIMEDSTF{Frame: must(timedFrame(0).AppendBinary(nil))}.AppendBinary(nil))
	command := codectest.Hex(t, "01e3080e00c01500c001000000ea4a")
	codectest.NoAllocs(t, "the others", func() {
		must(Decode(packet))
		must(DecodeCUC(cuc))
		must(DecodeCDS(cds))
		must(TIMEDPacketCodec{}.Decode(must(DecodeTIMEDFrame(must(DecodeTIMEDSTF(stf)).Frame)).Data[:TIMEDPacketSize]))
		must(DecodeTIMEDCommandFrame(command))
	})
}

// fuzzedCodec makes a codec without a Length of the bits of shape.
func fuzzedCodec(shape uint8) FrameCodec {
	c := FrameCodec{Type: FrameType(shape & 3), FECF: shape&4 != 0, OCF: shape&8 != 0}
	if c.Type == AOS || c.Type == USLP {
		c.InsertZone = int(shape >> 4 & 1)
	}
	if shape&32 != 0 {
		c.HeaderCheck, c.TruncatedLength = c.Type == AOS, 7
	}
	if shape&64 != 0 {
		c.BitstreamChannels, c.AccessChannels = 0x55, 0xA0
	}
	return c
}

func FuzzFrame(f *testing.F) {
	for _, c := range frameAnswers {
		f.Add(codectest.Hex(f, c.digits), uint8(c.codec.Type))
		f.Add(codectest.Hex(f, c.digits), uint8(c.codec.Type)|100)
	}
	for i, b := range codectest.CaptureSeeds(f, "ccsds") {
		f.Add(b[:min(len(b), 1115)], uint8(i))
	}
	f.Fuzz(func(t *testing.T, b []byte, shape uint8) {
		codec := fuzzedCodec(shape)
		codectest.RoundTrip(t, b, codec.Decode, codec.Encode)
		corrected := bytes.Clone(b)
		if n, err := CorrectAOSHeader(corrected); (n == 0 || err != nil) != bytes.Equal(corrected, b) {
			t.Fatalf("%x became %x with %d corrections and the error %v", b, corrected, n, err)
		}
		codectest.RoundTrip(t, codectest.Seal(corrected, frameFECF), codec.Decode, codec.Encode)
		if codec.Type != USLP || shape&128 != 0 {
			codec.Length = 40
		}
		codectest.Stream(t, b, func(r io.Reader) *FrameReader { return NewFrameReader(r, codec, FrameReaderOptions{}) })
	})
}
