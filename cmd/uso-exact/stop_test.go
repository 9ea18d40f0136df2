package main

import (
	"bytes"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

// stalled starts a command whose model never finishes arriving, and returns
// once the command is reading it.
func stalled(t *testing.T, args ...string) (*exec.Cmd, *bytes.Buffer) {
	t.Helper()
	var stdout bytes.Buffer
	cmd := exec.CommandContext(t.Context(), "uso-exact", args...)
	cmd.Stdout = &stdout
	stdin, err := cmd.StdinPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds. It fails only if the command has stopped already.
	_, _ = stdin.Write(bytes.Repeat([]byte("* a comment\n"), 1<<20))
	return cmd, &stdout
}

func requireStop(t *testing.T, cmd *exec.Cmd, stdout *bytes.Buffer, cause string) {
	t.Helper()
	err := cmd.Wait()
	if cmd.ProcessState.ExitCode() != exitStopped || !strings.Contains(stdout.String(), cause) {
		t.Errorf("got %v and %q, want exit code 3 and %q", err, stdout, cause)
	}
}

func TestTimeLimitStopsABlockedRead(t *testing.T) {
	cmd, stdout := stalled(t, "solve", "-", "--time-limit", "0.05")
	requireStop(t, cmd, stdout, "the time limit of 50ms")
}

func TestSignalsStopABlockedRead(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Go cannot send signals on Windows")
	}
	for _, sent := range []os.Signal{os.Interrupt, syscall.SIGHUP} {
		if sent == syscall.SIGHUP && signal.Ignored(sent) {
			continue // the tests run under nohup, and so would the command
		}
		cmd, stdout := stalled(t, "solve", "-")
		if err := cmd.Process.Signal(sent); err != nil {
			t.Fatal(err)
		}
		requireStop(t, cmd, stdout, "interrupted")
	}
}
