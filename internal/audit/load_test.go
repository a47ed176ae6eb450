package audit

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

const (
	module = "github.com/satcodec/satcodec"
	root   = "../.."
)

// allowedImports is the layout: the public packages, and which of them each may import.
var allowedImports = map[string][]string{
	"checksum": nil,
	"fec":      nil,
	"ccsds":    {"fec", "checksum"},
	"csp":      {"fec", "checksum"},
	"pus":      {"ccsds", "checksum"},
	"orbcomm":  {"fec", "checksum"},
	"hritdcs":  {"ccsds", "fec", "checksum"},
	"wod":      {"fec", "checksum"},
}

// listed is a package as "go list" gives it.
type listed struct {
	ImportPath, Name, Dir, Export, ForTest string
	GoFiles, Imports                       []string
	ImportMap                              map[string]string
}

func goCommand(t *testing.T, args ...string) []byte {
	t.Helper()
	if testing.Short() {
		t.Skip("runs the go command")
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "go", args...)
	cmd.Dir, cmd.Stderr = root, &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, &stderr)
	}
	return out
}

func list(t *testing.T, args ...string) map[string]listed {
	t.Helper()
	packages := map[string]listed{}
	out := goCommand(t, append([]string{"list", "-json"}, args...)...)
	for d := json.NewDecoder(bytes.NewReader(out)); d.More(); {
		var p listed
		if err := d.Decode(&p); err != nil {
			t.Fatal(err)
		}
		packages[p.ImportPath] = p
	}
	return packages
}

// typeCheck also tells the test cache which files the result depends on, by reading them.
func typeCheck(t *testing.T, p listed, all map[string]listed) (*types.Package, []*ast.File, *types.Info) {
	t.Helper()
	positions := token.NewFileSet()
	if _, err := os.ReadDir(p.Dir); err != nil {
		t.Fatal(err)
	}
	var files []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(positions, filepath.Join(p.Dir, name), nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	config := types.Config{Importer: importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) {
		if mapped, ok := p.ImportMap[path]; ok {
			path = mapped
		}
		return os.Open(all[path].Export)
	})}
	info := &types.Info{Uses: map[*ast.Ident]types.Object{}, Defs: map[*ast.Ident]types.Object{}}
	path, _, _ := strings.Cut(p.ImportPath, " ")
	checked, err := config.Check(path, positions, files, info)
	if err != nil {
		t.Fatal(err)
	}
	return checked, files, info
}
