//go:build !linux || !(amd64 || arm64)

package gctune

func hugePages() (prepare func(growth uint64)) { return func(uint64) {} }
