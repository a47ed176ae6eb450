package checksum_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
)

var _ satcodec.Codec[[]byte] = checksum.Trailer{}

func ExampleEncode() {
	frame, _ := checksum.Encode(checksum.CRC16CCITTFalse, []byte("123456789"))
	fmt.Printf("%x\n", frame)

	frame[0] = '0'
	data, err := checksum.Decode(checksum.CRC16CCITTFalse, frame)
	fmt.Printf("%s, %v\n", data, err)
	// Output:
	// 31323334353637383929b1
	// 023456789, checksum: CRC-16/CCITT-FALSE is 29b1, want c292
}

func ExampleAlgorithm_New() {
	running := checksum.CRC32C.New()
	fmt.Fprint(running, "1234")
	fmt.Fprint(running, "56789")
	fmt.Printf("%08x\n", running.Sum32())
	// Output: e3069283
}

func TestKnownTrailers(t *testing.T) {
	for a, want := range map[checksum.Algorithm]string{
		checksum.None: "", checksum.CRC16CCITTFalse: "29b1", checksum.CRC16XMODEM: "31c3", checksum.CRC16X25: "6e90",
		checksum.CRC32: "cbf43926", checksum.CRC32C: "e3069283", checksum.Fletcher256: "0e15", checksum.ISO255: "031e",
		checksum.Sum8: "dd", checksum.Sum16: "01dd",
	} {
		if b, err := checksum.Encode(a, []byte("123456789")); err != nil || fmt.Sprintf("%x", b[9:]) != want {
			t.Errorf("%v gives %x, %v; want %s", a, b, err, want)
		}
	}
	b, err := checksum.Trailer{Algorithm: checksum.CRC32, LittleEndian: true}.Encode([]byte("123456789"))
	if err != nil || string(b[9:]) != "\x26\x39\xf4\xcb" {
		t.Errorf("little-endian CRC-32 gives %x, %v", b, err)
	}
}

func TestOrbcommFillPacket(t *testing.T) {
	if _, err := checksum.Decode(checksum.Fletcher256, codectest.Hex(t, "1e000000000000000000b62c")); err != nil {
		t.Error(err)
	}
}

func TestFletcherTrailersBringBothSumsToZero(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for a, modulus := range map[checksum.Algorithm]int{checksum.Fletcher256: 256, checksum.ISO255: 255} {
		for size := 0; size < 30000; size += 1 + size/3 {
			data := bytes.Repeat([]byte{0xFF}, size)
			_, _ = random.Read(data[:size/8])
			sealed, _ := checksum.Encode(a, data)
			c0, c1 := 0, 0
			for _, c := range sealed {
				c0 = (c0 + int(c)) % modulus
				c1 = (c1 + c0) % modulus
			}
			if c0 != 0 || c1 != 0 {
				t.Errorf("%v of %d bytes leaves %d and %d", a, size, c0, c1)
			}
		}
	}
}

func TestISOZeroIsSentAsFFAndAcceptedEitherWay(t *testing.T) {
	if sum := checksum.ISO255.Sum([]byte{0}); sum != 0xFFFF {
		t.Errorf("sum is %04x", sum)
	}
	if _, err := checksum.Decode(checksum.ISO255, []byte{0, 0, 0xFF}); err != nil {
		t.Error(err)
	}
}

func TestBadInputAndAlgorithm(t *testing.T) {
	if _, err := checksum.Decode(checksum.CRC32, []byte{1, 2, 3}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("short input: %v", err)
	}
	if _, err := checksum.Encode(200, nil); !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("unknown algorithm: %v", err)
	}
}

func TestDecodeDoesNotAllocate(t *testing.T) {
	for a := checksum.None; a <= checksum.Sum16; a++ {
		sealed, _ := checksum.Encode(a, make([]byte, 100))
		codectest.NoAllocs(t, a.String(), func() { _, _ = checksum.Decode(a, sealed) })
	}
}

func FuzzTrailer(f *testing.F) {
	for a := range uint8(checksum.Sum16) + 2 {
		f.Add([]byte("the quick brown fox jumps over the lazy dog"), a, a%2 == 0, uint(a))
	}
	for i, b := range codectest.CaptureSeeds(f, "lume1") {
		f.Add(b, uint8(i%10), false, uint(i))
	}
	f.Fuzz(func(t *testing.T, data []byte, algorithm uint8, littleEndian bool, place uint) {
		a := checksum.Algorithm(algorithm)
		trailer := checksum.Trailer{Algorithm: a, LittleEndian: littleEndian}
		if _, err := trailer.Decode(data); trailer.Holds(data) != (err == nil) {
			t.Errorf("Holds disagrees with the error %v", err)
		}
		sealed, err := checksum.Encode(a, data)
		if err != nil || a == checksum.None {
			return
		}
		if got, err := checksum.Decode(a, sealed); err != nil || !bytes.Equal(got, data) || cap(got) != len(got) {
			t.Errorf("sealed data decodes to %x, %v", got, err)
		}

		running, cut := a.New(), place%uint(len(data)+1)
		_, _ = running.Write(sealed)
		running.Reset()
		_, _ = running.Write(data[:cut])
		_, _ = running.Write(data[cut:])
		if want, _ := (checksum.Trailer{Algorithm: a}).Encode(data); !bytes.Equal(running.Sum(bytes.Clone(data)), want) {
			t.Errorf("running sum is %x, want %x", running.Sum32(), a.Sum(data))
		}

		sealed[place/8%uint(len(sealed))] ^= 1 << (place % 8)
		if got, err := checksum.Decode(a, sealed); !errors.Is(err, checksum.ErrMismatch) || len(got) != len(data) {
			t.Errorf("one wrong bit gives %d bytes, error %v", len(got), err)
		}
	})
}
