//go:build unix

package target

import (
	"errors"
	"os/exec"
	"syscall"
)

// ownGroup also keeps the terminal's Ctrl-C from the solver, where it would look like a crash.
func ownGroup(process *exec.Cmd) {
	process.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	process.Cancel = func() error { return syscall.Kill(-process.Process.Pid, syscall.SIGKILL) }
}

// wasInterrupted reports a death by the signals that people and schedulers send.
func wasInterrupted(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok {
		return false
	}
	status, ok := exit.Sys().(syscall.WaitStatus)
	signal := status.Signal()
	return ok && (signal == syscall.SIGTERM || signal == syscall.SIGINT || signal == syscall.SIGKILL)
}
