// Fuzzing is a small handler of one's own, with a test that fuzzes it on other
// people's captures. The handler warns of a low battery on LUME-1:
//
//	fuzzing < pass.kiss
//
// To fuzz it, starting from each frame of the KISS logs in a folder:
//
//	SATCODEC_CAPTURES=/some/folder go test ./examples/fuzzing -fuzz Handler
package main

import (
	"fmt"
	"log"
	"os"
	"time"

	"github.com/satcodec/satcodec/csp"
	"github.com/satcodec/satcodec/pus"
)

func main() {
	for frame, err := range csp.NewKISSReader(os.Stdin, csp.KISSReaderOptions{}).All() {
		var warning string
		if err == nil {
			warning, err = handle(frame.Data)
		}
		if err != nil {
			log.Print(err)
		}
		fmt.Print(warning)
	}
}

const lowMillivolts = 7400

// handle returns a line of warning, or none.
func handle(radioFrame []byte) (string, error) {
	packet, err := csp.Decode(radioFrame)
	if err != nil {
		return "", err
	}
	frame, err := pus.DecodeLUME1Frame(packet.Data)
	if err != nil {
		return "", err
	}
	report, err := pus.LUME1.Decode(frame.Data)
	if power, ok := report.Value.(*pus.LUME1PowerBeacon); ok && err == nil && power.BatteryVoltage < lowMillivolts {
		return fmt.Sprintf("%s battery at %d mV\n", report.Time.Format(time.RFC3339), power.BatteryVoltage), nil
	}
	return "", err
}
