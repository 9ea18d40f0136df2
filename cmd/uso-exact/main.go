// Command uso-exact solves linear and convex quadratic programs exactly and
// proves its answers. Run "uso-exact help" for its commands.
package main

import (
	"context"
	"os"

	"github.com/uso-exact/uso/internal/gctune"
	"github.com/uso-exact/uso/internal/limits"
)

func main() {
	gctune.Start()
	ctx := limits.WithInterrupt(context.Background())
	err := newRootCommand().ExecuteContext(ctx)
	os.Exit(finish(os.Stderr, err))
}
