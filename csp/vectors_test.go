package csp

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/satcodec/satcodec/internal/codectest"
)

// hexBytes is bytes that JSON holds as hex.
type hexBytes []byte

func (h *hexBytes) UnmarshalText(text []byte) (err error) {
	*h, err = hex.AppendDecode(nil, text)
	return err
}

// libcspVector is one packet as libcsp sent it on three interfaces.
type libcspVector struct {
	Version            int
	Pri                Priority
	Src, Dst           uint16
	Dport, Sport       uint8
	Flags              Flags
	Payload, Hex, KISS hexBytes
	HMACKey            hexBytes `json:"hmac_key"`
	CRCCoversHeader    bool     `json:"crc_covers_header"`
	CANCounter         uint16   `json:"can_counter"`
	CAN                []struct {
		ID   uint32
		Data hexBytes
	}
}

// Made by running libcsp (MIT licence), with and without CSP_21.
const builtInVectors = `[
{"version":1,"pri":1,"src":28,"dst":10,"dport":44,"sport":20,"hex":"78ab1400","kiss":"c00078ab140000000000c0",
 "can_counter":351,"can":[{"id":475005279,"data":"78ab14000000"}]},
{"version":1,"pri":3,"src":2,"dst":7,"dport":26,"sport":18,"flags":1,"payload":"db01bc",
 "hex":"c4769201db01bc620ff2b2","kiss":"c000c4769201dbdd01bc620ff2b2d11ae041c0",
 "can_counter":1020,"can":[{"id":37226492,"data":"c47692010007db01"},{"id":37487612,"data":"bc620ff2b2"}]},
{"version":1,"pri":3,"src":21,"dst":22,"dport":31,"sport":24,"flags":9,"payload":"1cdb","hmac_key":"dbcdd985905bedc6",
 "crc_covers_header":true,"hex":"eb67d8091cdb111bf9a1d3db1531","kiss":"c000eb67d8091cdbdd111bf9a1d3dbdd15318e85a3c7c0",
 "can_counter":911,"can":[{"id":363857807,"data":"eb67d809000a1cdb"},{"id":364118927,"data":"111bf9a1d3db1531"}]},
{"version":2,"pri":1,"src":12652,"dst":4724,"dport":52,"sport":41,"flags":9,"payload":"98","hmac_key":"02",
 "hex":"5274c5b34a4998d425ac383de2b8ac","kiss":"c0005274c5b34a4998d425ac383de2b8acf45fb321c0",
 "can_counter":457,"can":[{"id":172922402,"data":"c5b34a4998d425ac"},{"id":172922405,"data":"383de2b8ac"}]},
{"version":2,"pri":2,"src":7754,"dst":5256,"dport":27,"sport":56,"flags":9,"payload":"dec0b4e377c020bff5",
 "hmac_key":"6e23dc4814c0","crc_covers_header":true,"hex":"94887929be09dec0b4e377c020bff53a31688a9c6f3e8d",
 "kiss":"c00094887929be09dedbdcb4e377dbdc20bff53a31688a9c6f3e8d5f85d4f1c0","can_counter":494,
 "can":[{"id":311493954,"data":"7929be09dec0b4e3"},{"id":311493956,"data":"77c020bff53a3168"},{"id":311493961,"data":"8a9c6f3e8d"}]}
]`

func builtInLibcspVectors(tb testing.TB) (vectors []libcspVector) {
	tb.Helper()
	succeed(tb, json.Unmarshal([]byte(builtInVectors), &vectors))
	return vectors
}

// eachLibcspVector checks the built-in vectors, and those among the captures.
func eachLibcspVector(t *testing.T, check func(*testing.T, libcspVector)) {
	t.Run("built in", func(t *testing.T) {
		for _, v := range builtInLibcspVectors(t) {
			check(t, v)
		}
	})
	eachVersion(t, "packets", check)
}

// eachVersion checks the records of both files of a kind that libcsp made.
func eachVersion[T any](t *testing.T, kind string, check func(*testing.T, T)) {
	for _, name := range []string{kind + "_v1", kind + "_v2"} {
		t.Run(name, func(t *testing.T) {
			for _, v := range codectest.CaptureJSON[T](t, "lume1/csp/"+name+".jsonl") {
				check(t, v)
			}
		})
	}
}

func (v libcspVector) link() Link {
	return Link{Version: Version(v.Version - 1), CRCCoversHeader: v.CRCCoversHeader, HMACKey: v.HMACKey}
}

func (v libcspVector) packet() Packet {
	return Packet{
		Priority: v.Pri, Source: v.Src, Destination: v.Dst, DestinationPort: v.Dport, SourcePort: v.Sport,
		Flags: v.Flags, Data: v.Payload,
	}
}

func succeed(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// must is for calls that a test relies on and does not examine.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func errorOf[T any](_ T, err error) error { return err }

func same[T any](tb testing.TB, what string, got, want T, opts ...cmp.Option) {
	tb.Helper()
	if diff := cmp.Diff(want, got, append(opts, cmpopts.EquateEmpty())...); diff != "" {
		tb.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

func sameBytes(tb testing.TB, what string, got, want []byte) {
	tb.Helper()
	if !bytes.Equal(got, want) {
		tb.Fatalf("%s is\n%x, want\n%x", what, got, want)
	}
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func randomData(random *rand.Rand, n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(random.Uint32())
	}
	return b
}

// rounds scales a number of trials down for -short.
func rounds(n int) int {
	if testing.Short() {
		return n / 10
	}
	return n
}
