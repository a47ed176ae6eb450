package main

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/satcodec/satcodec/ccsds"
	"github.com/satcodec/satcodec/fec"
)

// A survey works out a link's settings by trial, for a hint.
type survey struct {
	input   input
	link    ccsds.Link
	bits    []byte
	markers []fec.Match
	spacing int // the commonest distance of two markers, in bits
	score   int // of link's frame and block coding; 0 where none fits
}

// What speaks for a guess.
const (
	scoreHeader = 1 << iota
	scoreCount
	scoreFECF
	scoreReedSolomon
)

const surveyBytes = 512 << 10

// surveyLink looks for markers under each line coding, and then for a block
// coding under which the frames make sense.
func surveyLink(src *source, given ccsds.Link) (best survey, found bool) {
	if src.input == inputHex {
		return best, false
	}
	codes := []*fec.Convolutional{nil}
	for convention := range fec.Convention(len(conventionWords)) {
		codes = append(codes, &fec.Convolutional{Convention: convention})
	}
	for _, in := range []input{inputBits, inputSoft} {
		for _, code := range append(codes, given.Convolutional) {
			levels := lineBits(src.head[:min(len(src.head), surveyBytes)], in, code)
			for _, nrzm := range []bool{false, true} {
				s := survey{input: in, bits: levels, link: ccsds.Link{Marker: given.Marker, Convolutional: code, NRZM: nrzm}}
				if nrzm {
					s.bits = new(fec.NRZM).Decode(nil, levels)
				}
				if s.markers = findMarkers(s.bits, given); len(s.markers) > len(best.markers) {
					best = s
				}
			}
		}
	}
	if len(best.markers) == 0 {
		return best, false
	}
	best.guessCoding(given)
	return best, len(best.markers) > 1 || best.score >= scoreFECF
}

func lineBits(head []byte, in input, code *fec.Convolutional) []byte {
	if code != nil {
		bits, _ := io.ReadAll(fec.NewViterbiReader(bytes.NewReader(head), *code, fec.ViterbiReaderOptions{Hard: in != inputSoft}))
		return bits
	}
	if in == inputSoft {
		return fec.AppendHard(nil, head)
	}
	return head
}

func findMarkers(bits []byte, link ccsds.Link) (matches []fec.Match) {
	const enough = 64
	marker := fec.Marker{EitherPolarity: true}
	for _, b := range markerOf(link) {
		marker.Pattern, marker.Bits = marker.Pattern<<8|uint64(b), marker.Bits+8
	}
	for m, ok := marker.Find(bits, 0); ok && len(matches) < enough; m, ok = marker.Find(bits, m.Bit+1) {
		matches = append(matches, m)
	}
	return matches
}

// hasMarkers is quick, so it leaves out codes that the flags do not name.
func hasMarkers(head []byte, in input, link ccsds.Link) bool {
	return len(findMarkers(lineBits(head[:min(len(head), surveyBytes)], in, link.Convolutional), link)) >= 3
}

func (s *survey) guessCoding(given ccsds.Link) {
	counts := map[int]int{}
	for i, m := range s.markers[1:] {
		distance := m.Bit - s.markers[i].Bit
		if counts[distance]++; counts[distance] > counts[s.spacing] {
			s.spacing = distance
		}
	}
	marker := len(markerOf(given))
	// Bursts have gaps, so the block may also be what the flags say, or full length.
	blocks := []int{s.spacing/8 - marker, given.Size() - marker, given.Frame.Length}
	codes := []*fec.ReedSolomon{}
	for _, parity := range []int{32, 16} { // a block of the first is one of the second too
		for _, depth := range []int{1, 2, 3, 4, 5, 8} {
			blocks = append(blocks, 255*depth)
			codes = append(codes, &fec.ReedSolomon{Parity: parity, Interleave: depth},
				&fec.ReedSolomon{Parity: parity, Interleave: depth, Basis: fec.Conventional})
		}
	}
	for i, block := range blocks {
		if slices.Index(blocks, block) < i {
			continue
		}
		for _, code := range append(codes, nil) {
			for _, randomizer := range []fec.Randomizer{fec.TM255, fec.NoRandomizer, fec.TM131071} {
				s.try(block, code, randomizer)
			}
		}
	}
}

