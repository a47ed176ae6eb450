package main

import (
	"cmp"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"slices"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

// The words of each flag, in the order of the values that they stand for.
var (
	frameWords      = []string{"tm", "aos", "uslp", "opaque"}
	randomizerWords = []string{"none", "tm255", "tm131071"}
	basisWords      = []string{"dual", "conventional"}
	conventionWords = []string{"ccsds", "dsn", "plain", "swapped"}
	punctureWords   = []string{"1/2", "2/3", "3/4", "5/6", "7/8"}
)

type ccsdsOptions struct {
	frame         string
	codec         ccsds.FrameCodec
	spacecraft    uint
	encapsulation bool

	marker                []byte
	randomizer, rs, basis string
	interleave            int
	convention, puncture  string
	nrzm                  bool

	fineTime int
}

func (c *ccsdsOptions) register(flags *flag.FlagSet) {
	choice(flags, &c.frame, "frame", "ccsds: the frame type; left out, the file is bare packets", frameWords...)
	flags.IntVar(&c.codec.Length, "frame-length", 0, "ccsds: `bytes` of a frame, without marker and Reed-Solomon parity")
	flags.UintVar(&c.spacecraft, "scid", 0, "ccsds: refuse the frames of any spacecraft but this `number`")
	flags.BoolVar(&c.codec.FECF, "fecf", false, "ccsds: frames end in a CRC")
	flags.BoolVar(&c.codec.OCF, "ocf", false, "ccsds: AOS frames have an operational control field")
	flags.IntVar(&c.codec.InsertZone, "insert-zone", 0, "ccsds: `bytes` of the AOS or USLP insert zone")
	flags.BoolVar(&c.codec.HeaderCheck, "header-check", false, "ccsds: AOS headers have two check bytes")
	flags.BoolVar(&c.encapsulation, "encapsulation", false, "ccsds: frames also hold encapsulation packets")
	flags.Func("asm", "ccsds: the sync marker in `hex` (default 1acffc1d)", func(digits string) (err error) {
		c.marker, err = hex.DecodeString(digits)
		return err
	})
	choice(flags, &c.randomizer, "randomizer", "ccsds, timed: left out, none for ccsds and tm255 for timed", randomizerWords...)
	choice(flags, &c.rs, "rs", "ccsds, timed: errors that Reed-Solomon corrects; left out, 0 for ccsds and 16 for timed", "0", "8", "16")
	flags.IntVar(&c.interleave, "interleave", 1, "ccsds: Reed-Solomon `codewords` in a block")
	choice(flags, &c.basis, "basis", "ccsds: of the Reed-Solomon symbols; left out, dual", basisWords...)
	c.convention = "none"
	choice(flags, &c.convention, "conv", "ccsds, timed: the convolutional code's symbol order", append([]string{"none"}, conventionWords...)...)
	choice(flags, &c.puncture, "puncture", "ccsds: the convolutional code's rate; left out, 1/2", punctureWords...)
	flags.BoolVar(&c.nrzm, "nrzm", false, "ccsds, timed: the bits are NRZ-M")
	flags.IntVar(&c.fineTime, "fine-time", 2, "timed: `bytes` of fine time in a packet, 0 to 2")
}

// link is what the flags of -format ccsds describe.
func (c *ccsdsOptions) link(given map[string]bool) (ccsds.Link, error) {
	link := ccsds.Link{Frame: c.codec, Marker: c.marker}
	link.Frame.Type = wordValue[ccsds.FrameType](frameWords, c.frame)
	link.Frame.Spacecraft, link.Frame.CheckSpacecraft = uint16(c.spacecraft), given["scid"]
	link = c.withCoding(link, c.interleave)
	switch {
	case c.spacecraft > 0xFFFF:
		return link, fmt.Errorf("-scid is %d, which no frame holds", c.spacecraft)
	case link.ReedSolomon == nil && c.rs == "" && (given["interleave"] || given["basis"]):
		return link, errors.New("-interleave and -basis need -rs 16 or -rs 8")
	case link.Convolutional == nil && given["puncture"]:
		return link, errors.New("-puncture needs -conv")
	case c.frame == "" && (given["frame-length"] || given["scid"] || c.codec != ccsds.FrameCodec{}):
		return link, errors.New("the flags describe frames, so -frame must give their type")
	}
	return link, nil
}

// withCoding changes a link as the coding flags ask.
func (c *ccsdsOptions) withCoding(link ccsds.Link, interleave int) ccsds.Link {
	if c.randomizer != "" {
		link.Randomizer = wordValue[fec.Randomizer](randomizerWords, c.randomizer)
	}
	if parity := map[string]int{"8": 16, "16": 32}[c.rs]; parity != 0 {
		link.ReedSolomon = &fec.ReedSolomon{Parity: parity, Interleave: interleave, Basis: wordValue[fec.Basis](basisWords, c.basis)}
	} else if c.rs != "" {
		link.ReedSolomon = nil
	}
	if c.convention != "none" {
		link.Convolutional = &fec.Convolutional{
			Convention: wordValue[fec.Convention](conventionWords, c.convention),
			Rate:       wordValue[fec.Rate](punctureWords, c.puncture),
		}
	}
	link.NRZM = c.nrzm
	return link
}

func wordValue[T ~uint8](words []string, word string) T { return T(max(0, slices.Index(words, word))) }

// isCoded reports whether a link's frames cannot be read as they lie.
func isCoded(link ccsds.Link) bool {
	return link.ReedSolomon != nil || link.Randomizer != fec.NoRandomizer || link.Convolutional != nil || link.NRZM
}

// frameFlags are those that describe a link's frames.
func frameFlags(c ccsds.FrameCodec) string {
	flags := fmt.Sprintf("-frame %s -frame-length %d", frameWords[c.Type], c.Length)
	if c.Type != ccsds.Opaque {
		flags += fmt.Sprintf(" -scid %d", c.Spacecraft)
	}
	if c.FECF {
		flags += " -fecf"
	}
	return flags
}

// codingFlags are those that describe a link's coding, each after a space.
func codingFlags(link ccsds.Link) (flags string) {
	if link.Randomizer != fec.NoRandomizer {
		flags += " -randomizer " + randomizerWords[link.Randomizer]
	}
	if rs := link.ReedSolomon; rs != nil {
		flags += fmt.Sprintf(" -rs %d -interleave %d", cmp.Or(rs.Parity, 32)/2, rs.Interleave)
		if rs.Basis != fec.Dual {
			flags += " -basis " + basisWords[rs.Basis]
		}
	}
	if code := link.Convolutional; code != nil {
		flags += " -conv " + conventionWords[code.Convention]
		if code.Rate != fec.Rate1of2 {
			flags += " -puncture " + punctureWords[code.Rate]
		}
	}
	if link.NRZM {
		flags += " -nrzm"
	}
	return flags
}
