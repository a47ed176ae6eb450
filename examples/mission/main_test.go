package main

import (
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	const want = `2026-03-01T12:00:00Z TM[3,25] beacon from node 1
below freezing
  mode = 2
  antenna_deployed = true
  battery = 8.1 V
  temperature = -3.5 degC
  panel_0 = 310 mA
  panel_1 = 12 mA
  software = "v1.4"
  fault_0 = 17
`
	var out strings.Builder
	if err := run(&out); err != nil || out.String() != want {
		t.Errorf("error %v, output:\n%s", err, &out)
	}
}
