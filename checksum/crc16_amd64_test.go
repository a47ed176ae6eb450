//go:build !purego

package checksum

func kernels() map[string]func() {
	avx2, avx512 := useAVX2, useAVX512
	choices := map[string]func(){best: func() { useAVX2, useAVX512 = avx2, avx512 }}
	if avx2 {
		choices["Go"] = func() { useAVX2, useAVX512 = false, false }
	}
	if avx512 {
		choices["AVX2"] = func() { useAVX2, useAVX512 = true, false }
	}
	return choices
}
