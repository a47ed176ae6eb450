//go:build !amd64 || purego

package fec

func detectTier() tier { return tierGo }
