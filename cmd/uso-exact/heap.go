package main

import (
	"context"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"github.com/uso-exact/uso/internal/machine"
	"github.com/uso-exact/uso/internal/machine/hugepage"
)

// This file sets up Go's heap for a process that often lives for only milliseconds.
// In that time both garbage collections and the page faults of a growing heap are
// large costs, and less of one means more of the other.

const (
	// The garbage that may gather between collections is leastGarbage, or one part in liveShare of what is live.
	leastGarbage, liveShare = 6 << 20, 4

	// Work that goes on making garbage is collected less and less often. Its allowance is one part
	// in historyShare of all that it has allocated, up to what is live or mostGarbage, if that is more.
	historyShare, mostGarbage = 12, 64 << 20

	// smallestGoal is the runtime's first heap goal at GOGC=100. It grows in proportion.
	smallestGoal = 4 << 20
)

// tuneHeap paces the collections. A memory limit takes precedence, and GOGC in the environment turns this off.
func tuneHeap() {
	if os.Getenv("GOGC") == "" {
		pace(0, 0, 0)
	}
}

// expectModel puts the first collection off until the model in a file has been read, which makes no garbage.
func expectModel(path string) {
	const bytesPerByte = 3.5 // for the text and the model
	info, err := os.Stat(path)
	if err == nil && os.Getenv("GOGC") == "" && bytesPerByte*float64(info.Size()) > leastGarbage {
		debug.SetGCPercent(int(100 * bytesPerByte * float64(info.Size()) / smallestGoal))
	}
}

// allowance returns the garbage that may gather until the next collection.
func allowance(live, allocated uint64) uint64 {
	return max(leastGarbage, live/liveShare, min(allocated/historyShare, max(live, mostGarbage)))
}

// pace plans the time until the next collection, and runs again after it.
// The heap has been readied for huge pages up to the size prepared.
func pace(live, allocated, prepared uint64) {
	garbage := allowance(live, allocated)
	percent := 100 * garbage / max(live, smallestGoal)
	debug.SetGCPercent(int(percent))
	// Prepared memory would count against a limit until it is given back.
	isFree := debug.SetMemoryLimit(-1) == math.MaxInt64 && machine.Fits(context.Background(), float64(4*live))
	if goal := live + garbage; isFree && goal+goal/2 > prepared {
		prepared = max(2*goal, mostGarbage)
		go hugepage.Prepare(prepared - live)
	}
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new(*byte), func(struct{}) {
		samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
		metrics.Read(samples)
		pace(samples[0].Value.Uint64(), samples[1].Value.Uint64(), prepared)
	}, struct{}{})
}
