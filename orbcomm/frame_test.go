package orbcomm_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/satcodec/satcodec"
	"github.com/satcodec/satcodec/checksum"
	"github.com/satcodec/satcodec/internal/codectest"
	"github.com/satcodec/satcodec/orbcomm"
)

func goodPackets(frame *orbcomm.MinorFrame) (packets []orbcomm.Packet) {
	for p, err := range frame.All() {
		if err == nil {
			packets = append(packets, p)
		}
	}
	return packets
}

func TestMinorFrame(t *testing.T) {
	raw := simulate(t, 5, 3)[4*600:]
	frame, err := codectest.RoundTrip(t, raw, orbcomm.DecodeMinorFrame, codectest.Binary[orbcomm.MinorFrame])
	check(t, err)
	packets := goodPackets(&frame)
	if sync, err := frame.Sync(); err != nil || sync != decode(t, fm109Sync).Sync || len(packets) != 49 || packets[6].Slot != 7 {
		t.Fatalf("sync %+v, error %v, %d packets", sync, err, len(packets))
	}
	if again, err := orbcomm.NewMinorFrame(packets); err != nil || again != frame {
		t.Errorf("its packets make another frame, with error %v", err)
	}
	codectest.NoAllocs(t, "DecodeMinorFrame", func() { frame, _ = orbcomm.DecodeMinorFrame(raw) })

	_, err = orbcomm.NewMinorFrame(packets[1:])
	codectest.WantFault(t, err, satcodec.ErrTruncated, "slots")
	slices.Reverse(packets)
	_, err = orbcomm.NewMinorFrame(packets)
	codectest.WantFault(t, err, satcodec.ErrInvalid, "type")
}

func TestFrameDamageCostsOnePacket(t *testing.T) {
	raw := simulate(t, 1, 3)
	for bit := range frameBits {
		frame, err := orbcomm.DecodeMinorFrame(flipped(raw, bit))
		if n := len(goodPackets(&frame)); err == nil || n != 48 {
			t.Fatalf("with bit %d wrong: %d packets, error %v", bit, n, err)
		}
	}
	_, err := orbcomm.DecodeMinorFrame(flipped(raw, 20*slotBits+9))
	if e := codectest.WantFault(t, err, checksum.ErrMismatch, "checksum"); e.Unit != "slot 20" || e.Offset != 250 {
		t.Errorf("the error is %v", e)
	}
}

func TestMajorFrame(t *testing.T) {
	raw := simulate(t, 17, 3)
	major, err := codectest.RoundTrip(t, raw[:9600], orbcomm.DecodeMajorFrame, codectest.Binary[orbcomm.MajorFrame])
	if sync, _ := major.Frames[15].Sync(); err != nil || sync.Frame != 15 {
		t.Errorf("the last frame is %+v, error %v", sync, err)
	}
	_, err = orbcomm.DecodeMajorFrame(raw[600:])
	codectest.WantFault(t, err, satcodec.ErrInvalid, "frame counter")
	_, err = orbcomm.DecodeMajorFrame(raw[:9599])
	codectest.WantFault(t, err, satcodec.ErrTruncated, "frames")
	_, err = orbcomm.DecodeMajorFrame(flipped(raw[:9600], 3*frameBits+100))
	if e := codectest.WantFault(t, err, checksum.ErrMismatch, "checksum"); e.Offset != 3*600+22 {
		t.Errorf("the error is %v", e)
	}
}

func TestFrameAssembler(t *testing.T) {
	raw := simulate(t, 5, 3)
	soft := symbols(raw)
	// Lose a sync packet, the end of a frame, exactly a second, and a slipped packet.
	for _, slots := range [][2]int{{50, 51}, {97, 100}, {120, 170}, {230, 231}, {249, 250}} {
		clear(soft[slots[0]*slotBits : slots[1]*slotBits])
		clear(raw[slots[0]*12 : slots[1]*12])
	}
	a := orbcomm.NewFrameAssembler(orbcomm.FrameAssemblerOptions{})
	var got []byte
	keep := func(frames []orbcomm.MinorFrame, err error) {
		check(t, err)
		for _, frame := range frames {
			got = append(got, frame.Data[:]...)
		}
	}
	for _, p := range receiveSoft(t, slices.Insert(soft, 230*slotBits, noise(1, 689)...)).packets {
		keep(a.Push(p))
	}
	keep(a.Flush())
	if !bytes.Equal(got, raw) || a.Stats() != (orbcomm.FrameAssemblerStats{Frames: 5, MissingSlots: 56}) {
		t.Errorf("%+v, and\n%x, want\n%x", a.Stats(), got, raw)
	}
	_, err := a.Push(orbcomm.Packet{Type: orbcomm.TypeEphemeris, Slot: 49})
	codectest.WantFault(t, err, satcodec.ErrInvalid, "slot")
}
