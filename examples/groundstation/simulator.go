package main

import (
	"context"
	"encoding/binary"
	"io"
	"net"
	"time"

	"github.com/satcodec/satcodec/csp"
)

const (
	beaconsPerPass = 5
	damagedBeacon  = 2
)

// simulate is a modem with a poor link, until ctx ends: on each connection it
// sends a few beacons, one of them damaged, and hangs up.
func simulate(ctx context.Context, modem net.Listener, interval time.Duration) {
	context.AfterFunc(ctx, func() { modem.Close() })
	for pass := uint16(1); ; pass++ {
		conn, err := modem.Accept()
		if err != nil {
			return
		}
		_ = sendPass(ctx, conn, pass, interval) // a station that hangs up only ends the pass
		conn.Close()
	}
}

func sendPass(ctx context.Context, w io.Writer, pass uint16, interval time.Duration) error {
	kiss := csp.NewKISSWriter(w)
	for beacon := range byte(beaconsPerPass) {
		frame, err := csp.Encode(csp.Packet{
			Priority: csp.PriorityNormal, Source: 1, SourcePort: 29, Destination: 15, DestinationPort: 14,
			Flags: csp.FlagCRC, Data: append(binary.BigEndian.AppendUint16(nil, pass), beacon),
		})
		if err != nil {
			return err
		}
		if beacon == damagedBeacon {
			frame[len(frame)-1] ^= 1
		}
		if err := kiss.Write(csp.KISSFrame{Data: frame}); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(interval):
		}
	}
	return nil
}
