package main

import (
	"fmt"
	"io"
	"os"
	"time"
)

const progressInterval = 500 * time.Millisecond

// progress keeps one line of a terminal up to date while a long file is read.
type progress struct {
	terminal io.Writer // nil where there is none
	next     time.Time
	width    int
}

func (p *progress) update(now time.Time, done, total, units int64) {
	if p.terminal == nil || now.Before(p.next) {
		return
	}
	first := p.next.IsZero()
	if p.next = now.Add(progressInterval); first {
		return // a short file shows none
	}
	line := fmt.Sprintf("%.1f MB read, %d decoded", float64(done)/1e6, units)
	if total > 0 {
		line = fmt.Sprintf("%d%%, %s", 100*done/total, line)
	}
	fmt.Fprintf(p.terminal, "\r%-*s", p.width, line)
	p.width = max(p.width, len(line))
}

func (p *progress) clear() {
	if p.width > 0 {
		fmt.Fprintf(p.terminal, "\r%*s\r", p.width, "")
		p.width = 0
	}
}

// isTerminal takes any character device but the null device for one.
func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	if err != nil || info.Mode()&os.ModeCharDevice == 0 {
		return false
	}
	null, err := os.Stat(os.DevNull)
	return err != nil || !os.SameFile(info, null)
}
