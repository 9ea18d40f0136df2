package main

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/machine/hugepage"
)

// This file sets up Go's heap for a process that often lives for only milliseconds.
// In that time a garbage collection is a large cost, and the page faults of a
// growing heap are a larger one.

const (
	// headroom is the least garbage that may gather between collections.
	headroom = 60 << 20

	// smallestGoal is the runtime's first heap goal at GOGC=100. It grows in proportion.
	smallestGoal = 4 << 20
)

// tuneHeap lets most solves finish with no collection and few page faults. A large
// heap is collected as usual, when it has doubled. A memory limit takes
// precedence, and GOGC in the environment turns this off.
func tuneHeap() {
	if os.Getenv("GOGC") == "" {
		pace(0)
	}
}

// pace plans the time until the next collection, and runs again after it.
func pace(live uint64) {
	growth := max(live*uint64(zzF("GP", 100))/100, uint64(zzF("HR", 60))<<20)
	percent := 100 * growth / max(live, smallestGoal)
	debug.SetGCPercent(int(percent))
	// Prepared memory would count against a limit until it is given back.
	if debug.SetMemoryLimit(-1) == math.MaxInt64 && machine.Fits(context.Background(), float64(4*live)) {
		go hugepage.Prepare(growth)
	}
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new(*byte), func(struct{}) {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		// The goal tells what survived; HeapAlloc would count unswept garbage too.
		pace(100 * stats.NextGC / (100 + percent))
	}, struct{}{})
}
