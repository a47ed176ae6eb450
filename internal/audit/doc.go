// Package audit holds the tests of rules that span the repository: its layout,
// a fuzz target for every decoder, and the code shown in the docs.
package audit
