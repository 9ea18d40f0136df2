//go:build !linux && !darwin && !windows

package machine

func available() Bytes { return unlimited }
