package audit

import (
	"fmt"
	"go/ast"
	"go/types"
	"regexp"
	"strings"
	"testing"
)

// takesInput matches the names of what is handed bytes from outside.
var takesInput = regexp.MustCompile(`^(Decode|Parse|Read|Correct|Unmarshal|Push|Demodulate|Restore|Receive)([A-Z0-9].*)?$|^New.*(Reader|Assembler|Demodulator)$`)

func TestEveryDecoderHasAFuzzTarget(t *testing.T) {
	patterns := []string{"-export", "-deps", "-test"}
	for name := range allowedImports {
		patterns = append(patterns, "./"+name)
	}
	all := list(t, patterns...)
	for name := range allowedImports {
		path := module + "/" + name
		fuzzed := map[string]bool{}
		for _, suffix := range []string{"", "_test"} {
			if tests, ok := all[fmt.Sprintf("%s%s [%[1]s.test]", path, suffix)]; ok {
				markFuzzed(t, fuzzed, tests, all)
			}
		}
		api, _, _ := typeCheck(t, all[path], all)
		decoders := exportedDecoders(api)
		if len(decoders) == 0 {
			t.Errorf("found no decoder in %s", name)
		}
		for _, decoder := range decoders {
			if !fuzzed[decoder.FullName()] {
				t.Errorf("no fuzz target reaches %s", strings.ReplaceAll(decoder.FullName(), module+"/", ""))
			}
		}
	}
}

func exportedDecoders(p *types.Package) (decoders []*types.Func) {
	add := func(f *types.Func) {
		if takesInput.MatchString(f.Name()) && f.Signature().Params().Len() > 0 && !isIORead(f) {
			decoders = append(decoders, f)
		}
	}
	for _, name := range p.Scope().Names() {
		switch object := p.Scope().Lookup(name).(type) {
		case *types.Func:
			add(object)
		case *types.TypeName:
			if named, ok := object.Type().(*types.Named); ok && object.Exported() {
				for method := range named.Methods() {
					add(method)
				}
			}
		}
	}
	return decoders
}

// isIORead is a method whose argument is its output. Its constructor takes the input.
func isIORead(f *types.Func) bool { return f.Name() == "Read" && f.Signature().Recv() != nil }

// markFuzzed marks the functions that the Fuzz functions of a test package
// name, themselves or through other declarations in test files.
func markFuzzed(t *testing.T, fuzzed map[string]bool, tests listed, all map[string]listed) {
	_, files, info := typeCheck(t, tests, all)
	helpers := map[types.Object]ast.Node{}
	var targets []ast.Node
	for i, file := range files {
		if !strings.HasSuffix(tests.GoFiles[i], "_test.go") {
			continue
		}
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if helpers[info.Defs[n.Name]] = n; strings.HasPrefix(n.Name.Name, "Fuzz") {
					targets = append(targets, n)
				}
				return false
			case *ast.ValueSpec:
				for _, name := range n.Names {
					helpers[info.Defs[name]] = n
				}
			}
			return true
		})
	}
	var made []types.Type // by the functions that are named
	var indirect []string // methods that are called through an interface
	for i := 0; i < len(targets); i++ {
		ast.Inspect(targets[i], func(n ast.Node) bool {
			name, _ := n.(*ast.Ident)
			used := info.Uses[name]
			if f, ok := used.(*types.Func); ok {
				used = f.Origin()
				fuzzed[f.Origin().FullName()] = true
				if receiver := f.Signature().Recv(); receiver != nil && types.IsInterface(receiver.Type()) {
					indirect = append(indirect, f.Name())
				} else if results := f.Signature().Results(); results.Len() == 1 {
					made = append(made, results.At(0).Type())
				}
			}
			if helper, ok := helpers[used]; ok && used != nil {
				delete(helpers, used)
				targets = append(targets, helper)
			}
			return true
		})
	}
	for _, receiver := range made {
		for _, method := range indirect {
			fuzzed[fmt.Sprintf("(%v).%s", receiver, method)] = true
		}
	}
}
