package machine

import "golang.org/x/sys/unix"

func available() Bytes {
	size, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unlimited
	}
	return Bytes(size)
}
