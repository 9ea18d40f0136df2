//go:build !unix

package bench

import "os"

// peakMemory returns 0, for unknown: the system keeps no peak of a process that has ended.
func peakMemory(*os.ProcessState) int64 { return 0 }

func forgetOwnPeak() {}
