//go:build !amd64 || purego

package checksum

func kernels() map[string]func() { return map[string]func(){best: func() {}} }
