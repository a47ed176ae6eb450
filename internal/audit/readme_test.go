package audit

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func read(t *testing.T, name string) string {
	t.Helper()
	b, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(b), "\r\n", "\n")
}

func TestREADMEProgramsPrintWhatTheySay(t *testing.T) {
	if testing.Short() {
		t.Skip("runs the compiler")
	}
	programs := regexp.MustCompile("(?s)```go\n(.*?// Output: (.*?\n).*?)```").FindAllStringSubmatch(read(t, root+"/README.md"), -1)
	if blocks := strings.Count(read(t, root+"/README.md"), "```go"); blocks == 0 || len(programs) != blocks {
		t.Fatalf("%d blocks of Go, and %d with their output", blocks, len(programs))
	}
	for _, program := range programs {
		source := filepath.Join(t.TempDir(), "main.go")
		if err := os.WriteFile(source, []byte(program[1]), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command("go", "run", source).CombinedOutput(); err != nil || string(out) != program[2] {
			t.Errorf("it prints %q, want %q; error %v", out, program[2], err)
		}
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(root + "/docs/*.md") // the pattern is well-formed
	for _, page := range append(pages, root+"/README.md") {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(read(t, page), -1) {
			target := filepath.Join(filepath.Dir(page), link[1])
			// A module's zip leaves out the modules nested in it.
			if _, err := os.Stat(target); err != nil && !strings.Contains(link[1], "examples/plots") {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
