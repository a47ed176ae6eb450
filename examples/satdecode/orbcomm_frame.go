package main

import (
	"fmt"

	"github.com/satcodec/satcodec/orbcomm"
)

type orbcommFrame orbcomm.MinorFrame

func printOrbcommFrames(frames []orbcomm.MinorFrame, out *output) {
	for i := range frames {
		if out.good("frames") {
			out.print(orbcommFrame(frames[i]))
		}
	}
}

// slots draws the frame, a character a slot.
func (u orbcommFrame) slots() (picture string, good int) {
	letters := map[orbcomm.Type]byte{
		orbcomm.TypeSync: 'S', orbcomm.TypeMessage: 'M', orbcomm.TypeUplink: 'U', orbcomm.TypeDownlink: 'D',
		orbcomm.TypeGateway: 'G', orbcomm.TypeFill: '.', orbcomm.TypeEphemeris: 'E', orbcomm.TypeElements: 'O',
	}
	var drawn []byte
	for p, err := range (*orbcomm.MinorFrame)(&u).All() {
		letter, documented := letters[p.Type]
		switch {
		case err != nil:
			letter = 'x'
		case !documented:
			letter = '?'
		}
		if err == nil {
			good++
		}
		drawn = drawn[:p.Slot] // a damaged type may have claimed two slots
		for range p.Type.Size() / orbcomm.SlotSize {
			drawn = append(drawn, letter)
		}
	}
	return string(drawn[:orbcomm.SlotsPerFrame]), good
}

func (u orbcommFrame) goodPackets() int {
	_, good := u.slots()
	return good
}

func (u orbcommFrame) text(t *text) {
	name := "no sync packet"
	if sync, err := (*orbcomm.MinorFrame)(&u).Sync(); err == nil {
		name = fmt.Sprintf("%-5s frame %2d", sync.Name(), sync.Frame)
	}
	picture, good := u.slots()
	t.line("%s  %s  %s", name, picture, counted(int64(good), "packets"))
}

func (u orbcommFrame) json() fields {
	var name, number any
	if sync, err := (*orbcomm.MinorFrame)(&u).Sync(); err == nil {
		name, number = sync.Name(), sync.Frame
	}
	picture, good := u.slots()
	return fields{{"satellite", name}, {"frame", number}, {"packets", good}, {"slots", picture}, {"hex", u.bytes()}}
}

func (u orbcommFrame) csv() []fields { return []fields{u.json()} }
func (u orbcommFrame) bytes() []byte { return u.Data[:] }
