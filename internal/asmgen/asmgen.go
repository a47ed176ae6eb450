package asmgen

import "github.com/mmcloughlin/avo/build"

// Generate runs the functions that describe a file's kernels, and writes the file
// that the -out flag names. The purego build tag leaves that file out.
func Generate(kernels ...func()) {
	build.ConstraintExpr("!purego")
	for _, describe := range kernels {
		describe()
	}
	build.Generate()
}
