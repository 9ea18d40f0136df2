package main

import (
	"context"
	"math"

	"github.com/spf13/cobra"

	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
)

// screenOptima is the default --limit of the text on the screen.
const screenOptima = 20

type optimaFlags struct {
	operationFlags
	duals bool
	limit int
}

func newOptimaCommand() *cobra.Command {
	f := new(optimaFlags)
	cmd := &cobra.Command{
		Use:   "optima MODEL",
		Short: "Describe and list all optima",
		Long: `Solve a linear or convex quadratic program, and describe the set of all optimal x,
or of all optimal duals: its dimension, what is the same all over it, and its
vertices, rays and lines. Each is listed once, as it is found, in a fixed order.

The checker has accepted every listed vector. That the list is complete, if it
says so, is computed exactly but not certified. At a time limit or Ctrl-C the list
is closed as it stands, and the exit code is 3.`,
		Example: `  uso-exact optima model.mps
  uso-exact optima model.mps --duals --json
  uso-exact optima model.mps --limit 500 -o vertices.csv`,
		Args: arguments("MODEL"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	cmd.Flags().BoolVar(&f.duals, "duals", false, "describe the optimal duals instead of x")
	countFlag(cmd, &f.limit, "limit", "list at most N vertices, rays and lines (default 10000, or 20 on the screen)", math.MaxInt32)
	f.addTable(cmd)
	f.addWithDigits(cmd)
	return cmd
}

func (f *optimaFlags) run(cmd *cobra.Command, path string) error {
	if err := f.chooseTable(); err != nil {
		return usageError(cmd, err)
	}
	if f.limit == 0 && !f.json && !f.csv && f.output == "" {
		f.limit = screenOptima
	}
	var listed *ops.Optima
	describe := func(ctx context.Context, r ops.Request) (o *ops.Optima, err error) {
		listed, err = ops.DescribeOptima(ctx, ops.OptimaRequest{Request: r, Duals: f.duals, Limit: f.limit})
		return listed, err
	}
	err := operate(cmd, &f.operationFlags, path, describe, func(files *resultFiles, o *ops.Optima) *report.View {
		if f.output == "" {
			return report.Optima(o)
		}
		if o.Result == nil {
			files.skip("proved anything", f.output)
		} else {
			files.write(f.output, f.inFull(cmd, report.Optima(o)))
		}
		return nil
	})
	if err != nil {
		return err
	}
	if f.csv || f.output != "" { // nothing on the screen says so
		warnAboutOptima(warner(cmd.ErrOrStderr()), listed)
	}
	return listed.Ending
}

func warnAboutOptima(warn func(string), o *ops.Optima) {
	if o.IsRepaired() {
		warn("the optima are those of the repaired model")
	}
	if o.Dimension < 0 {
		warn("the model is " + string(o.Result.Status) + ", so it has no optima")
	} else if !o.Complete && o.Ending == nil {
		warn("the list is incomplete; a higher --limit lists more")
	}
}
