package machine

import (
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// available returns the least of the machine's memory, the limit of the process's
// control group, and what ulimit leaves to the heap.
func available() Bytes {
	var info unix.Sysinfo_t
	_ = unix.Sysinfo(&info) // it fails only on a bad address
	least := min(Bytes(info.Totalram)*Bytes(info.Unit), groupLimit())

	if addresses := resourceLimit(unix.RLIMIT_AS); addresses < unlimited {
		least = min(least, max(addresses-idleAddresses(), 0))
	}
	return min(least, resourceLimit(unix.RLIMIT_DATA))
}

func resourceLimit(resource int) Bytes {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return Bytes(min(limit.Cur, uint64(unlimited)))
}

// idleAddresses returns those that ulimit -v counts although they hold nothing. Go reserves
// over a gigabyte. The C library, if it is linked, reserves more for each thread yet to start.
func idleAddresses() Bytes {
	const perThread, spareThreads = 72 << 20, 6
	idle := max(firstNumber("/proc/self/statm")*Bytes(os.Getpagesize())-mapped(), 0)
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"}) {
		idle += perThread * max(Bytes(runtime.GOMAXPROCS(0)+spareThreads)-metric("/sched/threads/total:threads"), 0)
	}
	return idle
}

// groupLimit returns the least limit of the process's control groups and their parents.
func groupLimit() Bytes {
	least := unlimited
	groups, _ := os.ReadFile("/proc/self/cgroup") // without it there is no limit to find
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3) // number, controllers, group
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		file := "memory.max"
		if fields[1] == "memory" {
			file = "memory.limit_in_bytes" // version 1
		}
		for group, child := fields[2], ""; group != child; group, child = path.Dir(group), group {
			if limit := firstNumber(path.Join("/sys/fs/cgroup", fields[1], group, file)); limit > 0 {
				least = min(least, limit)
			}
		}
	}
	return least
}

// firstNumber returns the number that a file begins with, or 0.
func firstNumber(name string) Bytes {
	text, _ := os.ReadFile(name)
	word, _, _ := strings.Cut(strings.TrimSpace(string(text)), " ")
	n, _ := strconv.ParseInt(word, 10, 64)
	return Bytes(n)
}
