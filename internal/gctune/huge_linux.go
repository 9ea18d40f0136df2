//go:build amd64 || arm64

package gctune

// Many Linux systems give 2 MiB pages only to memory that asks for them, and
// Go's runtime does not ask. One such page replaces 512 faults, each of which
// can take over 10 µs in a virtual machine.
//
// Asking needs an address range that is mapped, and the runtime maps its heap
// only as it is used. So we make it map a block early: as a goroutine's stack,
// since stacks come from the heap, are not cleared, and go back to it when the
// goroutine ends, with no collection. The advice stays with the addresses.
//
// Advice never changes what memory holds. If the runtime or the kernel behaves
// otherwise, only the gain is lost.

import (
	"bytes"
	"unsafe"

	"golang.org/x/sys/unix"
)

const (
	hugePage = 2 << 20
	heapStep = 4 << 20  // the runtime maps its heap in aligned steps of this size
	block    = 64 << 20 // the stack that holds growStack's frame
)

// hugePages returns a function that readies the heap to grow by so many bytes.
func hugePages() (prepare func(growth uint64)) {
	if !onRequest() {
		return func(uint64) {}
	}
	advise(stackAddress(), stackAddress())
	return func(growth uint64) { mapBlocks((growth + block - 1) / block) }
}

func onRequest() bool {
	fd, err := unix.Open("/sys/kernel/mm/transparent_hugepage/enabled", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	if err != nil {
		return false
	}
	defer unix.Close(fd)
	var setting [64]byte
	n, err := unix.Read(fd, setting[:])
	return err == nil && bytes.Contains(setting[:n], []byte("[madvise]"))
}

// mapBlocks holds n blocks at once, so that they are different ones.
func mapBlocks(n uint64) {
	if n == 0 {
		return
	}
	done := make(chan struct{})
	go func() {
		defer close(done)
		growStack(nil)
		top := stackAddress()
		advise(top-block, top)
		mapBlocks(n - 1)
	}()
	<-done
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

// advise asks for huge pages in the steps of the heap from one address to
// another. The small pages that are in use around the second are merged.
func advise(from, inUse uintptr) {
	start, end := from&^(heapStep-1), inUse&^(heapStep-1)+heapStep
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, start, end-start, unix.MADV_HUGEPAGE)
	_, _, _ = unix.RawSyscall(unix.SYS_MADVISE, inUse&^(hugePage-1), hugePage, unix.MADV_COLLAPSE)
}

func stackAddress() uintptr {
	var local byte
	return uintptr(unsafe.Pointer(&local))
}
