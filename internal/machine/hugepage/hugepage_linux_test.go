//go:build amd64 || arm64

package hugepage

import (
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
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
func TestPreparedHeapAsksForHugePages(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // so that the block's goroutine has ended
	if !Prepare(block) {
		t.Skip("this system does not give huge pages on request")
	}
	var last []byte
	for range 32 {
		last = make([]byte, 1<<20)
	}
	if flags := flagsAt(t, uintptr(unsafe.Pointer(&last[0]))); !strings.Contains(flags, " hg") {
		t.Errorf("the heap has not asked for huge pages: %s", flags)
	}
}
