// Command uso-exact solves linear and convex quadratic programs exactly and
// proves its answers. Run "uso-exact help" for its commands.
package main

import (
	"context"
	"os"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/machine"
)

func main() {
	tuneHeap()
	ctx := machine.WithInterrupt(context.Background(), func() {
		files.DiscardUnfinished()
		os.Exit(exitStopped)
	})
	cobra.EnableCommandSorting = false // the help lists the main commands first
	err := newRootCommand().ExecuteContext(ctx)
	os.Exit(finish(os.Stderr, err))
}