func (s *survey) try(block int, code *fec.ReedSolomon, randomizer fec.Randomizer) {
	link := s.link
	link.Frame, link.ReedSolomon, link.Randomizer = ccsds.FrameCodec{Type: ccsds.Opaque, Length: block}, code, randomizer
	if code != nil {
		link.Frame.Length -= code.Parity * code.Interleave
	}
	if link.Frame.Length < shortestSurveyedFrame {
		return
	}
	var frames [][]byte
	for _, m := range s.markers[:min(len(s.markers), surveyedFrames)] {
		// Any code corrects a nearly empty block to zeros, which proves nothing.
		if f, err := link.Decode(fec.AppendBits(nil, s.bits, m.Bit, link.Size(), false)); err == nil && slices.Max(f.Data) != 0 {
			frames = append(frames, f.Data)
		}
	}
	if len(frames) == 0 {
		return
	}
	var score int
	link.Frame, score = identifyFrames(frames)
	// The randomizer's own sequence is a codeword, so the code alone proves little at another length.
	if code != nil && (score > 0 || link.Size() == s.spacing/8) {
		score += scoreReedSolomon
	}
	if score > max(s.score, scoreHeader) {
		s.link, s.score = link, score
	}
}

const (
	surveyedFrames        = 12
	shortestSurveyedFrame = 16
)

// identifyFrames finds the codec that most of the frames agree on.
func identifyFrames(frames [][]byte) (best ccsds.FrameCodec, score int) {
	best = ccsds.FrameCodec{Type: ccsds.Opaque, Length: len(frames[0]), FECF: true}
	if good, _ := tryCodec(best, frames); 2*good > len(frames) {
		score = scoreFECF
	} else {
		best.FECF = false
	}
	for _, frameType := range []ccsds.FrameType{ccsds.TM, ccsds.AOS, ccsds.USLP} {
		codec := best
		codec.Type = frameType
		middle, _ := codec.Decode(frames[len(frames)/2])
		codec.Spacecraft, codec.CheckSpacecraft = middle.Spacecraft, true
		if good, inStep := tryCodec(codec, frames); 2*good > len(frames) {
			if 4*inStep >= good {
				score += scoreCount
			}
			return codec, score + scoreHeader
		}
	}
	return best, score
}

// tryCodec counts the frames that decode, and those whose count is a little
// ahead of their channel's last.
func tryCodec(codec ccsds.FrameCodec, frames [][]byte) (good, inStep int) {
	last := map[uint8]uint64{}
	for _, b := range frames {
		f, err := codec.Decode(b)
		if err != nil {
			continue
		}
		if previous, seen := last[f.VirtualChannel]; seen && f.Count-previous-1 < 8 {
			inStep++
		}
		last[f.VirtualChannel] = f.Count
		good++
	}
	return good, inStep
}

// surveyFrames finds the length of frames that lie back to back.
func surveyFrames(head []byte) (ccsds.FrameCodec, bool) {
	const longest, fewest = 4096, 4
	for length := shortestSurveyedFrame; length <= min(longest, len(head)/fewest); length++ {
		frames := slices.Collect(slices.Chunk(head[:length*min(len(head)/length, 2*surveyedFrames)], length))
		if binary.BigEndian.Uint16(frames[1])>>6 != binary.BigEndian.Uint16(frames[2])>>6 {
			continue
		}
		if codec, score := identifyFrames(frames); score > scoreHeader {
			return codec, true
		}
	}
	return ccsds.FrameCodec{}, false
}

// framesAdvice is empty unless the head is frames back to back.
func framesAdvice(head []byte) string {
	codec, found := surveyFrames(head)
	if !found {
		return ""
	}
	return fmt.Sprintf("a frame header recurs every %d bytes: try -format ccsds -input raw %s", codec.Length, frameFlags(codec))
}

// linkAdvice is empty unless the head is CCSDS frames, with or without markers.
func linkAdvice(head []byte) string {
	if s, found := surveyLink(&source{head: head}, ccsds.Link{}); found {
		return s.advice()
	}
	return framesAdvice(head)
}

// seen says what markers there are.
func (s *survey) seen() string {
	seen := fmt.Sprintf("the sync marker is there (%s", counted(int64(len(s.markers)), "times"))
	if s.spacing > 0 {
		seen += fmt.Sprintf(" or more, %g bytes apart", float64(s.spacing)/8)
	}
	if s.markers[0].Inverted {
		seen += ", in inverted polarity, which needs no flag"
	}
	return seen + ")"
}

func (s *survey) advice() string {
	if s.score > 0 {
		return fmt.Sprintf("%s: try -format ccsds -input %s %s%s", s.seen(), s.input, frameFlags(s.link.Frame), codingFlags(s.link))
	}
	flags := fmt.Sprintf("-format ccsds -input %s -frame opaque -frame-length %d%s", s.input, s.spacing/8-len(markerOf(s.link)), codingFlags(s.link))
	return fmt.Sprintf("%s, but no frame length, randomizer or Reed-Solomon code gives known frames: try %s, with and without -randomizer tm255", s.seen(), flags)
}

func noMarkerHint(link ccsds.Link) string {
	return fmt.Sprintf("the sync marker %x is not there in either polarity, as bits or soft symbols, with or without -conv and -nrzm", markerOf(link))
}
