//go:build !linux || !(amd64 || arm64)

package hugepage

// Prepare does nothing on this system, and returns false.
func Prepare(uint64) bool { return false }
