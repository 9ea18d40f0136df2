package main

import (
	"runtime"
	"testing"
)

func TestTheFirstCollectionComesLate(t *testing.T) {
	t.Setenv("GOGC", "")
	runtime.GC()
	tuneHeap()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	kept := make([][]byte, 32)
	for i := range kept {
		kept[i] = make([]byte, 1<<20)
	}
	runtime.ReadMemStats(&after)
	if after.NumGC != before.NumGC || after.NextGC > 2*headroom {
		t.Errorf("32 MiB caused %d collections, and the next is due at %d bytes", after.NumGC-before.NumGC, after.NextGC)
	}
}
