package main

import (
	"bytes"
	"context"
	"log/slog"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/satcodec/satcodec/hritdcs"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// dcsFile has messages from platforms first to last.
func dcsFile(t *testing.T, first, last hritdcs.Address, size int) []byte {
	file := hritdcs.File{Header: hritdcs.Header{Name: "pH-21326173320-A.dcs", Source: "NSOF"}}
	for address := first; address <= last; address++ {
		at := time.Date(2021, 11, 22, 17, 33, 0, 0, time.UTC)
		file.Blocks = append(file.Blocks, hritdcs.Block{Kind: hritdcs.MessageBlock, Message: hritdcs.Message{
			Sequence: uint32(address), Address: address, Start: at, End: at, Data: bytes.Repeat([]byte{' '}, size),
		}})
	}
	b, err := hritdcs.Encode(file)
	check(t, err)
	return b
}

// start serves on loopback until the test ends, and returns a way to connect.
func start(t *testing.T, live bool) (*feed, func() *hritdcs.DAMSNTReader) {
	s := &server{log: slog.New(slog.DiscardHandler), backlog: newBacklog(32 << 20), live: live, keepAlive: 20 * time.Millisecond, patience: time.Hour}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	ctx, stop := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- s.serve(ctx, listener) }()
	var conns []net.Conn
	t.Cleanup(func() {
		stop()
		check(t, <-done)
		for _, conn := range conns {
			conn.Close()
		}
	})
	return &feed{log: s.log, backlog: s.backlog}, func() *hritdcs.DAMSNTReader {
		conn, err := net.Dial("tcp", listener.Addr().String())
		check(t, err)
		conns = append(conns, conn)
		check(t, conn.SetDeadline(time.Now().Add(2*time.Minute))) // only so that a failure ends
		return hritdcs.NewDAMSNTReader(conn, hritdcs.DAMSNTReaderOptions{})
	}
}

// expect reads the messages of platforms first to last, and then a keep-alive.
func expect(t *testing.T, client *hritdcs.DAMSNTReader, first, last hritdcs.Address) {
	t.Helper()
	for record, err := range client.All() {
		check(t, err)
		switch {
		case record.Kind == hritdcs.DAMSNTKeepAlive && first > last:
			return
		case record.Kind == hritdcs.DAMSNTKeepAlive:
		case record.Address != first || first > last:
			t.Fatalf("got platform %v, want %v up to %v", record.Address, first, last)
		default:
			first++
		}
	}
	t.Fatal("the server hung up")
}

func TestFolderIsServedAndWatched(t *testing.T) {
	in, connect := start(t, false)
	folder := t.TempDir()
	save := func(name string, b []byte) { check(t, os.WriteFile(filepath.Join(folder, name), b, 0o600)) }
	save("a.dcs", dcsFile(t, 1, 3, 10))
	save("b.dcs", []byte("not a DCS file"))
	save("c.txt", dcsFile(t, 8, 9, 10))
	go in.watch(t.Context(), os.DirFS(folder), 5*time.Millisecond)

	client := connect()
	expect(t, client, 1, 3)
	save("d.LRIT", dcsFile(t, 3, 5, 10)) // repeats a message
	expect(t, client, 4, 5)
	expect(t, connect(), 1, 5)
}

func TestSlowClientStallsNobody(t *testing.T) {
	in, connect := start(t, false)
	connect() // and never read, so that the socket's buffers fill
	client := connect()
	in.read("", bytes.NewReader(dcsFile(t, 1, 1500, 16000)))
	expect(t, client, 1, 1500)
}

func TestLiveSkipsTheBacklog(t *testing.T) {
	in, connect := start(t, true)
	in.read("", bytes.NewReader(dcsFile(t, 1, 3, 10)))
	client := connect()
	expect(t, client, 1, 0)
	in.read("", bytes.NewReader(dcsFile(t, 4, 5, 10)))
	expect(t, client, 4, 5)
}

func TestBacklogForgetsTheOldest(t *testing.T) {
	b := newBacklog(4)
	for _, record := range []string{"aa", "bb", "cc"} {
		b.add([]byte(record))
	}
	if records, first, _ := b.from(0); first != 1 || string(bytes.Join(records, nil)) != "bbcc" {
		t.Errorf("from record %d: %q", first, records)
	}
}

func TestDefaultAddressIsLoopback(t *testing.T) {
	if !netip.MustParseAddrPort(defaultAddress).Addr().IsLoopback() {
		t.Errorf("%s is open to others", defaultAddress)
	}
}
