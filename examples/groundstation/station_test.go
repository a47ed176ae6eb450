package main

import (
	"context"
	"log/slog"
	"net"
	"strings"
	"testing"
	"time"
)

// journal keeps a station's log, and stops the station at a phrase.
type journal struct {
	lines  []string
	stopAt string
	stop   context.CancelFunc
}

func (j *journal) Write(line []byte) (int, error) {
	if j.lines = append(j.lines, string(line)); strings.Contains(string(line), j.stopAt) {
		j.stop()
	}
	return len(line), nil
}

// watch runs a station against a modem on loopback until it logs stopAt.
func watch(t *testing.T, stopAt string, serve func(context.Context, net.Listener)) []string {
	t.Helper()
	modem, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer modem.Close()
	go serve(t.Context(), modem)

	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	j := &journal{stopAt: stopAt, stop: stop}
	s := station{log: slog.New(slog.NewTextHandler(j, nil)), firstWait: time.Millisecond, longestWait: 4 * time.Millisecond}
	s.run(ctx, modem.Addr().String())
	return j.lines
}

// wantLog checks that each line holds its phrase, and that the station stopped.
func wantLog(t *testing.T, lines []string, phrases ...string) {
	t.Helper()
	for i, phrase := range phrases {
		if i >= len(lines) || !strings.Contains(lines[i], phrase) {
			t.Fatalf("line %d lacks %q:\n%s", i+1, phrase, strings.Join(lines, ""))
		}
	}
	if last := lines[len(lines)-1]; !strings.Contains(last, "msg=stopped") {
		t.Errorf("the last line is %q", last)
	}
}

func TestDecodesAndReconnects(t *testing.T) {
	lines := watch(t, "data=000200", func(ctx context.Context, modem net.Listener) { simulate(ctx, modem, 0) })
	wantLog(t, lines, "msg=connected", `flow="1:29 > 15:14" data=000100`, "data=000101",
		`"damaged packet" error="csp: packet at byte 7: CRC is`, "data=000103", "data=000104",
		`"no connection" error=EOF frames=5`, "msg=connected", "data=000200")
}

func TestStopsWhileTheLinkIsSilent(t *testing.T) {
	lines := watch(t, "data=000100", func(ctx context.Context, modem net.Listener) { simulate(ctx, modem, time.Hour) })
	wantLog(t, lines, "msg=connected", "data=000100", "msg=stopped")
}

func TestWaitsLongerWhileNoFrameComes(t *testing.T) {
	lines := watch(t, "retry=4ms", func(_ context.Context, modem net.Listener) {
		for conn, err := modem.Accept(); err == nil; conn, err = modem.Accept() {
			_, _ = conn.Write([]byte{0xC0, 0x00, 0x82})
			conn.Close()
		}
	})
	wantLog(t, lines, "connected", "damaged frame", "retry=1ms", "connected", "damaged frame", "retry=2ms",
		"connected", "damaged frame", "retry=4ms", "msg=stopped")
}
