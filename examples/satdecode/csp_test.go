package main

import (
	"bytes"
	"encoding/hex"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/internal/codectest"
)

// Off the air, from Daniel Estévez's satellite-recordings (public domain).
const (
	cspDelphini = "4cad890304d310f49a548f805e8f64d249\n"
	cspAU02     = "c2aa3a007c746f1e4f4e3032415556f16c0e0a090a0b0b\n"
)

func cspLine(t *testing.T, radio csp.Radio, soft bool, frames ...string) []byte {
	t.Helper()
	var line bytes.Buffer
	w := csp.NewRadioWriter(&line, radio, csp.RadioWriterOptions{Soft: soft})
	for _, frame := range frames {
		if err := w.Write(csp.RadioFrame{Data: codectest.Hex(t, frame)}); err != nil {
			t.Fatal(err)
		}
	}
	return line.Bytes()
}

func cspLog(t *testing.T, link csp.Link, packets ...csp.Packet) (log []byte) {
	t.Helper()
	for _, p := range packets {
		b, err := link.Encode(p)
		if err != nil {
			t.Fatal(err)
		}
		log = append(hex.AppendEncode(log, b), '\n')
	}
	return log
}

func TestCSPRadioIsDetected(t *testing.T) {
	for _, radio := range []csp.Radio{{}, {NoRandomizer: true}, {Mode: csp.Mode6}, {Mode: csp.Mode6, NoRandomizer: true}, {Mode: csp.ModeU482C}} {
		for _, soft := range []bool{false, true} {
			r := satdecode(t, cspLine(t, radio, soft, cspAU02, cspDelphini), "-emit", "hex", "-").want(t, 0, "-format csp", "2 packets; no damage")
			if r.stdout != cspAU02+cspDelphini {
				t.Errorf("%+v gives %q", radio, r.stdout)
			}
		}
	}
}

func TestCSPRawFramesAreNotScrambled(t *testing.T) {
	frame, err := csp.Radio{Mode: csp.Mode6}.Encode(csp.RadioFrame{Data: codectest.Hex(t, cspAU02)})
	if err != nil {
		t.Fatal(err)
	}
	satdecode(t, bytes.Repeat(frame, 3), "-format", "csp", "-mode", "6", "-input", "raw", "-").want(t, 0, "3 packets; no damage")
}

func TestCSPRadioFlags(t *testing.T) {
	line := cspLine(t, csp.Radio{Marker: 0x1ACFFC1D, NoReedSolomon: true}, true, cspAU02)
	run := func(flags ...string) result {
		return satdecode(t, line, append(flags, "-format", "csp", "-input", "soft", "-")...)
	}
	run().want(t, 1, "no clear sync word", "-radio-marker")
	run("-radio-marker", "1ACFFC1D").want(t, 1, "1 clear sync word", "-radio-no-rs")
	run("-radio-marker", "0x1acffc1d", "-radio-no-rs", "-radio-marker-errors", "0").want(t, 0, "1:58 > 10:40", "at symbol 400")
	run("-radio-marker", "xyz").want(t, 2, "32 bits in hex")
	run("-radio-marker-errors", "13").want(t, 2, "0 to 12")
}

func TestCSPLogNeedsACRCToBeRecognized(t *testing.T) {
	satdecode(t, []byte(cspDelphini), "-").want(t, 0, "-format csp -input hex", "RDP ACK 54032 (ack 62618), CRC good, link CRC good")
	kiss := codectest.Hex(t, "c0 01 20 c0 00"+cspDelphini+"c0")
	satdecode(t, kiss, "-").want(t, 0, "-format csp -input kiss", "1 packet; no damage")
	satdecode(t, []byte(cspAU02), "-").want(t, 1, "-format csp")
}

func TestCSPNoiseIsNotRecognized(t *testing.T) {
	noise := make([]byte, 200<<10)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	if r := satdecode(t, noise, "-"); strings.Contains(r.stderr, "-format csp -input") {
		t.Errorf("noise is taken for CSP: %s", r.stderr)
	}
}

func TestCSPDamagedLinkCRC(t *testing.T) {
	p := csp.Packet{Source: 1, Data: []byte("beacon")}
	log := cspLog(t, csp.Link{LinkCRC: csp.LinkCRCWhole}, p, p)
	log = append(log[:len(log)-3], "00\n"...)
	satdecode(t, log, "-format", "csp", "-").want(t, 0, "line 2: csp: packet at byte 10: link CRC is", "1 packet; 1 fault")
	satdecode(t, log, "-format", "csp", "-csp-link-crc", "none", "-").want(t, 0, "10 bytes", "2 packets; no damage")
	satdecode(t, log, "-format", "csp", "-layer", "frames", "-").want(t, 0, "2 frames; no damage")
}

func TestCSPLinkFlags(t *testing.T) {
	log := cspLog(t, csp.Link{Version: csp.V2, ReversedHeader: true, HMACKey: []byte{0xAB}}, csp.Packet{Source: 1000, Destination: 2000, Data: []byte{7}})
	run := func(key string) result {
		return satdecode(t, log, "-format", "csp", "-input", "hex", "-csp-version", "2", "-csp-reversed", "-csp-key", key, "-")
	}
	run("ab").want(t, 0, "1000:0 > 2000:0", "HMAC good")
	run("ac").want(t, 1, "HMAC was not made with the link's key", "no good packet")
}

func TestCSPEncryptedFrameIsKept(t *testing.T) {
	const encrypted = "82f39d04112233445566778899\n"
	satdecode(t, cspLine(t, csp.Radio{}, false, encrypted), "-emit", "hex", "-").want(t, 0, encrypted, "frame 1: ", "XTEA", "1 frame; 1 fault")
}

func TestCSPMessageOverRDP(t *testing.T) {
	f, err := csp.SplitSFP(csp.Packet{Source: 4, Flags: csp.FlagRDP, RDP: csp.RDPHeader{Flags: csp.RDPAck}, Data: []byte("abcde")}, 2)
	if err != nil {
		t.Fatal(err)
	}
	log := cspLog(t, csp.Link{}, f[1], f[0], f[2], f[1])
	type unit struct {
		Type, Data string
		Source     int
		Offset     int `json:"sfp_offset"`
	}
	units := objects[unit](t, satdecode(t, log, "-format", "csp", "-emit", "json", "-").want(t, 0, "4 packets, 1 SFP message; no damage"))
	if units[0] != (unit{"packet", "6364", 4, 2}) || units[4] != (unit{"message", "6162636465", 4, 0}) {
		t.Errorf("got %+v", units)
	}
	if csv := satdecode(t, log, "-format", "csp", "-emit", "csv", "-").stdout; strings.Count(csv, "\n") != 6 {
		t.Errorf("want one header and five rows:\n%s", csv)
	}
}
