//go:build amd64 || arm64

package gctune

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
	"unsafe"
)

// flagsAt returns the kernel's flags for the mapping that holds an address.
func flagsAt(t *testing.T, address uintptr) string {
	t.Helper()
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	inside := false
	for line := range strings.Lines(string(mappings)) {
		var from, to uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x", &from, &to); n == 2 {
			inside = from <= address && address < to
		} else if inside && strings.HasPrefix(line, "VmFlags:") {
			return line
		}
	}
	return ""
}

// This fails if a new Go release defeats the way in which the heap is prepared.
func TestStartAvoidsCollectionsAndAsksForHugePages(t *testing.T) {
	t.Setenv("GOGC", "")
	var before, after runtime.MemStats
	Start()
	runtime.ReadMemStats(&before)
	kept := make([][]byte, 32)
	for i := range kept {
		kept[i] = make([]byte, 1<<20)
		runtime.Gosched()
	}
	runtime.ReadMemStats(&after)
	if after.NumGC != before.NumGC {
		t.Errorf("32 MiB caused %d collections", after.NumGC-before.NumGC)
	}
	if !onRequest() {
		t.Skip("this system does not give huge pages on request")
	}
	if flags := flagsAt(t, uintptr(unsafe.Pointer(&kept[len(kept)-1][0]))); !strings.Contains(flags, " hg") {
		t.Errorf("the heap has not asked for huge pages: %s", flags)
	}
}
