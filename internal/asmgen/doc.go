// Package asmgen writes the library's assembly with avo. It is a module of its
// own, so that importers of the library never download avo.
//
// Each sub-folder is a program that writes one committed file, and carries its
// own go:generate line. To rewrite them all:
//
//	cd internal/asmgen && go generate ./...
//
// The Go declarations of the kernels are written by hand, beside their callers;
// go vet checks them against the assembly.
package asmgen
