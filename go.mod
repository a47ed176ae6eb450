module github.com/satcodec/satcodec

go 1.24.0

require (
	github.com/google/go-cmp v0.7.0
	github.com/klauspost/reedsolomon v1.14.2
	golang.org/x/exp v0.0.0-20260112195511-716be5621a96
	golang.org/x/sys v0.41.0
)

require github.com/klauspost/cpuid/v2 v2.3.0 // indirect
