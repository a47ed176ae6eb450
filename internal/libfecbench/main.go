//go:build libfec

// Libfecbench measures the library against Phil Karn's libfec (Debian's
// libfec-dev), with each family of kernels that the processor has:
//
//	go run -tags libfec ./internal/libfecbench
//
// Its tests, under the same tag, compare the results of the two.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"text/tabwriter"

	"golang.org/x/sys/cpu"
)

var (
	only   = flag.String("run", "", "measure only the rows that match this regular `expression`")
	rounds = flag.Int("rounds", 200, "take the best of this many short rounds")
	child  = flag.Bool("child", false, "measure with the kernels of this process, and print JSON")
	again  = flag.Bool("again", false, "with -child, leave out the rows that no kernel changes")
)

// A row is one comparison.
type row struct {
	name    string
	targets [3]float64 // for the ratio, by tier; 0 where there is none
	atMost  bool       // the targets are upper bounds
	once    bool       // every family of kernels gives the same result
	measure func() result
}

// A result is a ratio and the two figures behind it.
type result struct {
	Ratio        float64
	Theirs, Ours string // with their unit
}

func allRows() []row {
	return slices.Concat(
		processRows(), // first, since a child's peak memory starts from that of its parent
		reedSolomonRows(),
		viterbiRows(),
		framingRows(),
	)
}

// Kernels are chosen when a process starts, so each tier gets one of its own.
var tiers = [3]struct {
	name, godebug string
	present       bool
}{
	{"plain Go", "cpu.avx2=off,cpu.avx512f=off", true},
	{"AVX2", "cpu.avx512f=off", cpu.X86.HasAVX2},
	{"AVX-512", "", cpu.X86.HasAVX512VBMI2 && cpu.X86.HasAVX512GFNI},
}

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal("libfecbench: ", err)
	}
}

func run() error {
	wanted, err := regexp.Compile(*only)
	if err != nil {
		return err
	}
	rows := slices.DeleteFunc(allRows(), func(r row) bool { return !wanted.MatchString(r.name) })
	if *child {
		results := map[string]result{}
		for _, r := range rows {
			if !r.once || !*again {
				results[r.name] = r.measure()
			}
		}
		return json.NewEncoder(os.Stdout).Encode(results)
	}
	results := map[string]result{}
	for i, tier := range tiers {
		if !tier.present {
			fmt.Printf("%s: not measured, the processor lacks it\n", tier.name)
			continue
		}
		if err := measureTier(results, tier.godebug); err != nil {
			return fmt.Errorf("%s: %w", tier.name, err)
		}
		if err := printTier(i, rows, results); err != nil {
			return err
		}
	}
	return nil
}

// measureTier replaces the results that depend on the kernels.
func measureTier(results map[string]result, godebug string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := exec.Command(self, append([]string{"-child", fmt.Sprint("-again=", len(results) > 0)}, os.Args[1:]...)...)
	cmd.Env = append(os.Environ(), "GODEBUG="+godebug)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return err
	}
	return json.Unmarshal(out, &results)
}

func printTier(tier int, rows []row, results map[string]result) error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "%s\tyardstick\tsatcodec\tratio\ttarget\n", tiers[tier].name)
	for _, r := range rows {
		got := results[r.name]
		fmt.Fprintf(w, "  %s\t%s\t%s\t%.3g\t%s\n", r.name, got.Theirs, got.Ours, got.Ratio, r.verdict(tier, got.Ratio))
	}
	fmt.Fprintln(w)
	return w.Flush()
}

func (r row) verdict(tier int, ratio float64) string {
	target := r.targets[tier]
	if target == 0 {
		return ""
	}
	bound, holds := "at least", ratio >= target
	if r.atMost {
		bound, holds = "at most", ratio <= target
	}
	if !holds {
		return fmt.Sprintf("%s %g: MISSED", bound, target)
	}
	return fmt.Sprintf("%s %g", bound, target)
}
