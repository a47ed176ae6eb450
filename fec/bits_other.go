//go:build !amd64 || purego

package fec

func shiftVector(_, _ []byte, _ uint, _ uint64) int { return 0 }

func hardVector(_, _ []byte) int { return 0 }

func (s *sieve) search(b []byte, at int) int { return s.searchGeneric(b, at) }
