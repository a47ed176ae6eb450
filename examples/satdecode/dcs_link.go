package main

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
	"github.com/satcodec/satcodec/hritdcs"
)

// findBroadcast works out how much of the coding a receiver has left on its
// CADUs. It reads on through any length of noise until some coding gives a
// frame, and returns the input from a little before that.
func findBroadcast(src *source, o *options, out *output) (r io.Reader, link ccsds.Link, found bool) {
	// A CADU takes 1 KiB as plain bits, and 16 as convolved soft symbols.
	const leastStep, step, overlap = 1 << 10, 256 << 10, 20 << 10
	look := make([]byte, 0, overlap+step)
	for {
		n, err := io.ReadAtLeast(src, look[len(look):cap(look)], leastStep)
		look = look[:len(look)+n]
		r = bytes.NewReader(look)
		if err == nil {
			r = io.MultiReader(r, src)
		} else if !errors.Is(err, io.EOF) && err != io.ErrUnexpectedEOF { // only ReadAtLeast's own is no failure.
			out.damage(err)
		}
		if link, found = broadcastCoding(look, src.input, o); found || err != nil {
			return r, link, found
		}
		look = append(look[:0], look[max(0, len(look)-overlap):]...)
	}
}

// broadcastCoding tries each coding that the flags leave open.
func broadcastCoding(symbols []byte, in input, o *options) (ccsds.Link, bool) {
	hrit := hritdcs.HRITLink
	asked := o.ccsds.withCoding(ccsds.Link{Frame: hrit.Frame, ReedSolomon: hrit.ReedSolomon}, hrit.ReedSolomon.Interleave)
	for _, code := range choices(o.given["conv"], asked.Convolutional, nil, hrit.Convolutional) {
		bits := lineBits(symbols, in, code)
		for _, nrzm := range choices(o.given["nrzm"], asked.NRZM, false, true) {
			for _, randomizer := range choices(o.given["randomizer"], asked.Randomizer, fec.NoRandomizer, hrit.Randomizer) {
				link := ccsds.Link{Frame: asked.Frame, ReedSolomon: asked.ReedSolomon, Randomizer: randomizer, NRZM: nrzm}
				found := givesFrame(bits, link, func(ccsds.Frame) bool { return true })
				if !found && !o.given["rs"] && hasClearedParity(bits, link) {
					link.ReedSolomon, found = nil, true
				}
				if link.Convolutional = code; found {
					return link, true
				}
			}
		}
	}
	return ccsds.Link{}, false
}

// choices is what a flag asked for, or else all that there is to try.
func choices[T any](given bool, asked T, all ...T) []T {
	if given {
		return []T{asked}
	}
	return all
}

func givesFrame(bits []byte, link ccsds.Link, accept func(ccsds.Frame) bool) bool {
	for cadu, err := range ccsds.NewCADUReader(bytes.NewReader(bits), link, ccsds.CADUReaderOptions{}).All() {
		// Without Reed-Solomon, only a perfect marker tells a frame from noise.
		if err == nil && (link.ReedSolomon != nil || cadu.MarkerErrors == 0) && accept(cadu.Frame) {
			return true
		}
	}
	return false
}

// hasClearedParity finds the CADUs of a receiver that corrects them and writes
// zeros for the check bytes. Failing Reed-Solomon is no such sign: weak signals do.
func hasClearedParity(bits []byte, link ccsds.Link) bool {
	if link.NRZM || link.Randomizer != fec.NoRandomizer {
		return false
	}
	parity := link.Size() - len(markerOf(link)) - link.Frame.Length
	link.Frame.Length, link.ReedSolomon = link.Frame.Length+parity, nil
	return givesFrame(bits, link, func(f ccsds.Frame) bool { return slices.Max(f.Data[len(f.Data)-parity:]) == 0 })
}
