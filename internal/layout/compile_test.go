package layout

import (
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/internal/codectest"
)

type recursive struct {
	Children []recursive `pus:",count=8"`
}

// declare makes a struct of fields A, B and so on, from a value and a tag for each.
func declare(valuesAndTags ...any) reflect.Type {
	var fields []reflect.StructField
	for i := 0; i < len(valuesAndTags); i += 2 {
		fields = append(fields, reflect.StructField{
			Name: string(rune('A' + i/2)), Type: reflect.TypeOf(valuesAndTags[i]),
			Tag: reflect.StructTag("pus:" + strconv.Quote(valuesAndTags[i+1].(string))),
		})
	}
	return reflect.StructOf(fields)
}

func TestWrongDeclarations(t *testing.T) {
	const u8 = uint8(0)
	for _, c := range []struct {
		typ  reflect.Type
		want string
	}{
		{nil, "want a struct"},
		{reflect.TypeFor[int](), "want a struct"},
		{reflect.TypeFor[recursive](), "contains itself"},
		{declare(time.Time{}, ""), "A.wall is not exported"},
		{declare(0, ""), "A has the type int"},
		{declare(new(uint8), ""), "A has the type *uint8"},
		{declare(map[int]int{}, ""), "no fixed form"},
		{declare(u8, "bits=3"), "put a comma"},
		{declare(u8, ",bits=9"), "want 1 to 8"},
		{declare(u8, ",bits=0"), "want 1 to 8"},
		{declare(u8, ",bits=3"), "takes 3 bits"},
		{declare(u8, ",bits=@Nothing"), "names no width"},
		{declare(u8, ",unit=a,unit=b"), "twice"},
		{declare(u8, ",units=V"), `cannot have the option "units"`},
		{declare(u8, ",scale=0"), "scale of 0"},
		{declare(u8, ",scale=NaN"), "want a number"},
		{declare(u8, ",le=1"), "takes no value"},
		{declare(u8, "x", u8, "x"), `B repeats the name "x"`},
		{declare(u8, ",bits=4", uint16(0), ",le"), "little-endian"},
		{declare(u8, ",bits=4", "", ",size=1"), "begins 4 bits into a byte"},
		{declare(float32(0), ",bits=16"), `cannot have the option "bits"`},
		{declare(Inner{}, ",le"), `cannot have the option "le"`},
		{declare("", ",size=@Odd"), "not whole bytes"},
		{declare("", ",size=2,count=8"), `cannot have the option "count"`},
		{declare("", ",count=@None"), "count of no bits"},
		{declare("", ",count=B", u8, ""), "earlier unsigned field"},
		{declare(int8(0), "", "", ",count=A"), "earlier unsigned field"},
		{declare(u8, "", "", ",count=A", "", ",count=A"), "counts nothing else"},
		{declare("", "", "", ""), "B varies in size after"},
		{declare([]Inner{}, ""), "needs a size or a count"},
		{declare([]struct{ Tail []byte }{}, ",count=8"), "needs a size or a count"},
		{declare([]struct{}{}, ",count=8"), "take no bits"},
		{declare([]bool{}, ",count=8"), "not whole bytes"},
		{declare([]uint64{}, ",size=9000"), "that a packet holds"},
	} {
		_, err := Compile(testUnit, c.typ, testConfig())
		if err == nil || !strings.Contains(err.Error(), c.want) || codectest.Fault(t, err).Err != satcodec.ErrInvalid { //nolint:errorlint // The kind itself.
			t.Errorf("%v gives %v, want %q", c.typ, err, c.want)
		}
	}
}

// Whatever tags are accepted must make a layout that loses nothing.
func FuzzTags(f *testing.F) {
	f.Add(",bits=4", ",count=4", ",count=A,le", ",size=2", []byte("\x11a\x01\x02bc"))
	f.Add("a,le", ",count=A", ",bits=@Word,max=3", ",count=8", []byte("\x01a\x01\x02\x00"))
	f.Fuzz(func(t *testing.T, a, b, c, d string, data []byte) {
		l, err := Compile(testUnit, declare(uint8(0), a, []byte{}, b, []int16{}, c, "", d), testConfig())
		if err != nil {
			return
		}
		if v, err := l.New(data); err == nil {
			if again, err := l.Append(nil, v); err != nil || string(again) != string(data) {
				t.Fatalf("%x encodes to %x, error %v", data, again, err)
			}
		}
	})
}
