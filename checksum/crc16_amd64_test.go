//go:build !purego

package checksum

import "fmt"

func kernels() map[string]func() {
	widest := detectFoldWidth()
	choices := map[string]func(){best: func() { foldWidth = widest }}
	for _, width := range []int{0, 16, 32} {
		if width < widest {
			choices[fmt.Sprint("width=", width)] = func() { foldWidth = width }
		}
	}
	return choices
}
