package main

// orbcommPaperLog is a packet or series of each type, as printed in Kenny's paper.
const orbcommPaperLog = `65a8f916106470000000b050
1f176abce357c60ee354f456f288e2d33c9f24042004c3fc
1d10000000000000000021b2
1c30b000056400141d0198d1
1c3113010b097112b8000749
1c325a00000000000000aeaa
1b105435f223000000002b0c
1a108128a90000000000daaa
1e8c69f63a73991aa636d2e9
22171721693a965be6f2a281
`

func orbcommSamples() ([]sample, error) {
	return []sample{{
		origin: `Real: packets that Mike Kenny received in Melbourne in 2000, from his paper on the Orbcomm downlink.`,
		input:  inputHex,
		flags:  []string{"-observer", "-37.81,144.96"},
		data:   []byte(orbcommPaperLog),
	}}, nil
}
