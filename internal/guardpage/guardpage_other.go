//go:build !linux && !darwin

package guardpage

import "testing"

func guarded(_ testing.TB, size, _ int) []byte { return make([]byte, size) }
