package main

import (
	"fmt"
	"strings"

	"github.com/satcodec/satcodec/wod"
)

// ax25Unit is a frame. One that is not parsed has a right FCS, but no AX.25 addresses.
type ax25Unit struct {
	frame  wod.AX25Frame
	raw    []byte
	parsed bool
}

func (u ax25Unit) text(t *text) {
	if !u.parsed {
		t.line("HDLC frame, not AX.25  %3d bytes  %s", len(u.raw), preview(u.raw, 24))
		return
	}
	f := u.frame
	kind := fmt.Sprintf("control %02x", f.Control)
	if f.IsUI() {
		kind = fmt.Sprintf("UI, PID %02x", f.PID)
	}
	t.line("%-20s  %s  %3d bytes  %s", strings.TrimSuffix(fmt.Sprintf("%v>%v,%s", f.Source, f.Destination, u.path()), ","),
		kind, len(f.Info), u.content())
}

func (u ax25Unit) path() string {
	names := make([]string, len(u.frame.Repeaters))
	for i, repeater := range u.frame.Repeaters {
		names[i] = repeater.String()
	}
	return strings.Join(names, ",")
}

func (u ax25Unit) content() string {
	f := u.frame
	switch {
	case f.IsBroadcast() && f.PID == wod.PIDFile:
		p, err := wod.DecodeFileBroadcast(f.Info)
		if err != nil {
			return err.Error()
		}
		return fmt.Sprintf("file %#x (%v), %d bytes at %d", p.Number, p.Type, len(p.Data), p.Offset)
	case f.IsBroadcast():
		p, err := wod.DecodeDirectoryBroadcast(f.Info)
		if err != nil {
			return err.Error()
		}
		entry := fmt.Sprintf("directory entry of file %#x", p.Number)
		if h, err := wod.DecodeFileHeader(p.Data); err == nil {
			size, _ := h.Uint(wod.ItemSize)
			entry += fmt.Sprintf(" %s (%v), %d bytes", h.Name(), h.Type(), size)
		}
		return entry
	}
	if message := strings.TrimRight(string(f.Info), "\r\n"); printable(message) == message {
		return message
	}
	return preview(f.Info, 24)
}

func (u ax25Unit) json() fields { return append(fields{{"type", "frame"}}, u.csv()[0]...) }

func (u ax25Unit) csv() []fields {
	f := u.frame
	row := fields{
		{"source", f.Source}, {"destination", f.Destination}, {"repeaters", u.path()},
		{"control", f.Control}, {"pid", f.PID}, {"info", f.Info},
	}
	if !u.parsed {
		for i := range row {
			row[i].value = nil
		}
		row[len(row)-1].value = u.raw
	}
	return []fields{row}
}

func (u ax25Unit) bytes() []byte { return u.raw }

// pacsatUnit is a file that is not whole-orbit data.
type pacsatUnit struct{ wod.ReceivedFile }

func (d *wodDecoder) otherFile(f wod.ReceivedFile, out *output) {
	if out.emit == emitHex && f.Complete && out.good("other files") || d.admits("other files", out) {
		out.print(pacsatUnit{f})
	}
}

func (u pacsatUnit) header() wod.FileHeader {
	if u.Header == nil {
		return wod.FileHeader{}
	}
	return *u.Header
}

func (u pacsatUnit) text(t *text) {
	h, held := u.header(), 0
	for _, p := range u.Pieces {
		held += len(p.Data)
	}
	state := fmt.Sprintf("%d bytes, complete", held)
	switch {
	case u.Size == 0:
		state = fmt.Sprintf("%d bytes of an unknown size", held)
	case !u.Complete:
		state = fmt.Sprintf("%d of %d bytes, not complete", held, u.Size)
	}
	if created := h.Time(wod.ItemCreated); !created.IsZero() {
		state += ", created " + utc(created)
	}
	t.line("PACSAT file %s: %v, %s  %s", strings.TrimSpace(fmt.Sprintf("%#x %s", u.Number, h.Name())), u.Type, state, h.Text(wod.ItemTitle))
}

func (u pacsatUnit) json() fields {
	h := u.header()
	var holes [][2]int
	for _, hole := range u.Holes() {
		holes = append(holes, [2]int{hole.From, hole.To})
	}
	var body any
	if u.Complete {
		file, _ := wod.DecodeFile(u.bytes()) // complete, so without fault
		body = file.Body
	}
	return fields{
		{"type", "file"}, {"file", h.Name()}, {"file_number", u.Number}, {"file_type", uint8(u.Type)},
		{"created", h.Time(wod.ItemCreated)}, {"title", h.Text(wod.ItemTitle)}, {"size", u.Size},
		{"complete", u.Complete}, {"holes", holes}, {"body", body},
	}
}

func (u pacsatUnit) csv() []fields { return []fields{u.json()} }

func (u pacsatUnit) bytes() []byte { return u.Pieces[0].Data }
