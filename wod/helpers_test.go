package wod

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/satcodec/satcodec/internal/codectest"
)

// The three dumps printed in Laura Halliday's thesis (2000), section 4.3.
const (
	uo22Dump = `85cd3d3822763e381e00130008101a010b03062131113c272f3715222a2b
		0400070705000500ad0b9206aa02b80298038000a20cc4047b060c09c006d702750650079009
		0400fc0605000500b70b9506aa02b70298038000a20cc904c5066109d406d70271063607c309
		0400f20605000500a70b9506aa02b70298038000a20c`
	to31Dump = `8134010001be00544d5341542d31000000000001486f7573656b656570696e6720574f440000000000000000000000000000
		421941380000e2c1413800001e00000000001400
		02001100000202000b00000202000d00000202000100000202001300000202000e000002020026000002020004000002020014000002020008000002
		02001a00000202002900000202003800000202002200000202002a00000202003200000202001c00000202000f000002020017000002020007000002
		431941380000010d8f072c04130c2e0523000b0611052d051d00940102026e009a05d7074907e603bd0819072d06
		611941380000ff0c9b072a04a40b1c052a00c804`
	ao16List = "WOD: 262728292B2D"
	ao16Dump = `acae0238016c01001566 b6ae0238006414001872 c0ae0238045b3400167b caae0238054150011484 d4ae0238030d6b04156e
		deae02381f016b021680 e8ae023855015101168b f2ae02386c002604167b fcae02386d0001001977 06af02386e04001b1781
		10af02385e030550198b 1aaf0238300302781885 24af0238010001841c73 2eaf02380236046e1d8c 38af0238005a02471c89
		42af0238036d04211e85 4caf0238027b06001c75 56af0238077236001c90 60af023806465e021c90 6aaf0238011173021d75
		74af0238110074001e77 7eaf0238490160011d8c 88af02386a014102198e 92af0238810116011c7e 9caf0238840201151a7b`
)

var (
	satellite = must(ParseAddress("PFS3-11"))
	midnight  = time.Date(2018, 3, 31, 0, 0, 0, 0, time.UTC)
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func second[T any](_ T, err error) error { return err }

func equal[T any](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if reflect.DeepEqual(got, want) { // much faster than cmp
		return
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		tb.Errorf("%s (-want +got):\n%.2000s", what, diff)
	}
}

// knownAnswer checks that the digits decode to want, and want encodes to them.
func knownAnswer[T interface{ AppendBinary([]byte) ([]byte, error) }](t *testing.T, digits string, decode func([]byte) (T, error), want T) {
	t.Helper()
	equal(t, digits, must(codectest.RoundTrip(t, codectest.Hex(t, digits), decode, codectest.Binary)), want)
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func noise(seed uint64, n int) []byte {
	b, random := make([]byte, n), seeded(seed)
	for i := range b {
		b[i] = byte(random.Uint32())
	}
	return b
}

// falconSurvey is a survey as FalconSat-3 writes it, with records 41 s apart.
func falconSurvey(records int) Survey {
	header := must(NewFileHeader(0x39F, "we033109", FileTypeWOD, midnight))
	header.Items = append(header.Items, HeaderItem{ItemUploaded, make([]byte, 4)})
	s := Survey{Start: midnight, Period: 8 * time.Second, Channels: ProfileFalconSat3().Layout, Header: &header}
	for i := range records {
		at := midnight.Add(time.Duration(41*(i+1)) * time.Second)
		values := []uint16{1349, 681, 24, 790, 26, 436, 1315, 2235, 2506, uint16(i % 4096), uint16(at.Unix() >> 16), uint16(at.Unix())}
		s.Records = append(s.Records, Record{Index: i, Time: at, Values: values})
	}
	return s
}

type assembler[T any] interface {
	Push(AX25Frame) ([]T, error)
	Flush() ([]T, error)
}

// assemble pushes all the frames and flushes.
func assemble[T any](a assembler[T], frames ...AX25Frame) (all []T, err error) {
	keep := func(done []T, fault error) { all, err = append(all, done...), errors.Join(err, fault) }
	for _, f := range frames {
		keep(a.Push(f))
	}
	keep(a.Flush())
	return all, err
}

func hdlcLine(opts HDLCWriterOptions, frames ...[]byte) []byte {
	var line bytes.Buffer
	w := NewHDLCWriter(&line, opts)
	for _, frame := range frames {
		must(0, w.Write(frame))
	}
	return line.Bytes()
}

func readHDLC(b []byte, opts HDLCReaderOptions) (frames [][]byte, err error) {
	for frame, fault := range NewHDLCReader(bytes.NewReader(b), opts).All() {
		if err = errors.Join(err, fault); fault == nil {
			frames = append(frames, bytes.Clone(frame.Data))
		}
	}
	return frames, err
}
