// Damsnt serves GOES DCS files to DAMS-NT clients such as OpenDCS, until interrupted.
//
//	damsnt [-listen ADDRESS] [-live] [FOLDER]
//
// It watches the folder for .dcs and .lrit files, or without one reads such
// files end to end from standard input. DAMS-NT has no authentication, so by
// default only this machine can connect.
package main

import (
	"context"
	"flag"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"time"
)

const defaultAddress = "127.0.0.1:17010"

func main() {
	address := flag.String("listen", defaultAddress, "the `address` to listen on")
	live := flag.Bool("live", false, "send a new client only new messages, not the backlog")
	backlogMiB := flag.Int("backlog", 32, "`MiB` of messages to keep for new and slow clients")
	flag.Parse()
	if flag.NArg() > 1 || *backlogMiB < 1 || *backlogMiB > 1024 {
		flag.Usage()
		os.Exit(2)
	}
	s := server{log: slog.Default(), backlog: newBacklog(*backlogMiB << 20), live: *live, keepAlive: 10 * time.Second, patience: time.Minute}
	if err := run(&s, *address, flag.Arg(0)); err != nil {
		s.log.Error("cannot serve", "error", err)
		os.Exit(1)
	}
}

func run(s *server, address, folder string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	in := feed{log: s.log, backlog: s.backlog}
	if folder == "" || folder == "-" {
		go in.read("standard input", os.Stdin)
	} else {
		if _, err := os.ReadDir(folder); err != nil {
			return err
		}
		go in.watch(ctx, os.DirFS(folder), time.Second)
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return err
	}
	s.log.Info("listening", "address", listener.Addr())
	return s.serve(ctx, listener)
}
