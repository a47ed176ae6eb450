package audit

import (
	"slices"
	"strings"
	"testing"
)

func TestOnlyTheEightPackagesArePublic(t *testing.T) {
	for path, p := range list(t, "./...") {
		name := strings.TrimPrefix(path, module+"/")
		_, public := allowedImports[name]
		if !public && path != module && p.Name != "main" && !strings.Contains(path, "/internal/") {
			t.Errorf("%s is a new public package", name)
		}
	}
}

func TestPackagesImportOnlyTheirLayers(t *testing.T) {
	packages := list(t, "./...")
	for name, allowed := range allowedImports {
		for _, path := range packages[module+"/"+name].Imports {
			inModule := strings.HasPrefix(path, module)
			shared := path == module || strings.HasPrefix(path, module+"/internal/")
			leaf := allowed == nil
			if inModule && (leaf || !shared && !slices.Contains(allowed, strings.TrimPrefix(path, module+"/"))) {
				t.Errorf("%s imports %s", name, path)
			}
		}
	}
}
