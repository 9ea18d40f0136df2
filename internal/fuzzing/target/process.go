package target

import (
	"context"
	"os/exec"
	"time"
)

// maxOutput bounds what is kept of a solver's output and solution.
const maxOutput = 16 << 20

// isolated prepares a process that is killed, with its children, when ctx ends.
func isolated(ctx context.Context, args []string) *exec.Cmd {
	process := exec.CommandContext(ctx, args[0], args[1:]...)
	process.WaitDelay = time.Second // for pipes that a child of its own holds open
	ownGroup(process)
	return process
}

// A cappedBuffer keeps the start of what a solver prints, which may have no end.
type cappedBuffer struct{ data []byte }

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.data = append(b.data, p[:min(len(p), maxOutput-len(b.data))]...)
	return len(p), nil
}

func (b *cappedBuffer) String() string { return string(b.data) }
