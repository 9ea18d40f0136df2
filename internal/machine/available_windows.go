package machine

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func available() Bytes {
	var kilobytes uint64
	installed := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if ok, _, _ := installed.Call(uintptr(unsafe.Pointer(&kilobytes))); ok == 0 {
		return unlimited
	}
	return Bytes(kilobytes) << 10
}
