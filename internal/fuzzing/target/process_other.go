//go:build !unix

package target

import "os/exec"

func ownGroup(*exec.Cmd) {}

// wasInterrupted cannot tell Ctrl-C, which reaches the solver too, from a crash.
func wasInterrupted(err error) bool { return err != nil }
