package main

import (
	"context"
	"io"
	"io/fs"
	"log/slog"
	"path"
	"strings"
	"time"

	"github.com/satcodec/satcodec/hritdcs"
)

// feed turns DCS files into the backlog's records, each transmission once.
type feed struct {
	log     *slog.Logger
	backlog *backlog
	tracker hritdcs.Tracker
}

func (f *feed) read(name string, r io.Reader) {
	for block, err := range hritdcs.NewReader(r, hritdcs.ReaderOptions{}).All() {
		if err == nil {
			err = f.take(block)
		}
		if err != nil {
			f.log.Warn("damage", "file", name, "error", err)
		}
	}
}

func (f *feed) take(block hritdcs.Block) error {
	arrival, err := f.tracker.Push(block)
	record, ok := block.DAMSNT(hritdcs.ConvertOptions{})
	if err != nil || arrival.Duplicate || !ok {
		return err
	}
	b, err := record.AppendBinary(nil)
	if err == nil {
		f.backlog.add(b)
	}
	return err
}

type fileState struct {
	size     int64
	modified int64
}

// watch reads each file once it has stopped changing, since a receiver may
// still be writing it.
func (f *feed) watch(ctx context.Context, folder fs.FS, interval time.Duration) {
	var before, twoBefore map[string]fileState
	for {
		now := map[string]fileState{}
		// A file that vanishes during the walk is no fault.
		_ = fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
			if extension := strings.ToLower(path.Ext(name)); err != nil || extension != ".dcs" && extension != ".lrit" {
				return nil
			}
			if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
				now[name] = fileState{info.Size(), info.ModTime().UnixNano()}
				if now[name] == before[name] && now[name] != twoBefore[name] {
					f.readFile(folder, name)
				}
			}
			return nil
		})
		before, twoBefore = now, before
		select {
		case <-ctx.Done():
			return
		case <-time.After(interval):
		}
	}
}

func (f *feed) readFile(folder fs.FS, name string) {
	file, err := folder.Open(name)
	if err != nil {
		f.log.Warn("cannot read", "error", err)
		return
	}
	defer file.Close()
	f.read(name, file)
}
