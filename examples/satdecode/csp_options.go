package main

import (
	"encoding/hex"
	"errors"
	"flag"
	"strconv"
	"strings"

	"github.com/satcodec/satcodec/csp"
)

// cspOptions are the flags of the radio and of the CSP link above it.
type cspOptions struct {
	mode          string // empty: found by trial
	marker        uint32
	markerErrors  int // as csp.RadioReaderOptions takes it
	noRandomizer  bool
	noReedSolomon bool

	version  string
	reversed bool
	linkCRC  string // empty: found by trial
	key      []byte
}

func (o *cspOptions) register(flags *flag.FlagSet) {
	choice(flags, &o.mode, "mode", "csp, lume1: the radio's framing; left out, it is detected", "5", "6", "u482c")
	flags.Func("radio-marker", "`HEX`: csp, lume1: a sync word other than the mode's own", func(s string) error {
		marker, err := strconv.ParseUint(strings.TrimPrefix(strings.ToLower(s), "0x"), 16, 32)
		if o.marker = uint32(marker); err != nil || marker == 0 {
			return errors.New("want 32 bits in hex, such as 1ACFFC1D")
		}
		return nil
	})
	flags.Func("radio-marker-errors", "`N`: csp, lume1: wrong bits that a sync word may have (default 6)", func(s string) (err error) {
		if o.markerErrors, err = strconv.Atoi(s); err != nil || o.markerErrors < 0 || o.markerErrors > 12 {
			return errors.New("want 0 to 12")
		}
		if o.markerErrors == 0 {
			o.markerErrors = -1
		}
		return nil
	})
	flags.BoolVar(&o.noRandomizer, "radio-no-randomizer", false, "csp, lume1: the radio neither randomizes nor scrambles; left out, it is detected")
	flags.BoolVar(&o.noReedSolomon, "radio-no-rs", false, "csp, lume1: the radio sends no Reed-Solomon parity")

	o.version = "1"
	choice(flags, &o.version, "csp-version", "csp: the layout of the header", "1", "2")
	flags.BoolVar(&o.reversed, "csp-reversed", false, "csp: the header is little-endian; left out, a CRC may show it")
	choice(flags, &o.linkCRC, "csp-link-crc", "csp: what a last, unannounced CRC covers; left out, it is detected", "none", "whole", "data")
	flags.Func("csp-key", "`HEX`: csp: refuse packets that this HMAC key did not sign", func(s string) (err error) {
		if o.key, err = hex.DecodeString(s); err != nil || len(o.key) == 0 {
			return errors.New("want the key's bytes in hex")
		}
		return nil
	})
}

// radios lists the settings that the flags leave open, the most usual first.
func (o *cspOptions) radios() (radios []csp.Radio) {
	modes := []csp.RadioMode{csp.Mode5, csp.Mode6, csp.ModeU482C}
	if mode, given := map[string]csp.RadioMode{"5": csp.Mode5, "6": csp.Mode6, "u482c": csp.ModeU482C}[o.mode]; given {
		modes = []csp.RadioMode{mode}
	}
	for _, mode := range modes {
		radio := csp.Radio{Mode: mode, Marker: o.marker, NoRandomizer: o.noRandomizer, NoReedSolomon: o.noReedSolomon}
		radios = append(radios, radio)
		// Only parity can show whether the randomizer is on. The U482C says so itself.
		if !o.noRandomizer && !o.noReedSolomon && mode != csp.ModeU482C {
			radio.NoRandomizer = true
			radios = append(radios, radio)
		}
	}
	return radios
}

func (o *cspOptions) link() csp.Link {
	link := csp.Link{ReversedHeader: o.reversed, HMACKey: o.key}
	if o.version == "2" {
		link.Version = csp.V2
	}
	link.LinkCRC = map[string]csp.LinkCRC{"whole": csp.LinkCRCWhole, "data": csp.LinkCRCData}[o.linkCRC]
	return link
}
