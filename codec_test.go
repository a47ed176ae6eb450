package satcodec_test

import (
	"encoding/hex"
	"errors"
	"fmt"
	"testing"

	"github.com/satcodec/satcodec"
)

func ExampleNewCodec() {
	codec := satcodec.NewCodec(
		func(b []byte) (string, error) { return hex.EncodeToString(b), nil },
		hex.DecodeString,
	)
	b, err := codec.Append([]byte{0xC0}, "ffee")
	fmt.Printf("%x %v\n", b, err)
	fmt.Println(codec.Decode(b))
	// Output:
	// c0ffee <nil>
	// c0ffee <nil>
}

func TestCodecWithoutFunctionsRefuses(t *testing.T) {
	codec := satcodec.NewCodec[int](nil, nil)
	if _, err := codec.Decode(nil); !errors.Is(err, satcodec.ErrInvalid) {
		t.Errorf("Decode: %v", err)
	}
	if b, err := codec.Append([]byte("kept"), 1); string(b) != "kept" || !errors.Is(err, satcodec.ErrInvalid) {
		t.Errorf("Append: %q, %v", b, err)
	}
}

func TestErrorSaysWhatAndWhere(t *testing.T) {
	for want, e := range map[string]*satcodec.Error{
		"hritdcs: block 7 at byte 1204: CRC is 3f1a, want 91c2": {Format: "hritdcs", Unit: "block 7", Field: "CRC", Offset: 1204, Detail: "is 3f1a, want 91c2"},
		"ccsds: link: interleave is 6":                          {Format: "ccsds", Unit: "link", Field: "interleave", Offset: -1, Detail: "is 6"},
		"orbcomm at bit 96: truncated":                          {Format: "orbcomm", Offset: 96, Measure: satcodec.Bit, Err: satcodec.ErrTruncated},
	} {
		if e.Error() != want {
			t.Errorf("got %q, want %q", e, want)
		}
	}
}
