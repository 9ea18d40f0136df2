//go:build !linux && !darwin && !windows

package memory

func available() Bytes { return unlimited }
