// Package dsp holds what the modems share: sample formats, filters, timing
// recovery, and the plumbing between them and byte streams.
//
// Every estimate is made from a window around the place where it is used, not
// by a feedback loop. So nothing has to pull in at the start of a burst, and
// nothing that a bad sample does outlasts the window.
//
// A stage appends its results to dst. It holds back those that still need
// later input, until a call with last set. Time is counted in symbols.
package dsp
