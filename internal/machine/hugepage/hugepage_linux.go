//go:build amd64 || arm64

package hugepage

import (
	"syscall"
	"unsafe"
)

const (
	pageSize = 2 << 20
	heapStep = 4 << 20  // the runtime maps its heap in aligned steps of this size
	block    = 64 << 20 // the stack that holds growStack's frame

	madviseCollapse = 25 // since Linux 6.1
)

var onRequest bool

func init() {
	fd, err := syscall.Open("/sys/kernel/mm/transparent_hugepage/enabled", syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
	if err != nil {
		return
	}
	var setting [64]byte
	n, err := syscall.Read(fd, setting[:])
	_ = syscall.Close(fd)
	if onRequest = err == nil && string(setting[:n]) == "always [madvise] never\n"; onRequest {
		// The small pages that are in use already are merged.
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, adviseBelowStack(0)&^(pageSize-1), pageSize, madviseCollapse)
	}
}

// Prepare readies the heap to grow by so many bytes, and reports whether this
// system needs that.
//
// Only mapped addresses can ask for huge pages, and the runtime maps its heap
// as it is used. So we make it map blocks early, as stacks of goroutines: those
// come from the heap, are not cleared, and go back to it without a collection.
// The advice stays with the addresses.
func Prepare(growth uint64) bool {
	if onRequest && growth > 0 {
		done := make(chan struct{})
		go func() {
			defer close(done)
			growStack(nil)
			adviseBelowStack(block)
			Prepare(growth - min(growth, block)) // while this block is held, so as to get another
		}()
		<-done
	}
	return onRequest
}

// growStack's frame has room for the result of a call that is never made. At
// over half a block it needs a stack of one block, and touches none of it.
//
//go:noinline
func growStack(never func() [block/2 + 1]byte) {
	if never != nil {
		never()
	}
}

// adviseBelowStack asks for huge pages from depth bytes below the stack pointer
// up to it, in whole steps. It returns that pointer.
func adviseBelowStack(depth uintptr) uintptr {
	var local byte
	here := uintptr(unsafe.Pointer(&local))
	start, end := (here-depth)&^(heapStep-1), here&^(heapStep-1)+heapStep
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_HUGEPAGE)
	return here
}
