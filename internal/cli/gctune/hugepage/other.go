//go:build !linux || !(amd64 || arm64)

package hugepage

// Prepare does nothing on this system, and returns false.
func Prepare(uint64) bool { return false }

// Populate does nothing on this system.
func Populate(uint64) {}
